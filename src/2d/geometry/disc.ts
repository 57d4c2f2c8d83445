import type { DistanceFunction, Shape } from './shape';

/** What a circle knows of itself. A mask then has its normal at no cost beyond the distance. */
export interface Disc {
  /** The function that it belongs to. Traits are copied to shapes that are made from this one. */
  readonly distance: DistanceFunction;
  readonly center: Float64Array;
  readonly radius: number;
}

export function discOf({ distance, traits: { disc } }: Shape): Disc | undefined {
  return disc?.distance === distance ? disc : undefined;
}
