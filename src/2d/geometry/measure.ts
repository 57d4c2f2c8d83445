import { makeShape } from '../../geometry/shape';
import { bisect } from '../../support/bisect';
import { type Bounds, isFiniteRange } from '../../support/bounds';
import { distanceToContour } from './level-set';
import type { Shape } from './shape';

const { abs, ceil, hypot, max, min } = Math;

// What can be found out about a user's own function by sampling it.

/** Points along each axis at which a function is sampled, at most. */
const SAMPLES = 160;

/**
 * Returns what gives a shape like this one a true distance: nothing, if its slope is 1 where it crosses zero, and
 * otherwise a search for its zero contour. A mask's shift and width are lengths, so any other slope would scale them.
 *
 * @param nodes - Along each axis, the coordinates to look between.
 */
export function trueDistance(shape: Shape, nodes: readonly Float64Array[]): (shape: Shape) => Shape {
  const unchanged = (same: Shape): Shape => same;
  if (shape.traits.conservative) return unchanged;
  const { distance } = shape;
  const [xs, ys = [0]] = nodes.map((all, axis) => {
    const [low, high] = shape.bounds[axis];
    const near = all.filter((_, i) => (all[i + 1] ?? Infinity) >= low && (all[i - 1] ?? -Infinity) <= high);
    const stride = nodes.length > 1 ? ceil(near.length / SAMPLES) : 1;
    return [...near.filter((_, i) => i % stride === 0)];
  });
  const solid = xs.map((x) => ys.map((y) => distance(x, y) < 0));
  let [crossings, wrong, cell] = [0, 0, Infinity];
  const look = (x: number, y: number, dx: number, dy: number, from: boolean): void => {
    const fraction = bisect((s) => distance(x + s * dx, y + s * dy) < 0 === from, 0, 1, 12);
    const [px, py, step] = [x + fraction * dx, y + fraction * dy, (dx + dy) / 100];
    const slope = hypot(
      distance(px + step, py) - distance(px - step, py),
      distance(px, py + step) - distance(px, py - step),
    );
    crossings++;
    cell = min(cell, dx + dy);
    if (abs(slope / (2 * step) - 1) > 0.01) wrong++;
  };
  xs.forEach((x, i) =>
    ys.forEach((y, j) => {
      if (i + 1 < xs.length && solid[i + 1][j] !== solid[i][j]) look(x, y, xs[i + 1] - x, 0, solid[i][j]);
      if (j + 1 < ys.length && solid[i][j + 1] !== solid[i][j]) look(x, y, 0, ys[j + 1] - y, solid[i][j]);
    }),
  );
  // A few crossings may fall on corners, where a true distance has no one slope either.
  if (wrong <= max(0.05 * crossings, min(4, crossings / 4))) return unchanged;
  return ({ name, bounds, distance: level, traits }) =>
    makeShape(name, bounds, distanceToContour(level, 32 * cell), {
      ...traits,
      members: traits.members?.map((member) => trueDistance(member, nodes)(member)),
    });
}

/** Points along each axis of the three periods that are searched for a solid. */
const WIDE_SAMPLES = 144;

/**
 * Gives bounds to a user's shape that has none, along each periodic axis where its solid proves to end. Without
 * them it would not wrap, and a motion would carry it out of the box for good.
 */
export function inferBounds(shape: Shape, box: Bounds, periods: readonly number[]): Shape {
  const open = periods.map((period, axis) => period > 0 && !isFiniteRange(shape.bounds[axis]));
  if (shape.traits.conservative || !open.includes(true)) return shape;
  const steps = periods.map((period) => (3 * period) / WIDE_SAMPLES);
  const [xs, ys] = periods.map((period, axis) =>
    period > 0
      ? Array.from({ length: WIDE_SAMPLES + 1 }, (_, k) => box[axis][0] - period + k * steps[axis])
      : Array.from({ length: box[axis] ? WIDE_SAMPLES : 1 }, (_, k) =>
          box[axis] ? box[axis][0] + (k * (box[axis][1] - box[axis][0])) / WIDE_SAMPLES : 0,
        ),
  );
  const near = hypot(...steps);
  const found = [
    [Infinity, -Infinity],
    [Infinity, -Infinity],
  ];
  try {
    for (const x of xs) {
      for (const y of ys) {
        if (shape.distance(x, y) < near)
          [x, y].forEach((at, axis) => (found[axis] = [min(found[axis][0], at), max(found[axis][1], at)]));
      }
    }
  } catch {
    // A function that is not defined beyond the box cannot wrap.
    return shape;
  }
  const bounds = found.map(([low, high], axis) => {
    const all = [xs, ys][axis];
    const ends = open[axis] && low <= high && low > all[0] && high < all[WIDE_SAMPLES];
    return ends ? [low - steps[axis], high + steps[axis]] : shape.bounds[axis];
  });
  const members = bounds.every(isFiniteRange)
    ? undefined
    : shape.traits.members?.map((member) => inferBounds(member, box, periods));
  return makeShape(shape.name, bounds, shape.distance, { ...shape.traits, members });
}
