import { brief } from '../support/checks';
import type { State } from '../time/equation';
import type { Observe } from '../time/schedule';
import { type Statistics, statistics } from './statistics';
import { cycles, judge, type Verdict } from './verdict';

/** Records, and looks at the record, for each time that the stream passes a body. */
const [RECORDS, LOOKS] = [12, 2];

/** What a record needs to know of its study. */
export interface Pace {
  readonly who: string;
  /** In which the stream passes a body. */
  readonly time: number;
  readonly moves: boolean;
}

/** The record of a run on one grid, over all the calls that it takes. It says when the run may stop. */
export abstract class RunRecord {
  protected readonly t: number[] = [];
  private verdict?: Verdict;

  constructor(private readonly pace: Pace) {}

  /** Adds a value to each signal. */
  protected abstract sample(state: State): void;
  /** As `judge` takes them. */
  protected abstract forces(): (readonly number[])[];
  protected abstract carried(): number[][][];

  /** Undefined until the record repeats or settles. */
  get outcome(): Verdict['outcome'] | undefined {
    return this.verdict?.outcome;
  }

  /** An observer that records, and stops the run once the forces and the scalars repeat or settle. */
  watch(tolerance: number): Observe {
    const { time, moves } = this.pace;
    const { t } = this;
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
      this.verdict = judge(t, this.forces(), this.carried(), time, tolerance);
      if (this.verdict) progress.stop();
    };
  }

  /** @param end - The time that the run was heading for. */
  protected conclude(state: State, end: number): Verdict {
    this.record(state);
    const { t } = this;
    if (t.length < 4)
      throw new RangeError(
        `${this.pace.who}: the run ended at t = ${state.t}, too soon for any statistics. Let it run on, or step tunnel.flow yourself.`,
      );
    const outcome = state.t < end ? 'stopped' : 'irregular';
    return this.verdict ?? { outcome, from: t[0] + (state.t - t[0]) / 3, to: state.t, frequency: 0 };
  }

  private record(state: State): void {
    if (state.t === this.t.at(-1)) return;
    this.t.push(state.t);
    this.sample(state);
  }
}

/** The statistics of one signal of a run, over the span that its verdict names. */
export function summarize(t: readonly number[], values: readonly number[], verdict: Verdict): Statistics {
  const { outcome, from, to } = verdict;
  if (outcome !== 'periodic' && outcome !== 'steady') return statistics(t, values, { from, to });
  // What is left of the transient takes a few more cycles to go.
  const [last, before] = cycles(t, values, verdict);
  return { ...last, uncertainty: (outcome === 'steady' ? 20 : 3) * Math.abs(last.mean - before.mean) };
}

/** A coefficient as a result prints it. */
export function format(value: number): string {
  return Math.abs(value) < 5e-6 ? '0' : Math.abs(value) < 0.1 ? value.toFixed(5) : value.toPrecision(4);
}

/** A mean, with its uncertainty if the run neither repeats nor settles. */
export function formatMean({ mean, uncertainty }: Statistics, { outcome }: Verdict): string {
  return format(mean) + (outcome === 'periodic' || outcome === 'steady' ? '' : ` +- ${brief(uncertainty)}`);
}
