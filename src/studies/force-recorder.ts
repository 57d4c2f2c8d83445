import type { PenalizedOperator, SpectralNS2D, State, Vector } from '../index';
import { checkOptions, nonNegative, refuse } from '../support/checks';

/** The load on one body against time. */
export interface ForceHistory {
  readonly t: number[];
  readonly fx: number[];
  readonly fy: number[];
  readonly torque: number[];
}

/** Records the load on a body. Pass its `observe` to a stepper as an observer. */
export class ForceRecorder {
  readonly history: ForceHistory = { t: [], fx: [], fy: [], torque: [] };
  private readonly interval: number;
  private readonly about?: Vector;

  /** @param options - `interval` is the least time between records, by default 0. It never shortens a step. */
  constructor(
    private readonly flow: SpectralNS2D,
    private readonly body: PenalizedOperator,
    options: { interval?: number; about?: Vector } = {},
  ) {
    checkOptions('ForceRecorder', options, ['interval', 'about']);
    if (!flow?.penalties?.includes(body))
      refuse('ForceRecorder', 'the body', "one of the flow's penalties", body);
    this.interval = nonNegative('ForceRecorder', 'interval', options.interval ?? 0);
    this.about = options.about;
  }

  readonly observe = (state: State): void => {
    const { t, fx, fy, torque } = this.history;
    const elapsed = state.t - (t.at(-1) ?? -Infinity);
    if (elapsed < 0)
      refuse(
        'ForceRecorder',
        'the time',
        `after the last record, ${t.at(-1)}; use a new recorder for a new run`,
        state.t,
      );
    if (elapsed === 0 || elapsed < this.interval) return;
    const load = this.flow.load(state, this.body, { about: this.about });
    t.push(state.t);
    fx.push(load.force[0]);
    fy.push(load.force[1]);
    torque.push(load.torque);
  };
}
