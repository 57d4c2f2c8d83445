import { faceFraction, type Network, voxelOf } from '../pores/network';

/**
 * Makes the three flux lanes `-laplacian u + u / k`, on the staggered grid of Harlow and Welch (1965). A flux is its velocity over the
 * voxel's side along it, because a voxel's volume is 1.
 */
export function setViscosity(network: Network): void {
  const voxels = new Int32Array(network.stencil.size);
  for (let i = 0; i < voxels.length; i++) voxels[i] = voxelOf(network, i);
  for (let axis = 0; axis < 3; axis++) {
    for (let across = 0; across < 3; across++) addShear(network, voxels, axis, across);
    if (network.medium.hasDrag) addDrag(network, voxels, axis);
  }
  network.stencil.shareWeights();
}

/** The second difference of one flux, along one axis. */
function addShear(network: Network, voxels: Int32Array, axis: number, across: number): void {
  const { block, medium, flags, stencil } = network;
  const { size, neighbours, places, ground } = stencil;
  const { shape, spacing, edges } = block.plan;
  const [edge, count, stride, low] = [
    edges[across],
    shape[across],
    block.strides[across],
    stencil.low[across],
  ];
  if (edge === 'wrap' && count === 1) return;
  const stiffness = (spacing[axis] / spacing[across]) ** 2;
  // Past these places lies the edge. A flux through a side is a closed face like any other.
  const meetsEdge = across === axis ? edge === 'open' : edge !== 'wrap';
  const [first, last] = meetsEdge ? [0, across === axis ? count : count - 1] : [-1, -1];
  // An open end holds the flow along it to zero, as a wall does, and leaves the flow through it free, as a mirror would.
  const atEdge = across === axis || edge === 'mirror' ? 0 : 2;
  for (let i = 0; i < size; i++) {
    const fraction = faceFraction(network, i, axis);
    if (fraction === 0) continue;
    const voxel = voxels[i];
    const place = places[3 * i + across];
    const weight = across === axis ? stiffness : stiffness * fraction;
    let held = 0;
    for (let side = 0; side < 2; side++) {
      const other = side ? voxel + stride : voxel - stride;
      const wall = medium.wall(voxel, other, axis, across);
      // Arithmetic, because a branch on the rock's pattern would be mispredicted.
      const isLinked = (flags[other] >> axis) & ~(neighbours[6 * i + 3 * side + across] >> 31) & 1;
      if (place === (side ? last : first)) held += edge === 'wall' ? Math.max(atEdge, wall) : atEdge;
      else held += (1 - isLinked) * wall;
      if (side === 0 && place !== first)
        low[4 * i + axis] = isLinked * weight * medium.shear(voxel, other, axis, across);
    }
    ground[4 * i + axis] += weight * held;
  }
}

function addDrag(network: Network, voxels: Int32Array, axis: number): void {
  const { size, ground } = network.stencil;
  const square = network.block.plan.spacing[axis] ** 2;
  for (let i = 0; i < size; i++) {
    const fraction = faceFraction(network, i, axis);
    if (fraction > 0) ground[4 * i + axis] += fraction * square * network.medium.drag(voxels[i], axis);
  }
}
