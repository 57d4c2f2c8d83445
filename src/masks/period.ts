import type { BaseGrid } from '../axis/base-grid';
import { copiesOf, type Copy, joined, membersLeave } from '../geometry/periodic';
import type { BaseShape } from '../geometry/shape';
import { type Bounds, gapTo, isFiniteRange } from '../support/bounds';
import type { Components } from '../support/field';
import type { Point, Range } from '../support/vector';

const { floor, max, min, round } = Math;

const NONE: readonly Copy[] = [];

/** One period of a grid, laid round a shape. It relates the nodes to the shape as it was written, wherever that lies. */
export class Period {
  /** Along each axis, the coordinates of the nodes, each moved by whole periods into `bounds`. */
  readonly nodes: Components;
  /** Centred on the shape; or the grid's own, along axes where the shape does not wrap. */
  readonly bounds: number[][];
  private readonly box: Bounds;
  private copies = NONE;

  /** @param lengths - The period along each axis, or 0 where shapes do not wrap. */
  constructor(
    private readonly grid: BaseGrid,
    readonly lengths: readonly number[],
  ) {
    this.nodes = lengths.map((_, axis) => grid.axes[axis]?.nodes.slice() ?? new Float64Array(1));
    this.box = lengths.map((_, axis) => grid.bounds[axis] ?? [0, 0]);
    this.bounds = this.box.map((range) => [...range]);
  }

  /** Whether the shape reaches beyond the period, so that some of it is seen as a copy. */
  get isFolded(): boolean {
    return this.copies.length > 0;
  }

  /** Returns the shape, with those of its copies that come within `reach`. */
  centerOn(shape: BaseShape, reach: number): BaseShape {
    let fits = true;
    for (let axis = 0; axis < this.lengths.length; axis++) {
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

  /** Where a node lies in `bounds`. */
  pointAt(node: number, out: Float64Array): Float64Array {
    const { grid, nodes } = this;
    for (let axis = 0; axis < grid.dimension; axis++) out[axis] = nodes[axis][grid.index(node, axis)];
    return out;
  }

  /** The same point within `bounds`. */
  fold(point: Point, out: Float64Array): Float64Array {
    const { lengths, bounds } = this;
    for (let axis = 0; axis < lengths.length; axis++) {
      const turns = lengths[axis] > 0 ? floor((point[axis] - bounds[axis][0]) / lengths[axis]) : 0;
      out[axis] = point[axis] - lengths[axis] * turns;
    }
    return out;
  }

  /**
   * Moves a point of `bounds` to the shape as it was written: to the copy of the point that lies in it, or else nearest to it.
   * Lever arms, rigid velocities and the user's functions are all taken there.
   */
  unfold(point: Float64Array): Float64Array {
    const { copies } = this;
    let least = Infinity;
    let nearest: Copy | undefined;
    for (let k = 0; k < copies.length; k++)
      if (copies[k].isOriginal) least = min(least, distanceWithin(copies[k], point, least));
    // Where copies overlap, or only rounding tells them apart, the point stays.
    least *= 1 - 1e-6;
    for (let k = 0; k < copies.length && least > 0; k++) {
      const distance = copies[k].isOriginal ? Infinity : distanceWithin(copies[k], point, least);
      if (distance >= least) continue;
      least = distance;
      nearest = copies[k];
    }
    for (let axis = 0; nearest && axis < 3; axis++) point[axis] -= nearest.shift[axis];
    return point;
  }

  /** The gap at a point between the shape and another copy of it, if both are within `limit`. It is negative where they overlap. */
  gapToCopy(point: Point, limit: number): number {
    const { copies } = this;
    let gap = Infinity;
    for (let a = 0; a < copies.length; a++) {
      const first = distanceWithin(copies[a], point, limit);
      for (let b = 0; b < a && first < limit; b++) {
        const second = haveSameShift(copies[a], copies[b]) ? limit : distanceWithin(copies[b], point, limit);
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
    const moved = this.nodes[axis];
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

function haveSameShift({ shift: a }: Copy, { shift: b }: Copy): boolean {
  return a[0] === b[0] && a[1] === b[1] && a[2] === b[2];
}

/** The distance to a copy; infinite if its bounds show that to be more than `limit`. */
function distanceWithin({ shape, shift }: Copy, point: Point, limit: number): number {
  const x = point[0] - shift[0];
  const y = point[1] - shift[1];
  const z = point[2] - shift[2];
  return gapTo(shape.bounds, x, y, z) > max(limit, 0) ? Infinity : shape.distance(x, y, z);
}

/** The mean place of a cell in a period that is cut open. A cell that the cut passes through lies partly at each end. */
export function meanPlace(place: number, width: number, [low, high]: Range): number {
  const beyond = (way: number): number => min(max(0.5 + way / width, 0), 1);
  return place + (high - low) * (beyond(low - place) - beyond(place - high));
}
