import { RunRecord, summarize } from '../analysis/run-record';
import type { State } from '../time/equation';
import { type Measured, type RunSummary, summarizeSteady } from './results';
import type { Apparatus, BaseSetup } from './setup';

/** The loads and the scalars of a run on one grid, over all the calls that it takes. */
export class Recording extends RunRecord {
  /** For each body, each coefficient against time. */
  private readonly histories: number[][][];
  private readonly drops: number[] = [];
  /** For each scalar: its mean and its spread against time. */
  private readonly scalars: number[][][];

  constructor(
    private readonly setup: BaseSetup,
    private readonly apparatus: Apparatus,
  ) {
    super(setup);
    this.histories = setup.bodies.map(() => setup.units.map(() => []));
    this.scalars = Object.keys(setup.options.scalars ?? {}).map(() => [[], []]);
  }

  /** @param end - The time that the run was heading for. */
  summary(state: State, end: number): RunSummary {
    const verdict = this.conclude(state, end);
    const { setup, drops } = this;
    const t = [...this.t];
    const measure = (histories: number[][]): Measured => ({
      statistics: histories.map((values) => summarize(t, values, verdict)),
      histories: histories.map((values) => [...values]),
    });
    return {
      verdict,
      t,
      strouhal: (verdict.frequency * setup.length) / setup.speed,
      total: measure(
        setup.units.map((_, k) => t.map((_, n) => this.histories.reduce((sum, body) => sum + body[k][n], 0))),
      ),
      bodies: this.histories.map(measure),
      pressureDrop: drops.length > 0 ? summarize(t, drops, verdict) : undefined,
    };
  }

  protected sample(state: State): void {
    const { setup, apparatus, histories, scalars } = this;
    const { bodies, pressureDrop } = summarizeSteady(setup, apparatus, state);
    bodies.forEach((coefficients, b) => coefficients.forEach((value, k) => histories[b][k].push(value)));
    if (pressureDrop !== undefined) this.drops.push(pressureDrop);
    apparatus
      .scalarMoments?.(state)
      .forEach((moments, s) => moments.forEach((value, k) => scalars[s][k].push(value)));
  }

  /** Each body's lift and drag, and any side force. An empty channel has only its pressure drop. */
  protected forces(): (readonly number[])[] {
    const { histories, setup } = this;
    return histories.length > 0
      ? histories.flatMap(([cd, cl, cs]) => (setup.dimension === 3 ? [cl, cd, cs] : [cl, cd]))
      : [this.drops];
  }

  protected carried(): number[][][] {
    return this.scalars;
  }
}
