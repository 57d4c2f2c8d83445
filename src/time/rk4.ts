import type { Equation, RightHandSide } from './equation';
import { DECAY_LIMIT, RK4_LIMIT } from './rk4-limit';
import type { Step, TimeScheme } from './scheme';
import { ROUNDING } from './stability';
import { Stepper } from './stepper';

const WEIGHTS = [1 / 6, 1 / 3, 1 / 3, 1 / 6];

/**
 * The classical Runge-Kutta method, of order 4: `u + dt (k1 + 2 k2 + 2 k3 + k4) / 6`.
 *
 * It is stable while `dt (nu k_max^2 + 1 / eta) <= 2.785` and `dt |u| k_max <= 2.828`, and for somewhat less
 * where both are near their limits.
 */
export class RK4Stepper extends Stepper {
  constructor(equation: Equation | RightHandSide) {
    super('RK4Stepper', equation, () => new RK4());
  }
}

export class RK4 implements TimeScheme {
  readonly limit = RK4_LIMIT;

  attempt(step: Step): boolean {
    const { t, dt, start, tendency: k1, next: stage } = step;
    const { 0: k2, 1: k3, 2: k4 } = step.spare;
    if (!step.euler(stage, start, 1 / 2, k1)) return false;
    step.evaluate(t + dt / 2, stage, k2);
    if (!step.euler(stage, start, 1 / 2, k2)) return false;
    step.evaluate(t + dt / 2, stage, k3);
    if (!step.euler(stage, start, 1, k3)) return false;
    step.evaluate(step.end, stage, k4);
    return step.finish(WEIGHTS);
  }

  /** `k3 - k2 = (dt / 2) J (k2 - k1)`, and an unstable mode soon dominates both sides. */
  stiffness({ dt, start, tendency, spare }: Step): number {
    const k1 = tendency.data;
    const k2 = spare[0].data;
    const k3 = spare[1].data;
    let first = 0;
    let second = 0;
    for (let i = 0; i < k1.length; i++) {
      const a = k2[i] - k1[i];
      const b = k3[i] - k2[i];
      first += a * a;
      second += b * b;
    }
    const guess = 2 * Math.sqrt(second / first);
    // Most steps are cleared without a look at the size of u.
    if (guess < DECAY_LIMIT) return guess;
    return dt * dt * first > ROUNDING * start.data.reduce((sum, value) => sum + value * value, 0) ? guess : 0;
  }
}
