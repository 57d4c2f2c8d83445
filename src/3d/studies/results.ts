import { format, formatMean } from '../../analysis/run-record';
import type { Statistics } from '../../analysis/statistics';
import {
  type Measured,
  outcomeOf,
  type RunOutcome,
  type RunSummary,
  type SteadySummary,
} from '../../studies/results';
import type { Triple } from '../flow/results';

/** The forces along x, y and z, over `speed^2 area / 2`. */
export interface Coefficients {
  readonly cd: number;
  readonly cl: number;
  readonly cs: number;
  /** About x, y and z through the pivot, by the right-hand rule, over `speed^2 area length / 2`. */
  readonly moments: Triple;
}

/** The coefficients are sums over the bodies, and each body's moments are about its own pivot. */
export interface SteadyResult extends Coefficients {
  readonly bodies: readonly Coefficients[];
  toString(): string;
}

export interface UnsteadyCoefficients {
  readonly cd: Statistics;
  readonly cl: Statistics;
  readonly cs: Statistics;
  readonly moments: [Statistics, Statistics, Statistics];
  /** Of the forces. A `ForceRecorder` gives that of the torques. */
  readonly history: { readonly [Name in 't' | 'cd' | 'cl' | 'cs']: readonly number[] };
}

/** As in {@link SteadyResult}, the coefficients are sums over the bodies. */
export interface UnsteadyResult extends UnsteadyCoefficients, RunOutcome {
  readonly bodies: readonly UnsteadyCoefficients[];
}

function named<T>([cd, cl, cs, x, y, z]: readonly T[]): { cd: T; cl: T; cs: T; moments: [T, T, T] } {
  return { cd, cl, cs, moments: [x, y, z] };
}

export function steadyResult({ total, bodies }: SteadySummary): SteadyResult {
  const [cd, cl, cs] = total.map(format);
  return {
    ...named(total),
    bodies: bodies.map(named),
    toString: () => `steady: Cd ${cd}, Cl ${cl}, Cs ${cs}`,
  };
}

export function unsteadyResult(summary: RunSummary): UnsteadyResult {
  const { t, total, bodies, verdict } = summary;
  const over = ({ statistics, histories: [cd, cl, cs] }: Measured): UnsteadyCoefficients => ({
    ...named(statistics),
    history: { t: [...t], cd, cl, cs },
  });
  return {
    ...over(total),
    ...outcomeOf(summary, `mean Cs ${formatMean(total.statistics[2], verdict)}`),
    bodies: bodies.map(over),
  };
}
