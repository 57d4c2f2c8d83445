import { format } from '../../analysis/run-record';
import type { Statistics } from '../../analysis/statistics';
import {
  type Measured,
  outcomeOf,
  type RunOutcome,
  type RunSummary,
  type SteadySummary,
} from '../../studies/results';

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
export interface UnsteadyResult extends UnsteadyCoefficients, RunOutcome {
  readonly bodies: readonly UnsteadyCoefficients[];
  readonly pressureDrop?: Statistics;
}

const named = <T>([cd, cl, cm]: readonly T[]): Record<keyof Coefficients, T> => ({ cd, cl, cm });

export function steadyResult({ total, bodies, pressureDrop }: SteadySummary): SteadyResult {
  const [cd, cl, cm] = total.map(format);
  const drop = pressureDrop === undefined ? '' : `, pressure drop ${pressureDrop.toPrecision(4)}`;
  return {
    ...named(total),
    bodies: bodies.map(named),
    pressureDrop,
    toString: () => `steady: Cd ${cd}, Cl ${cl}, Cm ${cm}${drop}`,
  };
}

export function unsteadyResult(summary: RunSummary): UnsteadyResult {
  const { t, total, bodies, pressureDrop } = summary;
  const over = ({ statistics, histories }: Measured): UnsteadyCoefficients => ({
    ...named(statistics),
    history: { t: [...t], ...named(histories) },
  });
  return {
    ...over(total),
    ...outcomeOf(summary, `rms Cl ${format(total.statistics[1].rms)}`),
    bodies: bodies.map(over),
    pressureDrop,
  };
}
