import { checkGaps } from '../advice/assess';
import type { Verdict } from '../analysis/verdict';
import type { Flow } from '../flow/flow';
import { showProgress } from '../plot/progress';
import { brief, checkOptions, flag, listOf, positive, refuse } from '../support/checks';
import { warn } from '../support/warnings';
import { forPrograms } from '../support/wording';
import type { State } from '../time/equation';
import type { AdvanceOptions } from '../time/run';
import type { Observer } from '../time/schedule';
import { StabilizedStepper } from '../time/stabilized';
import { ConvergenceError, type SteadyOptions } from '../time/steady';
import type { Stepper } from '../time/stepper';
import { solveStage } from './continuation';
import { Recording } from './recording';
import { type RunSummary, type SteadySummary, summarizeSteady } from './results';
import type { BaseSetup } from './setup';
import { isStable } from './stability';
import type { Stage } from './stage';
import { type Shown, Stages } from './stages';

export interface TunnelSteadyOptions extends SteadyOptions {
  /** Whether to test if a real flow would stay steady, and to warn if not. Near and above the onset of shedding, that takes longer than the solve. Default true. */
  testStability?: boolean;
}

export interface BaseRunOptions {
  /** The latest time to stop at. Default: when the stream has passed the bodies 300 more times. */
  to?: number;
  /** How closely the forces and any scalars must repeat or settle, relative to their size. Default 0.001. */
  tolerance?: number;
  /** They watch the run on the fine grid, as in `advance`. */
  observers?: Observer | readonly Observer[];
  /** Whether to show progress on a terminal. Default true. */
  progress?: boolean;
}

type AnyRunOptions = BaseRunOptions & { coarseStart?: boolean };

/** One call to `advance`. */
type Leg = [Stepper, State, AdvanceOptions];

/** From this Reynolds number of a wake's width, a run is tried before a steady solve. It only saves time: a run that settles is solved after all. */
const RUN_FIRST = 300;

/** A stream past bodies, in either dimension. It hands back its pieces, so that you can take over. */
export abstract class BaseTunnel<F extends Flow, Steady, Unsteady, Run extends BaseRunOptions> {
  /** @internal */
  protected readonly stages: Stages<F>;
  /** @internal */
  protected purpose: Shown;

  /** @internal */
  protected constructor(
    private readonly problem: BaseSetup<F>,
    first: Shown,
    private readonly runOptions: readonly string[],
  ) {
    this.purpose = first;
    this.stages = new Stages(problem, (stage, purpose) => {
      this.announceGrid(stage, purpose);
      reportGaps(problem, stage.flow);
    });
  }

  /** @internal */
  protected abstract steadyResult(summary: SteadySummary): Steady;
  /** @internal */
  protected abstract runResult(summary: RunSummary): Unsteady;

  /** @internal Called when a grid is made. */
  protected announceGrid(_stage: Stage<F>, _purpose: Shown): void {}

  /** @internal Called before each solve or run. */
  protected announceWork(_stage: Stage<F>): void {}

  /** Cells per length at the bodies. */
  get cells(): number {
    return this.problem.cellsFor(this.purpose);
  }

  get flow(): F {
    return this.stages.get(this.purpose).flow;
  }

  get grid(): F['grid'] {
    return this.flow.grid;
  }

  /** Set it, from a checkpoint for instance, and the next `steady()` or `run()` goes on from there. */
  get state(): State {
    return this.stages.get(this.purpose).state;
  }

  set state(state: State) {
    this.purpose = this.stages.set(this.purpose, state);
  }

  get bodies(): F['penalties'] {
    return this.flow.penalties.slice(0, this.problem.bodies.length);
  }

  /** The first body. */
  get body(): F['penalties'][number] {
    return (
      this.bodies[0] ??
      refuse(
        this.problem.who,
        'the bodies',
        'one or more for `body` to name the first; its walls are `walls`',
        [],
      )
    );
  }

