import type { DistanceFunction, Shape } from './shape';

/** A point, with its signed distance and outward normal. Numbers pass in fields because V8 boxes arguments on the heap. */
export class Probe {
  x = NaN;
  y = NaN;
  distance = NaN;
  nx = NaN;
  ny = NaN;
}

/** A smooth shape's closed form, which gives the normal at no cost beyond the distance. */
export interface ClosedForm {
  /** The function that it belongs to. Traits are copied to shapes that are made from this one. */
  readonly distance: DistanceFunction;
  /** The least radius of curvature. The solid is nowhere thinner than twice this. */
  readonly radius: number;
  /** Fills in a probe from its x and y. */
  locate(this: void, probe: Probe): void;
}

export function closedFormOf({ distance, traits: { closedForm } }: Shape): ClosedForm | undefined {
  return closedForm?.distance === distance ? closedForm : undefined;
}
