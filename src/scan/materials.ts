import { explained, option } from '../support/wording';
import type { Material } from './pores/voxels';
import type { Scan } from './scan';
import type { SlabTask } from './solve/slab';

/** The side of a cube with a voxel's volume. The solver's lengths are in this unit. */
export function unitOf({ voxel }: Scan): number {
  return voxel.every((side) => side === voxel[0])
    ? voxel[0]
    : Math.cbrt(voxel[0]) * Math.cbrt(voxel[1]) * Math.cbrt(voxel[2]);
}

/** A phase that passes less than this fraction of what a voxel of fluid does is solid, as far as single precision can tell. */
const NEGLIGIBLE = 1e-14;

/** The kinds of voxel as one physics sees them. A shape has none. */
export function materialsOf(who: string, scan: Scan, physics: SlabTask['physics']): Material[] | undefined {
  if ('distance' in scan.contents) return undefined;
  const needed = physics === 'flow' ? 'permeability' : 'diffusivity';
  const phases = scan.contents.phases.map((phase): Material => {
    const given = phase[needed];
    if (given === undefined)
      throw new TypeError(
        `${who}: phases[${phase.label}] has no ${needed}. Give it one, or 0 if it passes nothing.`,
      );
    const fraction = physics === 'flow' ? given / unitOf(scan) ** 2 : given;
    if (physics === 'flow' && fraction > 0 && fraction <= NEGLIGIBLE && !scan.inMetres)
      throw explained(
        new RangeError(
          `${who}: phases[${phase.label}].permeability is ${given}, but the scan's lengths are not in metres. Pass ${option('voxel')} when you make the scan.`,
        ),
      );
    return {
      drag: 1 / fraction,
      diffusivity: fraction,
      porosity: phase.porosity ?? 0,
      isOpen: fraction > NEGLIGIBLE,
    };
  });
  return [
    { drag: Infinity, diffusivity: 0, porosity: 0, isOpen: false },
    { drag: 0, diffusivity: 1, porosity: 1, isOpen: true },
    ...phases,
  ];
}
