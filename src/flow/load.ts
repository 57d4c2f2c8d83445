import type { Body } from '../bodies/body';
import { inertia } from '../bodies/inertia';
import type { Vector } from '../support/vector';
import { type Forcing, ForcingRow } from './forcing';

/** What the fluid does to a body, per unit density and unit depth. */
export interface Load {
  readonly force: [number, number];
  /** Anticlockwise. */
  readonly torque: number;
}

/** `integral(chi (u - u_s)) / eta + d/dt integral(u_s)`, over the nodes that the body owns, and its moment. */
export function measureLoad(
  forcing: Forcing,
  body: Body,
  t: number,
  u: Float64Array,
  v: Float64Array,
  about: Vector,
): Load {
  const { rowStart, nodes, xs, ys, grid } = body.coverage;
  const index = forcing.bodies.indexOf(body);
  const row = new ForcingRow(ys.length);
  const area = grid.spacing[0] * grid.spacing[1];
  let [forceX, forceY, torque] = inertia(body, t, about);
  for (let i = 0; i < xs.length; i++) {
    if (rowStart[i] < rowStart[i + 1]) forcing.penaltyRow(i, row);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = nodes[k] - i * ys.length;
      if (row.owner[j] !== index) continue;
      const fx = area * (row.drag[j] * u[nodes[k]] - row.pushX[j]);
      const fy = area * (row.drag[j] * v[nodes[k]] - row.pushY[j]);
      forceX += fx;
      forceY += fy;
      torque += (xs[i] - about[0]) * fy - (ys[j] - about[1]) * fx;
    }
  }
  return { force: [forceX, forceY], torque };
}
