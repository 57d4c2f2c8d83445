import type { PenaltyRow } from '../bodies/holders';
import type { Components } from './vector-field';

// The terms of the momentum equation that are formed at the nodes. Each adds itself to a force per unit mass.

/** `(omega v, -omega u)`, which is `-u . grad u` plus the gradient of `|u|^2 / 2`. That gradient joins the pressure. */
export function addAdvection(force: Components, velocity: Components, vorticity: Float64Array): void {
  for (let node = 0; node < vorticity.length; node++) {
    force[0][node] += vorticity[node] * velocity[1][node];
    force[1][node] -= vorticity[node] * velocity[0][node];
  }
}

/** `-(chi / eta) (u - u_s)`, along the row of x index i. */
export function addPenalty(force: Components, velocity: Components, row: PenaltyRow, i: number): void {
  for (let j = 0, node = i * row.length; j < row.length; j++, node++) {
    force[0][node] += row.pushX[j] - row.drag[j] * velocity[0][node];
    force[1][node] += row.pushY[j] - row.drag[j] * velocity[1][node];
  }
}

/** A force that is given at each node. */
export function addField(force: Components, field: Components): void {
  for (let node = 0; node < field[0].length; node++) {
    force[0][node] += field[0][node];
    force[1][node] += field[1][node];
  }
}
