import {
  type AdvanceOptions,
  assess,
  ConvergenceError,
  type Grid,
  type Observer,
  type PenalizedOperator,
  type SpectralNS2D,
  StabilizedStepper,
  type State,
  type SteadyOptions,
  type Stepper,
} from '../../index';
import { showProgress } from '../../plot/progress';
import { brief, checkOptions, flag, listOf, positive, refuse } from '../../support/checks';
import { warn } from '../../support/warnings';
import { arrive } from '../../studies/continuation';
import { Recording } from '../../studies/recording';
import { steadyResult, type SteadyResult, type UnsteadyResult } from './results';
import type { Setup } from './setup';
import { type Build, type Stage, Stages } from '../../studies/stages';
import type { Purpose } from './wake';

export interface RunOptions {
  /** The latest time to stop at. Default: when the stream has passed the bodies 300 more times. */
  to?: number;
  /** How closely the forces and the scalars must repeat or settle, relative to their size. Default 0.001. */
  tolerance?: number;
  /** They watch the run on the fine grid, as in `advance`. */
  observers?: Observer | readonly Observer[];
  /** False keeps the whole run on the fine grid, for when the start itself matters. Default true. */
  coarseStart?: boolean;
  /** Whether to show progress on a terminal. Default true. */
  progress?: boolean;
}

export interface AsyncRunOptions extends RunOptions {
  /** Aborting it rejects the promise. A later run goes on from there. */
  signal?: AbortSignal;
}

const RUN_OPTIONS = ['to', 'tolerance', 'observers', 'coarseStart', 'progress'];

/** One call to `advance`. */
type Leg = [Stepper, State, AdvanceOptions];

/**
 * A stream past bodies, made by {@link windTunnel} or {@link channel}. It hands back its pieces, so that you can take over.
 * They are those of the last `steady()` or `run()`, which use different grids; before either, those that a run will use.
 */
export class Tunnel {
  private readonly stages: Stages;
  private purpose: Purpose = 'run';
  /** Whether the user has set a state. */
  private isGiven = false;

  /** @internal */
  constructor(
    private readonly setup: Setup,
    private readonly build: Build,
  ) {
    this.stages = new Stages(setup, build, (stage, purpose) => this.announce(stage, purpose));
  }

  /** Cells per length at the bodies. */
  get cells(): number {
    return this.setup.cellsFor(this.purpose);
  }

  get flow(): SpectralNS2D {
    return this.stages.get(this.purpose).flow;
  }

  get grid(): Grid {
    return this.flow.grid;
  }

  /** Set it, from a checkpoint for instance, and the next `steady()` or `run()` goes on from there. */
  get state(): State {
    return this.stages.get(this.purpose).state;
  }

  set state(state: State) {
    this.purpose = this.stages.set(this.purpose, state);
    this.isGiven = true;
  }

  get bodies(): readonly PenalizedOperator[] {
    return this.flow.penalties.slice(0, this.setup.bodies.length);
  }

  /** The first body. */
  get body(): PenalizedOperator {
    return (
      this.bodies[0] ??
      refuse(
        this.setup.who,
        'the bodies',
        'one or more for `body` to name the first; its walls are `walls`',
        [],
      )
    );
  }

  /** A channel's two walls, between its inlet and its outlet. */
  get walls(): PenalizedOperator {
    const { walls } = this.stages.get(this.purpose);
    if (!walls) throw new TypeError(`${this.setup.who}: an open stream has no walls. Use channel.`);
    return walls;
  }

  /** The steady flow. Past Re 47 or so on a bluff body it is unstable, and a real flow sheds vortices: use `run` for that. */
  steady(options: SteadyOptions = {}): SteadyResult {
    const { setup } = this;
    const result = this.solve(options);
    const frontal = (setup.reynolds * setup.height) / setup.size;
    if (frontal > 50 && result.pressureDrop === undefined && setup.height > setup.size / 3)
      warn(
        'unstable',
        `${setup.who}: at Re ${brief(frontal)} this steady flow is probably unstable, and a real one sheds vortices and has more drag. Use run() for that.`,
      );
    return result;
  }

