import { format, summarize, formatMean } from '../../analysis/run-record';
import { type Statistics } from '../../analysis/statistics';
import { type Verdict } from '../../analysis/verdict';
import type { Load } from '../../index';
import type { ForceHistory } from '../../studies/force-recorder';
import type { Setup } from './setup';

/** Forces over `speed^2 length / 2`, and the anticlockwise torque about the pivot over `speed^2 length^2 / 2`. */
export interface Coefficients {
  readonly cd: number;
  readonly cl: number;
  readonly cm: number;
}

/** `cd` and `cl` are sums over the bodies, and `cm` is the sum of their moments, each about its own pivot. */
export interface SteadyResult extends Coefficients {
  readonly bodies: readonly Coefficients[];
  /** In a channel: from the inlet to the outlet, per unit density. */
  readonly pressureDrop?: number;
  toString(): string;
}

export interface UnsteadyCoefficients {
  readonly cd: Statistics;
  readonly cl: Statistics;
  readonly cm: Statistics;
  /** All that was recorded on the fine grid. */
  readonly history: { readonly [Name in keyof Coefficients | 't']: readonly number[] };
}

/** As in {@link SteadyResult}, the coefficients are sums over the bodies. */
export interface UnsteadyResult extends UnsteadyCoefficients {
  /** The forces and the scalars repeat; they have settled; they had done neither by `to`; or an observer ended the run before that. */
  readonly outcome: 'periodic' | 'steady' | 'irregular' | 'stopped';
  /** The span of time that the statistics cover. It is a whole period if the forces repeat. */
  readonly from: number;
  readonly to: number;
  /** The frequency of the lift, times `length / speed`. It is 0 unless the forces repeat. */
  readonly strouhal: number;
  readonly bodies: readonly UnsteadyCoefficients[];
  readonly pressureDrop?: Statistics;
  toString(): string;
}

const NAMES = ['cd', 'cl', 'cm'] as const;

export function steadyResult(
  { speed, length }: Setup,
  loads: readonly Load[],
  pressureDrop?: number,
): SteadyResult {
  const unit = (speed * speed * length) / 2;
  const bodies = loads.map(({ force, torque }) => ({
    cd: force[0] / unit,
    cl: force[1] / unit,
    cm: torque / (unit * length),
  }));
  const [cd, cl, cm] = NAMES.map((name) => bodies.reduce((sum, body) => sum + body[name], 0));
  const drop = pressureDrop === undefined ? '' : `, pressure drop ${pressureDrop.toPrecision(4)}`;
  return {
    cd,
    cl,
    cm,
    bodies,
    pressureDrop,
    toString: () => `steady: Cd ${format(cd)}, Cl ${format(cl)}, Cm ${format(cm)}${drop}`,
  };
}

type History = UnsteadyCoefficients['history'];

export function toCoefficients({ speed, length }: Setup, { t, fx, fy, torque }: ForceHistory): History {
  const unit = (speed * speed * length) / 2;
  return {
    t: [...t],
    cd: fx.map((f) => f / unit),
    cl: fy.map((f) => f / unit),
    cm: torque.map((f) => f / (unit * length)),
  };
}

export function unsteadyResult(
  setup: Setup,
  t: readonly number[],
  histories: readonly History[],
  verdict: Verdict,
  drops: readonly number[],
): UnsteadyResult {
  const { outcome, from, to } = verdict;
  const measure = (values: readonly number[]): Statistics => summarize(t, values, verdict);
  const measureAll = (history: History): UnsteadyCoefficients => ({
    cd: measure(history.cd),
    cl: measure(history.cl),
    cm: measure(history.cm),
    history,
  });
  const [cd, cl, cm] = NAMES.map((name) =>
    t.map((_, k) => histories.reduce((sum, history) => sum + history[name][k], 0)),
  );
  const total = measureAll({ t, cd, cl, cm });
  const strouhal = (verdict.frequency * setup.length) / setup.speed;
  const text =
    `${outcome}: mean Cd ${formatMean(total.cd, verdict)}, mean Cl ${formatMean(total.cl, verdict)}, rms Cl ${format(total.cl.rms)}` +
    (outcome === 'periodic' ? `, Strouhal number ${format(strouhal)}` : '');
  const pressureDrop = drops.length > 0 ? measure(drops) : undefined;
  return {
    ...total,
    outcome,
    from,
    to,
    strouhal,
    bodies: histories.map(measureAll),
    pressureDrop,
    toString: () => text,
  };
}
