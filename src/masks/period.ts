import type { Range } from '../support/vector';
import { copiesOf, type Copy, joined, membersLeave } from '../geometry/periodic';
import { type Bounds, type Shape } from '../2d/geometry/shape';
import { isFiniteRange } from '../support/bounds';
import { Grid } from '../2d/grid/grid';

const { floor, max, min, round } = Math;

const NONE: readonly Copy[] = [];

/** One period of a grid, laid round a shape. It relates the nodes to the shape as it was written, wherever that lies. */
export class Period {
  /** The coordinates of the nodes, each moved by whole periods into `bounds`. */
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** Centred on the shape; or the grid's own, along axes where the shape does not wrap. */
  readonly bounds: number[][];
  private readonly box: Bounds;
  private copies = NONE;

  /** @param lengths - The period along x and along y, or 0 where shapes do not wrap. */
  constructor(
    private readonly grid: Grid,
    readonly lengths: readonly number[],
  ) {
    const [x, y] = grid.axes;
    this.xs = x.nodes.slice();
    this.ys = y ? y.nodes.slice() : new Float64Array(1);
    this.box = [grid.bounds[0], grid.bounds[1] ?? [0, 0]];
    this.bounds = this.box.map((range) => [...range]);
  }

  /** Whether the shape reaches beyond the period, so that some of it is seen as a copy. */
  get isFolded(): boolean {
    return this.copies.length > 0;
  }

  /** Returns the shape, with those of its copies that come within `reach`. */
  centerOn(shape: Shape, reach: number): Shape {
    let fits = true;
    for (let axis = 0; axis < 2; axis++) {
      if (this.lengths[axis] === 0) continue;
      const range = shape.bounds[axis];
      this.moveNodes(axis, range);
      fits &&= isFiniteRange(range)
        ? range[1] - range[0] + 2 * reach < this.lengths[axis]
        : !membersLeave(shape, axis, this.box[axis], reach);
    }
    this.copies = fits ? NONE : copiesOf(shape, this.lengths, this.bounds, 2 * reach);
    return fits ? shape : joined(this.copies, this.lengths);
  }

  /** The same coordinate within `bounds`. */
  fold(value: number, axis: number): number {
    const length = this.lengths[axis];
    return length > 0 ? value - length * floor((value - this.bounds[axis][0]) / length) : value;
  }

  /**
   * Moves a point of `bounds` to the shape as it was written: to the copy of the point that lies in it, or else nearest to it.
   * Lever arms, rigid velocities and the user's functions are all taken there.
   */
  unfold(point: Float64Array): Float64Array {
    const { copies } = this;
    const x = point[0];
    const y = point[1];
    let least = Infinity;
    for (let k = 0; k < copies.length; k++)
      if (copies[k].dx === 0 && copies[k].dy === 0)
        least = min(least, distanceWithin(copies[k], x, y, least));
    // Where copies overlap, or only rounding tells them apart, the point stays.
    least = least <= 0 ? -Infinity : least * (1 - 1e-6);
    for (let k = 0; k < copies.length && least > 0; k++) {
      const { dx, dy } = copies[k];
      const distance = dx === 0 && dy === 0 ? Infinity : distanceWithin(copies[k], x, y, least);
      if (distance >= least) continue;
      least = distance;
      point[0] = x - dx;
      point[1] = y - dy;
    }
    return point;
  }

  /** The gap at a point between the shape and another copy of it, if both are within `limit`. It is negative where they overlap. */
  gapToCopy(x: number, y: number, limit: number): number {
    const { copies } = this;
    let gap = Infinity;
    for (let a = 0; a < copies.length; a++) {
      const first = distanceWithin(copies[a], x, y, limit);
      for (let b = 0; b < a && first < limit; b++) {
        if (copies[a].dx === copies[b].dx && copies[a].dy === copies[b].dy) continue;
        const second = distanceWithin(copies[b], x, y, limit);
        if (second < limit) gap = min(gap, first + second);
      }
    }
    return gap;
  }

  private moveNodes(axis: number, range: Range): void {
    const length = this.lengths[axis];
    const wraps = isFiniteRange(range);
    const middle = wraps ? (range[0] + range[1]) / 2 : (this.box[axis][0] + this.box[axis][1]) / 2;
    const { nodes } = this.grid.axes[axis];
    const moved = axis === 0 ? this.xs : this.ys;
    let turns = wraps ? round((middle - nodes[0]) / length - 1e-12) : 0;
    const last = wraps ? middle + (0.5 - 1e-12) * length : Infinity;
    for (let i = 0; i < nodes.length; i++) {
      if (i > 0 && nodes[i] + length * turns > last) turns--;
      moved[i] = nodes[i] + length * turns;
    }
    this.bounds[axis][0] = middle - length / 2;
    this.bounds[axis][1] = middle + length / 2;
  }
}

/** The distance to a copy; infinite if its bounds show that to be more than `limit`. */
function distanceWithin(
  { shape: { bounds, distance }, dx, dy }: Copy,
  x: number,
  y: number,
  limit: number,
): number {
  x -= dx;
  y -= dy;
  const gap = max(bounds[0][0] - x, x - bounds[0][1], bounds[1][0] - y, y - bounds[1][1]);
  return gap > max(limit, 0) ? Infinity : distance(x, y);
}
