import {
  type AdvanceOptions,
  assess,
  type Bounds,
  type Grid,
  type Observer,
  type PenalizedOperator,
  solveSteady,
  type SpectralNS2D,
  StabilizedStepper,
  type State,
  type SteadyOptions,
  type Stepper,
} from '../../index';
import { showProgress } from '../../plot/progress';
import { brief, checkOptions, flag, listOf, positive, refuse } from '../../support/checks';
import { warn } from '../../support/warnings';
import { Recording } from './recording';
import { steadyResult, type SteadyResult, type UnsteadyResult } from './results';
import type { Purpose, Rig, Setup } from './setup';

export interface RunOptions {
  /** The latest time to stop at. Default: when the stream has passed the bodies 300 more times. */
  to?: number;
  /** How closely the forces must repeat or settle, relative to their size. Default 0.001. */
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

/** A rig with a solution on it. */
interface Stage extends Rig {
  state: State;
  recording?: Recording;
}

/**
 * A stream past bodies, made by {@link windTunnel} or {@link channel}. It hands back its pieces, so that you can take over.
 * They are those of the last `steady()` or `run()`, which use different grids; before either, those that a run will use.
 */
export class Tunnel {
  private readonly stages = new Map<Purpose, Stage>();
  private purpose: Purpose = 'run';

  /** @internal */
  constructor(
    private readonly setup: Setup,
    private readonly build: (purpose: Purpose, box?: Bounds) => Rig,
  ) {}

  /** Cells per length at the bodies. */
  get cells(): number {
    return this.setup.cells;
  }

  get flow(): SpectralNS2D {
    return this.stage(this.purpose).flow;
  }

  get grid(): Grid {
    return this.flow.grid;
  }

  /** Set it, from a checkpoint for instance, and the next run goes on from there. */
  get state(): State {
    return this.stage(this.purpose).state;
  }

  set state(state: State) {
    this.flow.meanVelocity(state);
    Object.assign(this.stage(this.purpose), { state, recording: undefined });
  }

  get bodies(): readonly PenalizedOperator[] {
    return this.flow.penalties.slice(0, this.setup.bodies.length);
  }

  /** The first body. */
  get body(): PenalizedOperator {
    return this.bodies[0];
  }

  /** The steady flow. Past Re 47 or so on a bluff body it is unstable, and a real flow sheds vortices: use `run` for that. */
  steady(options: SteadyOptions = {}): SteadyResult {
    const { setup } = this;
    if (setup.moves)
      throw new TypeError(`${setup.who}: a body moves, so there is no steady flow. Use run().`);
    const stage = this.stage((this.purpose = 'steady'));
    const { flow, state } = stage;
    solveSteady(flow, state, { tolerance: 1e-3, ...options });
    const frontal = (setup.reynolds * setup.height) / setup.size;
    if (frontal > 50 && !stage.pressureDrop && setup.height > setup.size / 3)
      warn(
        'unstable',
        `${setup.who}: at Re ${brief(frontal)} this steady flow is probably unstable, and a real one sheds vortices and has more drag. Use run() for that.`,
      );
    return steadyResult(
      setup,
      this.bodies.map((body) => flow.load(state, body)),
      stage.pressureDrop?.(state),
    );
  }

  /** Runs until the forces repeat or settle, and gives their statistics. Call it again to go on. */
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
    const { who, reynolds, cells } = this.setup;
    return `${who}: Re ${brief(reynolds)}, ${cells} cells per length, ${this.grid.shape.join(' x ')} nodes, matched mask, eta ${brief(this.body.mask.eta)}`;
  }

  private *legs(options: RunOptions): Generator<Leg, UnsteadyResult> {
    const { setup } = this;
    const { who, time } = setup;
    const fine = this.stage((this.purpose = 'run'));
    const to = positive(who, 'to', options.to ?? fine.state.t + 300 * time);
    if (to <= fine.state.t) refuse(who, 'to', `later than the state's time, ${fine.state.t}`, to);
    const tolerance = positive(who, 'tolerance', options.tolerance ?? 1e-3);
    const progress = flag(who, 'progress', options.progress ?? true);
    const leg = (
      stage: Stage,
      end: number,
      allowed: number,
      label: string,
      others: readonly Observer[],
    ): Leg => {
      stage.recording ??= new Recording(setup, stage);
      const observers = [
        stage.recording.watch(allowed),
        ...others,
        ...(progress ? [showProgress({ label })] : []),
      ];
      return [new StabilizedStepper(stage.flow), stage.state, { to: end, observers }];
    };

    if (
      flag(who, 'coarseStart', options.coarseStart ?? true) &&
      fine.state.t === 0 &&
      setup.spacing('transient') > 1.2 * setup.spacing('run')
    ) {
      const coarse = this.stage('transient');
      if (coarse.state.t < to / 2) yield leg(coarse, to / 2, 3 * tolerance, 'transient', []);
      Object.assign(fine.state, fine.flow.resample(coarse.state, coarse.flow));
    }
    yield leg(fine, to, tolerance, who, listOf(options.observers ?? []));
    const result = (fine.recording as Recording).result(fine.state, to);
    if (result.outcome === 'irregular')
      warn(
        'not-converged',
        `${who}: by t = ${brief(to)} the forces neither repeat nor settle, so the means are uncertain: ${String(result)}. Run again to go on.`,
      );
    return result;
  }

  private stage(purpose: Purpose): Stage {
    const known = this.stages.get(purpose);
    if (known) return known;
    const { region, size, speed, options, who } = this.setup;
    const rig = this.build(purpose, purpose === 'transient' ? this.grid.bounds : undefined);
    // A puff of cross-flow behind the bodies starts any shedding.
    const [px, py] = [region[0][1] + size, (region[1][0] + region[1][1]) / 2];
    const puff = (x: number, y: number): number =>
      purpose === 'steady' ? 0 : speed * Math.exp(-((x - px) ** 2 + (y - py) ** 2) / size ** 2);
    const stage = { ...rig, state: rig.flow.createState((x, y) => [rig.undisturbed(y)[0], puff(x, y)]) };
    this.stages.set(purpose, stage);
    if (purpose === 'transient') return stage;
    if (options.cells === undefined) (options.log ?? console.log)(String(this));
    const masks = this.bodies.map(({ mask }) => mask);
    const gap =
      masks.length > 1 &&
      assess(this.grid, masks, { speed, length: size }).findings.find(
        ({ check, ok }) => check === 'gap' && !ok,
      );
    if (gap) warn('under-resolved', `${who}: ${gap.message}`);
    return stage;
  }
}
