import { padded } from '../support/padding';
import { Assembly } from './assembly';
import { canRunSimd, tryMemory } from './availability';
import { ADD_PRODUCTS, COMBINE, VECTOR, writeVectorKernels } from './vector-kernels';
import { KEPT_VECTORS, plainStore, type VectorMath, type Vectors, type VectorStore } from './vectors';

/** Runs the named kernel over pairs of floats. With a grain of that many pairs, one thread does it all. */
type Run = (kernel: string, pairs: number, grain: number) => void;

/** Pairs of floats in the smallest share of a vector that is worth handing to a thread. */
const GRAIN = 2048;

/** Vectors in a WebAssembly memory that starts with the vector kernels' arguments. */
export class SimdVectors implements VectorStore, VectorMath {
  readonly math: VectorMath = this;
  readonly vectors: Vectors;
  /** What the room for constants holds now. Whoever else writes there must say so here. */
  kept?: unknown;
  private readonly constants: Vectors;
  private readonly floats: Float64Array;
  private readonly ints: Int32Array;
  private readonly pairs: number;

  /** @param addresses - Of the vectors, and then of the room for constants. Each has room for an even length. */
  constructor(
    buffer: ArrayBufferLike,
    addresses: readonly number[],
    length: number,
    private readonly run: Run,
  ) {
    const all = addresses.map((address) => new Float64Array(buffer, address, length));
    this.vectors = all.slice(0, -KEPT_VECTORS);
    this.constants = all.slice(-KEPT_VECTORS);
    this.floats = new Float64Array(buffer);
    this.ints = new Int32Array(buffer);
    this.pairs = Math.ceil(length / 2);
  }

  keep(constants: Vectors): Vectors {
    if (this.kept !== constants)
      for (let k = 0; k < constants.length; k++) this.constants[k].set(constants[k]);
    this.kept = constants;
    return this.constants;
  }

  combine(out: Float64Array, base: Float64Array, weights: Float64Array, terms: Vectors): boolean {
    for (let k = 0; k < terms.length; k++) this.floats[VECTOR.weights / 8 + k] = weights[k];
    return this.sum(COMBINE[terms.length], out, base, terms);
  }

  addProducts(out: Float64Array, base: Float64Array, factors: Vectors, terms: Vectors): boolean {
    for (let k = 0; k < terms.length; k++) this.ints[VECTOR.factors / 4 + k] = factors[k].byteOffset;
    return this.sum(ADD_PRODUCTS[terms.length], out, base, terms);
  }

  subtractLinear(
    out: Float64Array,
    value: Float64Array,
    tendency: Float64Array,
    to: Float64Array,
    from: Float64Array,
  ): void {
    this.ints[VECTOR.target / 4] = out.byteOffset;
    this.ints[VECTOR.terms / 4 + 3] = from.byteOffset;
    this.pass(value, tendency, to);
    this.run('subtractLinear', this.pairs, GRAIN);
  }

  dot(weights: Float64Array, a: Float64Array, b: Float64Array): number {
    this.pass(weights, a, b);
    this.run('dot', this.pairs, this.pairs);
    return this.floats[VECTOR.sum / 8] + this.floats[VECTOR.sum / 8 + 1];
  }

  private pass(first: Float64Array, second: Float64Array, third: Float64Array): void {
    this.ints[VECTOR.terms / 4] = first.byteOffset;
    this.ints[VECTOR.terms / 4 + 1] = second.byteOffset;
    this.ints[VECTOR.terms / 4 + 2] = third.byteOffset;
  }

  private sum(kernel: string, out: Float64Array, base: Float64Array, terms: Vectors): boolean {
    const { ints } = this;
    ints[VECTOR.source / 4] = base.byteOffset;
    ints[VECTOR.target / 4] = out.byteOffset;
    for (let k = 0; k < terms.length; k++) ints[VECTOR.terms / 4 + k] = terms[k].byteOffset;
    ints[VECTOR.notFinite / 4] = 0;
    this.run(kernel, this.pairs, GRAIN);
    return ints[VECTOR.notFinite / 4] === 0;
  }
}

/** Shorter vectors gain nothing from WebAssembly, and more bytes than this do not fit. */
const [SHORTEST, MOST_BYTES] = [512, 2 ** 32 - 2 ** 16];

let kernels: WebAssembly.Module | undefined;

/** Vectors of zeros in a memory of their own: SIMD where that pays, and otherwise plain arrays. */
export function createStore(count: number, length: number): VectorStore {
  const stride = padded(8 * length);
  // The kernels' only constant is a zero, which new memory holds already.
  const start = VECTOR.end + 64;
  const bytes = start + (count + KEPT_VECTORS) * stride;
  const memory = length >= SHORTEST && bytes <= MOST_BYTES && canRunSimd() ? tryMemory(bytes) : undefined;
  if (!memory) return plainStore(Array.from({ length: count }, () => new Float64Array(length)));

  if (!kernels) {
    const assembly = new Assembly(VECTOR.end);
    writeVectorKernels(assembly);
    kernels = new WebAssembly.Module(assembly.finish(false).binary);
  }
  const exports = new WebAssembly.Instance(kernels, { env: { memory } }).exports as Record<
    string,
    (first: number, end: number) => void
  >;
  const addresses = Array.from({ length: count + KEPT_VECTORS }, (_, k) => start + k * stride);
  return new SimdVectors(memory.buffer, addresses, length, (kernel, pairs) => exports[kernel](0, pairs));
}
