import type { VectorMath, Vectors } from '../wasm/vectors';

const { abs, sqrt } = Math;

/** How many vectors the solver works in, with so many shadow vectors. */
export const krylovVectors = (shadows: number): number => 3 * shadows + 4;

/** The least cosine between a residual and its image that a step is sized for (Sleijpen and van der Vorst 1995). */
const LEAST_COSINE = 0.7;

/**
 * IDR(s), in the biorthogonal form of van Gijzen and Sonneveld (2011) and a weighted inner product. With several
 * shadow vectors it needs few more products than GMRES, in a fixed amount of memory.
 */
export class KrylovSolver {
  private readonly shadows: Vectors;
  /** Directions, and their images. Each image is orthogonal to the shadows before its own. */
  private readonly directions: Float64Array[];
  private readonly images: Vectors;
  private readonly x: Float64Array;
  private readonly r: Float64Array;
  private readonly v: Float64Array;
  private readonly zero: Float64Array;
  private readonly factors = new Float64Array(4);

  /** Every vector that it is given must be one that `math` accepts. The weights must be final. */
  constructor(
    private readonly math: VectorMath,
    vectors: Vectors,
    private readonly weights: Float64Array,
  ) {
    const s = (vectors.length - 4) / 3;
    [this.shadows, this.directions, this.images] = [0, 1, 2].map((k) => vectors.slice(k * s, (k + 1) * s));
    [this.x, this.r, this.v, this.zero] = vectors.slice(3 * s);
    this.chooseShadows();
  }

  /**
   * Leaves in `best` the iterate with the least residual, and returns that residual. `best` may be `b`.
   *
   * @param enough - Given the least residual so far, whether to stop.
   */
  solve(
    multiply: (x: Float64Array, out: Float64Array) => void,
    b: Float64Array,
    best: Float64Array,
    enough: (residual: number) => boolean,
  ): number {
    const { shadows, directions, images, x, r, v, zero, weights, math } = this;
    const s = shadows.length;
    const dot = (first: Float64Array, second: Float64Array): number => math.dot(weights, first, second);
    r.set(b);
    let least = sqrt(dot(b, b));
    for (const vector of [...directions, ...images, x, best]) vector.fill(0);
    const advance = (step: number, direction: Float64Array, image: Float64Array): boolean => {
      this.sum(x, x, [step], [direction]);
      this.sum(r, r, [-step], [image]);
      const residual = sqrt(dot(r, r));
      if (residual < least) {
        least = residual;
        best.set(x);
      }
      // After a breakdown the caller starts afresh from the best iterate.
      return !Number.isFinite(residual) || enough(least);
    };

    const overlaps = shadows.map((_, i) => shadows.map((__, k) => Number(i === k)));
    /** The mix of the images from `first` to `end` that has the given products with their shadows. */
    const mix = (products: number[], first: number, end: number): number[] => {
      const coefficients: number[] = [];
      for (let i = first; i < end; i++)
        coefficients.push(
          coefficients.reduce(
            (rest, coefficient, k) => rest - overlaps[i][first + k] * coefficient,
            products[i],
          ) / overlaps[i][i],
        );
      return coefficients;
    };
    for (let omega = 1; ;) {
      const f = shadows.map((shadow) => dot(shadow, r));
      for (let k = 0; k < s; k++) {
        const coefficients = mix(f, k, s);
        this.sum(
          v,
          r,
          coefficients.map((coefficient) => -coefficient),
          images.slice(k),
        );
        this.sum(
          directions[k],
          zero,
          [coefficients[0], omega, ...coefficients.slice(1)],
          [directions[k], v, ...directions.slice(k + 1)],
        );
        multiply(directions[k], images[k]);
        const products = shadows.map((shadow) => dot(shadow, images[k]));
        const removed = mix(products, 0, k).map((coefficient) => -coefficient);
        for (const list of [images, directions]) this.sum(list[k], list[k], removed, list);
        for (let i = k; i < s; i++)
          overlaps[i][k] = removed.reduce(
            (sum, coefficient, j) => sum + coefficient * overlaps[i][j],
            products[i],
          );
        const step = f[k] / overlaps[k][k];
        if (advance(step, directions[k], images[k])) return least;
        for (let i = k + 1; i < s; i++) f[i] -= step * overlaps[i][k];
      }
      multiply(r, v);
      const [along, squared] = [dot(v, r), dot(v, v)];
      const floor = LEAST_COSINE * sqrt(dot(r, r) * squared);
      omega = (abs(along) > floor ? along : along < 0 ? -floor : floor) / squared;
      if (advance(omega, r, v)) return least;
    }
  }

  /** Noise of equal weight in every element. It is the same on every run. */
  private chooseShadows(): void {
    const { shadows, weights } = this;
    let seed = 1;
    for (const shadow of shadows) {
      for (let i = 0; i < shadow.length; i++) {
        seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
        shadow[i] = weights[i] > 0 ? seed / 2 ** 31 / sqrt(weights[i]) : 0;
      }
    }
  }

  /** `out = base + sum(factors[k] terms[k])`. Only the first four terms may be `out`. */
  private sum(out: Float64Array, base: Float64Array, factors: readonly number[], terms: Vectors): void {
    for (let k = 0; k < factors.length; k += 4) {
      this.factors.set(factors.slice(k, k + 4));
      this.math.combine(
        out,
        k === 0 ? base : out,
        this.factors,
        terms.slice(k, Math.min(k + 4, factors.length)),
      );
    }
  }
}
