import { SMOOTH_STEPS } from '../../walls/profiles';
import { discOf } from '../geometry/disc';
import type { Shape } from '../geometry/shape';
import { MaskNode } from './mask-node';

const { max, min } = Math;

/** In cells: how far behind the surface the solid is probed, and the depths between which a part stops being thin. */
const [PROBE, THIN, THICK] = [3.5, 2, 3.2];

/** In cells: the normal drag is `erfc(sqrt(pi) (d + 0.2) / 1.5) / 2`. */
const [SHIFT, WIDTH] = [0.2, 1.5];

/** A free end is looked for this many cells to either side. The drag retreats by a share of how far the surface falls away there. */
const [ASIDE, RETREAT] = [1.5, 0.65];

/** In cells: the fall at which a surface is still round, as one of four cells' radius is, and at which it is a corner. */
const [ROUND, SHARP] = [0.3, 0.6];

/** Whether a shape is a disc so large that no node within two cells of its surface takes it for a corner. */
export function isThick(shape: Shape, spacing: number): boolean {
  return (discOf(shape)?.radius ?? 0) >= (ASIDE ** 2 / (2 * ROUND) + 2) * spacing;
}

/**
 * The mask for the velocity across a thin part or a corner, or 0 where the solid is thick and round.
 *
 * At the surface, a mask that is right for the flow along a wall has a drag of only a few `nu / h^2`. Behind it a thick body
 * has its full drag, but a plate, a trailing edge or a corner has nothing, and would let the stream through.
 */
export function writeNormalMask(node: MaskNode, shape: Shape): void {
  const { x, y, distance: d, nx, ny, spacing } = node;
  const { distance } = shape;
  const own = max(node.chi, 0);
  node.across = 0;

  if (SMOOTH_STEPS.erf.value((d / spacing + SHIFT) / WIDTH) <= own) return;
  const back = d + PROBE * spacing;
  const depth = PROBE - distance(x - back * nx, y - back * ny) / spacing;
  const tx = -ASIDE * spacing * ny;
  const ty = ASIDE * spacing * nx;
  const fallsAway = max(distance(x + tx, y + ty), distance(x - tx, y - ty), d) - d;
  const share = min(
    max((THICK - depth) / (THICK - THIN), (fallsAway / spacing - ROUND) / (SHARP - ROUND)),
    1,
  );
  if (share <= 0) return;
  // The drag reaches a cell beyond the surface, which at a free end would lengthen the part.
  const wanted = SMOOTH_STEPS.erf.value(((d + RETREAT * fallsAway) / spacing + SHIFT) / WIDTH);
  if (wanted <= own) return;
  node.across = own + share * share * (3 - 2 * share) * (wanted - own);
  turnAcrossRidge(node, shape);
}

/** A node midway between two faces has the normal of one. Its drag must favour neither, so it is turned square to their ridge. */
function turnAcrossRidge(node: MaskNode, { distance }: Shape): void {
  const { x, y } = node;
  const step = node.spacing / 1000;
  const nx = node.nx - (distance(x + step, y) - distance(x - step, y)) / (2 * step);
  const ny = node.ny - (distance(x, y + step) - distance(x, y - step)) / (2 * step);
  const size = Math.sqrt(nx * nx + ny * ny);
  if (size < 0.1) return;
  node.nx = nx / size;
  node.ny = ny / size;
}
