import type { Block } from './block';
import { CELL, type Medium } from './medium';

const { abs, min, sqrt } = Math;

/** A kind of voxel. The first is solid and the second is fluid. */
export interface Material {
  /** One over its permeability. */
  readonly drag: number;
  readonly diffusivity: number;
  readonly porosity: number;
  /** Whether it passes what is being solved for. */
  readonly isOpen: boolean;
}

/** A segmented scan: each voxel is all of one material, and walls lie on its faces. */
export class Voxels implements Medium {
  readonly hasDrag: boolean;
  private readonly strides: readonly number[];
  private readonly drags: Float64Array;
  private readonly porosities: Float64Array;
  private readonly isOpen: Uint8Array;

  constructor(
    private readonly block: Block,
    private readonly kinds: Uint8Array,
    private readonly materials: readonly Material[],
  ) {
    this.hasDrag = materials.length > 2;
    this.strides = block.strides;
    this.drags = Float64Array.from(materials, ({ drag }) => drag);
    this.porosities = Float64Array.from(materials, ({ porosity }) => porosity);
    this.isOpen = Uint8Array.from(materials, ({ isOpen }) => Number(isOpen));
  }

  flags(): Uint8Array {
    const { kinds, isOpen } = this;
    const [, row, layer] = this.strides;
    const flags = new Uint8Array(kinds.length);
    for (let v = layer; v < kinds.length; v++) {
      const kind = kinds[v];
      if (kind === 0) continue;
      flags[v] =
        CELL |
        (isOpen[kind] *
          (isOpen[kinds[v - 1]] | (isOpen[kinds[v - row]] << 1) | (isOpen[kinds[v - layer]] << 2)));
    }
    return flags;
  }

  porosity(voxel: number): number {
    return this.porosities[this.kinds[voxel]];
  }

  /** Half of the way lies in each voxel, in series. */
  drag(voxel: number, axis: number): number {
    const { kinds, drags } = this;
    return (drags[kinds[voxel]] + drags[kinds[voxel - this.strides[axis]]]) / 2;
  }

  /**
   * `1 / (1 + e - sqrt(1/4 + e^2))`, where `1 / e^2` is the jump in drag. Flow slips into a microporous grain for a distance e. With this
   * link the discrete flow beside a flat grain has exactly that slip, so the wall is on the face between the voxels at any permeability.
   * It runs from plain fluid's 1 to a solid's 2, and is the mask's shift in another form.
   */
  shear(voxel: number, other: number, axis: number, across: number): number {
    if (!this.hasDrag || across === axis) return 1;
    const jump = abs(this.leastDrag(voxel, axis) - this.leastDrag(other, axis));
    if (!(jump > 0 && jump < Infinity)) return 1;
    const e = 1 / (sqrt(jump) * this.block.plan.spacing[across]);
    return 1 / (1 - 0.25 / (e + sqrt(0.25 + e * e)));
  }

  /** A face inside the solid has the wall half-way to it. Any other closed face is on the wall. */
  wall(_: number, other: number, axis: number, across: number): number {
    const { kinds, isOpen } = this;
    return across === axis ? 1 : 2 - (isOpen[kinds[other]] | isOpen[kinds[other - this.strides[axis]]]);
  }

  diffusivity(voxel: number, axis: number): number {
    const { kinds, materials } = this;
    const a = materials[kinds[voxel]].diffusivity;
    const b = materials[kinds[voxel - this.strides[axis]]].diffusivity;
    return (2 * a * b) / (a + b);
  }

  private leastDrag(voxel: number, axis: number): number {
    const { kinds, drags } = this;
    return min(drags[kinds[voxel]], drags[kinds[voxel - this.strides[axis]]]);
  }
}
