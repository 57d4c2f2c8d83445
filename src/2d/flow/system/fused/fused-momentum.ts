import { Courant } from '../../../../flow/fluid';
import type { Engine } from '../../../transforms/simd/engine';
import { BLOCK } from '../../../transforms/simd/layout';
import type { Extension, Pipeline } from '../../../transforms/simd/pipeline';
import type { SimdTransform } from '../../../transforms/simd/simd-transform';
import type { Base, Momentum } from '../../equations/momentum';
import type { NodeValues } from '../../state/node-values';
import type { Problem } from '../problem';
import { transportPipeline } from './fused-transport';
import { forcePipeline, jacobianPipeline, keepPipeline, NU, velocity, velocityPipeline } from './kernels';
import { detachSlots, scalarSlot, slotBytes, SlotValues } from './node-store';
import { PenaltyTable } from './penalty-table';
import { HEADER } from './spans';

const { max, min } = Math;

/** The pipelines that a flow needs its transform to have. */
export interface FlowKernels extends Extension {
  readonly force: Pipeline;
  readonly keep: Pipeline;
  readonly jacobian: Pipeline;
  readonly velocity: Pipeline;
  readonly transport: Pipeline;
}

export function flowKernels({ modes, advection, scalars, free }: Problem): FlowKernels {
  const [expansion, carries, frees] = [velocity(advection), scalars.length > 0, free.all.length > 0];
  const named = {
    force: forcePipeline(expansion, carries),
    keep: keepPipeline(expansion),
    jacobian: jacobianPipeline(expansion),
    velocity: velocityPipeline(expansion),
    transport: transportPipeline(frees),
  };
  return {
    ...named,
    key: ['flow', advection, scalars.length, frees].join(),
    pipelines: [
      named.force,
      ...(frees ? [] : [named.keep, named.jacobian]),
      ...(frees ? [named.velocity] : []),
      ...(carries ? [named.transport] : []),
    ],
    bytesPerBlock: slotBytes(modes.ny, carries || frees ? scalarSlot(scalars.length) : 0),
  };
}

/** The momentum equation in three passes over memory, with its terms inside the transforms. */
export class FusedMomentum implements Momentum {
  readonly courant = new Courant();
  readonly meanForce = new Float64Array(2);
  readonly finish = detachSlots;
  private readonly table: PenaltyTable;
  private readonly velocity = [new SlotValues(0), new SlotValues(1)];
  private readonly updateTable = (): void => this.table.update(this.transform.engine());

  constructor(
    private readonly problem: Problem,
    private readonly transform: SimdTransform,
    private readonly kernels: FlowKernels,
  ) {
    this.table = new PenaltyTable(problem);
  }

  prepare(vorticity: Float64Array, mean: Float64Array, cover?: () => void): readonly NodeValues[] {
    const engine = this.pass(mean);
    engine.begin(this.kernels.velocity, vorticity, cover);
    this.markWanted(engine);
    engine.resume(this.kernels.velocity, vorticity);
    for (let axis = 0; axis < 2; axis++) this.velocity[axis].attach(engine);
    return this.velocity;
  }

  tendency(
    vorticity: Float64Array,
    mean: Float64Array,
    out: Float64Array,

    prepared = false,
  ): void {
    const engine = this.pass(mean);
    if (prepared) {
      this.updateTable();
      engine.resume(this.kernels.force, out);
    } else this.run(this.kernels.force, vorticity, mean, out);
    const { floats, layout } = engine;
    let rate = 0;
    let squared = 0;
    for (let block = 0, at = layout.extra / 8; block < layout.blocks; block++, at += layout.extraStride / 8) {
      rate = max(rate, floats[at + HEADER.rate / 8], floats[at + HEADER.rate / 8 + 1]);
      squared = max(squared, floats[at + HEADER.squared / 8], floats[at + HEADER.squared / 8 + 1]);
    }
    this.courant.rate = rate;
    this.courant.speedSquared = squared;
    for (let axis = 0; axis < 2; axis++) this.meanForce[axis] = engine.mean(axis);
  }

  change(base: Base, vorticity: Float64Array, mean: Float64Array, out: Float64Array): void {
    const { store } = this.transform.engine();
    if (this.problem.advection && store.kept !== base) {
      this.run(this.kernels.keep, base.vorticity, base.mean, out);
      store.kept = base;
    }
    const engine = this.run(this.kernels.jacobian, vorticity, mean, out);
    for (let axis = 0; axis < 2; axis++) this.meanForce[axis] = engine.mean(axis);
  }

  private run(pipeline: Pipeline, source: Float64Array, mean: Float64Array, out: Float64Array): Engine {
    const engine = this.pass(mean);
    // The first pass does not read the penalty, so helpers can start on it while the table is brought up to date.
    engine.run(pipeline, source, out, this.updateTable);
    return engine;
  }

  private markWanted({ ints, layout }: Engine): void {
    const { all } = this.problem.free;
    for (let block = 0; block < layout.blocks; block++) {
      const end = min(BLOCK * (block + 1), layout.nx);
      let isWanted = false;
      for (let b = 0; b < all.length && !isWanted; b++) {
        const { rowStart } = all[b].placement.coverage;
        isWanted = rowStart[BLOCK * block] < rowStart[end];
      }
      ints[(layout.extra + block * layout.extraStride + HEADER.isWanted) / 4] = isWanted ? 1 : 0;
    }
  }

  /** Passes the kernels their arguments. */
  private pass(mean: Float64Array): Engine {
    const engine = this.transform.engine();
    engine.floats[NU / 8] = this.problem.nu;
    for (let axis = 0; axis < 2; axis++) engine.setMean(axis, mean[axis]);
    return engine;
  }
}