  /** The steady flow. It warns if that is unstable, as a real flow then sheds vortices or swerves: use `run` for that. */
  steady(options: TunnelSteadyOptions = {}): Steady {
    const { who, named } = this.problem;
    checkOptions(`${who}.steady`, options, ['tolerance', 'maxEvaluations', 'onProgress', 'testStability']);
    const { testStability = true, ...solving } = options;
    flag(who, 'testStability', testStability);
    const result = this.solve(solving);
    if (testStability && !this.isStable())
      warn(
        'unstable',
        `${who}: at ${named} this steady flow is unstable, so a real one sheds vortices or swerves, and has another drag. ${forPrograms('Use run() for that.')}`,
      );
    return result;
  }

  /** Runs until the forces and any scalars repeat or settle, and gives their statistics. Call it again to go on. */
  run(options?: Run): Unsteady {
    checkOptions(`${this.problem.who}.run`, options === undefined ? {} : options, this.runOptions);
    for (const legs = this.legs(options ?? {}); ;) {
      const { done, value } = legs.next();
      if (done) return value;
      value[0].advance(value[1], value[2]);
    }
  }

  /** The same as `run`, with pauses that keep a page or a server responsive. Aborting the signal rejects the promise, and a later run goes on from there. */
  async runAsync(options?: Run & { signal?: AbortSignal }): Promise<Unsteady> {
    checkOptions(`${this.problem.who}.runAsync`, options === undefined ? {} : options, [
      ...this.runOptions,
      'signal',
    ]);
    for (const legs = this.legs(options ?? {}); ;) {
      const { done, value } = legs.next();
      if (done) return value;
      await value[0].advanceAsync(value[1], { ...value[2], signal: options?.signal });
    }
  }

  /**
   * @internal The flow that would really occur: the steady one if that is stable, and otherwise a run.
   *
   * @param options - `like` is a settled study of nearly the same problem, to start from.
   */
  settle({
    like,
    steady: solving,
    run,
  }: {
    like?: BaseTunnel<F, Steady, Unsteady, Run>;
    steady: SteadyOptions;
    run: Run;
  }): Steady | Unsteady {
    const { speed, wakeWidth, nu } = this.problem;
    const runsFirst = like ? like.purpose === 'run' : (speed * wakeWidth) / nu > RUN_FIRST;
    const steady = runsFirst ? undefined : this.trySolve(solving, like);
    if (steady && this.isStable()) return steady;

    const first = this.hasTransient() ? 'transient' : 'run';
    if (steady) this.stages.startFrom(first, this.stages.get('steady'), { keepPuff: true });
    else if (like?.purpose === 'run')
      this.stages.startFrom(first, like.stages.get(like.hasTransient() ? 'transient' : 'run'));
    const settles = first === 'transient' && this.runTransient(run) === 'steady';
    return (settles && (steady ?? (runsFirst && this.trySolve(solving, like)))) || this.run(run);
  }

  /** @internal Throws if the study's grids cannot be made. */
  checkGrids(): void {
    for (const purpose of ['steady', 'run'] as const) this.problem.gridFor(purpose);
  }

  private solve(options: SteadyOptions): Steady {
    const { problem } = this;
    if (problem.moves)
      throw new TypeError(`${problem.who}: a body moves, so there is no steady flow. Use run().`);
    const varying = findVarying(problem);
    if (varying)
      throw new TypeError(
        `${problem.who}: ${varying} changes with time, so there is no steady state. Use run().`,
      );
    const stage = this.begin('steady');
    solveStage(problem, stage, { ...problem.steadyOptions, ...options });
    return this.steadyResult(summarizeSteady(problem, stage, stage.state));
  }

  /** Undefined if no steady flow is found. */
  private trySolve(options: SteadyOptions, like?: BaseTunnel<F, Steady, Unsteady, Run>): Steady | undefined {
    if (like?.stages.isStarted('steady')) this.stages.startFrom('steady', like.stages.get('steady'));
    try {
      return this.solve(options);
    } catch (error) {
      if (error instanceof ConvergenceError) return undefined;
      throw error;
    }
  }

