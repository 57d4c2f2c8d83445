import { EigenvalueDecomposition } from 'ml-matrix';
import { partsOf } from '../../geometry/parts';
import {
  ballOf,
  type BaseShape,
  distanceAlong,
  distanceAt,
  footOf,
  makeShape,
  normalAt,
} from '../../geometry/shape';
import { bisect } from '../../support/bisect';
import { type Bounds, commonPart, middleOf, sidesOf } from '../../support/bounds';
import { dense } from '../../support/dense';
import { along, createPoint, inner, type Vector } from '../../support/vector';
import { termsOf } from '../geometry/transform';
import { nearestPoint } from '../masks/surface';

const { abs, max, min } = Math;

/** One connected piece of a solid. */
export interface Piece {
  /** What sets its boundary layer: the middle one of its three sides, so a wing's chord or a rod's diameter; or a wire's thickness. */
  readonly size: number;
  /** Whether it is under a third as thick as that, and so has edges. */
  readonly isSlender: boolean;
  /** Points of its surface. */
  readonly outline: readonly Vector[];
}

/** A piece that is this many times smaller than the largest of its body is a speck. */
const SPECK = 20;

/** Sides along a piece's own axes are used if they are under this fraction of its box's. */
const ASKEW = 0.8;

/** Seen from three of its half thicknesses away, a wire has fluid in 94 % of all directions, a plate in 67 %, and two wires that cross in 89 %. */
const WIRE = 0.85;

/** Points of an outline at which the thickness is measured, at most. */
const SAMPLES = 300;

/** The pieces of a shape within a finite box. A union counts as the list of its members, and each of those as its connected parts. */
export function piecesOf(shape: BaseShape, box: Bounds): Piece[] {
  const pieces = termsOf(shape).flatMap((term) => {
    const within = commonPart(term.bounds, box);
    const solid = withTrueDistance(term, max(...sidesOf(within)));
    const parts = ballOf(term) ? [] : partsOf(solid, within);
    if (parts.length === 0)
      return [{ size: middleOfThree(sidesOf(within)), isSlender: false, outline: pointsOf(solid, within) }];
    return parts.map(({ bounds, outline }) => measure(solid, parts.length > 1 ? bounds : within, outline));
  });
  const largest = pieces.reduce((most, { size }) => max(most, size), 0);
  return pieces.filter(({ size }) => size >= largest / SPECK);
}

export const middleOfThree = (sides: Vector): number => sides.toSorted((a, b) => a - b)[1];

function withTrueDistance(shape: BaseShape, size: number): BaseShape {
  const [lengths, foot] = [{ spacing: size / 64, coarsest: size / 64, reach: size }, createPoint()];
  return shape.traits.conservative
    ? shape
    : makeShape(shape.name, shape.bounds, (x, y = 0, z = 0) => nearestPoint(shape, [x, y, z], lengths, foot));
}

/** Directions that are spread evenly over a sphere, along a spiral of the golden angle. */
const DIRECTIONS = /* @__PURE__ */ Array.from({ length: 200 }, (_, k) => {
  const [height, turn] = [(2 * k + 1) / 200 - 1, k * Math.PI * (3 - Math.sqrt(5))];
  return [height, ...[Math.cos(turn), Math.sin(turn)].map((part) => part * Math.sqrt(1 - height ** 2))];
});

function pointsOf(shape: BaseShape, box: Bounds): Vector[] {
  const radius = max(...sidesOf(box)) / 2;
  return DIRECTIONS.map((direction) => footOf(shape, along(middleOf(box), radius, direction), 1e-4 * radius));
}

function measure(shape: BaseShape, box: Bounds, outline: readonly Vector[]): Piece {
  const samples = outline.filter((_, k) => k % Math.ceil(outline.length / SAMPLES) === 0);
  const [upright, own] = [sidesOf(box), principalSides(outline)];
  const sides = middleOfThree(own) < ASKEW * middleOfThree(upright) ? own : upright;
  const size = middleOfThree(sides);
  const { center, radius } = largestBall(shape, samples, size);
  const isSlender = min(...sides) < size / 3 || 2 * radius < 0.3 * size;
  const open = DIRECTIONS.filter(
    (direction) => distanceAlong(shape, center, 3 * radius, direction) > 0,
  ).length;
  const isWire = isSlender && radius > 1e-3 * size && open > WIRE * DIRECTIONS.length;
  return isWire ? { size: 2 * radius, isSlender: false, outline } : { size, isSlender, outline };
}

/** The sides of a box round some points, along their axes of inertia. */
function principalSides(points: readonly Vector[]): Vector {
  const mean = [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const spread = dense(3, 3, (a, b) =>
    points.reduce((sum, point) => sum + (point[a] - mean[a]) * (point[b] - mean[b]), 0),
  );
  const axes = new EigenvalueDecomposition(
    spread.map((row) => [...row]),
    { assumeSymmetric: true },
  ).eigenvectorMatrix;
  return [0, 1, 2].map((k) => {
    const direction = axes.getColumn(k);
    const places = points.map((point) => inner(point, direction));
    return places.reduce((a, b) => max(a, b)) - places.reduce((a, b) => min(a, b));
  });
}

/** The largest ball in a solid that touches it at one of some points. */
function largestBall(
  shape: BaseShape,
  points: readonly Vector[],
  size: number,
): { center: Vector; radius: number } {
  const balls = points.map((point) => {
    const normal = normalAt(shape, point, 1e-5 * size, createPoint());
    const way = bisect((depth) => -distanceAlong(shape, point, -depth, normal) > 0.98 * depth, 0, size, 14);
    const center = along(point, -way, normal);
    return { center, radius: max(-distanceAt(shape, center), 0) };
  });
  return balls.reduce((a, b) => (b.radius > a.radius ? b : a));
}

/** In cells: how far a surface may lie from its image at any point, as a mesh's facets do, and how far it may lean as a whole. */
const [ROUGH, LEANING] = [0.05, 1e-3];

/** Whether a solid is its own image in a plane across an axis, as far as cells of some size can tell. */
export function isSymmetric(shape: BaseShape, pieces: readonly Piece[], axis: number, cell: number): boolean {
  const [middle, sides] = [middleOf(shape.bounds), sidesOf(shape.bounds)];
  const solid = withTrueDistance(shape, max(...sides));
  const all = pieces
    .flatMap(({ outline }) => outline)
    .filter((point) => abs(distanceAt(solid, point)) < 0.1 * LEANING * cell);
  // A tilt, a camber or a twist shows in how the offset varies along the other two axes.
  const moments = new Float64Array(6);
  for (const point of all) {
    const image = point.with(axis, 2 * middle[axis] - point[axis]);
    const distance = distanceAt(solid, image);
    if (abs(distance) > ROUGH * cell) return false;
    if (abs(distance) < 0.1 * LEANING * cell) continue;
    const offset = footOf(solid, image, 1e-6 * cell)[axis] - image[axis];
    const [a, b] = [0, 3 - axis].map((k) => (2 * (point[k] - middle[k])) / (sides[k] || 1));
    [1, a, b, a * a, a * b, b * b].forEach((weight, k) => (moments[k] += (weight * offset) / all.length));
  }
  return all.length > 0 && moments.every((moment) => abs(moment) < LEANING * cell);
}
