/**
 * All that the slabs of a scan share. They stand in a ring along z, and each runs the same program, so every slab makes the same
 * calls in the same order.
 */
export interface Exchange {
  /** This slab's place in the ring, and how many there are. */
  readonly rank: number;
  readonly size: number;
  /** Sends a layer to each neighbour, and fills the other two with what they sent. */
  swap(toLow: Uint8Array, toHigh: Uint8Array, fromLow: Uint8Array, fromHigh: Uint8Array): void;
  /** Replaces each value by its sum over the slabs. */
  sum(values: Float64Array): void;
}

/** The ring of one slab. */
export const ALONE: Exchange = {
  rank: 0,
  size: 1,
  swap(toLow, toHigh, fromLow, fromHigh) {
    fromHigh.set(toLow);
    fromLow.set(toHigh);
  },
  sum() {},
};

export function bytesIn({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Sums of a few numbers over the slabs. */
export function totals(exchange: Exchange, ...values: number[]): Float64Array {
  const sums = Float64Array.from(values);
  exchange.sum(sums);
  return sums;
}

/** One number from each slab, in order. */
export function fromEach(exchange: Exchange, value: number): Float64Array {
  const values = new Float64Array(exchange.size);
  values[exchange.rank] = value;
  exchange.sum(values);
  return values;
}
