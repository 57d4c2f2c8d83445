import { showProgress } from '../../plot/progress';
import { middleOf } from '../../support/bounds';
import { brief, checkOptions, flag, listOf, positive, refuse } from '../../support/checks';
import { createField } from '../../support/field';
import { warn } from '../../support/warnings';
import type { State } from '../../time/equation';
import type { AdvanceOptions } from '../../time/run';
import type { Observer } from '../../time/schedule';
import { StabilizedStepper } from '../../time/stabilized';
import { ConvergenceError, solveSteady, type SteadyOptions } from '../../time/steady';
import type { PenalizedOperator } from '../bodies/penalized-operator';
import type { SpectralNS3D } from '../flow/spectral-ns3d';
import type { Grid } from '../grid/grid';
import { coefficientsOf, Recording, type SteadyResult, type UnsteadyResult } from './results';
import { type Purpose, Setup, type StreamOptions, type StudyBody, WHO } from './setup';

export interface RunOptions {
  /** The latest time to stop at. Default: when the stream has passed the bodies 300 more times. */
  to?: number;
  /** How closely the forces must repeat or settle, relative to their size. Default 0.001. */
  tolerance?: number;
  /** They watch the run, as in `advance`. */
  observers?: Observer | readonly Observer[];
  /** Whether to show progress on a terminal. Default true. */
  progress?: boolean;
}

const RUN_OPTIONS = ['to', 'tolerance', 'observers', 'progress'];

interface Stage {
  readonly flow: SpectralNS3D;
  readonly mirrors: readonly string[];
  state: State;
  recording?: Recording;
}

/** What a solve and a run usually take: vectors of the state's size, and right-hand sides for each cell across the body. */
const COSTS = { steady: { vectors: 32, evaluations: 12 }, run: { vectors: 14, evaluations: 2000 } };

/** A sphere's wake loses its symmetry at Re 210, and sheds from 270. */
const UNSTABLE = 210;

/**
 * Bodies in an unbounded stream along +x, on a graded grid. Call `steady()` or `run()` on the result.
 */
export function windTunnel(bodies: StudyBody | readonly StudyBody[], options: StreamOptions): Tunnel {
  return new Tunnel(new Setup(bodies, options));
}

/** A 3D stream past bodies. It hands back its pieces: those of the last `steady()` or `run()`, and before either those of `steady()`. */
export class Tunnel {
  private readonly stages = new Map<Purpose, Stage>();
  private purpose: Purpose;

  /** @internal */
  constructor(private readonly setup: Setup) {
    this.purpose = setup.moves ? 'run' : 'steady';
  }

  /** Cells per length at the bodies. */
  get cells(): number {
    return this.setup.cells;
  }

  /** What the coefficients refer to. */
  get area(): number {
    return this.setup.area;
  }

  get flow(): SpectralNS3D {
    return this.stage().flow;
  }

  get grid(): Grid {
    return this.flow.grid;
  }

  /** Set it, from a checkpoint for instance, and the next `steady()` or `run()` goes on from there. */
  get state(): State {
    return this.stage().state;
  }

  set state(state: State) {
    const fits = (purpose: Purpose): boolean =>
      state?.u?.shape?.[0] === this.stage(purpose).flow.stateShape[0];
    if (!fits(this.purpose) && fits(otherThan(this.purpose))) this.purpose = otherThan(this.purpose);
    this.flow.meanVelocity(state);
    Object.assign(this.stage(), { state, recording: undefined });
  }

  get bodies(): readonly PenalizedOperator[] {
    return this.flow.penalties.slice(0, this.setup.bodies.length);
  }

  /** The first body. */
  get body(): PenalizedOperator {
    return this.bodies[0];
  }

  /** The steady flow, on whatever mirror planes the bodies have. Past Re 210 or so a real wake is neither symmetric nor steady: use `run` for that. */
  steady(options: SteadyOptions = {}): SteadyResult {
    const { setup } = this;
    if (setup.moves) throw new TypeError(`${WHO}: a body moves, so there is no steady flow. Use run().`);
    const { flow, state } = this.announce('steady');
    try {
      solveSteady(flow, state, { tolerance: 0.2, maxEvaluations: 10000, ...options });
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      throw new ConvergenceError(
        `${WHO}: no steady flow was found at Re ${brief(setup.reynolds)}. There may be none. Use run() to follow the flow in time, or raise cells or maxEvaluations.`,
        error.residual,
      );
    }
    if (this.mayShed)
      warn(
        'unstable',
        `${WHO}: at Re ${brief(setup.reynolds)} this steady flow is probably unstable, and a real one sheds vortices and has more drag. Use run() for that.`,
      );
    return coefficientsOf(setup, flow, state);
  }

  /** Runs until the forces repeat or settle, and gives their statistics. Call it again to go on. */
  run(options: RunOptions = {}): UnsteadyResult {
    checkOptions(`${WHO}.run`, options, RUN_OPTIONS);
    const [{ flow, state }, advance] = this.prepare(options);
    new StabilizedStepper(flow).advance(state, advance);
    return this.conclude(advance);
  }