  /**
   * @internal The flow that would really occur: the steady one if that is stable, and otherwise a run.
   *
   * @param like - A solved study of nearly the same problem, to start from.
   */
  settle(
    options: { tolerance: number; like?: Tunnel } & Pick<RunOptions, 'progress' | 'observers'> &
      Pick<SteadyOptions, 'onProgress'>,
  ): SteadyResult | UnsteadyResult {
    const { setup, stages } = this;
    const { like, onProgress, ...run } = options;
    const trySteady = (): SteadyResult | undefined => {
      try {
        if (like?.stages.isStarted('steady')) stages.startFrom('steady', like.stages.get('steady'));
        return this.solve({ tolerance: 10 * run.tolerance, onProgress });
      } catch (error) {
        if (error instanceof ConvergenceError) return undefined;
        throw error;
      }
    };
    const mayShed = like ? like.purpose === 'run' : (setup.reynolds * setup.height) / setup.size > 300;
    let steady = mayShed ? undefined : trySteady();
    if (steady && !hasBackflow(stages.get('steady'), setup)) return steady;

    if (steady) stages.startFrom('transient', stages.get('steady'), true);
    else if (like?.purpose === 'run') stages.startFrom('transient', like.stages.get('transient'));
    const coarse = stages.get('transient');
    const probe = (PROBE * setup.wakeWidth) / setup.speed;
    let isStable = false;
    const [stepper, state, advance] = this.leg(
      coarse,
      150 * setup.time,
      3 * run.tolerance,
      'transient',
      run.progress ?? true,
      [
        ...listOf(run.observers ?? []),
        {
          every: setup.time,
          observe: (_, progress) =>
            (isStable = !!steady && !!coarse.recording?.isDying(probe)) && progress.stop(),
        },
      ],
    );
    stepper.advance(state, advance);
    if (
      (isStable || coarse.recording?.outcome === 'steady') &&
      (steady ??= mayShed ? trySteady() : undefined)
    )
      return steady;
    const fine = stages.get('run');
    fine.state = fine.flow.resample(coarse.state, coarse.flow);
    return this.run(run);
  }

  /** Runs until the forces and the scalars repeat or settle, and gives their statistics. Call it again to go on. */
  run(options: RunOptions = {}): UnsteadyResult {
    checkOptions(`${this.setup.who}.run`, options, RUN_OPTIONS);
    for (const legs = this.legs(options); ;) {
      const { done, value } = legs.next();
      if (done) return value;
      value[0].advance(value[1], value[2]);
    }
  }

  /** The same as `run`, with pauses that keep a page or a server responsive. */
  async runAsync(options: AsyncRunOptions = {}): Promise<UnsteadyResult> {
    checkOptions(`${this.setup.who}.runAsync`, options, [...RUN_OPTIONS, 'signal']);
    for (const legs = this.legs(options); ;) {
      const { done, value } = legs.next();
      if (done) return value;
      await value[0].advanceAsync(value[1], { ...value[2], signal: options.signal });
    }
  }

  toString(): string {
    const { who, speed, length, nu } = this.setup;
    return describe(who, (speed * length) / nu, this.cells, this.flow);
  }

  private solve(options: SteadyOptions): SteadyResult {
    const { setup } = this;
    if (setup.moves)
      throw new TypeError(`${setup.who}: a body moves, so there is no steady flow. Use run().`);
    const varying = findVarying(setup);
    if (varying)
      throw new TypeError(
        `${setup.who}: ${varying} changes with time, so there is no steady state. Use run().`,
      );
    const stage = this.stages.get((this.purpose = 'steady'));
    if (!this.stages.isStarted('steady') && this.stages.isStarted('run') && this.isGiven) {
      const given = this.stages.get('run');
      stage.state = stage.flow.adopt(given.state, given.flow);
    }
    arrive(setup, this.build, stage, { tolerance: 3e-3, ...options });
    const { flow, state } = stage;
    return steadyResult(
      setup,
      this.bodies.map((body) => flow.load(state, body)),
      stage.pressureDrop?.(state),
    );
  }

