import { divergence, solvePoisson } from '../../transforms/calculus';
import { spectrumOf, type Transform, valuesOf } from '../../transforms/transform';
import { formForce } from '../equations/momentum';
import type { Components } from '../../../flow/vector-field';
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
  const { modes, meanFlow, force, advection } = problem;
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
  // dU/dt = mean force - mean pressure gradient
  const acceleration = meanFlow.acceleration(t, shortestTime(problem, t));
  return {
    spectrum,
    gradient: [fx, fy].map((f, axis) => f[zero] + force.uniform[axis] - acceleration[axis]),
  };
}

/** A first guess at a time in which nothing changes much. The differences go shorter or longer from there. */
function shortestTime({ bodies, nu, modes }: Problem, t: number): number {
  const time = Math.min(1 / (bodies.rate + nu * modes.highestSquared), Math.abs(t) / 1024 || Infinity);
  return time < Infinity ? time : 1e-4;
}
