/**
 * What lies beyond the two ends of an axis: a `wall`, the sample's `mirror` image, the sample again (`wrap`), or a reservoir at one
 * pressure or concentration (`open`).
 */
export type SideCondition = 'wall' | 'mirror' | 'wrap' | 'open';

/** The layers around a slab that its stencils reach. */
export const MARGIN = 2;

/** A slab of a scan, as plain data that can be sent to a thread. */
export interface SlabPlan {
  /** Of the whole scan. */
  readonly shape: readonly number[];
  /** A voxel's sides, in a unit that makes its volume 1. */
  readonly spacing: readonly number[];
  readonly edges: readonly SideCondition[];
  /** Of the flow. */
  readonly axis: number;
  /** The first layer, and the one after the last. */
  readonly layers: readonly number[];
}

/**
 * The voxels of a slab with their margin, x fastest. A flux lives on the low face of its voxel, so an open axis has one more layer,
 * the outlet, which holds the last faces alone.
 */
export class Block {
  /** The first voxel that the slab owns, and how many it owns, along each axis. */
  readonly start: readonly number[];
  readonly counts: readonly number[];
  readonly strides: readonly number[];
  readonly length: number;

  constructor(readonly plan: SlabPlan) {
    const { shape, edges, layers } = plan;
    this.start = [0, 0, layers[0]];
    this.counts = [shape[0], shape[1], layers[1]].map(
      (end, axis) => end - this.start[axis] + Number(end === shape[axis] && edges[axis] === 'open'),
    );
    const [nx, ny, nz] = this.counts.map((count) => count + 2 * MARGIN);
    this.strides = [1, nx, nx * ny];
    this.length = nx * ny * nz;
  }

  /** The index of a voxel, from its place in the whole scan. */
  at(x: number, y: number, z: number): number {
    return x + MARGIN + this.strides[1] * (y + MARGIN) + this.strides[2] * (z - this.start[2] + MARGIN);
  }

  /** Visits the first voxel of each row that the slab owns, and of the rows within `reach` of those. */
  forEachRow(visit: (voxel: number, y: number, z: number) => void, reach = 0): void {
    const { start, counts } = this;
    for (let z = start[2] - reach; z < start[2] + counts[2] + reach; z++)
      for (let y = -reach; y < counts[1] + reach; y++) visit(this.at(-reach, y, z), y, z);
  }

  /** One layer of an array over the block, margins and all. */
  layer(values: Int32Array, z: number): Int32Array {
    const first = this.at(-MARGIN, -MARGIN, z);
    return values.subarray(first, first + this.strides[2]);
  }

  /** Whether a voxel is part of the scan, rather than the outlet or the margin. */
  isInside(axis: number, place: number): boolean {
    return this.plan.edges[axis] === 'wrap' || (place >= 0 && place < this.plan.shape[axis]);
  }

  /** Whether there is more of the scan below the slab, and above it. */
  neighbours(): boolean[] {
    const { layers } = this.plan;
    return [this.isInside(2, layers[0] - 1), this.isInside(2, layers[1])];
  }

  /** The place in the scan that a place in the margin copies. Beyond a wall it is itself. */
  source(axis: number, place: number): number {
    const [count, edge] = [this.plan.shape[axis], this.plan.edges[axis]];
    if (edge === 'wall') return place;
    const period = edge === 'wrap' ? count : 2 * count;
    const turned = ((place % period) + period) % period;
    return turned < count ? turned : period - 1 - turned;
  }
}
