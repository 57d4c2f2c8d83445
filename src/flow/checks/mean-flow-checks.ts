import { brief } from '../../support/checks';
import type { Warning } from '../../support/warnings';
import type { Arrangement } from '../../bodies/arrangement';
import { blockedPart } from '../../bodies/blockage';
import { PenaltyRow } from '../../bodies/holders';
import type { Placement } from '../../bodies/placement';
import type { Problem } from '../../2d/flow/system/problem';

const { abs, hypot, max } = Math;

/** How far a held mean flow may differ from an inlet's, beyond what the grid's sum of its profile can explain. */
const MISMATCH = 0.02;

const format = (vector: ArrayLike<number>): string => `[${Array.from(vector, brief).join(', ')}]`;

/** Finds a mean flow, or a uniform force that drives one, in a direction in which solids at rest leave no way through. */
export function findBlockedMean(
  { bodies, meanFlow, force }: Problem,
  mean: Float64Array,
): Warning | undefined {
  const drive = meanFlow.isHeld ? mean : force.uniform;
  const size = hypot(drive[0], drive[1]);
  if (size === 0 || bodies.solids.some(({ body, components }) => body.changes || components > 0))
    return undefined;
  const [x, y] = blockedPart(bodies, Array.from(drive));
  const blocked = hypot(x, y);
  // Part of a force may press against a wall, as gravity does in a sloping channel.
  if (blocked < (meanFlow.isHeld ? 1e-3 : 0.999) * size) return undefined;
  return {
    code: 'sealed',
    message:
      `the solids leave the fluid no way through the box along ${meanFlow.isHeld ? 'meanFlow' : 'force'} = ${format(drive)}. ` +
      'Any mean velocity in that direction is seepage through the solid, and the true one is 0. Open a passage, or ' +
      'refine the grid if there is one narrower than a cell.',
  };
}

/** Finds an inlet across the whole box whose flux is not that of the held mean flow, which then overrules it. */
export function findFluxMismatch(
  { grid, bodies, meanFlow }: Problem,
  mean: Float64Array,
): Warning | undefined {
  if (!meanFlow.isHeld) return undefined;
  for (const sponge of bodies.placements.filter(({ body }) => body.role === 'sponge')) {
    for (const axis of [0, 1]) {
      const { bounds } = sponge.coverage.shape;
      const own =
        bounds[1 - axis][1] - bounds[1 - axis][0] >= grid.axes[1 - axis].length
          ? meanAcross(bodies, sponge, axis)
          : NaN;
      const scale = max(abs(own), hypot(mean[0], mean[1]), ...sponge.speeds.map((speed) => speed / 4));
      if (!(abs(own - mean[axis]) > MISMATCH * scale)) continue;
      return {
        code: 'mean-flow',
        message:
          `an inlet asks for a mean velocity of ${brief(own)} along ${'xy'[axis]}, but meanFlow = ${format(mean)} overrules it. ` +
          `meanFlow is the mean over the whole box, walls included, so set it to ${format(mean.with(axis, own))}.`,
      };
    }
  }
  return undefined;
}

/** The mean target across the box, on the grid line where a sponge is strongest; NaN if that leaves any fluid free. */
function meanAcross(bodies: Arrangement, { coverage }: Placement, axis: number): number {
  const { grid } = bodies;
  const ny = grid.shape[1];
  let strongest = 0;
  for (let k = 1; k < coverage.count; k++) if (coverage.chi[k] > coverage.chi[strongest]) strongest = k;
  if (!(coverage.chi[strongest] > 0)) return NaN;
  const line = [coverage.row(strongest), coverage.nodes[strongest] % ny][axis];
  const { widths, length } = grid.axes[1 - axis];
  const row = new PenaltyRow(ny);
  let flux = 0;
  for (let n = 0; n < widths.length; n++) {
    if (axis === 1 || n === 0) bodies.row(axis === 0 ? line : n, row);
    const j = axis === 0 ? n : line;
    flux += (widths[n] * (axis === 0 ? row.pushX : row.pushY)[j]) / row.drag[j];
  }
  return flux / length;
}
