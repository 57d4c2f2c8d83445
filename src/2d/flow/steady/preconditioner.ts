import ndarray from 'ndarray';
import type { Preconditioner } from '../../../time/equation';
import { MEAN_VELOCITY } from '../state/state';
import type { Problem } from '../system/problem';

const { hypot, max } = Math;

/** A stream is open if solids fill less than this share of the box. */
const OPEN = 0.02;

/**
 * An approximate inverse of `shift - J` for the steady solver: `1 / (nu k^2 + floor + shift + i U . k)` for each mode.
 *
 * That is the Oseen operator, with U the held mean flow and `floor = |U| / L + nu / L^2` for a box of size L. On a uniform grid, porous and
 * closed flows do better with the solver's own, whose floor is a share of `1 / eta`.
 */
export function preconditionerOf(
  problem: Problem,
  mean: Float64Array,
  layout = problem.layout,
): Preconditioner | undefined {
  const { grid, modes, meanFlow, advection, nu, bodies } = problem;
  const isFlow = layout.parts.includes(MEAN_VELOCITY);
  const speed = meanFlow.isHeld && (advection || !isFlow) ? hypot(mean[0], mean[1]) : 0;
  const side = max(...grid.axes.map(({ length }) => length));
  if (!modes.isGraded && (speed === 0 || bodies.solidShare() > OPEN)) return undefined;
  const floor = speed / side + nu / side ** 2;
  const decay = layout.stiffness().map((rate) => floor - rate);
  const turning = new Float64Array(layout.length);
  for (const part of layout.parts) {
    const own = layout.view(turning, part);
    if (part.isSpectrum && speed > 0)
      modes.forEach((at, kx, ky) => (own[at] = own[at + 1] = mean[0] * kx + mean[1] * ky));
  }
  const weights = layout.weights().map((weight, k) => weight * hypot(decay[k], turning[k]));
  if (isFlow && meanFlow.isHeld) weights.fill(0, meanFlow.offset, meanFlow.offset + 2);
  return {
    weights: ndarray(weights),
    apply({ data: residual }, { data: out }, shift) {
      for (let k = 0; k < out.length; k += 2) {
        const a = decay[k] + shift;
        const b = turning[k];
        const inverse = 1 / (a * a + b * b);
        const re = residual[k];
        const im = residual[k + 1];
        out[k] = (a * re + b * im) * inverse;
        out[k + 1] = (a * im - b * re) * inverse;
      }
    },
  };
}
