/** Arithmetic on whole vectors of one length. An output may also be an input. */
export interface VectorMath {
  /** `out = base + sum(weights[k] terms[k])`, for one to four terms. Returns whether `out` is finite. */
  combine(out: Float64Array, base: Float64Array, weights: Float64Array, terms: Vectors): boolean;
  /** The same with a weight for each element: `out = base + sum(factors[k] * terms[k])`. */
  addProducts(out: Float64Array, base: Float64Array, factors: Vectors, terms: Vectors): boolean;
  /** `out -= value + tendency * (to - from)`: what a linear extrapolation leaves unexplained. */
  subtractLinear(
    out: Float64Array,
    value: Float64Array,
    tendency: Float64Array,
    to: Float64Array,
    from: Float64Array,
  ): void;
  /** `sum(weights * a * b)` */
  dot(weights: Float64Array, a: Float64Array, b: Float64Array): number;
}

export type Vectors = readonly Float64Array[];

/** Vectors in a memory of their own, and the arithmetic that works on them. */
export interface VectorStore {
  readonly vectors: Vectors;
  readonly math: VectorMath;
  /** Up to {@link KEPT_VECTORS} constants, in a form that `math` accepts. Pass a new list whenever they change. */
  keep(constants: Vectors): Vectors;
}

export const KEPT_VECTORS = 5;

/** For any arrays, wherever they are. */
const plainMath: VectorMath = {
  combine(out, base, weights, terms) {
    let finite = true;
    for (let i = 0; i < out.length; i++) {
      let change = 0;
      for (let k = 0; k < terms.length; k++) change += weights[k] * terms[k][i];
      out[i] = base[i] + change;
      finite &&= Number.isFinite(out[i]);
    }
    return finite;
  },
  addProducts(out, base, factors, terms) {
    let finite = true;
    for (let i = 0; i < out.length; i++) {
      let change = 0;
      for (let k = 0; k < terms.length; k++) change += factors[k][i] * terms[k][i];
      out[i] = base[i] + change;
      finite &&= Number.isFinite(out[i]);
    }
    return finite;
  },
  subtractLinear(out, value, tendency, to, from) {
    for (let i = 0; i < out.length; i++) out[i] -= value[i] + tendency[i] * (to[i] - from[i]);
  },
  dot(weights, a, b) {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += weights[i] * a[i] * b[i];
    return sum;
  },
};

export function plainStore(vectors: Vectors): VectorStore {
  return { vectors, math: plainMath, keep: (constants) => constants };
}
