import { ARGUMENT, type Layout } from '../../transforms/simd/layout';
import { type Engine, SimdTransform } from '../../transforms/simd/simd-transform';
import type { Momentum } from '../momentum';
import type { Problem } from '../problem';
import { FlowKernels } from './kernels';
import { TermTable } from './term-table';

/** The momentum equation in three fused kernels. */
export class FusedMomentum implements Momentum {
  readonly survey = new Float64Array(2);
  readonly transform: SimdTransform;
  private readonly table: TermTable;
  /** The time of the table in each engine that has one. */
  private readonly written = new WeakMap<Engine, Float64Array>();

  constructor(
    private readonly problem: Problem,
    private readonly layout: Layout,
  ) {
    const table = (this.table = new TermTable(layout));
    this.transform = new SimdTransform(layout, table.end, (assembly, kernel) =>
      new FlowKernels(problem, layout, table, assembly).write(kernel),
    );
  }

  slope(t: number, state: Float64Array, out: Float64Array, damping: number): void {
    const { problem, layout, table, survey } = this;
    // The user's functions run first, as they might use the arena for another flow.
    if (problem.changes) problem.moveTo(t);
    const engine = this.transform.engine();
    const { floats, arena } = engine;
    const time = this.written.get(engine) ?? Float64Array.of(NaN);
    if (problem.changes ? time[0] !== t : Number.isNaN(time[0])) {
      table.write(problem, engine);
      this.written.set(engine, time.fill(t));
    }
    engine.setSource(state);
    floats[ARGUMENT.damping / 8] = damping;
    arena.pool.run('velocityColumns', layout.columns);
    arena.pool.run('forcePlanes', layout.modes.nodes[0]);
    engine.finish(damping > 0 ? 'dampedColumns' : 'slopeColumns', layout.columns, out);
    survey.fill(0);
    for (let k = 0; k < 4 * layout.modes.nodes[0]; k++)
      survey[(k >> 1) & 1] = Math.max(survey[(k >> 1) & 1], floats[table.surveys / 8 + k]);
  }
}
