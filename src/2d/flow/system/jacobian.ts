import { byDifferences, type Product } from '../../../flow/jacobian';
import type { Momentum } from '../equations/momentum';
import { moveTo, type Problem } from '../system/problem';

/**
 * The product of a steady tendency's Jacobian at `state` with any change of that state.
 *
 * @param weights - Of the norm. They say how long a step is.
 */
export function linearize(
  { problem, momentum }: { problem: Problem; momentum: Momentum },
  t: number,
  state: Float64Array,
  tendency: Product,
  weights: Float64Array,
): Product {
  const { modes, meanFlow, free } = problem;
  const { slots, isHeld } = meanFlow;
  if (!momentum.change || state.length > modes.length + 2)
    return byDifferences(tendency, state, weights, free.all.length === 0);
  const base = { vorticity: state.slice(), mean: meanFlow.read(t, state) };
  const mean = new Float64Array(2);
  return (change, out) => {
    moveTo(problem, t, base.vorticity);
    for (let axis = 0; axis < 2; axis++) mean[axis] = isHeld ? 0 : change[slots[axis]];
    momentum.change?.(base, change, mean, out);
    meanFlow.write(isHeld ? mean : momentum.meanForce, out);
    modes.symmetrize(out);
  };
}
