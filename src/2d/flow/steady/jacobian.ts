import type { Dynamics } from '../system/dynamics';
import { moveTo } from '../system/problem';

type Product = (change: Float64Array, out: Float64Array) => void;

/** Relative to the state: the step of a central difference, when free bodies make the slope more than quadratic. */
const SHORT_STEP = 1e-5;

/** The product of the steady slope's Jacobian at `state` with any change of that state. */
export function linearize(dynamics: Dynamics, t: number, state: Float64Array): Product {
  const { problem, momentum } = dynamics;
  const { modes, meanFlow, scalars, free } = problem;
  const base = { vorticity: state.slice(), mean: meanFlow.read(t, state) };
  if (!momentum.change || scalars.length + free.all.length > 0)
    return byDifferences(dynamics, t, base.vorticity);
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
function byDifferences(dynamics: Dynamics, t: number, base: Float64Array): Product {
  const { layout, free } = dynamics.problem;
  const [moved, behind, weights] = [base.slice(), base.slice(), layout.weights()];
  const sizeOf = (values: Float64Array): number => {
    let sum = 0;
    for (let k = 0; k < values.length; k++) sum += weights[k] * values[k] * values[k];
    return Math.sqrt(sum);
  };
  const size = sizeOf(base);
  return (change, out) => {
    const step = (free.all.length > 0 ? SHORT_STEP : 1) * (size / sizeOf(change) || 1);
    if (step === Infinity) return void out.fill(0);
    for (const sign of [-1, 1]) {
      for (let k = 0; k < base.length; k++) moved[k] = base[k] + sign * step * change[k];
      dynamics.slope(t, moved, sign < 0 ? behind : out, undefined, true);
    }
    for (let k = 0; k < base.length; k++) out[k] = (out[k] - behind[k]) / (2 * step);
  };
}
