import type { Block } from './block';

/** A voxel's flags: one for each of its low faces that is open, `1 << axis`, and this one if it holds anything but solid. */
export const CELL = 8;

/** What the equations ask of the material. Faces are named by their voxel and axis, and lengths are in the plan's unit. */
export interface Medium {
  readonly hasDrag: boolean;
  /** The flags of every voxel that the slab owns or touches, heedless of the scan's edges. */
  flags(): Uint8Array;
  /** The fraction of a voxel that is fluid. */
  porosity(voxel: number): number;
  /** One over the permeability at a face. */
  drag(voxel: number, axis: number): number;
  /** How strongly shear joins two open faces that are neighbours along `across`. In plain fluid it is 1. */
  shear(voxel: number, other: number, axis: number, across: number): number;
  /** One over the distance to the wall from an open face, towards a closed one, as a fraction of the way there. */
  wall(voxel: number, other: number, axis: number, across: number): number;
  /** The diffusivity through a face, relative to the fluid's. */
  diffusivity(voxel: number, axis: number): number;
}

/** Closes the faces that lie on the scan's sides or beyond its edges. */
export function flagsWithin(block: Block, medium: Medium): Uint8Array {
  const flags = medium.flags();
  const { shape, edges } = block.plan;
  const allowed = (axis: number, place: number): number => {
    if (edges[axis] === 'open' && place === shape[axis]) return CELL | (1 << axis);
    if (!block.isInside(axis, place)) return 0;
    return place === 0 && (edges[axis] === 'wall' || edges[axis] === 'mirror') ? 15 & ~(1 << axis) : 15;
  };
  const alongX = Uint8Array.from({ length: block.counts[0] + 2 }, (_, k) => allowed(0, k - 1));
  block.forEachRow((first, y, z) => {
    const row = allowed(1, y) & allowed(2, z);
    for (let k = 0; k < alongX.length; k++) flags[first + k] &= row & alongX[k];
  }, 1);
  return flags;
}
