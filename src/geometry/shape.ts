import { type Bounds, isFiniteRange, middleOf, sidesOf } from '../support/bounds';
import { along, AXES, createPoint, lengthOf, type Point, type Vector } from '../support/vector';

const { abs, max } = Math;

/** Signed distance to a surface, negative in the solid. A shape in the plane ignores z. */
export type Distance = BaseShape['distance'];

/** A solid of either dimension. Its bounds have one range for each axis. */
export interface BaseShape {
  distance(this: void, x: number, y?: number, z?: number): number;
  readonly name: string;
  readonly bounds: Bounds;
  /** @internal */
  readonly traits: Traits;
}

/** What is known about a shape's distance, so that masks can be built quickly and without leaks. */
export interface Traits {
  /** The function that these traits describe; a user's copy with another one has no right to them. */
  readonly distance: Distance;
  /** Its slope is 1 at the surface and nowhere more, so a large value vouches for the nodes around it. */
  readonly conservative: boolean;
  /** It may measure to a surface that is buried in the solid, or to one that stands in the fluid. */
  readonly seamsInside: boolean;
  readonly seamsOutside: boolean;
  /** It may have parts of no thickness, across which the distance does not change sign. */
  readonly hasPlates: boolean;
  /** What a moving body turns about by default. */
  readonly center: Vector;
  /** The longest side of a box round its surface; infinite if there is none. A container has one, though it is unbounded. */
  readonly size: number;
  /** The parts of an unbounded union, which wrap across periodic edges one by one. */
  readonly members?: readonly BaseShape[];
  readonly tile?: Tile;
  readonly ball?: Ball;
}

/** What a picture knows of itself, for a periodic box that it fills. */
export interface Tile {
  /** The function that it belongs to. Traits are copied to shapes that are made from this one. */
  readonly distance: Distance;
  readonly bounds: Bounds;
  readonly pixels: readonly number[];
  /** The picture repeated without end, with its edges joined. */
  repeated(): BaseShape;
}

/** What a circle or a sphere knows of itself. A mask then has its normal at no cost beyond the distance. */
export interface Ball {
  /** As for a {@link Tile}. */
  readonly distance: Distance;
  readonly center: Float64Array;
  readonly radius: number;
}

export function tileOf({ distance, traits: { tile } }: BaseShape): Tile | undefined {
  return tile?.distance === distance ? tile : undefined;
}

export function ballOf({ distance, traits: { ball } }: BaseShape): Ball | undefined {
  return ball?.distance === distance ? ball : undefined;
}

/** In the plane, `distance` must treat a missing y as 0. */
export function makeShape(
  name: string,
  bounds: Bounds,
  distance: Distance,
  traits: Partial<Traits> = {},
): BaseShape {
  const all = {
    conservative: true,
    seamsInside: false,
    seamsOutside: false,
    hasPlates: false,
    center: middleOf(bounds),
    size: max(...sidesOf(bounds)),
    ...traits,
    distance,
  };
  return { name, bounds, distance, traits: all };
}

export function isBounded({ bounds }: BaseShape): boolean {
  return bounds.every(isFiniteRange);
}

export function distanceAt({ distance }: BaseShape, point: Point): number {
  return distance(point[0], point[1], point[2]);
}

/** The distance some way from a point, along a direction. */
export function distanceAlong({ distance }: BaseShape, from: Point, way: number, direction: Point): number {
  return distance(from[0] + way * direction[0], from[1] + way * direction[1], from[2] + way * direction[2]);
}

/** Writes the gradient of the distance, by central differences over `step`, and returns its length. */
export function gradientAt(
  { distance, bounds }: BaseShape,
  point: Point,
  step: number,
  out: Float64Array,
): number {
  const x = point[0];
  const y = point[1];
  const z = point[2];
  out[0] = (distance(x + step, y, z) - distance(x - step, y, z)) / (2 * step);
  out[1] = (distance(x, y + step, z) - distance(x, y - step, z)) / (2 * step);
  out[2] = bounds.length > 2 ? (distance(x, y, z + step) - distance(x, y, z - step)) / (2 * step) : 0;
  return lengthOf(out);
}

const beside = /* @__PURE__ */ new Float64Array(3);

/**
 * Writes the outward unit normal at a point, from differences over `step`; along x where there is none. On a plate, or midway between
 * two surfaces, it is that of one side.
 */
export function normalAt(shape: BaseShape, point: Point, step: number, out: Float64Array): Float64Array {
  let size = gradientAt(shape, point, step, out);
  if (size <= 0.995) size = gradientAt(shape, offRidge(shape, point, 4 * step), step, out);
  for (let axis = 0; axis < 3; axis++) out[axis] = size > 0 ? out[axis] / size : Number(axis === 0);
  return out;
}

/** A point moved a little along the axis where the distance changes most. Inside a corner it changes one way only, so both are tried. */
function offRidge(shape: BaseShape, point: Point, way: number): Point {
  const here = distanceAt(shape, point);
  let most = -1;
  for (let side = 1; side >= -1 && !(most > way / 2); side -= 2)
    for (let axis = 0; axis < 3; axis++) {
      const change = abs(distanceAlong(shape, point, side * way, AXES[axis]) - here);
      if (change <= most) continue;
      most = change;
      beside.set(point);
      beside[axis] += side * way;
    }
  return beside;
}

/** The point of the surface that is nearest to another. */
export function footOf(shape: BaseShape, point: Point, step: number): number[] {
  return along(point, -distanceAt(shape, point), normalAt(shape, point, step, createPoint()));
}
