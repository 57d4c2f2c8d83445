import type { Heap } from '../multigrid/heap';
import { Stencil } from '../multigrid/level';
import { bytesIn, type Exchange, totals } from '../slabs/exchange';
import { Halo } from '../slabs/halo';
import type { Block } from './block';
import { connect } from './connect';
import { CELL, flagsWithin, type Medium } from './medium';

/** The voxels of a slab that carry the flow, as the nodes of a stencil whose weights are yet to be set. */
export interface Network {
  readonly block: Block;
  readonly medium: Medium;
  readonly flags: Uint8Array;
  /** For each node, which of its low faces are open. See `faceFraction`. */
  readonly faces: Uint8Array;
  readonly stencil: Stencil;
  /** Over all the slabs: the nodes, and the fractions of the scan that are fluid, and fluid that carries the flow. */
  readonly nodes: number;
  readonly porosity: number;
  readonly connectedPorosity: number;
}

export function buildNetwork(
  block: Block,
  medium: Medium,
  exchange: Exchange,
  allocate: (nodes: number) => Heap,
): Network {
  const flags = flagsWithin(block, medium);
  const index = new Int32Array(block.length);
  const carries = connect(block, flags, index, exchange);
  const { size, fluid, kept, dropped } = numberNodes(block, medium, index, carries);
  const halo = numberMargin(block, index, size, exchange);

  const heap = allocate(halo.length);
  const [places, neighbours] = [heap.shorts(3 * size), heap.ints(6 * size)];
  const faces = new Uint8Array(size);
  const { strides, counts } = block;
  const { axis: along, edges, shape } = block.plan;
  const [inlet, outlet] = edges[along] === 'open' ? [0, shape[along]] : [-1, -1];
  block.forEachRow((first, y, z) => {
    for (let x = 0, v = first; x < counts[0]; x++, v++) {
      const i = index[v];
      if (i < 0) continue;
      places[3 * i] = x;
      places[3 * i + 1] = y;
      places[3 * i + 2] = z;
      const place = places[3 * i + along];
      faces[i] = (flags[v] & ~CELL) | (place === inlet || place === outlet ? AT_END << along : 0);
      for (let axis = 0; axis < 3; axis++) {
        neighbours[6 * i + axis] = index[v - strides[axis]];
        neighbours[6 * i + 3 + axis] = index[v + strides[axis]];
      }
    }
  });
  const [nodes, allFluid, allKept, allDropped] = totals(exchange, size, fluid, kept, dropped);
  const porosity = allFluid / block.plan.shape.reduce((a, b) => a * b);
  const connectedPorosity = allKept > 0 ? porosity * (allKept / (allKept + allDropped)) : 0;
  return {
    block,
    medium,
    flags,
    faces,
    stencil: new Stencil(heap, halo, places, neighbours),
    nodes,
    porosity,
    connectedPorosity,
  };
}

/** Turns each voxel's cluster into its node, or -1. Sums the fluid: all of it, and that in the clusters kept and dropped. */
function numberNodes(
  block: Block,
  medium: Medium,
  index: Int32Array,
  carries: Uint8Array,
): Record<'size' | 'fluid' | 'kept' | 'dropped', number> {
  const sums = { size: 0, fluid: 0, kept: 0, dropped: 0 };
  block.forEachRow((first, y, z) => {
    const inside = block.isInside(1, y) && block.isInside(2, z) ? block.plan.shape[0] : 0;
    let { size, fluid, kept, dropped } = sums;
    for (let x = 0, v = first, count = block.counts[0]; x < count; x++, v++) {
      const fraction = x < inside ? medium.porosity(v) : 0;
      fluid += fraction;
      if (index[v] < 0) continue;
      index[v] = carries[index[v]] ? size++ : -1;
      if (index[v] < 0) dropped += fraction;
      else kept += fraction;
    }
    Object.assign(sums, { size, fluid, kept, dropped });
  });
  return sums;
}

/** Gives the voxels around the slab their nodes: its own where it wraps onto itself, and ghosts where it meets another. */
function numberMargin(block: Block, index: Int32Array, size: number, exchange: Exchange): Halo {
  const { counts, strides, plan } = block;
  const [first, end] = [block.start[2], block.start[2] + counts[2]];
  const [bottom, top, below, above] = [first, end - 1, first - 1, end].map((z) => block.layer(index, z));
  exchange.swap(bytesIn(bottom), bytesIn(top), bytesIn(below), bytesIn(above));
  const hasNeighbour = block.neighbours();
  let next = size;
  const layers = [
    [bottom, below],
    [top, above],
  ].map(([own, beyond], side) => {
    if (!hasNeighbour[side]) beyond.fill(-1);
    if (!hasNeighbour[side] || exchange.size === 1) return 0;
    for (let v = 0; v < beyond.length; v++) if (beyond[v] >= 0) beyond[v] = next++;
    return own.reduce((count, node) => count + Number(node >= 0), 0);
  });
  block.forEachRow((v, y) => {
    if (plan.edges[0] === 'wrap') [index[v - 1], index[v + counts[0]]] = [index[v + counts[0] - 1], index[v]];
    if (plan.edges[1] !== 'wrap') return;
    if (y === 0) index.copyWithin(v + counts[1] * strides[1], v, v + counts[0]);
    if (y === counts[1] - 1) index.copyWithin(v - counts[1] * strides[1], v, v + counts[0]);
  });
  return new Halo(exchange, size, layers);
}

/** The voxel of a node. */
export function voxelOf({ block, stencil: { places } }: Network, i: number): number {
  return block.at(places[3 * i], places[3 * i + 1], places[3 * i + 2]);
}

/** In a node's `faces`, this times an axis' flag marks a face on an open end. */
const AT_END = 8;

/** The length, in voxels, that a node's low face on an axis stands for: a half at an open end, and 0 if the face is closed. */
export function faceFraction({ faces }: Network, i: number, axis: number): number {
  const bits = faces[i] >> axis;
  return (bits & 1) * (bits & AT_END ? 0.5 : 1);
}
