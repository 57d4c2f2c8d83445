import { type Bounds, enclose, isFiniteRange } from '../../support/bounds';
import { callable, checkOptions, refuse } from '../../support/checks';
import type { Range, Vector } from '../../support/vector';
import type { Disc } from './disc';

export type { Bounds };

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

/** What is known about a shape's distance, so that masks can be built quickly and without leaks. */
export interface Traits {
  /** The function that these traits describe; a user's copy with another one has no right to them. */
  readonly distance: DistanceFunction;
  /** It never exceeds the true distance, so a large value vouches for the nodes around it. */
  readonly conservative: boolean;
  /** It may measure to a surface that is buried in the solid, or to one that stands in the fluid. */
  readonly seamsInside: boolean;
  readonly seamsOutside: boolean;
  /** It has parts of no thickness, across which the distance does not change sign. */
  readonly hasPlates: boolean;
  /** What a moving body turns about by default. */
  readonly center: Vector;
  /** The longer side of a box round its surface; infinite if there is none. A container has one, though it is unbounded. */
  readonly size: number;
  /** The parts of an unbounded union, which wrap across periodic edges one by one. */
  readonly members?: readonly Shape[];
  readonly tile?: Tile;
  readonly disc?: Disc;
}

/** What a picture knows of itself, for a periodic box that it fills. */
export interface Tile {
  /** The function that it belongs to. Traits are copied to shapes that are made from this one. */
  readonly distance: DistanceFunction;
  readonly bounds: Bounds;
  readonly pixels: readonly number[];
  /** The picture repeated without end, with its edges joined. */
  repeated(): Shape;
}

export function tileOf({ distance, traits: { tile } }: Shape): Tile | undefined {
  return tile?.distance === distance ? tile : undefined;
}

export const EVERYWHERE: Bounds = [
  [-Infinity, Infinity],
  [-Infinity, Infinity],
];

export function boxAround([x, y]: Vector, halfWidth: number, halfHeight: number): Bounds {
  return [
    [x - halfWidth, x + halfWidth],
    [y - halfHeight, y + halfHeight],
  ];
}

/** A box holds its low edges, and not its high ones. */
export function contains(box: Bounds, x: number, y: number): boolean {
  return x >= box[0][0] && x < box[0][1] && y >= box[1][0] && y < box[1][1];
}

/** Whether two boxes come within `margin` of each other. */
export function meet(a: Bounds, b: Bounds, margin = 0): boolean {
  return (
    a[0][0] <= b[0][1] + margin &&
    b[0][0] <= a[0][1] + margin &&
    a[1][0] <= b[1][1] + margin &&
    b[1][0] <= a[1][1] + margin
  );
}

/** `distance` must treat a missing y as 0. */
export function makeShape(
  name: string,
  bounds: Bounds,
  distance: Shape['distance'],
  traits: Partial<Traits> = {},
): Shape {
  const middle = (range: Range): number => (isFiniteRange(range) ? (range[0] + range[1]) / 2 : 0);
  const center: Vector = [middle(bounds[0]), middle(bounds[1])];
  const size = Math.max(...bounds.map(([low, high]) => high - low));
  const all = {
    conservative: true,
    seamsInside: false,
    seamsOutside: false,
    hasPlates: false,
    center,
    size,
    ...traits,
    distance,
  };
  return { name, bounds, distance, traits: all };
}

export interface CustomShapeOptions {
  /** A box that holds the solid. With it the shape wraps across periodic edges and is masked faster. */
  bounds?: Bounds;
  /** What error messages should call it. */
  name?: string;
}

/**
 * A shape from your own signed distance. A mask's shift is a length, so if a grid shows that the function's slope is
 * not 1 at the surface, masks read it as {@link fromLevelSet} would.
 */
export function fromDistance(distance: DistanceFunction, options: CustomShapeOptions = {}): Shape {
  checkOptions('fromDistance', options, ['bounds', 'name']);
  callable('fromDistance', 'the distance', distance);
  const { name = 'custom shape', bounds = EVERYWHERE } = options;
  const isRange = (range: Range): boolean => range?.length === 2 && range[0] <= range[1];
  if (bounds?.length !== 2 || !bounds.every(isRange)) {
    refuse(name, 'bounds', '[[xLow, xHigh], [yLow, yHigh]]', bounds);
  }
  const checked = (x: number, y = 0): number => {
    const value = distance(x, y);
    return Number.isFinite(value)
      ? value
      : refuse(name, `the value at (${x}, ${y})`, 'a finite number', value);
  };
  return makeShape(name, enclose([bounds]), checked, { conservative: false });
}

export function toShape(who: string, shape: ShapeLike): Shape {
  if (typeof shape === 'function') return fromDistance(shape);
  if (typeof shape?.distance !== 'function') {
    refuse(who, 'the shape', 'a shape such as circle(...), or a distance function', shape);
  }
  if ('traits' in shape && shape.traits.distance === shape.distance) return shape;
  return fromDistance((x, y) => shape.distance(x, y), { bounds: shape.bounds, name: shape.name });
}

/**
 * Writes the outward unit normal at a point to `out`, from differences over `step`; (1, 0) where there is none. On a plate,
 * or midway between two surfaces, it is that of one side.
 */
export function normalAt({ distance }: Shape, x: number, y: number, step: number, out: Float64Array): void {
  for (let attempt = 0; attempt < 2; attempt++) {
    const nx = distance(x + step, y) - distance(x - step, y);
    const ny = distance(x, y + step) - distance(x, y - step);
    const size = Math.sqrt(nx * nx + ny * ny);
    out[0] = size > 0 ? nx / size : 1;
    out[1] = size > 0 ? ny / size : 0;
    if (size > 1.99 * step) return;
    const d = distance(x, y);
    if (Math.abs(distance(x + 4 * step, y) - d) >= Math.abs(distance(x, y + 4 * step) - d)) x += 4 * step;
    else y += 4 * step;
  }
}