  /** The same as `run`, with pauses that keep a page or a server responsive. Aborting the signal rejects the promise. */
  async runAsync(options: RunOptions & { signal?: AbortSignal } = {}): Promise<UnsteadyResult> {
    checkOptions(`${WHO}.runAsync`, options, [...RUN_OPTIONS, 'signal']);
    const [{ flow, state }, advance] = this.prepare(options);
    await new StabilizedStepper(flow).advanceAsync(state, { ...advance, signal: options.signal });
    return this.conclude(advance);
  }

  toString(): string {
    const { flow, mirrors } = this.stage();
    const planes = mirrors.length > 0 ? `, mirrored in ${mirrors.join(' and ')}` : '';
    return `${WHO}: Re ${brief(this.setup.reynolds)}, ${this.cells} cells per length, ${flow.grid.shape.join(' x ')} nodes${planes}`;
  }

  /** @internal By the Reynolds number of the round body with the same shadow, or of a long one's width. */
  get mayShed(): boolean {
    const { speed, nu, size, region } = this.setup;
    const [width, span] = region
      .slice(1)
      .map(([low, high]) => high - low)
      .sort((a, b) => a - b);
    return (speed * Math.min(size, width)) / nu > (span > 4 * width ? UNSTABLE / 2 : UNSTABLE);
  }

  private stage(purpose = this.purpose): Stage {
    const known = this.stages.get(purpose);
    if (known) return known;
    const mirrors = this.setup.mirrors(purpose);
    const flow = this.setup.flow(purpose, mirrors);
    flow.storage.receive = (visitor) => {
      const other = this.stage(otherThan(purpose)).flow;
      return visitor.fits(other.grid) ? visitor.open(other.storage) : undefined;
    };
    const stage = {
      flow,
      mirrors,
      state: flow.createState(purpose === 'run' ? this.puff(mirrors) : undefined),
    };
    this.stages.set(purpose, stage);
    return stage;
  }

  /** A puff of cross-flow behind the bodies starts any shedding. */
  private puff(mirrors: readonly string[]): (x: number, y: number, z: number) => number[] {
    const { region, size, speed } = this.setup;
    const [, cy, cz] = middleOf(region);
    return (x, y, z) => {
      const push =
        speed * Math.exp(-((x - region[0][1] - size) ** 2 + (y - cy) ** 2 + (z - cz) ** 2) / size ** 2);
      return mirrors.includes('y') ? [speed, 0, mirrors.includes('z') ? 0 : push] : [speed, push, 0];
    };
  }

  /** Says what the work will cost, from the time of one right-hand side. A user who chose the cells is told only of a long one. */
  private announce(purpose: Purpose): Stage {
    const stage = this.stage((this.purpose = purpose));
    const { flow, state } = stage;
    const { options, size, length } = this.setup;
    const slope = createField(flow.stateShape);
    const [, ...times] = [0, 1, 2, 3].map(() => {
      const start = performance.now();
      flow.rhs(state.t, state.u, slope);
      return performance.now() - start;
    });
    const { vectors, evaluations } = COSTS[purpose];
    const seconds = ((Math.min(...times) / 1000) * evaluations * this.cells * size) / length;
    const time =
      seconds < 90
        ? `${Math.ceil(seconds / 5) * 5} seconds`
        : seconds < 5400
          ? `${Math.round(seconds / 60)} minutes`
          : `${brief(seconds / 3600)} hours`;
    const megabytes = 10 * Math.ceil(10 + (8 * vectors * flow.stateShape[0]) / 1e7);
    if (options.cells === undefined || seconds > 60)
      (options.log ?? console.log)(`${this.toString()}; about ${megabytes} MB and ${time}`);
    return stage;
  }

  private prepare(options: RunOptions): [Stage, AdvanceOptions & { to: number }] {
    const stage = this.stage('run');
    const to = positive(WHO, 'to', options.to ?? stage.state.t + 300 * this.setup.time);
    if (to <= stage.state.t) refuse(WHO, 'to', `later than the state's time, ${stage.state.t}`, to);
    const watch = (stage.recording ??= new Recording(this.setup, stage.flow)).watch(
      positive(WHO, 'tolerance', options.tolerance ?? 1e-3),
    );
    const progress = flag(WHO, 'progress', options.progress ?? true) ? [showProgress({ label: WHO })] : [];
    return [
      this.announce('run'),
      { to, observers: [watch, ...listOf(options.observers ?? []), ...progress] },
    ];
  }

  private conclude({ to }: { to: number }): UnsteadyResult {
    const { recording, state } = this.stage('run');
    const result = (recording as Recording).result(state, to);
    if (result.outcome === 'irregular')
      warn(
        'not-converged',
        `${WHO}: by t = ${brief(to)} the forces neither repeat nor settle, so the means are uncertain: ${String(result)}. Run again to go on.`,
      );
    return result;
  }
}

function otherThan(purpose: Purpose): Purpose {
  return purpose === 'steady' ? 'run' : 'steady';
}
