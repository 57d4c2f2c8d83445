import { format, formatMean } from '../analysis/run-record';
import type { Statistics } from '../analysis/statistics';
import type { Verdict } from '../analysis/verdict';
import type { Vector } from '../support/vector';
import type { State } from '../time/equation';
import type { Apparatus, BaseSetup } from './setup';

// A load's coefficients are a list: the forces along each axis, and then the torques. Each dimension gives them their names.

export interface SteadySummary {
  /** Sums over the bodies. Each torque is about its own body's pivot. */
  readonly total: Vector;
  readonly bodies: readonly Vector[];
  readonly pressureDrop?: number;
}

/** Each coefficient of a load, over a run. */
export interface Measured {
  readonly statistics: readonly Statistics[];
  readonly histories: readonly (readonly number[])[];
}

export interface RunSummary {
  readonly verdict: Verdict;
  readonly t: readonly number[];
  readonly strouhal: number;
  readonly total: Measured;
  readonly bodies: readonly Measured[];
  readonly pressureDrop?: Statistics;
}

/** What the result of a run says in either dimension. */
export interface RunOutcome {
  /** The forces and any scalars repeat; they have settled; they had done neither by `to`; or an observer ended the run before that. */
  readonly outcome: 'periodic' | 'steady' | 'irregular' | 'stopped';
  /** The span of time that the statistics cover. It is a whole period if the forces repeat. */
  readonly from: number;
  readonly to: number;
  /** The frequency of the forces across the stream, times `length / speed`. It is 0 unless they repeat. */
  readonly strouhal: number;
  toString(): string;
}

export function summarizeSteady(
  { bodies: given, units }: BaseSetup,
  apparatus: Apparatus,
  state: State,
): SteadySummary {
  const { flow } = apparatus;
  const bodies = given.map((_, b) =>
    Array.from(flow.rigidLoad(state, flow.penalties[b]), (part, k) => part / units[k]),
  );
  return {
    total: units.map((_, k) => bodies.reduce((sum, body) => sum + body[k], 0)),
    bodies,
    pressureDrop: apparatus.pressureDrop?.(state),
  };
}

/** @param last - What its text says after the mean drag and lift. */
export function outcomeOf(
  {
    verdict,
    strouhal,
    total: {
      statistics: [cd, cl],
    },
  }: RunSummary,
  last: string,
): RunOutcome {
  const { outcome, from, to } = verdict;
  const text =
    `${outcome}: mean Cd ${formatMean(cd, verdict)}, mean Cl ${formatMean(cl, verdict)}, ${last}` +
    (outcome === 'periodic' ? `, Strouhal number ${format(strouhal)}` : '');
  return { outcome, from, to, strouhal, toString: () => text };
}
