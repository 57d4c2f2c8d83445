import { holdingGradient } from '../../../flow/fluid';
import type { Components } from '../../../support/field';
import { divergence, solvePoisson } from '../../transforms/calculus';
import { spectrumOf, type Transform, valuesOf } from '../../transforms/transform';
import { formForce } from '../equations/momentum';
import type { Problem } from '../system/problem';

export interface Pressure {
  /** The periodic part, with zero mean. */
  readonly spectrum: Float64Array;
  /** The uniform gradient that holds the mean flow, or the weight of the fluid in a closed vessel. */
  readonly gradient?: readonly number[];
}

/**
 * The pressure takes up the divergence of the momentum equation's f. With advection in its rotational form that
 * gives `p + |u|^2 / 2`, so the kinetic part is taken off again. The bodies must have been placed.
 */
export function solvePressure(
  problem: Problem,
  transform: Transform,
  t: number,
  state: Float64Array,
  velocity: Components,
): Pressure {
  const { modes, meanFlow, advection } = problem;
  const zero = modes.index(0, 0);
  const [fx, fy] = formForce(problem, velocity, valuesOf(transform, state)).map((values, axis) => {
    const spectrum = spectrumOf(transform, values);
    for (const scalar of problem.scalars) {
      const { buoyancy, reference } = scalar;
      if (buoyancy)
        scalar
          .view(state)
          .forEach((value, k) => (spectrum[k] += buoyancy[axis] * (k === zero ? value - reference : value)));
    }
    return spectrum;
  });
  const spectrum = solvePoisson(modes, divergence(modes, fx, fy)).map((value) => -value);
  if (advection) {
    const [u, v] = velocity;
    spectrumOf(
      transform,
      u.map((_, node) => (u[node] ** 2 + v[node] ** 2) / 2),
    ).forEach((kinetic, k) => (spectrum[k] -= kinetic));
    spectrum[zero] = spectrum[zero + 1] = 0;
  }
  if (!meanFlow.isHeld) return { spectrum, gradient: problem.buoyancy.hydrostatic(state) };
  return { spectrum, gradient: holdingGradient(problem, t, [fx[zero], fy[zero]]) };
}
