import type { Observe, State } from '../../index';
import { ForceRecorder } from './force-recorder';
import { judge, toCoefficients, type UnsteadyResult, unsteadyResult, type Verdict } from './results';
import type { Rig, Setup } from './setup';

/** Records, and looks at the record, for each time that the stream passes a body. */
const [RECORDS, LOOKS] = [12, 2];

/** The forces of a run on one grid, over all the calls that it takes. */
export class Recording {
  private readonly recorders: ForceRecorder[];
  private readonly drops: number[] = [];
  private verdict?: Verdict;

  constructor(
    private readonly setup: Setup,
    private readonly rig: Rig,
  ) {
    this.recorders = setup.bodies.map((_, k) => new ForceRecorder(rig.flow, rig.flow.penalties[k]));
  }

  /** An observer that records, and stops the run once the forces repeat or settle. */
  watch(tolerance: number): Observe {
    const { time, moves } = this.setup;
    const { t } = this.recorders[0].history;
    let [look, steps] = [-Infinity, 0];
    this.verdict = undefined;
    return (state, progress) => {
      // A motion may be faster than the stream. A new state's first steps are no part of the flow.
      const due = state.t - (t.at(-1) ?? -Infinity) >= time / RECORDS || (moves && steps++ % 8 === 0);
      if (
        !due ||
        state.t - progress.from < (t.length > 0 ? 0 : Math.min(time / 4, (progress.to - progress.from) / 8))
      )
        return;
      this.record(state);
      if (state.t < look) return;
      look = state.t + Math.max(time / LOOKS, (state.t - t[0]) / 40);
      this.verdict = judge(this.histories(), time, tolerance);
      if (this.verdict) progress.stop();
    };
  }

  /** @param end - The time that the run was heading for. */
  result(state: State, end: number): UnsteadyResult {
    this.record(state);
    const { t } = this.recorders[0].history;
    if (t.length < 4)
      throw new RangeError(
        `${this.setup.who}: the run ended at t = ${state.t}, too soon for any statistics. Let it run on, or step tunnel.flow yourself.`,
      );
    const outcome = state.t < end ? 'stopped' : 'irregular';
    const verdict = this.verdict ?? { outcome, from: t[0] + (state.t - t[0]) / 3, to: state.t, frequency: 0 };
    return unsteadyResult(this.setup, this.histories(), verdict, this.drops);
  }

  private record(state: State): void {
    const { recorders, rig, drops } = this;
    for (const recorder of recorders) recorder.observe(state);
    if (rig.pressureDrop && drops.length < recorders[0].history.t.length) drops.push(rig.pressureDrop(state));
  }

  private histories(): UnsteadyResult['history'][] {
    return this.recorders.map(({ history }) => toCoefficients(this.setup, history));
  }
}
