import type { Range } from '../../support/vector';
import { union } from './combine';
import { type Bounds, isFiniteRange, type Shape, tileOf } from './shape';
import { translate } from './transform';

const { ceil, floor } = Math;

const MOST_COPIES = 1000;

/**
 * The shape together with those of its periodic copies that come within `margin` of `window`. A period of 0
 * means none. Shapes repeat only along axes where they are bounded, and an unbounded union's members each by itself.
 */
export function withCopies(shape: Shape, periods: readonly number[], window: Bounds, margin: number): Shape {
  const { bounds, traits } = shape;
  const tile = tileOf(shape);
  if (tile?.bounds.every(([low, high], axis) => Math.abs(high - low - periods[axis]) < 1e-9 * periods[axis]))
    return tile.repeated();
  if (traits.members)
    return union(traits.members.map((member) => withCopies(member, periods, window, margin)));

  const [xs, ys] = periods.map((period, axis) => {
    if (period === 0 || !isFiniteRange(bounds[axis])) return [0];
    const first = ceil((window[axis][0] - margin - bounds[axis][1]) / period);
    const count = floor((window[axis][1] + margin - bounds[axis][0]) / period) - first + 1;
    // Too long to wrap in any useful sense: it stands for a wall without end.
    if (count > MOST_COPIES) return [0];
    return Array.from({ length: count }, (_, k) => (first + k) * period);
  });
  const copies = xs.flatMap((dx) =>
    ys.map((dy) => (dx === 0 && dy === 0 ? shape : translate(shape, [dx, dy]))),
  );
  return copies.length > 0 ? union(copies) : shape;
}

/** Whether any part of an unbounded union that wraps along an axis comes within `margin` of the ends of a range. */
export function membersLeave(
  { traits: { members } }: Shape,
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
