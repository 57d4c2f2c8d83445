import type { Flow } from '../flow/flow';
import { originOf } from '../flow/origin';
import { packedValues } from '../support/field';
import type { State } from '../time/equation';
import { studyStorage } from './checkpoints';
import type { BaseSetup, Purpose } from './setup';
import { createStage, type Stage, streamOn } from './stage';

/** The purposes whose grids a user sees. */
export type Shown = 'steady' | 'run';

/** A whole puff would take long to die away. */
const PUFF_KEPT = 0.2;

/** A study's grids, each made when it is first needed, and the passing of states between them. */
export class Stages<F extends Flow> {
  private readonly made = new Map<Purpose, Stage<F>>();
  /** The stage that holds a state which the user has set, until a solve or a run has taken it up. */
  private given?: Shown;

  /** @param onNew - Told of each grid that a user sees. */
  constructor(
    private readonly setup: BaseSetup<F>,
    private readonly onNew: (stage: Stage<F>, purpose: Shown) => void,
  ) {}

  get(purpose: Shown | 'transient'): Stage<F> {
    const known = this.made.get(purpose);
    if (known) return known;
    const stage = createStage(
      this.setup,
      purpose,
      purpose === 'transient' ? this.get('run').flow.grid.bounds : undefined,
    );
    this.made.set(purpose, stage);
    if (purpose === 'transient') return stage;
    stage.flow.storage.study = studyStorage(
      this.setup,
      stage.flow,
      purpose,
      () => this.get(otherThan(purpose)).flow,
    );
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

  /** Starts a stage from a solution of nearly the same problem. A steady one needs some of the stage's own puff, or it might never shed. */
  startFrom(
    purpose: Shown | 'transient',
    from: { flow: F; state: State },
    { t = 0, keepPuff = false } = {},
  ): void {
    const stage = this.get(purpose);
    const { u } = stage.flow.adopt(from.state, from.flow);
    const calm = keepPuff && streamOn(this.setup, stage, false).u.data;
    if (calm) calm.forEach((value, k) => (u.data[k] += PUFF_KEPT * (stage.initial[k] - value)));
    Object.assign(stage, { state: { t, u }, recording: undefined });
  }

  /** Gives a state to a stage, or to the other one if it belongs there. Returns the stage that it belongs to. */
  set(purpose: Shown, given: State): Shown {
    const origin = originOf<F>(given);
    const state =
      origin &&
      [...this.made.values()].some(({ flow }) => flow === origin.flow) &&
      origin.flow !== this.get(purpose).flow
        ? origin.state
        : given;
    const fits = (which: Shown): boolean =>
      state === given
        ? state?.u?.shape?.[0] === this.get(which).flow.stateShape[0]
        : this.get(which).flow === origin?.flow;
    const own = fits(purpose) || !state?.u || !fits(otherThan(purpose)) ? purpose : otherThan(purpose);
    this.get(own).flow.meanVelocity(state);
    Object.assign(this.get(own), { state, recording: undefined });
    this.given = own;
    return own;
  }

  /** A stage that is about to be solved or run, with the state that the user last set, whichever stage that was given to. */
  takeUp(purpose: Shown): Stage<F> {
    const { given } = this;
    this.given = undefined;
    if (given && given !== purpose) {
      const { state, flow } = this.get(given);
      this.startFrom(purpose, originOf<F>(state) ?? { flow, state }, {
        t: state.t,
        keepPuff: purpose === 'run' && state.t === 0,
      });
    }
    return this.get(purpose);
  }
}

function otherThan(purpose: Shown): Shown {
  return purpose === 'steady' ? 'run' : 'steady';
}
