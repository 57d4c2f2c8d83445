import { createComponents } from '../../support/field';
import { lengthOf, norm, type Point } from '../../support/vector';
import type { Placement } from '../placement';

const { max, min } = Math;

/** In cells: surfaces closer than this are the same one. */
export const FLUSH = 0.02;

/** Where walls lie flush, those of the lowest rank have the face. */
export type Rank = (wall: Placement) => number;

const [first, second] = /* @__PURE__ */ createComponents(2, 3);

/**
 * A body's share of a face that several lie flush in. This is the one rule for loads, for fluxes and for the walls' own terms.
 * If their velocities or values differ, it is the first listed that acts there, and that one has the face. Otherwise the
 * smallest has it, as an insert in a wall does, and equals share it.
 *
 * @param flush - In the order listed, with the body among them.
 */
export function shareOfFace(own: Placement, flush: readonly Placement[], point: Point, rank?: Rank): number {
  let equals = 0;
  let isEarlier = true;
  for (let k = 0; k < flush.length; k++) {
    const other = flush[k];
    isEarlier &&= other !== own;
    const lead =
      other === own
        ? 0
        : (rank && rank(own) - rank(other)) ||
          (differ(own, other, point) ? (isEarlier ? 1 : -1) : compareSizes(own, other));
    if (lead > 0) return 0;
    if (lead === 0) equals++;
  }
  return 1 / equals;
}

function differ(a: Placement, b: Placement, point: Point): boolean {
  a.targetNear(point, first.fill(0));
  b.targetNear(point, second.fill(0));
  const size = max(lengthOf(a.speeds), lengthOf(b.speeds));
  return norm(first[0] - second[0], first[1] - second[1], first[2] - second[2]) > 1e-6 * size;
}

/** By their longest sides, apart from those along which both go right through the box. */
function compareSizes({ body: a }: Placement, { body: b }: Placement): number {
  let [own, other] = [0, 0];
  for (let axis = 0; axis < a.dimension; axis++) {
    const side = a.shape.bounds[axis][1] - a.shape.bounds[axis][0];
    const theirs = b.shape.bounds[axis][1] - b.shape.bounds[axis][0];
    if (min(side, theirs) >= 0.999 * a.grid.periods[axis]) continue;
    own = max(own, side);
    other = max(other, theirs);
  }
  return own > 1.001 * other ? 1 : own < 0.999 * other ? -1 : 0;
}
