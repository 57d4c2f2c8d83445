import { PenaltyRow } from '../../bodies/holders';
import { createPoint } from '../../support/vector';
import type { BaseSnapshot } from './snapshot';

/** `integral((chi / eta) |u - u_s|^2)`: the penalty's force, times the velocity relative to the solid. */
export function penaltyDissipation(snapshot: BaseSnapshot): number {
  const { grid, bodies } = snapshot.problem;
  const [velocity, force, row] = [snapshot.velocityValues(), createPoint(), new PenaltyRow(grid)];
  snapshot.place();
  let sum = 0;
  for (let r = 0; r < grid.rows; r++) {
    if (!bodies.meetsRow(snapshot.sourceOf(r))) continue;
    snapshot.row(r, row);
    for (let j = 0, node = r * row.length; j < row.length; j++, node++) {
      if (row.drag[j] === 0 && row.across[j] === 0) continue;
      const slipAt = (axis: number): number =>
        (row.drag[j] === 0 ? row.normalSpeed[j] * row.normal[axis][j] : row.push[axis][j] / row.drag[j]) -
        velocity[axis][node];
      row.forceAt(j, velocity, node, force);
      for (let axis = 0; axis < grid.dimension; axis++) sum += grid.volume(node) * force[axis] * slipAt(axis);
    }
  }
  return sum;
}
