import { brief } from '../support/checks';
import { warn } from '../support/warnings';
import { explained, option } from '../support/wording';
import type { Census } from './census';
import type { Material } from './pores/voxels';
import type { Scan } from './scan';
import type { SlabTask } from './solve/slab';

/** The side of a cube with a voxel's volume. The solver's lengths are in this unit. */
export function unitOf({ voxel }: Scan): number {
  return voxel.every((side) => side === voxel[0])
    ? voxel[0]
    : Math.cbrt(voxel[0]) * Math.cbrt(voxel[1]) * Math.cbrt(voxel[2]);
}

/** A phase that passes less than this fraction of what a voxel of fluid does, or of the best conductor, is solid as far as single precision can tell. */
const NEGLIGIBLE = 1e-14;

/** The roles of voxel as one physics sees them. */
export interface Materials {
  /** A shape has none. */
  readonly list?: readonly Material[];
  /** The diffusivity that is 1 to the solver: the largest in the scan. */
  readonly scale: number;
  /** The largest diffusivity over the least that is not zero. */
  readonly contrast: number;
}

/** @param census - Needed if the scan has phases, and the physics is not flow. */
export function materialsOf(
  who: string,
  scan: Scan,
  physics: SlabTask['physics'],
  census?: Census,
): Materials {
  if ('distance' in scan.contents) return { scale: 1, contrast: 1 };
  const { legend } = scan.contents;
  const needed = physics === 'flow' ? 'permeability' : 'diffusivity';
  const given = legend.phases.map((phase) => {
    if (phase[needed] === undefined)
      throw new TypeError(
        `${who}: phases[${phase.label}] has no ${needed}. Give it one, or 0 if it passes nothing.`,
      );
    return phase[needed];
  });
  const present = [0, 1, ...given].filter(
    (value, role) =>
      value > 0 &&
      physics !== 'flow' &&
      census?.counts.some((count, kind) => count > 0 && legend.roles[kind] === role),
  );
  const [scale, least] = present.length > 0 ? [Math.max(...present), Math.min(...present)] : [1, 1];
  if (least <= NEGLIGIBLE * scale)
    warn(
      'assumed',
      `${who}: a diffusivity or a conductivity of ${least} is too small to count beside ${scale}, and is taken as 0. If the flux must cross it, lower the larger to ${brief(1e5 * least)}.`,
    );
  const phases = legend.phases.map(({ label, porosity = 0 }, k): Material => {
    const relative = given[k] / (physics === 'flow' ? unitOf(scan) ** 2 : scale);
    if (physics === 'flow' && relative > 0 && relative <= NEGLIGIBLE && !scan.inMetres)
      throw explained(
        new RangeError(
          `${who}: phases[${label}].permeability is ${given[k]}, but the scan's lengths are not in metres. Pass ${option('voxel')} when you make the scan.`,
        ),
      );
    return { drag: 1 / relative, diffusivity: relative, porosity, isOpen: relative > NEGLIGIBLE };
  });
  const [solid, fluid] = [
    { drag: Infinity, diffusivity: 0, porosity: 0, isOpen: false },
    { drag: 0, diffusivity: 1 / scale, porosity: 1, isOpen: 1 / scale > NEGLIGIBLE },
  ];
  return { list: [solid, fluid, ...phases], scale, contrast: scale / least };
}
