import { brief } from '../support/checks';
import type { Equation, RightHandSide } from './equation';
import { Polynomial } from './polynomial';
import type { AllRates } from './rates';
import { RK4 } from './rk4';
import { RK4_LIMIT, SAFETY } from './rk4-limit';
import type { StabilityLimit, Step, TimeScheme } from './scheme';
import { REAL_ROOTS } from './stabilized-roots';
import { Stepper } from './stepper';

const { max, min, sqrt } = Math;

/**
 * An explicit method of order 2 for equations whose step is set by a fast decay, such as `1 / eta`. With 6 to 16 stages,
 * chosen from the rates that the equation reports, it takes steps of up to about `90 eta`, and it is stable for
 * an oscillation of up to `2 / dt`. Where more stages would not pay, the step is one of RK4.
 *
 * Long stages lag behind a penalty whose target or mask moves, so for such a penalty the step stays near eta.
 */
export class StabilizedStepper extends Stepper {
  constructor(equation: Equation | RightHandSide) {
    super('StabilizedStepper', equation, () => new Stabilized());
  }
}

/** An automatic step changes the solution by at most this fraction of itself, unless RK4's would. */
const MOST_CHANGE = 0.03;

let known: Polynomial[] | undefined;

function polynomials(): Polynomial[] {
  return (known ??= REAL_ROOTS.map((roots) => new Polynomial(roots)));
}

/** The longest step that follows a moving penalty with more stages than RK4's. */
function followingStep({ movingPenalty }: AllRates): number {
  return movingPenalty < Infinity ? 1 / movingPenalty : Infinity;
}

/** The one with the fewest stages that can take a step. */
function polynomialFor(dt: number, rates: AllRates): Polynomial | undefined {
  const all = polynomials();
  for (let k = 0; k < all.length && dt <= followingStep(rates); k++)
    if (all[k].allows(dt, rates)) return all[k];
  return undefined;
}

/** The step that goes furthest for each right-hand side. */
function cheapestStep(rates: AllRates): number {
  const all = polynomials();
  let best = RK4_LIMIT.safeStep(rates);
  for (let k = 0, stages = 4; k < all.length; k++) {
    const dt = SAFETY * min(all[k].longestStep(rates), followingStep(rates));
    if (!(dt / all[k].stages > best / stages)) continue;
    best = dt;
    stages = all[k].stages;
  }
  return best;
}

export const STABILIZED_LIMIT: StabilityLimit = {
  allows: (dt, rates) => RK4_LIMIT.allows(dt, rates) || polynomialFor(dt, rates) !== undefined,
  safeStep: cheapestStep,
  automaticStep: cheapestStep,
  describe: (dt, rates) =>
    dt > followingStep(rates)
      ? `of RK4, which a moving solid needs: ${RK4_LIMIT.describe(dt, rates)}`
      : `for a decay rate of ${brief(rates.diffusion + rates.penalty)} and an advective rate of ${brief(rates.advection)}`,
};

class Stabilized implements TimeScheme {
  readonly limit = STABILIZED_LIMIT;
  private readonly rk4 = new RK4();

  attempt(step: Step): boolean {
    const { dt, rates } = step;
    // The stages may meet faster rates than the start did, and then need a wider region.
    for (;;) {
      const polynomial = RK4_LIMIT.allows(dt, rates)
        ? undefined
        : (polynomialFor(dt / 0.97, rates) ?? polynomialFor(dt, rates));
      const finite = polynomial ? this.take(step, polynomial) : this.rk4.attempt(step);
      if (!finite || (polynomial ?? RK4_LIMIT).allows(dt, rates) || !this.limit.allows(dt, rates))
        return finite;
    }
  }

  stiffness(step: Step): number {
    return this.rk4.stiffness(step);
  }

  /** A sudden start must die away in short steps, as a long one only damps it to 0.4. */
  shorten(step: Step, dt: number): number {
    const { t, start, tendency, spare, rates } = step;
    const least = min(RK4_LIMIT.safeStep(rates), dt);
    if (least === dt) return dt;
    const size = sumOfSquares(tendency.data);
    if (rates.movingPenalty === Infinity) {
      // The equation has not said whether its penalty moves. If it does, time alone changes the tendency by more than itself.
      step.evaluate(t + dt, start, spare[0]);
      step.euler(spare[0], spare[0], -1, tendency, 1);
      if (sumOfSquares(spare[0].data) > size) return least;
    }
    return size > 0 ? max(min(dt, MOST_CHANGE * sqrt(sumOfSquares(start.data) / size)), least) : dt;
  }

  /** Each real root is an Euler step, and the complex pair is two stages. */
  private take(step: Step, { roots, linear, quadratic }: Polynomial): boolean {
    const { t, dt, start, tendency, next } = step;
    const { 0: first, 1: second } = step.spare;
    let done = 0;
    for (let k = 0; k < roots.length; k++) {
      if (!step.euler(next, k === 0 ? start : next, -1 / roots[k], k === 0 ? tendency : first)) return false;
      done -= 1 / roots[k];
      step.evaluate(t + done * dt, next, first);
    }
    const half = linear / 2;
    if (!step.euler(next, next, half, first)) return false;
    step.evaluate(t + (done + half) * dt, next, second);
    return (
      step.euler(next, next, half - quadratic / half, first) &&
      step.euler(next, next, quadratic / half, second)
    );
  }
}

function sumOfSquares(values: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k] * values[k];
  return sum;
}
