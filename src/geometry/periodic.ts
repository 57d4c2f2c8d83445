import { type Bounds, isFiniteRange } from '../support/bounds';
import type { Range, Vector } from '../support/vector';
import { AffineMap, mapped } from './affine';
import { unionOf } from './combine';
import { type BaseShape, tileOf } from './shape';

const { ceil, floor } = Math;

const MOST_COPIES = 1000;

/** A shape, or one member of an unbounded union, moved by whole periods. */
export interface Copy {
  readonly shape: BaseShape;
  readonly shift: Vector;
  /** Whether that is no shift at all. */
  readonly isOriginal: boolean;
}

/**
 * A shape's periodic copies that come within `margin` of `window`. A period of 0 means none. Shapes repeat only along axes where
 * they are bounded, and an unbounded union's members each by itself.
 */
export function copiesOf(
  shape: BaseShape,
  periods: readonly number[],
  window: Bounds,
  margin: number,
): Copy[] {
  const { bounds, traits } = shape;
  if (traits.members) return traits.members.flatMap((member) => copiesOf(member, periods, window, margin));
  const [xs, ys, zs = [0]] = periods.map((period, axis) => {
    if (period === 0 || !isFiniteRange(bounds[axis])) return [0];
    const first = ceil((window[axis][0] - margin - bounds[axis][1]) / period);
    const count = floor((window[axis][1] + margin - bounds[axis][0]) / period) - first + 1;
    // Too long to wrap in any useful sense: it stands for a wall without end.
    if (count > MOST_COPIES || count < 1) return [0];
    return Array.from({ length: count }, (_, k) => (first + k) * period);
  });
  const shifts = xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z])));
  return shifts.map((shift) => ({ shape, shift, isOriginal: shift.every((part) => part === 0) }));
}

/** The copies as one shape. A picture that fills the period has its edges joined. */
export function joined(copies: readonly Copy[], periods: readonly number[]): BaseShape {
  const parts = copies.map(({ shape, shift, isOriginal }) => {
    const tile = tileOf(shape);
    if (
      tile?.bounds.every(([low, high], axis) => Math.abs(high - low - periods[axis]) < 1e-9 * periods[axis])
    )
      return tile.repeated();
    return isOriginal ? shape : mapped(shape, new AffineMap([], { offset: shift }));
  });
  return unionOf([...new Set(parts)]);
}

/** Whether any part of an unbounded union that wraps along an axis comes within `margin` of the ends of a range. */
export function membersLeave(
  { traits: { members } }: BaseShape,
  axis: number,
  range: Range,
  margin: number,
): boolean {
  for (let k = 0; members && k < members.length; k++) {
    const own = members[k].bounds[axis];
    if (
      isFiniteRange(own)
        ? own[0] - margin < range[0] || own[1] + margin > range[1]
        : membersLeave(members[k], axis, range, margin)
    )
      return true;
  }
  return false;
}
