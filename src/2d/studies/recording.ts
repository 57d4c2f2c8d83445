import { judge, type Verdict } from '../../analysis/verdict';
import { type Bounds, Grid, type Observe, type State } from '../../index';
import type { Field } from '../../support/field';
import { contains } from '../geometry/shape';
import { ForceRecorder } from './force-recorder';
import { toCoefficients, type UnsteadyResult, unsteadyResult } from './results';
import { type Rig, Setup } from './setup';

/** Records, and looks at the record, for each time that the stream passes a body. */
const [RECORDS, LOOKS] = [12, 2];

/** The forces and the scalars of a run on one grid, over all the calls that it takes. */
export class Recording {
  private readonly t: number[] = [];
  private readonly recorders: ForceRecorder[];
  private readonly drops: number[] = [];
  /** For each scalar: its mean over the watched box, and its spread about that. */
  private readonly scalars: Map<string, number[][]>;
  private verdict?: Verdict;

  constructor(
    private readonly setup: Setup,
    private readonly rig: Rig,
  ) {
    this.recorders = setup.bodies.map((_, k) => new ForceRecorder(rig.flow, rig.flow.penalties[k]));
    this.scalars = new Map(Object.keys(setup.options.scalars ?? {}).map((name) => [name, [[], []]]));
  }

  /** Undefined until the record repeats or settles. */
  get outcome(): Verdict['outcome'] | undefined {
    return this.verdict?.outcome;
  }

  /** An observer that records, and stops the run once the forces and the scalars repeat or settle. */
  watch(tolerance: number): Observe {
    const { time, moves } = this.setup;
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
      this.verdict = judge(t, this.forces(), [...this.scalars.values()], time, tolerance);
      if (this.verdict) progress.stop();
    };
  }

  /** @param end - The time that the run was heading for. */
  result(state: State, end: number): UnsteadyResult {
    this.record(state);
    const { t } = this;
    if (t.length < 4)
      throw new RangeError(
        `${this.setup.who}: the run ended at t = ${state.t}, too soon for any statistics. Let it run on, or step tunnel.flow yourself.`,
      );
    const outcome = state.t < end ? 'stopped' : 'irregular';
    const verdict = this.verdict ?? { outcome, from: t[0] + (state.t - t[0]) / 3, to: state.t, frequency: 0 };
    return unsteadyResult(this.setup, [...t], this.histories(), verdict, this.drops);
  }

  private record(state: State): void {
    const { t, recorders, rig, drops } = this;
    for (const recorder of recorders) recorder.observe(state);
    if (state.t === t.at(-1)) return;
    t.push(state.t);
    if (rig.pressureDrop) drops.push(rig.pressureDrop(state));
    for (const [name, signals] of this.scalars)
      moments(rig.flow.grid, rig.flow.scalar(state, name), rig.watched).forEach((value, k) =>
        signals[k].push(value),
      );
  }

  /** Lift and drag in turn. An empty channel has only its pressure drop. */
  private forces(): (readonly number[])[] {
    return this.recorders.length > 0 ? this.histories().flatMap(({ cl, cd }) => [cl, cd]) : [this.drops];
  }

  private histories(): UnsteadyResult['history'][] {
    return this.recorders.map(({ history }) => toCoefficients(this.setup, history));
  }
}

/** The mean of a field over a box, and its root mean square about that. */
function moments(grid: Grid, { data }: Field, box: Bounds): number[] {
  const weights = grid.region((x, y) => contains(box, x, y)).data;
  const total = weights.reduce((a, b) => a + b);
  const mean = data.reduce((sum, value, node) => sum + weights[node] * value, 0) / total;
  return [
    mean,
    Math.sqrt(data.reduce((sum, value, node) => sum + weights[node] * (value - mean) ** 2, 0) / total),
  ];
}
