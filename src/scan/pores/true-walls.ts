import type { Block } from './block';
import { CELL, type Medium } from './medium';

const { abs, max, min, sqrt } = Math;

/** A face nearer than this fraction of a voxel to a wall barely moves, and one open by less barely conducts. */
const LEAST = 1e-3;

/** A solid given by its distance at the centres of the voxels. Between them its wall is a plane, which makes results of second order. */
export class TrueWalls implements Medium {
  readonly hasDrag = false;
  private readonly strides: readonly number[];

  /** @param byArea - Whether a face is open if any of it is, as for diffusion, or only if its centre is, as for flow. */
  constructor(
    private readonly block: Block,
    private readonly distances: Float32Array,
    private readonly byArea: boolean,
  ) {
    this.strides = block.strides;
  }

  flags(): Uint8Array {
    const { block, distances, strides } = this;
    const flags = new Uint8Array(block.length);
    block.forEachRow((first) => {
      for (let v = first; v < first + block.counts[0] + 2; v++) {
        if (distances[v] > 0) flags[v] |= CELL;
        for (let axis = 0; axis < 3; axis++) {
          if (!(this.byArea ? this.diffusivity(v, axis) > LEAST : this.atFace(v, axis) > 0)) continue;
          flags[v] |= CELL | (1 << axis);
          flags[v - strides[axis]] |= CELL;
        }
      }
    }, 1);
    return flags;
  }

  porosity(voxel: number): number {
    const { distances } = this;
    let square = 0;
    for (const stride of this.strides)
      square += ((distances[voxel + stride] - distances[voxel - stride]) / 2) ** 2;
    return cutFraction(distances[voxel], sqrt(square), 0);
  }

  drag(): number {
    return 0;
  }

  shear(): number {
    return 1;
  }

  /** The velocity falls linearly to zero at the wall, which keeps the operator symmetric (Gibou et al. 2002). */
  wall(voxel: number, other: number, axis: number): number {
    return min(1 - min(this.atFace(other, axis), 0) / this.atFace(voxel, axis), 1 / LEAST);
  }

  /** The fraction of the face that is open. */
  diffusivity(voxel: number, axis: number): number {
    const a = this.slope(voxel, axis, (axis + 1) % 3);
    const b = this.slope(voxel, axis, (axis + 2) % 3);
    return cutFraction(this.atFace(voxel, axis), max(a, b), min(a, b));
  }

  private atFace(voxel: number, axis: number): number {
    return (this.distances[voxel] + this.distances[voxel - this.strides[axis]]) / 2;
  }

  private slope(voxel: number, axis: number, along: number): number {
    const stride = this.strides[along];
    return abs(this.atFace(voxel + stride, axis) - this.atFace(voxel - stride, axis)) / 2;
  }
}

/** The fraction of a square where a linear function is positive. It is `centre` in the middle, and changes by `a >= b` along the sides. */
function cutFraction(centre: number, a: number, b: number): number {
  const depth = (a + b) / 2 - abs(centre);
  const lesser = depth <= 0 ? 0 : depth < b ? (depth * depth) / (2 * a * b) : (depth - b / 2) / a;
  return centre > 0 ? 1 - lesser : lesser;
}
