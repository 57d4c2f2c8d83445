import ndarray from 'ndarray';
import { checkField, packedValues, sizeOf } from '../support/field';
import type { Equation, Preconditioner } from './equation';

/** The fraction of the penalty rate in the preconditioner: between the fluid's 0 and the solid's 1. */
const PENALTY_FRACTION = 0.2;

/** How much larger than its residual an error is taken to be, if no diagonal tells the slowest rate. */
const UNKNOWN_GAIN = 1e5;

/**
 * `1 / (|diagonal| + floor)`, for an equation that brings no preconditioner.
 *
 * @param measureRate - Finds the equation's fastest rate, if nothing else sets the floor.
 * @returns Also the floor, and by how much an error in the slowest mode exceeds its residual.
 */
export function diagonalPreconditioner(
  equation: Equation,
  shape: readonly number[],
  penalty: number,
  measureRate: () => number,
): Preconditioner & { floor: number; gain: number } {
  const { diagonal } = equation;
  if (diagonal) checkField('solveSteady', 'the diagonal', diagonal, shape);
  const decay = diagonal ? packedValues(diagonal).map(Math.abs) : new Float64Array(sizeOf(shape));
  const least = decay.reduce((found, rate) => (rate > 0 && (found === 0 || rate < found) ? rate : found), 0);
  const floor = PENALTY_FRACTION * penalty || least || measureRate() || 1;
  const inverse = decay.map((rate) => 1 / (rate + floor));
  // With these weights the preconditioned operator is symmetric wherever the equation's own is.
  const own = equation.normWeights?.();
  return {
    floor,
    gain: least > 0 ? floor / least : UNKNOWN_GAIN,
    weights: ndarray(
      inverse.map((value, k) => (own?.[k] ?? 1) / value),
      [...shape],
    ),
    apply({ data: residual }, { data: out }) {
      for (let k = 0; k < out.length; k++) out[k] = inverse[k] * residual[k];
    },
  };
}
