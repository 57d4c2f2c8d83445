import { type Bounds, Grid, SpectralNS2D, type State } from '../index';
import { packedValues } from '../support/field';
import { warn } from '../support/warnings';
import type { Visitor } from '../time/storage';
import { Recording } from './recording';
import { type Rig, Setup } from '../2d/studies/setup';
import type { Purpose } from '../2d/studies/wake';

/** A rig with a solution on it. */
export interface Stage extends Rig {
  state: State;
  /** The state that the study made to start from. */
  readonly initial: Float64Array;
  recording?: Recording;
}

/** A whole puff would take long to die away. */
const PUFF_KEPT = 0.2;

export type Build = (setup: Setup, purpose: Purpose, box?: Bounds) => Rig;

/** A study's grids, each made when it is first needed, and the passing of states between them. */
export class Stages {
  private readonly made = new Map<Purpose, Stage>();
  /** For a state that was carried from a checkpoint of another stage: that stage, and the state as it was stored. */
  private readonly origins = new WeakMap<State, [Purpose, State]>();

  /** @param onNew - Told of each grid but the transient's. */
  constructor(
    private readonly setup: Setup,
    private readonly build: Build,
    private readonly onNew: (stage: Stage, purpose: Purpose) => void,
  ) {}

  get(purpose: Purpose): Stage {
    const known = this.made.get(purpose);
    if (known) return known;
    const rig = this.build(
      this.setup,
      purpose,
      purpose === 'transient' ? this.get('run').flow.grid.bounds : undefined,
    );
    const puff = purpose === 'steady' ? undefined : puffBehind(this.setup);
    const state = rig.flow.createState((x, y) => [rig.undisturbed(y)[0], puff?.(x, y) ?? 0]);
    const stage = { ...rig, state, initial: state.u.data.slice() };
    this.made.set(purpose, stage);
    if (purpose === 'transient') return stage;
    rig.flow.storage.receive = (visitor) => this.receive(purpose, visitor);
    this.onNew(stage, purpose);
    return stage;
  }

  /** Whether a stage has a state other than the one that the study made. */
  isStarted(purpose: Purpose): boolean {
    const stage = this.made.get(purpose);
    return (
      stage !== undefined &&
      (stage.state.t !== 0 || packedValues(stage.state.u).some((value, k) => value !== stage.initial[k]))
    );
  }

  /** Starts a stage from a solution of nearly the same problem. A steady one keeps the stage's own puff, which tests its stability. */
  startFrom(purpose: Purpose, from: Stage, keepPuff = false): void {
    const stage = this.get(purpose);
    const { u } = stage.flow.adopt(from.state, from.flow);
    const calm = keepPuff && stage.flow.createState((_, y) => stage.undisturbed(y)).u.data;
    if (calm) calm.forEach((value, k) => (u.data[k] += PUFF_KEPT * (stage.initial[k] - value)));
    stage.state = { t: 0, u };
  }

  /** Gives a state to a stage, or to the other one if it belongs there. Returns the stage that it belongs to. */
  set(purpose: Purpose, state: State): Purpose {
    const fits = (which: Purpose): boolean => state?.u?.shape?.[0] === this.get(which).flow.stateShape[0];
    const own = fits(purpose) || !state?.u || !fits(otherThan(purpose)) ? purpose : otherThan(purpose);
    this.get(own).flow.meanVelocity(state);
    Object.assign(this.get(own), { state, recording: undefined });
    const origin = this.origins.get(state);
    return origin ? this.set(...origin) : own;
  }

  private receive(purpose: Purpose, visitor: Visitor): State | undefined {
    const { flow } = this.get(purpose);
    const other = this.get(otherThan(purpose)).flow;
    if (!visitor.fits(other.grid)) return visitor.isMarked ? undefined : this.migrate(purpose, visitor);
    const stored = visitor.open(other.storage);
    const carried = flow.adopt(stored, other);
    this.origins.set(carried, [otherThan(purpose), stored]);
    return carried;
  }

  /** An earlier release may have chosen another grid for the same problem. That one is graded, and finest at the bodies. */
  private migrate(purpose: Purpose, visitor: Visitor): State | undefined {
    const { who, nu, region, options } = this.setup;
    const grid = new Grid(...visitor.grid());
    const isFineAtBodies = grid.axes.every(({ nodes, widths }, axis) => {
      const [low, high] = region[axis];
      const near = widths.filter((width, i) => nodes[i] > low - width && nodes[i] < high + width);
      return near.length > 0 && near.every((width) => width < 3 * Math.min(...grid.spacing));
    });
    if (grid.axes[0].uniform || !isFineAtBodies) return undefined;
    const { flow } = this.get(purpose);
    const earlier = new SpectralNS2D(grid, {
      nu,
      penalties: this.setup.penalties(grid, 'run'),
      scalars: options.scalars,
      threads: 1,
    });
    const state = flow.adopt(visitor.open(earlier.storage), earlier);
    warn(
      'resampled',
      `${who}: the checkpoint is from an earlier release, on a grid of ${grid.shape.join(' x ')} nodes. It has been carried to this study's ` +
        `${flow.grid.shape.join(' x ')}. Call steady() or run() before you read forces from it.`,
    );
    return state;
  }
}

function otherThan(purpose: Purpose): Purpose {
  return purpose === 'steady' ? 'run' : 'steady';
}

/** A puff of cross-flow behind the bodies starts any shedding. */
function puffBehind({ region, size, speed, bodies }: Setup): ((x: number, y: number) => number) | undefined {
  const [px, py] = [region[0][1] + size, (region[1][0] + region[1][1]) / 2];
  return bodies.length > 0
    ? (x, y) => speed * Math.exp(-((x - px) ** 2 + (y - py) ** 2) / size ** 2)
    : undefined;
}
