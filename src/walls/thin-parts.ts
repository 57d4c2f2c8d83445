import type { WallNode } from './edge';
import { SMOOTH_STEPS } from './profiles';

// At the surface, a mask that is right for the flow along a wall has a drag of only a few `nu / h^2`. Behind it a thick body has its
// full drag, but a plate, a trailing edge or a corner has nothing, and would let the stream through. So those get a drag across them.

const { max, min } = Math;

/** In cells: how far behind the surface the solid is probed, and the depths between which a part stops being thin. */
export const [PROBE, THIN, THICK] = [3.5, 2, 3.2];

/** In cells: the normal drag is `erfc(sqrt(pi) (d + 0.2) / 1.5) / 2`. */
const [SHIFT, WIDTH] = [0.2, 1.5];

/** A free end is looked for this many cells to either side. The drag retreats by a fraction of how far the surface falls away there. */
export const [ASIDE, RETREAT] = [1.5, 0.65];

/** In cells: the fall at which a surface is still round, as one of four cells' radius is, and at which it is a corner. */
const [ROUND, SHARP] = [0.3, 0.6];

/** In cells: the radius from which no node within two cells of a round surface takes it for a corner. */
export const LEAST_RADIUS = ASIDE ** 2 / (2 * ROUND) + 2;

/** Whether a node's own mask is weaker than a thin part would need. */
export function mayLeak({ distance, spacing, chi }: WallNode): boolean {
  return SMOOTH_STEPS.erf.value((distance / spacing + SHIFT) / WIDTH) > max(chi, 0);
}

/**
 * Sets the mask for the velocity along the normal, unless the solid is thick and round.
 *
 * @param behind - The shape's distance `PROBE` cells behind the surface.
 * @param aside - Its greatest distance `ASIDE` cells to any side of the node.
 */
export function writeAcross(node: WallNode, behind: number, aside: number): void {
  const { distance, spacing } = node;
  const own = max(node.chi, 0);
  const depth = PROBE - behind / spacing;
  const fallsAway = max(aside - distance, 0);
  const fraction = min(
    max((THICK - depth) / (THICK - THIN), (fallsAway / spacing - ROUND) / (SHARP - ROUND)),
    1,
  );
  // The drag reaches a cell beyond the surface, which at a free end would lengthen the part.
  const wanted = SMOOTH_STEPS.erf.value(((distance + RETREAT * fallsAway) / spacing + SHIFT) / WIDTH);
  if (fraction > 0 && wanted > own)
    node.across = own + fraction * fraction * (3 - 2 * fraction) * (wanted - own);
}
