import { customShape, type CustomShapeOptions, readShape } from '../../geometry/custom';
import type { Traits } from '../../geometry/shape';
import type { Bounds } from '../../support/bounds';

/** Signed distance to a surface, negative in the solid. */
export type DistanceFunction = (x: number, y: number, z: number) => number;

/** A solid in three dimensions, described by its signed distance. */
export interface Shape {
  /** Negative in the solid. */
  distance(this: void, x: number, y: number, z: number): number;
  /** What error messages call it. */
  readonly name: string;
  /** A box that holds the solid. It wraps across a periodic edge only along axes where the box is finite. */
  readonly bounds: Bounds;
  /** @internal */
  readonly traits: Traits;
}

/** Wherever a shape is wanted, a distance function will do, bare or as an object's `distance`. */
export type ShapeLike =
  Shape | DistanceFunction | { distance: DistanceFunction; bounds?: Bounds; name?: string };

/** A shape from your own signed distance. Any smooth function that changes sign at the surface will do: masks correct its slope. */
export function fromDistance(distance: DistanceFunction, options: CustomShapeOptions = {}): Shape {
  return customShape(3, distance, options);
}

export function toShape(who: string, shape: ShapeLike): Shape {
  return readShape(who, shape, 3);
}