  private leg(
    stage: Stage,
    to: number,
    tolerance: number,
    label: string,
    progress: boolean,
    others: readonly Observer[],
  ): Leg {
    stage.recording ??= new Recording(this.setup, stage);
    const observers = [
      stage.recording.watch(tolerance),
      ...others,
      ...(progress ? [showProgress({ label })] : []),
    ];
    return [new StabilizedStepper(stage.flow), stage.state, { to, observers }];
  }

  private *legs(options: RunOptions): Generator<Leg, UnsteadyResult> {
    const { setup } = this;
    const { who, time } = setup;
    const fine = this.stages.get((this.purpose = 'run'));
    const to = positive(who, 'to', options.to ?? fine.state.t + 300 * time);
    if (to <= fine.state.t) refuse(who, 'to', `later than the state's time, ${fine.state.t}`, to);
    const tolerance = positive(who, 'tolerance', options.tolerance ?? 1e-3);
    const progress = flag(who, 'progress', options.progress ?? true);

    if (
      flag(who, 'coarseStart', options.coarseStart ?? true) &&
      !this.stages.isStarted('run') &&
      setup.spacing('transient') > 1.2 * setup.spacing('run')
    ) {
      const coarse = this.stages.get('transient');
      if (coarse.state.t < to / 2) yield this.leg(coarse, to / 2, 3 * tolerance, 'transient', progress, []);
      Object.assign(fine.state, fine.flow.resample(coarse.state, coarse.flow));
    }
    yield this.leg(fine, to, tolerance, who, progress, listOf(options.observers ?? []));
    const result = (fine.recording as Recording).result(fine.state, to);
    if (result.outcome === 'irregular')
      warn(
        'not-converged',
        `${who}: by t = ${brief(to)} the forces${setup.options.scalars ? ' and scalars' : ''} neither repeat nor settle, so the means are uncertain: ${String(result)}. Run again to go on.`,
      );
    return result;
  }

  private announce({ flow }: Stage, purpose: Purpose): void {
    const { who, speed, length, nu, size, bodies, options } = this.setup;
    if (options.cells === undefined)
      (options.log ?? console.log)(describe(who, (speed * length) / nu, this.setup.cellsFor(purpose), flow));
    const masks = flow.penalties.slice(0, bodies.length).map(({ mask }) => mask);
    const gap =
      this.setup.pieces > 1 &&
      assess(flow.grid, masks, { speed, length: size }).findings.find(
        ({ check, ok }) => check === 'gap' && !ok,
      );
    if (gap) warn('under-resolved', `${who}: ${gap.message}`);
  }
}

/** In widths of the wake: how far the stream must go for a disturbance to show whether it dies. That is about five cycles. */
const PROBE = 36;

/** A wake keeps up an oscillation only if it flows backwards at about this share of the stream. A cylinder's has twice as much when it starts to shed. */
const BACKFLOW = 0.05;

/** A mask ripples at its surface, so two cells are left out there. */
function hasBackflow({ flow, state }: Stage, { speed, bodies, length, steadyCells }: Setup): boolean {
  const [u] = flow.velocity(state);
  const fluids = flow.penalties
    .slice(0, bodies.length)
    .map(({ mask }) => mask.fluid(flow.grid, { margin: (2 * length) / steadyCells }).data);
  return u.data.some((value, node) => value < -BACKFLOW * speed && fluids.every((fluid) => fluid[node] > 0));
}

function describe(who: string, reynolds: number, cells: number, { grid, penalties }: SpectralNS2D): string {
  return `${who}: Re ${brief(reynolds)}, ${cells} cells per length, ${grid.shape.join(' x ')} nodes, matched mask, eta ${brief(penalties[0].mask.eta)}`;
}

/** The name of a condition or a source that depends on time, if there is one. */
function findVarying({ bodies, options }: Setup): string | undefined {
  const tables = [
    options.scalars,
    options.inflow,
    (options as { walls?: object }).walls,
    ...bodies.map(({ scalars }) => scalars),
  ];
  const settings = tables
    .flatMap((table) => Object.values(table ?? {}) as object[])
    .flatMap((each) => Object.entries(each ?? {}));
  return settings.find(([name, value]) => name.endsWith('At') && value !== undefined)?.[0];
}