  private isStable(): boolean {
    return isStable(this.problem, this.stages.get('steady'));
  }

  /** Whether a run starts on a coarser grid. */
  private hasTransient(): boolean {
    return this.problem.spacing('transient') > 1.2 * this.problem.spacing('run');
  }

  /** Follows the flow on the coarse grid until it repeats or settles, and hands it on to the fine one. */
  private runTransient({
    tolerance = 1e-3,
    progress = true,
    observers = [],
  }: BaseRunOptions): Verdict['outcome'] | undefined {
    const coarse = this.stages.get('transient');
    const [stepper, state, options] = this.leg(
      coarse,
      150 * this.problem.time,
      3 * tolerance,
      progress && 'transient',
      observers,
    );
    stepper.advance(state, options);
    this.stages.startFrom('run', coarse, { t: state.t });
    return coarse.recording?.outcome;
  }

  private begin(purpose: Shown): Stage<F> {
    this.purpose = purpose;
    const stage = this.stages.takeUp(purpose);
    this.announceWork(stage);
    return stage;
  }

  /** @param label - Of the progress that is shown, if any is. */
  private leg(
    stage: Stage,
    to: number,
    tolerance: number,
    label: string | false,
    others: Observer | readonly Observer[] = [],
  ): Leg {
    stage.recording ??= new Recording(this.problem, stage);
    const observers = [
      stage.recording.watch(tolerance),
      ...listOf(others),
      ...(label ? [showProgress({ label })] : []),
    ];
    return [new StabilizedStepper(stage.flow), stage.state, { to, observers }];
  }

  private *legs(options: AnyRunOptions): Generator<Leg, Unsteady> {
    const { who, time } = this.problem;
    const tolerance = positive(who, 'tolerance', options.tolerance ?? 1e-3);
    const progress = flag(who, 'progress', options.progress ?? true);
    const startsCoarse = flag(who, 'coarseStart', options.coarseStart ?? true) && this.hasTransient();
    const fine = this.begin('run');
    const to = positive(who, 'to', options.to ?? fine.state.t + 300 * time);
    if (to <= fine.state.t) refuse(who, 'to', `later than the state's time, ${fine.state.t}`, to);

    if (startsCoarse && !this.stages.isStarted('run')) {
      const coarse = this.stages.get('transient');
      if (coarse.state.t < to / 2) yield this.leg(coarse, to / 2, 3 * tolerance, progress && 'transient');
      Object.assign(fine.state, fine.flow.adopt(coarse.state, coarse.flow));
    }
    yield this.leg(fine, to, tolerance, progress && who, options.observers);
    const summary = (fine.recording as Recording).summary(fine.state, to);
    const result = this.runResult(summary);
    if (summary.verdict.outcome === 'irregular')
      warn(
        'not-converged',
        `${who}: by t = ${brief(to)} the forces${this.problem.options.scalars ? ' and scalars' : ''} neither repeat nor settle, so the means are uncertain: ${String(result)}. Run again to go on.`,
      );
    return result;
  }
}

function reportGaps({ who, pieces, bodies }: BaseSetup, { grid, penalties }: Flow): void {
  const gap =
    pieces > 1 &&
    checkGaps(
      grid,
      penalties.slice(0, bodies.length).map(({ mask }) => mask),
    );
  if (gap && !gap.ok) warn('under-resolved', `${who}: ${gap.message}`);
}

/** The name of a condition or a source that depends on time, if there is one. */
function findVarying({ bodies, options }: BaseSetup): string | undefined {
  const { scalars, inflow, walls } = options as { scalars?: object; inflow?: object; walls?: object };
  const tables = [scalars, inflow, walls, ...bodies.map((body) => body.scalars)];
  const settings = tables
    .flatMap((table) => Object.values(table ?? {}) as object[])
    .flatMap((each) => Object.entries(each ?? {}));
  return settings.find(([name, value]) => name.endsWith('At') && value !== undefined)?.[0];
}
