import { brief } from '../../support/checks';
import { sizeOf } from '../../support/field';
import { coreCount } from '../../wasm/platform';
import { MOST_BYTES } from '../../wasm/arena';
import { NODE_BYTES } from '../solve/slab';

const { ceil, floor, max, min } = Math;

/** A slab's memory must have a fifth to spare, and its block must be indexed by 31 bits. */
const [MOST_PORES, MOST_VOXELS] = [MOST_BYTES / (1.2 * NODE_BYTES), 2 ** 30];

/** A thread is worth starting for this many pores. Coarse levels lose their grip on slabs of fewer layers. */
const [PORES_PER_THREAD, LAYERS_PER_THREAD] = [60_000, 16];

/** The fewest layers that a slab may have. */
export const LEAST_LAYERS = 2;

/** What a solid voxel costs beside a pore, in time and in memory. */
const SOLID_COST = 0.025;

/** The size of a job. */
export interface Demand {
  readonly shape: readonly number[];
  readonly pores: number;
  /** For each voxel, solid or not. */
  readonly voxelBytes: number;
}

/** Refuses a job that would not fit. */
export function checkMemory(
  who: string,
  { shape, pores, voxelBytes }: Demand,
  processes: number,
  memory: number,
): void {
  const bytes = (NODE_BYTES * pores + voxelBytes * sizeOf(shape)) / processes;
  if (bytes <= memory) return;
  const side = floor(Math.cbrt((0.9 * sizeOf(shape) * memory) / bytes));
  throw new RangeError(
    `${who}: ${shape.join(' x ')} voxels, about ${brief(pores / 1e6)} million of them pores, would need ${brief(bytes / 1e9)} GB of memory${processes > 1 ? ' in each process' : ''}, and there is ${brief(memory / 1e9)} GB. ` +
      `Crop the scan to about ${side}^3, or spread it over more machines with MPI.`,
  );
}

/** The fewest slabs in each process that WebAssembly can hold. */
export function leastSlabs({ shape, pores }: Demand, processes: number): number {
  return ceil(max(1, pores / MOST_PORES / processes, sizeOf(shape) / MOST_VOXELS / processes));
}

/** The slabs in each process, each with a thread. Under MPI the default is one, as the launcher has shared out the cores. */
export function slabCount(demand: Demand, processes: number, threads: number | undefined): number {
  const layers = demand.shape[2] / processes;
  const useful =
    processes > 1 ? 1 : min(coreCount(), demand.pores / PORES_PER_THREAD, layers / LAYERS_PER_THREAD);
  return max(1, floor(min(max(threads ?? useful, leastSlabs(demand, processes)), layers / LEAST_LAYERS)));
}

/** The first layer of each slab, and the end of the last, such that all have about the same work. */
export function cutsFor(pores: Float64Array, voxelsPerLayer: number, slabs: number): number[] {
  const work = pores.map((count) => count + SOLID_COST * voxelsPerLayer);
  const total = work.reduce((a, b) => a + b);
  const cuts = [0];
  for (let [z, done] = [0, 0]; cuts.length < slabs; cuts.push(z)) {
    const [least, most] = [z + LEAST_LAYERS, work.length - LEAST_LAYERS * (slabs - cuts.length)];
    while (z < least || (z < most && done + work[z] / 2 < (total * cuts.length) / slabs)) done += work[z++];
  }
  return [...cuts, work.length];
}
