import { PenaltyRow } from '../../bodies/holders';
import { addPenalty } from '../../2d/flow/equations/terms';
import { createComponents } from '../vector-field';
import type { Snapshot } from '../../2d/flow/measure/snapshot';

/** `integral((chi / eta) |u - u_s|^2)`: the penalty's force, times the velocity relative to the solid. */
export function penaltyDissipation(snapshot: Snapshot): number {
  const { grid, bodies } = snapshot.problem;
  const [x, y] = grid.axes;
  const [velocity, force, row] = [
    snapshot.velocityValues(),
    createComponents(grid.size),
    new PenaltyRow(y.count),
  ];
  snapshot.place();
  let sum = 0;
  for (let i = 0; i < x.count; i++) {
    bodies.row(i, row);
    addPenalty(force, velocity, row, i);
    for (let j = 0, node = i * y.count; j < y.count; j++, node++) {
      if (row.drag[j] === 0) continue;
      const slipX = row.pushX[j] / row.drag[j] - velocity[0][node];
      const slipY = row.pushY[j] / row.drag[j] - velocity[1][node];
      sum += x.widths[i] * y.widths[j] * (force[0][node] * slipX + force[1][node] * slipY);
    }
  }
  return sum;
}
