import { Placement } from '../placement';

const { abs, max } = Math;

/** In cells: surfaces closer than this are the same one. */
export const HAIR = 0.02;

/** Where walls lie flush, those of the lowest rank have the face. */
export type Rank = (wall: Placement) => number;

const [first, second] = [0, 1].map(() => new Float64Array(2));

/**
 * A body's share of a face that several lie flush in. This is the one rule for loads, for fluxes and for the walls' own terms.
 * If their velocities or values differ, it is the first listed that acts there, and that one has the face. Otherwise the
 * smallest has it, as an insert in a wall does, and equals share it.
 *
 * @param flush - In the order listed, with the body among them.
 */
export function shareOfFace(
  own: Placement,
  flush: readonly Placement[],
  x: number,
  y: number,
  rank?: Rank,
): number {
  let equals = 0;
  let isEarlier = true;
  for (let k = 0; k < flush.length; k++) {
    const other = flush[k];
    isEarlier &&= other !== own;
    const lead =
      other === own
        ? 0
        : (rank && rank(own) - rank(other)) ||
          (differ(own, other, x, y) ? (isEarlier ? 1 : -1) : compareSizes(own, other));
    if (lead > 0) return 0;
    if (lead === 0) equals++;
  }
  return 1 / equals;
}

function differ(a: Placement, b: Placement, x: number, y: number): boolean {
  a.targetNear(x, y, first);
  b.targetNear(x, y, second);
  const size = max(a.speeds[0], a.speeds[1], b.speeds[0], b.speeds[1]);
  return abs(first[0] - second[0]) + abs(first[1] - second[1]) > 1e-6 * size;
}

function compareSizes(a: Placement, b: Placement): number {
  const ratio = sizeOf(a) / sizeOf(b);
  return ratio > 1.001 ? 1 : ratio < 0.999 ? -1 : 0;
}

function sizeOf({
  body: {
    shape: { bounds },
  },
}: Placement): number {
  return max(bounds[0][1] - bounds[0][0], bounds[1][1] - bounds[1][0]);
}
