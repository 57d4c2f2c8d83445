import { brief, roundDown } from '../support/checks';
import { createField, type Field } from '../support/field';
import type { Equation } from './equation';
import { type AllRates, createRates } from './rates';
import { DECAY_LIMIT, stepWithin } from './rk4-limit';
import type { StabilityLimit } from './scheme';

const { hypot, sin, sqrt } = Math;

/** Stages whose squared difference is below this fraction of the solution's differ by rounding alone. */
export const ROUNDING = 1e-26;

/** A time step was too large, or a run left the finite numbers. The state is as it was before that step. */
export class StabilityError extends Error {
  override readonly name = 'StabilityError';

  /** @param stableDt - A step that would have been stable, if a smaller one would help. */
  constructor(
    message: string,
    readonly stableDt?: number,
  ) {
    super(message);
  }
}

export function pastLimit(
  who: string,
  t: number,
  dt: number,
  limit: StabilityLimit,
  rates: AllRates,
): StabilityError {
  const stable = roundDown(limit.safeStep(rates));
  return new StabilityError(
    `${who}: at t = ${t}, dt = ${dt} is past the stability limit ${limit.describe(dt, rates)}. ` +
      `Use dt = ${stable} or less, or leave dt out to have it chosen.`,
    stable,
  );
}

export function pastMeasuredLimit(who: string, t: number, dt: number, rate: number): StabilityError {
  const stable = roundDown(stepWithin(rate, 0));
  return new StabilityError(
    `${who}: at t = ${t}, dt = ${dt} is past the stability limit dt * rate <= ${DECAY_LIMIT}, ` +
      `where the equation's fastest rate measures ${brief(rate)}. Use dt = ${stable} or less.`,
    stable,
  );
}

export function notFinite(who: string, t: number, dt: number): StabilityError {
  return new StabilityError(
    `${who}: the step from t = ${t} gave NaN or infinity, although no stability limit was seen to be passed. ` +
      'Check that the right-hand side writes a finite value to every element of dudt' +
      (dt < Infinity ? `; if it does, the solution is blowing up, so try dt = ${roundDown(dt / 10)}.` : '.'),
  );
}

/**
 * The spectral radius of the Jacobian at `u`, less the diagonal if one is given, by power iteration on finite
 * differences. This is for equations that report no rates, once a step has gone wrong or looks about to.
 */
export function measureRate(equation: Equation, t: number, u: Field, diagonal?: Float64Array): number {
  const [base, probe, tendency] = [0, 1, 2].map(() => createField(u.shape));
  const norm = (values: Float64Array): number => values.reduce((sum, value) => hypot(sum, value), 0);
  const rates = createRates();
  equation.rhs(t, u, base, rates);

  // Any fixed direction with a fraction of every mode will do.
  const direction = u.data.map((_, i) => sin(1 + i * i));
  const delta = 1e-7 * (norm(u.data) || 1);
  let [size, previous] = [norm(direction), 0];
  for (let iteration = 0; iteration < 40 && size > 0; iteration++) {
    for (let i = 0; i < direction.length; i++) probe.data[i] = u.data[i] + (delta * direction[i]) / size;
    equation.rhs(t, probe, tendency, rates);
    for (let i = 0; i < direction.length; i++) {
      direction[i] = (tendency.data[i] - base.data[i]) / delta - ((diagonal?.[i] ?? 0) * direction[i]) / size;
    }
    [size, previous] = [norm(direction), size];
  }
  // An oscillator's growth alternates between two values.
  return sqrt(size * previous);
}
