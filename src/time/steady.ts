import { brief, callable, checkOptions, integer, positive } from '../support/checks';
import { checkFinite, copyField, createField } from '../support/field';
import { checkState, type Equation, type RightHandSide, type State, toEquation } from './equation';
import { Newton, type SteadyProgress } from './newton';

export interface SteadyOptions {
  /**
   * The error to reach, relative to the size of the solution. It is judged as the residual times the ratio of the
   * equation's fast and slow rates, which usually overstates it. Each scalar of a flow is measured against its own spread. Default 1e-6.
   */
  tolerance?: number;
  /** Give up after this many right-hand sides. Default 30000. */
  maxEvaluations?: number;
  /** Called after each Newton step, and every hundred right-hand sides within one. */
  onProgress?: (progress: SteadyProgress) => void;
}

/** No steady state was found. The state is as it was. */
export class ConvergenceError extends Error {
  override readonly name = 'ConvergenceError';

  constructor(
    message: string,
    readonly residual: number,
  ) {
    super(message);
  }
}

const WHO = 'solveSteady';

const MOST_ITERATIONS = 200;
const MOST_PRODUCTS_PER_STEP = 4000;

/**
 * Finds `u` with `du/dt = 0` at the state's time, starting from `state.u`, and leaves it there. A steady state
 * need not be a stable one.
 *
 * This is Newton's method with each step solved by IDR(s). It takes Jacobian products and a preconditioner from the equation,
 * or else uses differences and `1 / (|diagonal| + 0.2 / eta)`. When a step does not help, it falls back on implicit steps in time.
 */
export function solveSteady(
  equation: Equation | RightHandSide,
  state: State,
  options: SteadyOptions = {},
): SteadyProgress {
  const system = toEquation(WHO, equation);
  checkOptions(WHO, options, ['tolerance', 'maxEvaluations', 'onProgress']);
  checkState(WHO, state, system.stateShape);
  checkFinite(WHO, 'state.u', state.u);
  const tolerance = positive(WHO, 'tolerance', options.tolerance ?? 1e-6);
  const budget = integer(WHO, 'maxEvaluations', options.maxEvaluations ?? 30000, 1);
  const onProgress = callable(WHO, 'onProgress', options.onProgress ?? ((): void => {}));

  const { t } = state;
  const whole = createField(state.u.shape);
  copyField(whole, state.u);
  let done: SteadyProgress = { iterations: 0, evaluations: 0, residual: 0 };
  for (const part of system.steadyParts?.(t, whole) ?? [{ equation: system, u: whole }]) {
    const before = done;
    const inAll = ({ iterations, evaluations, residual }: SteadyProgress): SteadyProgress => ({
      iterations: before.iterations + iterations,
      evaluations: before.evaluations + evaluations,
      residual,
    });
    const newton = new Newton(part.equation, { t, u: part.u }, (progress) => {
      onProgress(inAll(progress));
      if (options.onProgress) part.resume?.();
    });
    iterate(newton, Math.max(tolerance, part.tolerance ?? 0), budget - before.evaluations, inAll);
    copyField(part.u, newton.u);
    done = inAll({
      ...newton.progress,
      residual: Math.max(part.tolerance ? 0 : newton.progress.residual, before.residual),
    });
  }
  system.constrain?.(t, whole);
  copyField(state.u, whole);
  return done;
}

function iterate(
  newton: Newton,
  tolerance: number,
  budget: number,
  inAll: (own: SteadyProgress) => SteadyProgress,
): void {
  while (!newton.hasConverged(tolerance)) {
    const { iterations, evaluations, residual } = newton.progress;
    if (evaluations >= budget || iterations >= MOST_ITERATIONS) {
      throw new ConvergenceError(
        `${WHO}: no steady state was found in ${inAll(newton.progress).evaluations} right-hand sides; the residual is ${brief(residual)}, and the ` +
          'state is unchanged. If one exists, march in time first for a better guess, or raise maxEvaluations or tolerance.',
        residual,
      );
    }
    newton.step(tolerance, Math.min(budget, evaluations + MOST_PRODUCTS_PER_STEP));
  }
}
