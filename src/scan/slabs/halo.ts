import { bytesIn, type Exchange } from './exchange';

/**
 * How a slab's nodes meet its neighbours'. Its own come first, in order of z. Copies of the last layer of the slab below follow, and
 * then of the first layer of the slab above. Those copies are its ghosts.
 */
export class Halo {
  /** The ghosts from below and from above. */
  readonly ghosts = new Int32Array(2);
  /** Nodes and ghosts. */
  readonly length: number;

  /** @param layers - The nodes in this slab's first layer and in its last, or 0 where it has no neighbour. */
  constructor(
    readonly exchange: Exchange,
    readonly size: number,
    readonly layers: readonly number[],
  ) {
    const [own, theirs] = [Int32Array.from(layers), this.ghosts].map(bytesIn);
    exchange.swap(own.subarray(0, 4), own.subarray(4), theirs.subarray(0, 4), theirs.subarray(4));
    this.length = size + this.ghosts[0] + this.ghosts[1];
  }

  /** A function that brings the ghosts in an array up to date. The array has `width` values for each node and ghost. */
  sharing(values: Float32Array | Int32Array, width: number): () => void {
    const { exchange, size, layers, ghosts } = this;
    if (exchange.size === 1) return () => {};
    const part = (from: number, count: number): Uint8Array =>
      bytesIn(values.subarray(width * from, width * (from + count)));
    const [toLow, toHigh] = [part(0, layers[0]), part(size - layers[1], layers[1])];
    const [fromLow, fromHigh] = [part(size, ghosts[0]), part(size + ghosts[0], ghosts[1])];
    return () => exchange.swap(toLow, toHigh, fromLow, fromHigh);
  }
}
