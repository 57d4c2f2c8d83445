import { Courant } from '../../../flow/fluid';
import { createPoint, type Point } from '../../../support/vector';
import { FAMILIES } from '../../transforms/modes';
import { ARGUMENT, type Layout } from '../../transforms/simd/layout';
import { type Engine, SimdTransform } from '../../transforms/simd/simd-transform';
import type { Momentum } from '../momentum';
import type { Problem } from '../problem';
import { FlowKernels } from './kernels';
import { TermTable } from './term-table';

const { max } = Math;

/** The momentum equation in three fused kernels. */
export class FusedMomentum implements Momentum {
  readonly courant = new Courant();
  readonly transform: SimdTransform;
  readonly change?: Momentum['change'];
  private readonly table: TermTable;
  /** The engines that hold the present table, and the flow that each keeps for a Jacobian. */
  private readonly written = new WeakMap<Engine, { version: number; base?: Float64Array }>();
  private version = 0;

  constructor(
    private readonly problem: Problem,
    private readonly layout: Layout,
  ) {
    const table = (this.table = new TermTable(problem, layout));
    this.transform = new SimdTransform(layout, table.end, (assembly, kernel) =>
      new FlowKernels(problem, layout, table, assembly).write(kernel),
    );
    if (table.base !== undefined) this.change = (...given) => this.writeChange(...given);
  }

  tendency(state: Float64Array, excess: Point, out: Float64Array, damping: number): void {
    const engine = this.prepare();
    engine.floats[ARGUMENT.damping / 8] = damping;
    this.runPlanes(engine, 'forcePlanes', state, excess);
    engine.finish(damping > 0 ? 'dampedColumns' : 'tendencyColumns', this.layout.columns, out);
    if (this.problem.advection) this.readSpeeds(engine);
  }

  private writeChange(base: Float64Array, change: Float64Array, excess: Point, out: Float64Array): void {
    const engine = this.prepare();
    const held = this.written.get(engine) as { base?: Float64Array };
    if (this.problem.advection && held.base !== base) this.runPlanes(engine, 'keepPlanes', base, NONE);
    held.base = base;
    this.runPlanes(engine, 'changePlanes', change, excess);
    engine.finish('tendencyColumns', this.layout.columns, out);
  }

  /** An engine whose table is up to date. */
  private prepare(): Engine {
    const {
      bodies: { changedRows },
      force,
    } = this.problem;
    if (force.forceAt || changedRows.includes(1)) this.version++;
    changedRows.fill(0);
    const engine = this.transform.engine();
    if (!this.written.has(engine)) this.written.set(engine, { version: -1 });
    const held = this.written.get(engine) as { version: number };
    if (held.version !== this.version) this.table.write(engine);
    held.version = this.version;
    return engine;
  }

  /** Between the passes a field has nodes along x, so a uniform velocity is one number in each plane. */
  private runPlanes(engine: Engine, kernel: string, source: Float64Array, excess: Point): void {
    const { columns, mixed, fieldStride, planeStride, modes } = this.layout;
    const { floats, arena } = engine;
    engine.setSource(source);
    arena.pool.run('velocityColumns', columns);
    for (let axis = 0; axis < 3; axis++) {
      const slot =
        4 * modes.axes[1].constantSlot(FAMILIES[axis][1]) + modes.axes[2].constantSlot(FAMILIES[axis][2]);
      for (let i = 0; i < modes.nodes[0] && excess[axis] !== 0; i++)
        floats[(mixed + i * planeStride + axis * fieldStride) / 8 + slot] += excess[axis];
    }
    arena.pool.run(kernel, modes.nodes[0]);
  }

  /** Each plane has two lanes of each. */
  private readSpeeds({ floats }: Engine): void {
    const { courant } = this;
    courant.rate = courant.speedSquared = 0;
    for (let i = 0, at = this.table.speeds / 8; i < this.layout.modes.nodes[0]; i++, at += 4) {
      courant.rate = max(courant.rate, floats[at], floats[at + 1]);
      courant.speedSquared = max(courant.speedSquared, floats[at + 2], floats[at + 3]);
    }
  }
}

const NONE = /* @__PURE__ */ createPoint();
