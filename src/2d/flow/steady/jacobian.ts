import { Dynamics } from '../system/dynamics';
import { moveTo } from '../system/problem';

export type Product = (change: Float64Array, out: Float64Array) => void;

/** Relative to the state: the step of a central difference, when free bodies make the slope more than quadratic. */
const SHORT_STEP = 1e-5;

/**
 * The product of a steady slope's Jacobian at `state` with any change of that state.
 *
 * @param weights - Of the norm. They say how long a step is.
 */
export function linearize(
  dynamics: Dynamics,
  t: number,
  state: Float64Array,
  slope: Product,
  weights: Float64Array,
): Product {
  const { problem, momentum } = dynamics;
  const { modes, meanFlow, free } = problem;
  const base = { vorticity: state.slice(), mean: meanFlow.read(t, state) };
  const isFlowAlone = state.length === meanFlow.offset + 2;
  if (!momentum.change || !isFlowAlone)
    return byDifferences(slope, base.vorticity, weights, free.all.length > 0 ? SHORT_STEP : 1);
  const [mean, meanForce] = [new Float64Array(2), new Float64Array(2)];
  return (change, out) => {
    moveTo(problem, t, base.vorticity);
    for (let axis = 0; axis < 2; axis++) mean[axis] = meanFlow.isHeld ? 0 : change[meanFlow.offset + axis];
    momentum.change?.(base, change, mean, out, meanForce);
    for (let axis = 0; axis < 2; axis++) out[meanFlow.offset + axis] = meanFlow.isHeld ? 0 : meanForce[axis];
    modes.symmetrize(out);
  };
}

/** Between fixed bodies the slope is quadratic in the state, so a central difference is exact at any step. A long one loses no digits. */
function byDifferences(slope: Product, base: Float64Array, weights: Float64Array, share: number): Product {
  const [moved, behind, size] = [base.slice(), base.slice(), normOf(base, weights)];
  return (change, out) => {
    const step = share * (size / normOf(change, weights) || 1);
    if (step === Infinity) return void out.fill(0);
    for (const sign of [-1, 1]) {
      for (let k = 0; k < base.length; k++) moved[k] = base[k] + sign * step * change[k];
      slope(moved, sign < 0 ? behind : out);
    }
    for (let k = 0; k < base.length; k++) out[k] = (out[k] - behind[k]) / (2 * step);
  };
}

export function normOf(values: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < weights.length; k++) sum += weights[k] * values[k] * values[k];
  return Math.sqrt(sum);
}
