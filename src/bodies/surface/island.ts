import { enclose, middleOf, sidesOf } from '../../support/bounds';
import { along, createPoint, type Point, type Vector } from '../../support/vector';
import type { Placement } from '../placement';
import type { Rigid } from '../pose';

/** Solids that touch, and that have fluid all round them: along every axis, or all but the one that they are drawn out along. */
export class Island {
  private constructor(
    private readonly periods: readonly number[],
    /** Its middle, where the first member was written. */
    private readonly middle: Vector,
    /** For each axis, whether it ends within a period. */
    readonly isClosed: readonly boolean[],
  ) {}

  /** Undefined if they make a wall or a container. */
  static of(members: readonly Placement[]): Island | undefined {
    const { periods, spacing } = members[0].coverage.grid;
    const first = middleOf(members[0].coverage.bounds);
    const box = enclose(
      members.map(({ coverage: { bounds } }) =>
        middleOf(bounds).map((middle, axis) =>
          bounds[axis].map((end) => end - periods[axis] * Math.round((middle - first[axis]) / periods[axis])),
        ),
      ),
    );
    const isClosed = sidesOf(box).map((side, axis) => side + spacing[axis] < periods[axis]);
    const isWhole = members.every(({ body }) => !body.within);
    return isWhole && isClosed.filter(Boolean).length >= 2
      ? new Island(periods, middleOf(box), isClosed)
      : undefined;
  }

  /** From its middle to the nearest copy of a point, along the axes where it is closed. */
  armTo(point: Point, out: Float64Array = createPoint()): Float64Array {
    const { periods, middle, isClosed } = this;
    for (let axis = 0; axis < periods.length; axis++) {
      const way = isClosed[axis] ? point[axis] - middle[axis] : 0;
      out[axis] = way - periods[axis] * Math.round(way / periods[axis]);
    }
    return out;
  }

  /** From a member's pivot to the middle. */
  armFrom(member: Placement): Vector {
    const own = createPoint(middleOf(member.coverage.period.bounds));
    return along(member.armTo(own), -1, this.armTo(own));
  }

  /** A load without the parts that the solid beyond the period has a hand in. */
  closedPart(load: Rigid): Rigid {
    const open = this.isClosed.indexOf(false);
    return open < 0 ? load : load.map((part, k) => ((k < 3 ? k !== open : k - 3 === open) ? part : 0));
  }
}
