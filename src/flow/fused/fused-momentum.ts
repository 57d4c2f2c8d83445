import type { Engine } from '../../fourier/simd/engine';
import type { Extension, Pipeline } from '../../fourier/simd/pipeline';
import type { SimdTransform } from '../../fourier/simd/simd-transform';
import type { Base, Momentum, Survey } from '../momentum';
import type { Problem } from '../problem';
import { forcePipeline, jacobianPipeline, keepPipeline, NU, velocity } from './kernels';
import { PenaltyTable } from './penalty-table';
import { bytesPerBlock, SURVEY } from './spans';

const { max } = Math;

/** The kernels that a {@link FusedMomentum} needs its transform to have. */
export function momentumKernels({ modes, advection }: Problem): Extension {
  const expansion = velocity(advection);
  return {
    key: `momentum ${advection}`,
    pipelines: [forcePipeline, keepPipeline, jacobianPipeline].map((make) => make(expansion)),
    bytesPerBlock: bytesPerBlock(modes.ny),
  };
}

/** The momentum equation in three passes over memory, with its terms inside the transforms. */
export class FusedMomentum implements Momentum {
  private readonly force: Pipeline;
  private readonly keep: Pipeline;
  private readonly jacobian: Pipeline;
  private readonly table: PenaltyTable;
  private readonly updateTable = (): void => this.table.update(this.transform.engine());

  constructor(
    private readonly problem: Problem,
    private readonly transform: SimdTransform,
    { pipelines }: Extension,
  ) {
    [this.force, this.keep, this.jacobian] = pipelines;
    this.table = new PenaltyTable(problem);
  }

  slope(vorticity: Float64Array, mean: Float64Array, out: Float64Array, survey: Survey): void {
    const engine = this.run(this.force, vorticity, mean, out);
    const { floats, layout } = engine;
    let rate = 0;
    let squared = 0;
    for (let block = 0, at = layout.extra / 8; block < layout.blocks; block++, at += layout.extraStride / 8) {
      rate = max(rate, floats[at + SURVEY.rate / 8], floats[at + SURVEY.rate / 8 + 1]);
      squared = max(squared, floats[at + SURVEY.squared / 8], floats[at + SURVEY.squared / 8 + 1]);
    }
    survey.advectiveRate = rate;
    survey.speedSquared = squared;
    for (let axis = 0; axis < 2; axis++) survey.meanForce[axis] = engine.mean(axis);
  }

  change(
    base: Base,
    vorticity: Float64Array,
    mean: Float64Array,
    out: Float64Array,
    meanForce: Float64Array,
  ): void {
    const { store } = this.transform.engine();
    if (this.problem.advection && store.kept !== base) {
      this.run(this.keep, base.vorticity, base.mean, out);
      store.kept = base;
    }
    const engine = this.run(this.jacobian, vorticity, mean, out);
    for (let axis = 0; axis < 2; axis++) meanForce[axis] = engine.mean(axis);
  }

  private run(pipeline: Pipeline, source: Float64Array, mean: Float64Array, out: Float64Array): Engine {
    const engine = this.transform.engine();
    engine.floats[NU / 8] = this.problem.nu;
    for (let axis = 0; axis < 2; axis++) engine.setMean(axis, mean[axis]);
    // The first pass does not read the penalty, so helpers can start on it while the table is brought up to date.
    engine.run(pipeline, source, out, this.updateTable);
    return engine;
  }
}
