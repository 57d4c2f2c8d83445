import type { Coverage } from '../2d/masks/coverage';
import type { Placement } from './placement';

const { abs, max, round } = Math;

/** In cells: surfaces closer than this touch. */
const HAIR = 0.1;

/** Whether two bodies overlap or abut, in the box or across a periodic edge. */
export function touch({ coverage: a }: Placement, { coverage: b }: Placement): boolean {
  if (!mayMeet(a, b, 0) || !mayMeet(a, b, 1)) return false;
  return (
    (a.count < b.count ? surfaceMeets(a, b) : surfaceMeets(b, a)) ||
    meetAcrossEdge(a, b) ||
    meetAcrossEdge(b, a)
  );
}

/** Whether a body runs into its own periodic copy, as a wall or a container does. */
export function touchesItself({ coverage }: Placement): boolean {
  return meetAcrossEdge(coverage, coverage) || meetsCopy(coverage);
}

/** A body and all that it touches, directly or through others, in the order of `all`. */
export function clusterOf(start: Placement, all: readonly Placement[]): Placement[] {
  const cluster = new Set([start]);
  for (const member of cluster) {
    for (const other of all) if (!cluster.has(other) && touch(member, other)) cluster.add(other);
  }
  return all.filter((placement) => cluster.has(placement));
}

/** Whether two bodies' boxes come within the first's reach of each other along an axis, or a further margin. */
export function mayMeet(a: Coverage, b: Coverage, axis: number, margin = 0): boolean {
  const first = a.shape.bounds[axis];
  const second = b.shape.bounds[axis];
  const room = (first[1] - first[0] + second[1] - second[0]) / 2;
  const gap = (first[0] + first[1] - second[0] - second[1]) / 2;
  const period = a.grid.axes[axis].length;
  return room === Infinity || abs(gap - period * round(gap / period)) <= room + a.reach + margin;
}

/** At a node near the first surface, the two distances add up to the gap between the bodies. */
function surfaceMeets(near: Coverage, other: Coverage): boolean {
  const { 0: x, 1: y } = near.grid.axes;
  for (let k = 0; k < near.count; k++) {
    if (near.distance[k] < -near.reach) continue;
    const i = near.row(k);
    const j = near.nodes[k] - i * y.count;
    const cell = max(x.widths[i], y.widths[j]);
    if (abs(near.distance[k]) > cell) continue;
    if (near.distance[k] + other.shape.distance(other.period.xs[i], other.period.ys[j]) < HAIR * near.spacing)
      return true;
  }
  return false;
}

/** Whether the first is solid at the low edge of its own period, and the second at the next node beyond that edge. */
function meetAcrossEdge(a: Coverage, b: Coverage): boolean {
  for (let axis = 0; axis < 2; axis++) {
    const along = axis === 0 ? a.period.xs : a.period.ys;
    const { 0: low, 1: high } = a.shape.bounds[axis];
    if (high - low + a.reach < a.grid.axes[axis].length) continue;
    let first = 0;
    for (let i = 1; i < along.length; i++) if (along[i] < along[first]) first = i;
    const before = (first || along.length) - 1;
    for (let n = 0; n < a.grid.shape[1 - axis]; n++) {
      if (!isSolid(a, axis, first, n) || !isSolid(b, axis, before, n)) continue;
      // One piece of a shape that is longer than the period crosses the edge too, but is whole as it was written.
      if (
        a !== b ||
        abs(writtenAt(a, axis, first, n) - writtenAt(a, axis, before, n)) > a.grid.axes[axis].length / 2
      )
        return true;
    }
  }
  return false;
}

/** Whether two copies of a shape overlap or abut, anywhere in its period. */
function meetsCopy(coverage: Coverage): boolean {
  const { period, distance, coarsest, spacing } = coverage;
  for (let k = 0; period.isFolded && k < coverage.count; k++) {
    if (abs(distance[k]) > coarsest) continue;
    if (
      period.gapToCopy(period.xs[coverage.row(k)], period.ys[coverage.column(k)], coarsest) <
      HAIR * spacing
    )
      return true;
  }
  return false;
}

function writtenAt(coverage: Coverage, axis: number, along: number, across: number): number {
  const { xs, ys } = coverage.period;
  return coverage.placeOf(xs[axis === 0 ? along : across], ys[axis === 0 ? across : along])[axis];
}

function isSolid(
  { shape, period: { xs, ys } }: Coverage,
  axis: number,
  along: number,
  across: number,
): boolean {
  return (axis === 0 ? shape.distance(xs[along], ys[across]) : shape.distance(xs[across], ys[along])) <= 0;
}
