import type { Arrangement } from '../../bodies/arrangement';
import { blockedPart } from '../../bodies/blockage';
import { PenaltyRow } from '../../bodies/holders';
import type { Placement } from '../../bodies/placement';
import { sidesOf } from '../../support/bounds';
import { brief } from '../../support/checks';
import type { Warning } from '../../support/warnings';
import type { Fluid } from '../fluid';

const { abs, hypot, max } = Math;

/** How far a held mean flow may differ from an inlet's, beyond what the grid's sum of its profile can explain. */
const MISMATCH = 0.02;

const format = (vector: ArrayLike<number>): string => `[${Array.from(vector, brief).join(', ')}]`;

/** Finds a mean flow, or a uniform force that drives one, in a direction in which solids at rest leave no way through. */
export function findBlockedMean({ bodies, meanFlow, force }: Fluid, mean: Float64Array): Warning | undefined {
  const drive = meanFlow.isHeld ? mean : force.uniform;
  const size = hypot(...drive);
  if (size === 0 || bodies.solids.some(({ body, components }) => body.changes || components > 0))
    return undefined;
  const blocked = hypot(...blockedPart(bodies, Array.from(drive)));
  // Part of a force may press against a wall, as gravity does in a sloping channel.
  if (blocked < (meanFlow.isHeld ? 1e-3 : 0.999) * size) return undefined;
  return {
    code: 'sealed',
    message:
      `the solids leave the fluid no way through the box along ${meanFlow.isHeld ? 'meanFlow' : 'force'} = ${format(drive)}. ` +
      'Any mean velocity in that direction is seepage through the solid, and the true one is 0. Open a passage, make a bore that should run right through longer than the box, or ' +
      'refine the grid if there is one narrower than a cell.',
  };
}

/** Finds an inlet across the whole box whose flux is not that of the held mean flow, which then overrules it. */
export function findFluxMismatch({ grid, bodies, meanFlow }: Fluid, mean: Float64Array): Warning | undefined {
  if (!meanFlow.isHeld) return undefined;
  for (const sponge of bodies.placements.filter(({ body }) => body.role === 'sponge')) {
    for (const axis of grid.axes.keys()) {
      const sides = sidesOf(sponge.coverage.shape.bounds);
      if (grid.axes.some(({ length }, other) => other !== axis && sides[other] < length)) continue;
      const own = meanAcross(bodies, sponge, axis);
      const scale = max(abs(own), hypot(...mean), ...sponge.speeds.map((speed) => speed / 4));
      if (!(abs(own - mean[axis]) > MISMATCH * scale)) continue;
      return {
        code: 'mean-flow',
        message:
          `an inlet asks for a mean velocity of ${brief(own)} along ${'xyz'[axis]}, but meanFlow = ${format(mean)} overrules it. ` +
          `meanFlow is the mean over the whole box, walls included, so set it to ${format(mean.with(axis, own))}.`,
      };
    }
  }
  return undefined;
}

/** The mean target across the box, in the layer of nodes where a sponge is strongest; NaN if that leaves any fluid free. */
function meanAcross(bodies: Arrangement, { coverage }: Placement, axis: number): number {
  const { grid } = bodies;

  let strongest = 0;
  for (let k = 1; k < coverage.count; k++) if (coverage.chi[k] > coverage.chi[strongest]) strongest = k;
  if (!(coverage.chi[strongest] > 0)) return NaN;
  const layer = grid.index(coverage.nodes[strongest], axis);
  const row = new PenaltyRow(grid);
  let [flux, merged] = [0, -1];
  for (
    let start = layer * grid.strides[axis];
    start < grid.size;
    start += grid.shape[axis] * grid.strides[axis]
  )
    for (let node = start; node < start + grid.strides[axis]; node++) {
      const [r, j] = [Math.floor(node / row.length), node % row.length];
      if (r !== merged) bodies.row(r, row);
      merged = r;
      flux += (grid.volume(node) * row.push[axis][j]) / row.drag[j];
    }
  return (flux * grid.axes[axis].length) / (grid.axes[axis].widths[layer] * grid.boxVolume);
}
