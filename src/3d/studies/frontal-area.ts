import type { BaseShape } from '../../geometry/shape';
import { ODD } from '../../geometry/trace';
import { bisect } from '../../support/bisect';
import { sidesOf } from '../../support/bounds';
import { remembered } from '../../support/remembered';
import { cross, type Vector } from '../../support/vector';

const { abs, max, min } = Math;

/** A square is halved at least so often before its corners are believed, and at most so often. */
const [LEAST_DEPTH, MOST_DEPTH] = [7, 13];

/** A square that the outline crosses is halved until that changes its covered area by less than this fraction of it. */
const TOLERANCE = 3e-3;

/** The most steps along a ray: through a true distance, and through any other function. */
const STEPS = { conservative: 48, other: 200 };

/** How near a ray along x comes to a shape, at least. It is negative if the ray meets the shape. */
function clearanceOf(shape: BaseShape, y: number, z: number): number {
  const { conservative } = shape.traits;
  const [[low, high], size] = [shape.bounds[0], max(...sidesOf(shape.bounds))];
  const shortest = max(high - low, size / 100) / STEPS[conservative ? 'conservative' : 'other'];
  const at = (x: number): number => shape.distance(x, y, z);
  let [before, last] = [low - 2 * shortest, low - shortest];
  let [atBefore, atLast] = [Infinity, at(last)];
  let clearance = atLast;
  while (last <= high + shortest) {
    const next = last + max(conservative ? atLast : 0, shortest);
    const atNext = at(next);
    if (atNext <= 0) return -1;
    // A sheet has no inside, and shows only as a dip.
    const isDip =
      atLast <= min(atBefore, atNext) &&
      atLast < 0.99 * max(atBefore, atNext) &&
      (!conservative || atLast < shortest);
    if (isDip && at(bisect((x) => at(x + 1e-7 * shortest) < at(x), before, next, 24)) < 1e-5 * shortest)
      return -1;
    clearance = min(clearance, atNext, max(atLast + atNext - (next - last), min(atLast, atNext)) / 2);
    [before, atBefore, last, atLast] = [last, atLast, next, atNext];
  }
  return clearance;
}

/** The area that a bounded shape covers when it is seen along x, to about 0.1 %. Squares are halved where its outline may cross them. */
export function frontalArea(shape: BaseShape): number {
  const [, [bottom], [left]] = shape.bounds;
  const size = max(...sidesOf(shape.bounds).slice(1));
  // Places are whole numbers of the smallest side, from a corner that keeps them off the shape's own faces.
  const unit = (1.02 * size) / 2 ** (MOST_DEPTH + 1);
  const clearanceAt = ([j, k]: Vector): number =>
    clearanceOf(shape, bottom - 0.02 * ODD[0] * size + j * unit, left - 0.02 * ODD[1] * size + k * unit);
  const known = new Map<number, number>();
  const atNode = (node: Vector): number =>
    remembered(known, node[0] * 2 ** (MOST_DEPTH + 2) + node[1], () => clearanceAt(node));
  const quarters = ([j, k]: Vector, side: number): Vector[] => [
    [j, k],
    [j + side, k],
    [j + side, k + side],
    [j, k + side],
  ];

  /** Of the polygon whose corners are the square's covered ones, and the places between them where the cover ends. */
  function polygonArea(corner: Vector, side: number): number {
    const corners = quarters(corner, side);
    const polygon = corners.flatMap((from, n) => {
      const to = corners[(n + 1) % 4];
      const between = (way: number): Vector => from.map((at, axis) => at + way * (to[axis] - at));
      const isCovered = atNode(from) < 0;
      const ends =
        isCovered === atNode(to) < 0
          ? []
          : [between(bisect((way) => clearanceAt(between(way)) < 0 === isCovered, 0, 1, 9))];
      return isCovered ? [from, ...ends] : ends;
    });
    return polygon.reduce(
      (sum, [j, k], n) =>
        sum + cross(j, k, polygon[(n + 1) % polygon.length][0], polygon[(n + 1) % polygon.length][1]) / 2,
      0,
    );
  }

  function covered(corner: Vector, depth: number, estimate?: number): number {
    const side = 2 ** (MOST_DEPTH + 1 - depth);
    const middle = atNode(corner.map((at) => at + side / 2));
    const isClear = shape.traits.conservative
      ? middle > side * unit * Math.SQRT1_2
      : depth >= LEAST_DEPTH && middle > 0 && quarters(corner, side).every((each) => atNode(each) > 0);
    if (isClear) return 0;
    const parts = quarters(corner, side / 2);
    if (depth < LEAST_DEPTH) return parts.reduce((sum, each) => sum + covered(each, depth + 1), 0);
    const whole = estimate ?? polygonArea(corner, side);
    if (depth === MOST_DEPTH || (whole === side * side && middle < 0)) return whole;
    const areas = parts.map((each) => polygonArea(each, side / 2));
    const sum = areas.reduce((a, b) => a + b);
    // A square with no covered corner may still hide a thin part.
    if (sum > 0 && abs(sum - whole) < TOLERANCE * min(side * side, 10 * sum)) return sum;
    return parts.reduce((all, each, n) => all + covered(each, depth + 1, areas[n]), 0);
  }
  return size > 0 ? covered([0, 0], 0) * unit * unit : 0;
}
