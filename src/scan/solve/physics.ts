import type { Vector } from '../multigrid/level';
import type { Problem } from './iterate';

/** A problem on a network, and what can be read from its solution. */
export interface Physics extends Problem {
  /** Figures beside the power, summed over the slabs. */
  summarize(x: Vector): number[];
  /** The values of its fields at the centre of a node's voxel. The ghosts of x must be up to date. */
  sample(x: Vector, i: number, out: number[]): void;
}
