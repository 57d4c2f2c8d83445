import { MOST_BYTES } from '../../wasm/arena';
import { canRunSimd, tryMemory } from '../../wasm/availability';
import { ARGUMENT, type Kernels, kernelsIn, NODE } from './kernels';

const { ceil, max, min } = Math;

/** One slab's memory and the kernels that work in it. Arrays are stacked, and freed from the top. Pages cost nothing until written. */
export class Heap {
  readonly kernels: Kernels;
  /** The kernels' further arguments, and their results. */
  readonly factors: Float32Array;
  readonly terms: Uint32Array;
  readonly sums: Float64Array;
  private readonly buffer: ArrayBuffer;
  private top: number;
  /** Beyond this, nothing has been written. */
  private touched = 0;

  constructor(bytes: number) {
    if (!canRunSimd())
      throw new Error(
        'A scan is solved in WebAssembly with SIMD, which is missing or forbidden here. On a page, allow wasm-unsafe-eval.',
      );
    const memory = tryMemory(min(bytes, MOST_BYTES));
    if (!memory)
      throw new RangeError(
        'WebAssembly was refused the memory for a slab of the scan. Each thread reserves about 10 GB of addresses, so use fewer threads, lift any limit such as ulimit -v, or crop the scan.',
      );
    [this.kernels, this.top] = kernelsIn(memory);
    this.buffer = memory.buffer;
    this.factors = new Float32Array(this.buffer, ARGUMENT.factors, 12);
    this.terms = new Uint32Array(this.buffer, ARGUMENT.terms, 3);
    this.sums = new Float64Array(this.buffer, ARGUMENT.sums, 4);
  }

  floats(count: number): Float32Array {
    return new Float32Array(this.buffer, this.take(4 * count), count);
  }

  ints(count: number): Int32Array {
    return new Int32Array(this.buffer, this.take(4 * count), count);
  }

  shorts(count: number): Uint16Array {
    return new Uint16Array(this.buffer, this.take(2 * count), count);
  }

  /** An array of unknown length. `write` is given all the room that is left, uncleared, and returns how many words it used. */
  list(write: (floats: Float32Array, ints: Int32Array) => number): [Float32Array, Int32Array] {
    const start = this.take(0);
    const views = (count?: number): [Float32Array, Int32Array] => [
      new Float32Array(this.buffer, start, count),
      new Int32Array(this.buffer, start, count),
    ];
    let count: number;
    try {
      count = write(...views());
    } catch {
      // A kernel that writes past the end is stopped there.
      count = Infinity;
    }
    // A kernel may leave a link of no use after the last.
    this.raise(start + 4 * count + 2 * NODE);
    return views(count);
  }

  /** Returns a function that frees whatever is allocated from now on. */
  mark(): () => void {
    const { top } = this;
    return () => void (this.top = top);
  }

  /** Zeros, with a node of zeros before them. */
  private take(bytes: number): number {
    const [from, touched] = [NODE * ceil(this.top / NODE), this.touched];
    this.raise(from + NODE + bytes);
    if (touched > from) new Uint8Array(this.buffer, from, min(touched, this.top) - from).fill(0);
    return from + NODE;
  }

  private raise(top: number): void {
    if (top > this.buffer.byteLength)
      throw new RangeError(
        'A slab of the scan outgrew its memory, as its pores are unusually thin. Give more threads, or crop the scan.',
      );
    this.top = top;
    this.touched = max(this.touched, top);
  }
}
