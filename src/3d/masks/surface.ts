import { type BaseShape, distanceAlong, distanceAt, gradientAt, normalAt } from '../../geometry/shape';
import { SurfaceNode, writeNormal } from '../../masks/surface-node';
import { createPoint, inner, lengthOf, norm, type Point } from '../../support/vector';

const { abs, max, sign } = Math;

/** In cells: the step of a difference, and how far beyond a face the other side is looked for. */
export const [STEP, BEYOND] = [1e-4, 0.01];

/** The lengths of a mask: the finest spacing, the coarsest across its surface, and how far from that distances must be true. */
export interface Lengths {
  readonly spacing: number;
  readonly coarsest: number;
  readonly reach: number;
}

/** A point, and what is known of the surface near it. */
export class Sighting extends SurfaceNode {
  /** Where the function has the surface's own normal. */
  readonly foot = createPoint();
}

/** Newton's method gives up after so many steps. */
const MOST_STEPS = 6;

const slope = /* @__PURE__ */ createPoint();

/**
 * The distance from a point to the surface. Where the function is no true distance, that is the way down its slope to its zero, if that is
 * near, and otherwise a guess from the slope.
 */
export function nearestPoint(
  shape: BaseShape,
  point: Point,
  { spacing, reach }: Lengths,
  foot: Float64Array,
): number {
  const value = distanceAt(shape, point);
  for (let axis = 0; axis < 3; axis++) foot[axis] = point[axis];
  if (shape.traits.conservative) return value;
  let size = gradientAt(shape, point, STEP * spacing, slope);
  const guess = size > 0 ? value / size : sign(value) * 1e3 * reach;
  for (let steps = 0, left = value; steps < MOST_STEPS && size > 0 && abs(guess) < 3 * reach; steps++) {
    for (let axis = 0; axis < 3; axis++) foot[axis] -= (left * slope[axis]) / (size * size);
    left = distanceAt(shape, foot);
    if (abs(left) < size * STEP * spacing) {
      const way = norm(foot[0] - point[0], foot[1] - point[1], foot[2] - point[2]);
      // The foot stays on the point's own side of a sheet.
      for (let axis = 0; axis < 3; axis++) foot[axis] += 0.01 * (point[axis] - foot[axis]);
      return sign(value) * way;
    }
    size = gradientAt(shape, foot, STEP * spacing, slope);
  }
  foot.set(point);
  return guess;
}

/** Given the sighting's distance and foot. */
export function writeFaceNormal(sighting: Sighting, shape: BaseShape, { spacing }: Lengths): void {
  if (shape.traits.conservative) writeNormal(sighting, shape, STEP * spacing);
  else normalAt(shape, sighting.foot, STEP * spacing, sighting.normal);
}

/** Whether the nearest face to a point at this distance may be buried in the solid, or be a film that stands in the fluid. */
export function mayBeFalse({ traits }: BaseShape, distance: number, { spacing }: Lengths): boolean {
  return (
    (traits.seamsInside && distance < BEYOND * spacing) ||
    (traits.seamsOutside && !traits.hasPlates && distance > -BEYOND * spacing)
  );
}

/**
 * If the face that a sighting has found is a false one, with the same on both its sides, measures to the true surface instead.
 *
 * @param limit - How far that is looked for.
 */
export function passFalseFace(sighting: Sighting, shape: BaseShape, lengths: Lengths, limit: number): void {
  const { point, normal, distance } = sighting;
  if (!mayBeFalse(shape, distance, lengths)) return;
  const beyond = BEYOND * lengths.spacing;
  const isBuried = distance < beyond && distanceAlong(shape, point, beyond - distance, normal) < 0;
  const isFilm =
    !isBuried &&
    !shape.traits.hasPlates &&
    distance > -beyond &&
    distanceAlong(shape, point, -beyond - distance, normal) > 0;
  if (!isBuried && !isFilm) return;
  const side = isBuried ? -1 : 1;
  const way = wayAcross(shape, point, side, lengths, limit)
    ? slideToNearest(shape, point, side, lengths)
    : limit;
  sighting.distance = side * max(way, abs(distance));
  for (let axis = 0; axis < 3 && way < limit && way > beyond; axis++)
    normal[axis] = (side * (point[axis] - across.point[axis])) / way;
}

/** Towards the 26 neighbours of a node. */
const DIRECTIONS = /* @__PURE__ */ Array.from({ length: 27 }, (_, k) => [
  (k % 3) - 1,
  (Math.floor(k / 3) % 3) - 1,
  Math.floor(k / 9) - 1,
])
  .filter((way) => way.some(Boolean))
  .map((way) => createPoint(way.map((part) => part / lengthOf(way))));

/** The search for the true surface: the best point that it has found on the other side, and the next that it will try. */
const across = /* @__PURE__ */ new Sighting();
const trial = /* @__PURE__ */ createPoint();

/** Looks all round a point, a cell further at a time, for the other side of the true surface. It keeps the place that is furthest over. */
function wayAcross(
  shape: BaseShape,
  point: Point,
  side: number,
  { spacing, coarsest }: Lengths,
  limit: number,
): boolean {
  let furthest = 0;
  for (let radius = coarsest; radius < limit + coarsest && furthest === 0; radius += coarsest)
    for (let k = 0; k < DIRECTIONS.length; k++) {
      const over = -side * distanceAlong(shape, point, radius, DIRECTIONS[k]);
      if (over <= max(furthest, STEP * spacing)) continue;
      furthest = over;
      for (let axis = 0; axis < 3; axis++) across.point[axis] = point[axis] + radius * DIRECTIONS[k][axis];
    }
  return furthest > 0;
}

/**
 * On the other side, distances are true. So the place that was found there is brought to the surface, and slid along it towards the
 * point, as far as a crease allows. Returns how far from the point it ends.
 */
function slideToNearest(shape: BaseShape, point: Point, side: number, lengths: Lengths): number {
  const { point: place, normal } = across;
  const clearance = BEYOND * lengths.spacing;
  for (let slides = 0, fraction = 1; slides < 3 && fraction === 1; slides++) {
    across.distance = nearestPoint(shape, place, lengths, across.foot);
    writeFaceNormal(across, shape, lengths);
    for (let axis = 0; axis < 3; axis++) place[axis] -= (across.distance + side * clearance) * normal[axis];
    const height = inner(point, normal) - inner(place, normal);
    for (let axis = 0; axis < 3; axis++) trial[axis] = point[axis] - height * normal[axis] - place[axis];
    fraction = -side * distanceAlong(shape, place, 1, trial) > 0 ? 1 : fractionToCrease(shape, side);
    for (let axis = 0; axis < 3; axis++) place[axis] += fraction * trial[axis];
  }
  return max(norm(place[0] - point[0], place[1] - point[1], place[2] - point[2]) - clearance, 0);
}

function fractionToCrease(shape: BaseShape, side: number): number {
  let fraction = 0;
  for (let step = 0.5; step > 0.005; step /= 2)
    if (-side * distanceAlong(shape, across.point, fraction + step, trial) > 0) fraction += step;
  return fraction;
}
