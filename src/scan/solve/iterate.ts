import type { Vector } from '../multigrid/level';
import { minres, type System } from './minres';

const { abs, max, min, sqrt } = Math;

/** A system whose answer is a power, the energy dissipated. That is stationary at the solution, so its error is of second order. */
export interface Problem extends System {
  /** The power changes by this times the change in `2 f.x - x.M x`. */
  readonly sign: number;
  /** Sets `residual = f - M x`, and returns the power that x gives. */
  measure(x: Vector, residual: Vector): number;
}

export interface Estimate {
  readonly iterations: number;
  readonly power: number;
  /** Relative, and on the safe side. */
  readonly error: number;
}

export interface Goal {
  readonly tolerance: number;
  /** Whether the field must meet it too. A field's error is the square root of the power's. */
  readonly ofField: boolean;
  readonly mostIterations: number;
}

/** The iterations over which the power must have settled. Creeping flow gains only at every other one. */
const WINDOW = 4;

/** The power's error over the residual's square. It is one over the least preconditioned eigenvalue, which has been seen as low as a sixth. */
const GAIN = 8;

/** What single precision allows. */
export const LEAST_ERROR = 1e-6;

/**
 * Solves for x, and yields after each iteration. The power is followed through MINRES's own numbers and then measured from x. If
 * rounding has parted the two, the solve starts again from there, for as long as that helps.
 */
export function* iterate(
  problem: Problem,
  x: Vector,
  work: readonly Vector[],
  goal: Goal,
): Generator<Estimate, Estimate> {
  const tolerance = max(goal.tolerance, LEAST_ERROR);
  let [iterations, power] = [0, problem.measure(x, work[0])];
  for (let lastStart = Infinity; ;) {
    const powers = [power];
    let [start, error] = [0, 0];
    for (const { gain, residual } of minres(problem, x, work)) {
      start ||= residual;
      const now = (power = powers[0] + problem.sign * gain);
      const recent = powers.slice(-WINDOW);
      powers.push(now);
      const unsettled = max(...recent.map((before) => abs(before / now - 1)));
      const fraction = residual / abs(now);
      // A residual this small ends the Krylov space: the rest would be rounding.
      error =
        fraction < LEAST_ERROR ** 2 ? 0 : max(unsettled, GAIN * fraction, goal.ofField ? sqrt(fraction) : 0);
      yield { iterations: ++iterations, power, error: min(error, 1) };
      if (!(error > tolerance) || residual < LEAST_ERROR ** 2 * start || iterations >= goal.mostIterations)
        break;
    }
    const followed = power;
    power = problem.measure(x, work[0]);
    problem.precondition(work[0], work[1]);
    const left = abs(problem.algebra.dot(work[0], work[1]) / power);
    error = max(error, abs(followed / power - 1), GAIN * left, LEAST_ERROR);
    if (error <= tolerance || !(start < lastStart / 2) || iterations >= goal.mostIterations)
      return { iterations, power, error };
    lastStart = start;
  }
}
