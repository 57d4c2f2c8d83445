import { checkOptions, nonNegative, refuse } from '../support/checks';
import type { Vector } from '../support/vector';
import type { State } from '../time/equation';

/** The load on one body against time. */
export interface ForceHistory {
  readonly t: number[];
  readonly fx: number[];
  readonly fy: number[];
  readonly torque: number[];
}

/** The same in 3D, where each torque has three components. */
export interface ForceHistory3D {
  readonly t: number[];
  readonly fx: number[];
  readonly fy: number[];
  readonly fz: number[];
  readonly torque: [number, number, number][];
}

/** What a recorder needs of a flow. */
interface Loaded<Body, Torque> {
  readonly grid: { readonly dimension: number };
  readonly penalties: readonly Body[];
  load(
    state: State,
    body: Body,
    options: { about?: Vector },
  ): { readonly force: Vector; readonly torque: Torque };
}

/** Records the load on a body, in 2D or 3D. Pass its `observe` to a stepper as an observer. */
export class ForceRecorder<Torque = number, Body = unknown> {
  readonly history: Torque extends number ? ForceHistory : ForceHistory3D;
  private readonly interval: number;
  private readonly about?: Vector;

  /** @param options - `interval` is the least time between records, by default 0. It never shortens a step. */
  constructor(
    private readonly flow: Loaded<Body, Torque>,
    private readonly body: Body,
    options: { interval?: number; about?: Vector } = {},
  ) {
    checkOptions('ForceRecorder', options, ['interval', 'about']);
    if (!flow?.penalties?.includes(body))
      refuse('ForceRecorder', 'the body', "one of the flow's penalties", body);
    this.interval = nonNegative('ForceRecorder', 'interval', options.interval ?? 0);
    this.about = options.about;
    this.history = {
      t: [],
      fx: [],
      fy: [],
      ...(flow.grid.dimension === 3 && { fz: [] }),
      torque: [],
    } as never;
  }

  readonly observe = (state: State): void => {
    const { t, fx, fy, fz, torque } = this.history as ForceHistory & { fz?: number[] };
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
    fz?.push(load.force[2]);
    (torque as Torque[]).push(load.torque);
  };
}
