import { distanceAt } from '../geometry/shape';
import type { Coverage } from '../masks/coverage';
import { createComponents } from '../support/field';
import type { Placement } from './placement';

const { abs, max, round } = Math;

/** In cells: surfaces closer than this touch. */
const TOUCHING = 0.1;

const [point, beyond] = /* @__PURE__ */ createComponents(2, 3);

/** Whether two bodies overlap or abut, in the box or across a periodic edge. */
export function touch({ coverage: a }: Placement, { coverage: b }: Placement): boolean {
  if (!mayMeet(a, b)) return false;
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

/** Whether two bodies' boxes come within the first's reach of each other, or a further margin. */
export function mayMeet(a: Coverage, b: Coverage, margin = 0): boolean {
  for (let axis = 0; axis < a.grid.dimension; axis++) {
    const first = a.shape.bounds[axis];
    const second = b.shape.bounds[axis];
    const room = (first[1] - first[0] + second[1] - second[0]) / 2;
    const gap = (first[0] + first[1] - second[0] - second[1]) / 2;
    const period = a.grid.axes[axis].length;
    if (room < Infinity && abs(gap - period * round(gap / period)) > room + a.reach + margin) return false;
  }
  return true;
}

/** At a node near the first surface, the two distances add up to the gap between the bodies. */
function surfaceMeets(near: Coverage, other: Coverage): boolean {
  const { grid, nodes, distance } = near;
  for (let k = 0; k < near.count; k++) {
    if (distance[k] < -near.reach) continue;
    let cell = 0;
    for (let axis = 0; axis < grid.dimension; axis++)
      cell = max(cell, grid.axes[axis].widths[grid.index(nodes[k], axis)]);
    if (abs(distance[k]) <= cell && distance[k] + distanceAtNode(other, nodes[k]) < TOUCHING * near.spacing)
      return true;
  }
  return false;
}

/** Whether the first is solid at the low edge of its own period, and the second at the next node beyond that edge. */
function meetAcrossEdge(a: Coverage, b: Coverage): boolean {
  const { shape, strides, size, axes } = a.grid;
  for (let axis = 0; axis < shape.length; axis++) {
    if (!a.spans(axis)) continue;
    const places = a.period.nodes[axis];
    const stride = strides[axis];
    let first = 0;
    for (let i = 1; i < places.length; i++) if (places[i] < places[first]) first = i;
    const back = (first > 0 ? -1 : places.length - 1) * stride;
    for (let start = first * stride; start < size; start += shape[axis] * stride)
      for (let node = start; node < start + stride; node++) {
        if (distanceAtNode(b, node + back) > 0 || distanceAtNode(a, node) > 0) continue;
        // One piece of a shape that is longer than the period crosses the edge too, but is whole as it was written.
        const here = a.period.unfold(a.period.pointAt(node, point))[axis];
        const there = a.period.unfold(a.period.pointAt(node + back, beyond))[axis];
        if (a !== b || places.length === 1 || abs(here - there) >= axes[axis].length / 2) return true;
      }
  }
  return false;
}

/** Whether two copies of a shape overlap or abut, anywhere in its period. */
function meetsCopy(coverage: Coverage): boolean {
  const { period, distance, coarsest, spacing } = coverage;
  for (let k = 0; period.isFolded && k < coverage.count; k++)
    if (
      abs(distance[k]) <= coarsest &&
      period.gapToCopy(coverage.pointAt(k, point), coarsest) < TOUCHING * spacing
    )
      return true;
  return false;
}

function distanceAtNode({ shape, period }: Coverage, node: number): number {
  return distanceAt(shape, period.pointAt(node, point));
}
