import type { PenaltyRow } from '../../../bodies/holders';
import type { Components } from '../../../flow/vector-field';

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
  // A thin part has a further drag on the velocity along its normal n alone.
  const { across } = row;
  for (let j = 0, node = i * row.length; row.hasThinParts && j < row.length; j++, node++) {
    const nx = across[4 * j + 1];
    const ny = across[4 * j + 2];
    const push = row.normalDrag(j) * (across[4 * j + 3] - nx * velocity[0][node] - ny * velocity[1][node]);
    force[0][node] += push * nx;
    force[1][node] += push * ny;
  }
}

/** A force that is given at each node. */
export function addField(force: Components, field: Components): void {
  for (let node = 0; node < field[0].length; node++) {
    force[0][node] += field[0][node];
    force[1][node] += field[1][node];
  }
}
