import { customShape, type CustomShapeOptions, readShape } from '../../geometry/custom';
import type { Traits } from '../../geometry/shape';
import { type Bounds, everywhere } from '../../support/bounds';

/** Signed distance to a surface, negative in the solid. */
export type DistanceFunction = (x: number, y: number) => number;

/** A solid, described by its signed distance. */
export interface Shape {
  /** Negative in the solid. In 1D, leave y out. */
  distance(this: void, x: number, y?: number): number;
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

export const EVERYWHERE = /* @__PURE__ */ everywhere(2);

/**
 * A shape from your own signed distance. A mask's shift is a length, so if a grid shows that the function's slope is
 * not 1 at the surface, masks read it as {@link fromLevelSet} would.
 */
export function fromDistance(distance: DistanceFunction, options: CustomShapeOptions = {}): Shape {
  return customShape(2, distance, options);
}

export function toShape(who: string, shape: ShapeLike): Shape {
  return readShape(who, shape, 2);
}
