/** A linear map of states, or a tendency. */
export type Product = (change: Float64Array, out: Float64Array) => void;

/** Relative to the state: the step of a central difference, when the tendency is more than quadratic. */
const SHORT_STEP = 1e-5;

/**
 * The product of a tendency's Jacobian with any change, by central differences. Between fixed bodies the tendency is quadratic in the
 * state, so a difference is exact at any step, and a long one loses no digits.
 *
 * @param weights - Of the norm. They say how long a step is.
 */
export function byDifferences(
  tendency: Product,
  state: Float64Array,
  weights: Float64Array,
  isQuadratic: boolean,
): Product {
  const [base, moved, behind, size] = [state.slice(), state.slice(), state.slice(), normOf(state, weights)];
  return (change, out) => {
    const step = (isQuadratic ? 1 : SHORT_STEP) * (size / normOf(change, weights) || 1);
    if (step === Infinity) return void out.fill(0);
    for (const sign of [-1, 1]) {
      for (let k = 0; k < base.length; k++) moved[k] = base[k] + sign * step * change[k];
      tendency(moved, sign < 0 ? behind : out);
    }
    for (let k = 0; k < base.length; k++) out[k] = (out[k] - behind[k]) / (2 * step);
  };
}

export function normOf(values: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < weights.length; k++) sum += weights[k] * values[k] * values[k];
  return Math.sqrt(sum);
}
