import type { Halo } from '../slabs/halo';
import type { Heap } from './heap';
import { LEVEL, LINK, type Smoother } from './kernels';

/** Four lanes for each node and ghost of a level. */
export interface Vector {
  readonly values: Float32Array;
  readonly address: number;
  /** Brings its ghosts up to date. */
  readonly share: () => void;
}

/** The graphs of the four lanes on one grid. See `kernels.ts`. */
export abstract class Level {
  readonly size: number;
  /** Where the kernels find this level. */
  readonly address: number;
  abstract readonly smoother: Smoother;
  abstract readonly weights: Float32Array;
  protected readonly record: Int32Array;

  /** @param places - Each node's x, y and z, in this level's cells and from the corner of the whole scan. */
  constructor(
    readonly heap: Heap,
    readonly halo: Halo,
    readonly places: Uint16Array,
    readonly ground: Float32Array,
  ) {
    this.size = halo.size;
    this.record = heap.ints(LEVEL.length);
    this.address = this.record.byteOffset;
    this.record[LEVEL.size] = this.size;
    this.record[LEVEL.ground] = ground.byteOffset;
  }

  /** Node i has the links from `firstLink(i)` up to `firstLink(i + 1)`. */
  abstract firstLink(i: number): number;
  /** The node at the other end, or -1. */
  abstract neighbour(link: number): number;
  /** Where in `weights` the four of a link of node i begin. */
  abstract weightAt(i: number, link: number): number;

  vector(): Vector {
    const values = this.heap.floats(4 * this.halo.length);
    return { values, address: values.byteOffset, share: this.halo.sharing(values, 4) };
  }

  /** Tells the kernels which node of a coarser vector each node belongs to. */
  restrictTo(parents: Int32Array, coarse: Vector): void {
    this.record[LEVEL.parents] = parents.byteOffset;
    this.record[LEVEL.coarse] = coarse.address;
  }
}

/** The finest level, whose nodes are voxels. */
export class Stencil extends Level {
  readonly smoother = this.heap.kernels.stencil;
  readonly weights: Float32Array;
  /** The weights of each node's link to its low neighbour, for each axis. */
  readonly low: readonly Float32Array[];
  private readonly stride: number;

  /** @param neighbours - Six for each node: low x, y and z, then high. */
  constructor(
    heap: Heap,
    halo: Halo,
    places: Uint16Array,
    readonly neighbours: Int32Array,
  ) {
    super(heap, halo, places, heap.floats(4 * halo.size));
    const stride = (this.stride = 4 * (halo.length + 1));
    this.weights = heap.floats(3 * stride);
    this.low = [0, 1, 2].map((axis) => this.weights.subarray(axis * stride, (axis + 1) * stride - 4));
    this.record[LEVEL.links] = neighbours.byteOffset;
    this.record.set(
      this.low.map(({ byteOffset }) => byteOffset),
      LEVEL.weights,
    );
  }

  firstLink(i: number): number {
    return 6 * i;
  }

  neighbour(link: number): number {
    return this.neighbours[link];
  }

  weightAt(i: number, link: number): number {
    const side = link - 6 * i;
    return side < 3 ? side * this.stride + 4 * i : (side - 3) * this.stride + 4 * this.neighbours[link];
  }

  /** Call it after setting weights: the slab above keeps those of the links that cross to it. */
  shareWeights(): void {
    this.halo.sharing(this.low[2], 4)();
  }
}

/** A coarse level, whose nodes have any number of links. */
export class Rows extends Level {
  readonly smoother = this.heap.kernels.rows;
  readonly weights: Float32Array;
  private readonly words: Int32Array;

  /** @param ends - Where each node's links end. */
  constructor(
    heap: Heap,
    halo: Halo,
    places: Uint16Array,
    ground: Float32Array,
    private readonly ends: Int32Array,
    links: [Float32Array, Int32Array],
  ) {
    super(heap, halo, places, ground);
    [this.weights, this.words] = links;
    this.record[LEVEL.links] = this.words.byteOffset;
    this.record[LEVEL.ends] = ends.byteOffset;
  }

  firstLink(i: number): number {
    return i === 0 ? 0 : this.ends[i - 1];
  }

  neighbour(link: number): number {
    return this.words[LINK * link + 4];
  }

  weightAt(_: number, link: number): number {
    return LINK * link;
  }
}
