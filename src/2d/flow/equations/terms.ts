import type { Components } from '../../../support/field';

// The terms of the momentum equation that are formed at the nodes. Each adds itself to a force per unit mass.

/** `(omega v, -omega u)`, which is `-u . grad u` plus the gradient of `|u|^2 / 2`. That gradient joins the pressure. */
export function addAdvection(force: Components, velocity: Components, vorticity: Float64Array): void {
  for (let node = 0; node < vorticity.length; node++) {
    force[0][node] += vorticity[node] * velocity[1][node];
    force[1][node] -= vorticity[node] * velocity[0][node];
  }
}
