import { RunRecord } from '../analysis/run-record';
import { type Bounds, Grid, type State } from '../index';
import { contains } from '../support/bounds';
import type { Field } from '../support/field';
import { ForceRecorder } from './force-recorder';
import { toCoefficients, unsteadyResult, type UnsteadyResult } from '../2d/studies/results';
import type { Rig, Setup } from '../2d/studies/setup';

/** The forces and the scalars of a run on one grid, over all the calls that it takes. */
export class Recording extends RunRecord {
  private readonly recorders: ForceRecorder[];
  private readonly drops: number[] = [];
  /** For each scalar: its mean over the watched box, and its spread about that. */
  private readonly scalars: Map<string, number[][]>;

  constructor(
    private readonly setup: Setup,
    private readonly rig: Rig,
  ) {
    super(setup);
    this.recorders = setup.bodies.map((_, k) => new ForceRecorder(rig.flow, rig.flow.penalties[k]));
    this.scalars = new Map(Object.keys(setup.options.scalars ?? {}).map((name) => [name, [[], []]]));
  }

  /** @param end - The time that the run was heading for. */
  result(state: State, end: number): UnsteadyResult {
    const verdict = this.conclude(state, end);
    return unsteadyResult(this.setup, [...this.t], this.histories(), verdict, this.drops);
  }

  protected sample(state: State): void {
    const { recorders, rig, drops } = this;
    for (const recorder of recorders) recorder.observe(state);
    if (rig.pressureDrop) drops.push(rig.pressureDrop(state));
    for (const [name, signals] of this.scalars)
      moments(rig.flow.grid, rig.flow.scalar(state, name), rig.watched).forEach((value, k) =>
        signals[k].push(value),
      );
  }

  /** Lift and drag in turn. An empty channel has only its pressure drop. */
  protected forces(): (readonly number[])[] {
    return this.recorders.length > 0 ? this.histories().flatMap(({ cl, cd }) => [cl, cd]) : [this.drops];
  }

  protected carried(): number[][][] {
    return [...this.scalars.values()];
  }

  private histories(): UnsteadyResult['history'][] {
    return this.recorders.map(({ history }) => toCoefficients(this.setup, history));
  }
}

/** The mean of a field over a box, and its root mean square about that. */
function moments(grid: Grid, { data }: Field, box: Bounds): number[] {
  const weights = grid.region((x, y) => contains(box, [x, y])).data;
  const total = weights.reduce((a, b) => a + b);
  const mean = data.reduce((sum, value, node) => sum + weights[node] * value, 0) / total;
  return [
    mean,
    Math.sqrt(data.reduce((sum, value, node) => sum + weights[node] * (value - mean) ** 2, 0) / total),
  ];
}
