import type { Bounds } from '../../support/bounds';
import { callable, checkOptions, refuse } from '../../support/checks';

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

/** What is known about a shape's distance. */
export interface Traits {
  /** The function that these traits describe; a user's copy with another one has no right to them. */
  readonly distance: DistanceFunction;
  /** Its slope is 1 at the surface and nowhere more, so a large value vouches for the nodes around it. */
  readonly isTrue: boolean;
  /** It may have parts of no thickness that are meant. */
  readonly hasSheets: boolean;
  /** It was cut from others, so two faces that coincide may leave a film that is not meant. */
  readonly isCut: boolean;
}

export const EVERYWHERE: Bounds = [0, 1, 2].map(() => [-Infinity, Infinity]);

export function makeShape(
  name: string,
  bounds: Bounds,
  distance: DistanceFunction,
  traits: Partial<Traits> = {},
): Shape {
  return {
    name,
    bounds,
    distance,
    traits: { isTrue: true, hasSheets: false, isCut: false, ...traits, distance },
  };
}

/** The middle of a shape's bounds, or 0 along an axis where it has none. */
export function centerOf({ bounds }: { bounds: Bounds }): number[] {
  return bounds.map(([low, high]) => (high - low < Infinity ? (low + high) / 2 : 0));
}

/** A shape from your own signed distance. Any smooth function that changes sign at the surface will do: masks correct its slope. */
export function fromDistance(
  distance: DistanceFunction,
  options: { bounds?: Bounds; name?: string } = {},
): Shape {
  checkOptions('fromDistance', options, ['bounds', 'name']);
  callable('fromDistance', 'the distance', distance);
  const { name = 'custom shape', bounds = EVERYWHERE } = options;
  if (bounds?.length !== 3 || !bounds.every((range) => range?.length === 2 && range[0] <= range[1]))
    refuse(name, 'bounds', 'one [low, high] for each of x, y and z', bounds);
  const checked: DistanceFunction = (x, y, z) => {
    const value = distance(x, y, z);
    return Number.isFinite(value)
      ? value
      : refuse(name, `the value at (${x}, ${y}, ${z})`, 'a finite number', value);
  };
  return makeShape(
    name,
    bounds.map((range) => [...range]),
    checked,
    { isTrue: false, hasSheets: true },
  );
}

export function toShape(who: string, shape: ShapeLike): Shape {
  if (typeof shape === 'function') return fromDistance(shape);
  if (typeof shape?.distance !== 'function')
    refuse(who, 'the shape', 'a shape such as sphere(...), or a distance function', shape);
  if (shape.bounds?.length === 2)
    throw new TypeError(
      `${who}: ${shape.name ?? 'that'} is a 2D shape. Make a solid of it with extrude or revolve.`,
    );
  if ('traits' in shape && shape.traits.distance === shape.distance) return shape;
  return fromDistance((x, y, z) => shape.distance(x, y, z), { bounds: shape.bounds, name: shape.name });
}
