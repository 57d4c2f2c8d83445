import type { BaseGrid } from '../axis/base-grid';
import { type BaseShape, distanceAt, isBounded } from '../geometry/shape';
import { createPoint, type Range } from '../support/vector';
import type { Period } from './period';

const { abs, ceil, max, min } = Math;

/** Lines along each axis on which the surface is looked for, at most. */
const LINES = 144;

/** Two nodes that are further apart than this many cells are no neighbours: the edge of the shape's period lies between them. */
const NEIGHBOURS = 1.2;

/** Finds the coarsest spacing across a shape's surface, on a grid that is not uniform. */
export class SpacingGauge {
  /** For each axis: the nodes that lie within a cell of the shape's bounds, and how many those are. */
  private readonly near: Int32Array[];
  private readonly counts = new Int32Array(3).fill(1);
  private readonly point = createPoint();

  constructor(
    private readonly grid: BaseGrid,
    private readonly period: Period,
  ) {
    this.near = grid.shape.map((count) => new Int32Array(count));
  }

  across(shape: BaseShape): number {
    const { dimension, spacing } = this.grid;
    let [widest, narrowest, finest, crossing] = [0, Infinity, Infinity, 0];
    for (let axis = 0; axis < dimension; axis++) {
      const width = this.findNear(axis, shape.bounds[axis]);
      widest = max(widest, width);
      narrowest = min(narrowest, width);
      finest = min(finest, spacing[axis]);
    }
    for (let axis = 0; axis < dimension; axis++) crossing = max(crossing, this.alongLines(shape, axis));
    // A plate, or a body smaller than a cell, may lie between the nodes.
    const between = crossing > 0 ? narrowest : widest;
    return max(crossing, isBounded(shape) ? between : crossing > 0 ? 0 : narrowest, finest);
  }

  /** Lists the near nodes along an axis, and returns the widest of their cells. */
  private findNear(axis: number, range: Range): number {
    const { widths } = this.grid.axes[axis];
    const places = this.period.nodes[axis];
    let [count, widest] = [0, 0];
    for (let i = 0; i < places.length; i++) {
      if (max(range[0] - places[i], places[i] - range[1]) > NEIGHBOURS * widths[i]) continue;
      this.near[axis][count++] = i;
      widest = max(widest, widths[i]);
    }
    this.counts[axis] = count;
    return widest;
  }

  private alongLines(shape: BaseShape, axis: number): number {
    const { counts } = this;
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    const most = this.grid.dimension < 3 ? LINES : Math.sqrt(LINES);
    let crossing = 0;
    for (let a = 0; a < counts[next]; a += ceil(counts[next] / most))
      for (let b = 0; b < counts[last]; b += ceil(counts[last] / most))
        crossing = max(crossing, this.moveTo(next, a).moveTo(last, b).alongLine(shape, axis));
    return crossing;
  }

  /** Two neighbours on either side of the surface have distances that add up to the spacing along its normal. */
  private alongLine(shape: BaseShape, axis: number): number {
    const { point } = this;
    const { widths } = this.grid.axes[axis];
    let [crossing, from, known] = [0, NaN, NaN];
    for (let k = 0; k < this.counts[axis]; k++) {
      this.moveTo(axis, k);
      if (shape.traits.conservative && abs(point[axis] - from) < abs(known)) continue;
      from = point[axis];
      const distance = distanceAt(shape, point);
      if (distance < 0 === known >= 0 && k > 0) {
        const jump = abs(distance - distanceAt(shape, this.moveTo(axis, k - 1).point));
        if (jump < NEIGHBOURS * widths[this.near[axis][k]]) crossing = max(crossing, jump);
      }
      known = distance;
    }
    return crossing;
  }

  private moveTo(axis: number, k: number): this {
    if (axis < this.grid.dimension) this.point[axis] = this.period.nodes[axis][this.near[axis][k]];
    return this;
  }
}
