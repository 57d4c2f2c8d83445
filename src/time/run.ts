import { finite, listOf, positive, refuse } from '../support/checks';
import type { State } from './equation';
import { type Observer, type Progress, Schedule, slack } from './schedule';
import type { StepControl } from './step-control';

export interface AdvanceOptions {
  /** The time to stop at. The last step is shortened to land on it. */
  to: number;
  /** The time step. Left out, each step is chosen from the rates that the equation reports. */
  dt?: number;
  /** A cap on the automatic step, which is chosen for stability and not for accuracy. */
  maxDt?: number;
  observers?: Observer | readonly Observer[];
}

export interface AsyncAdvanceOptions extends AdvanceOptions {
  /** Aborting it rejects the promise with the signal's reason, and leaves the state at a finished step. */
  signal?: AbortSignal;
}

export interface AdvanceResult {
  /** The number of steps taken. */
  readonly steps: number;
  /** Whether an observer ended the run. */
  readonly stopped: boolean;
}

/** One call to `advance`: which time to head for next, and whom to tell. */
export class Run implements Progress {
  readonly from: number;
  readonly to: number;
  steps = 0;
  dt = 0;
  private stopped = false;
  private readonly fixedDt?: number;
  private readonly maxDt: number;
  private readonly schedules: Schedule[];

  constructor(
    who: string,
    private readonly state: State,
    { to, dt, maxDt, observers = [] }: AdvanceOptions,
    private readonly control: StepControl,
  ) {
    this.from = state.t;
    this.to = finite(who, 'to', to);
    if (to < state.t - slack(to)) refuse(who, 'to', `no earlier than the state's time, ${state.t}`, to);
    if (dt !== undefined) this.fixedDt = positive(who, 'dt', dt);
    this.maxDt = maxDt === undefined ? Infinity : positive(who, 'maxDt', maxDt);
    if (dt !== undefined && dt > this.maxDt) refuse(who, 'dt', `at most maxDt, ${maxDt}, or left out`, dt);
    this.schedules = listOf(observers).map((observer) => new Schedule(who, observer, state.t));
  }

  readonly stop = (): void => {
    this.stopped = true;
  };

  get done(): boolean {
    return this.stopped || this.state.t >= this.to - slack(this.to);
  }

  get result(): AdvanceResult {
    return { steps: this.steps, stopped: this.stopped };
  }

  step(): void {
    const { schedules, state } = this;
    let stop = this.to;
    for (let k = 0; k < schedules.length; k++) {
      if (schedules[k].due < stop - slack(stop)) stop = schedules[k].due;
    }
    this.dt = this.control.move(state, this.fixedDt, this.maxDt, stop);
    this.steps++;
    for (let k = 0; k < schedules.length; k++) schedules[k].notify(state, this);
  }

  finish(): void {
    for (const { finish } of this.schedules) finish?.(this.state, this);
  }
}
