import { Heap } from '../multigrid/heap';
import type { Vector } from '../multigrid/level';
import { Block, type SlabPlan } from '../pores/block';
import { buildNetwork, type Network } from '../pores/network';
import { TrueWalls } from '../pores/true-walls';
import { type Material, Voxels } from '../pores/voxels';
import type { Exchange } from '../slabs/exchange';
import { CreepingFlow } from './creeping-flow';
import { Diffusion } from './diffusion';
import { type Estimate, type Goal, iterate } from './iterate';
import type { Physics } from './physics';

/** All that a thread needs to solve its slab. */
export interface SlabTask {
  /** Conduction is diffusion that also gives its flux. */
  readonly physics: 'flow' | 'diffusion' | 'conduction';
  readonly plan: SlabPlan;
  /** Over the slab's block: each voxel's material, or else its distance from a shape. */
  readonly voxels: Uint8Array | Float32Array;
  /** Left out for a shape. */
  readonly materials?: readonly Material[];
  readonly goal: Goal;
  readonly wantsFields: boolean;
}

/** The same in every slab, but for the fields. */
export interface SlabResult extends Estimate {
  readonly nodes: number;
  readonly porosity: number;
  readonly connectedPorosity: number;
  readonly summary: readonly number[];
  /** Over the slab's own voxels, x fastest: first 1 where there is a solution, and then what the physics samples. */
  readonly fields: readonly Float32Array[];
}

/** Bytes for each node: what a rock takes, and the room that is set aside in case its coarse levels shrink slowly. */
export const [NODE_BYTES, NODE_ROOM] = [245, 600];

/** The fields that each physics samples. */
export const FIELD_COUNT = { flow: 4, diffusion: 1, conduction: 4 };

/** The program that every slab runs. It yields after each iteration. */
export function* solveSlab(task: SlabTask, exchange: Exchange): Generator<Estimate, SlabResult> {
  const { plan, voxels, materials } = task;
  const block = new Block(plan);
  const medium = materials
    ? new Voxels(block, voxels as Uint8Array, materials)
    : new TrueWalls(block, voxels as Float32Array, task.physics !== 'flow');
  // The gathered levels belong to every slab, however few nodes it has.
  const network = buildNetwork(
    block,
    medium,
    exchange,
    (nodes) => new Heap(NODE_ROOM * nodes + 2 ** 24 + 2 ** 16 * exchange.size),
  );
  const { nodes, porosity, connectedPorosity } = network;
  const counts = { nodes, porosity, connectedPorosity };
  if (nodes === 0)
    return {
      ...counts,
      iterations: 0,
      power: 0,
      error: 0,
      summary: [0, 0, 0, 0],
      fields: fieldsOf(task, network),
    };

  const [x, ...work] = Array.from({ length: 6 }, () => network.stencil.vector());
  const physics = task.physics === 'flow' ? new CreepingFlow(network, work) : new Diffusion(network);
  const estimate = yield* iterate(physics, x, work, task.goal);
  return {
    ...counts,
    ...estimate,
    summary: physics.summarize(x),
    fields: fieldsOf(task, network, [physics, x]),
  };
}

function fieldsOf(
  task: SlabTask,
  { stencil: { size, places }, block }: Network,
  solution?: [Physics, Vector],
): Float32Array[] {
  if (!task.wantsFields) return [];
  const { shape, layers, axis } = block.plan;
  const fields = Array.from(
    { length: 1 + FIELD_COUNT[task.physics] },
    () => new Float32Array(shape[0] * shape[1] * (layers[1] - layers[0])),
  );
  if (!solution) return fields;
  const [physics, x] = solution;
  const sampled: number[] = [];
  x.share();
  for (let i = 0; i < size; i++) {
    if (places[3 * i + axis] === shape[axis]) continue;
    const voxel = places[3 * i] + shape[0] * (places[3 * i + 1] + shape[1] * (places[3 * i + 2] - layers[0]));
    physics.sample(x, i, sampled);
    fields[0][voxel] = 1;
    for (let k = 0; k < fields.length - 1; k++) fields[k + 1][voxel] = sampled[k];
  }
  return fields;
}
