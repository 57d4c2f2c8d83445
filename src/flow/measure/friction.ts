import { Cluster } from '../../bodies/surface/cluster';
import { PenaltyRow } from '../../bodies/holders';
import { accelerationOf } from '../../bodies/inertia';
import { Placement } from '../../bodies/placement';
import { inverseCurl } from '../../2d/transforms/calculus';
import { valuesOf } from '../../2d/transforms/transform';
import { addPenalty } from '../../2d/flow/equations/terms';
import { type Components, createComponents } from '../vector-field';
import { Snapshot } from '../../2d/flow/measure/snapshot';

/** The stress inside a cluster of solids, at the nodes. Each part is already multiplied by the share of the cell that is solid. */
export interface SolidStress {
  /** By rows. Its pressure is the periodic part alone. */
  readonly tensor: readonly Components[];
  /** By the momentum equation, `P + Du/Dt + mean pressure gradient - force - buoyancy`, with `P = chi (u - u_s) / eta`. */
  readonly divergence: Components;
}

export function stressIn(snapshot: Snapshot, cluster: Cluster, pressure: Float64Array): SolidStress {
  const { nu, force, scalars } = snapshot.problem;
  const { fraction, firmness } = cluster;
  const { gradient = [0, 0] } = snapshot.pressure();
  const [ux, uy, vx] = snapshot.velocityGradient().map((quantity) => snapshot.values(quantity));
  const penalty = penaltyOn(snapshot, cluster.members);
  const acceleration = accelerationIn(snapshot, cluster, [ux, uy, vx]);
  const buoyancyAt = (axis: number, node: number): number =>
    scalars.reduce(
      (sum, scalar) =>
        scalar.buoyancy
          ? sum + scalar.buoyancy[axis] * (snapshot.scalar(scalar)[node] - scalar.reference)
          : sum,
      0,
    );
  const inSolid = (value: (node: number) => number): Float64Array =>
    fraction.map((share, node) => share && share * value(node));

  const shear = inSolid((node) => nu * firmness[node] * (uy[node] + vx[node]));
  const [xx, yy] = [2, -2].map((twice) =>
    inSolid((node) => twice * nu * firmness[node] * ux[node] - pressure[node]),
  );
  return {
    tensor: [
      [xx, shear],
      [shear, yy],
    ],
    divergence: [0, 1].map((axis) =>
      inSolid(
        (node) => acceleration[axis][node] + gradient[axis] - force.at(axis, node) - buoyancyAt(axis, node),
      ).map((value, node) => value - penalty[axis][node]),
    ),
  };
}

/** `-P` at the nodes that the members hold. */
function penaltyOn(snapshot: Snapshot, members: readonly Placement[]): Components {
  const { grid, bodies } = snapshot.problem;
  const isMember = bodies.solids.map((solid) => members.includes(solid));
  const [penalty, row] = [createComponents(grid.size), new PenaltyRow(grid.shape[1])];
  for (let i = 0; i < grid.shape[0]; i++) {
    bodies.row(i, row, 0);
    row.keepOnly((holder) => isMember[holder]);
    addPenalty(penalty, snapshot.velocityValues(), row, i);
  }
  return penalty;
}

/** Du/Dt in the solids: that of each node's holder, or where velocities are blended, the flow's own. */
function accelerationIn(
  snapshot: Snapshot,
  { members, fraction, nearest }: Cluster,
  [ux, uy, vx]: Components,
): Components {
  const { grid, bodies, advection } = snapshot.problem;
  const acceleration = createComponents(grid.size);
  const prescribed = new Map(members.map((member) => [member, accelerationOf(member, advection)]));
  const row = new PenaltyRow(grid.shape[1]);
  for (let i = 0, node = 0; i < grid.shape[0] && [...prescribed.values()].some(Boolean); i++) {
    bodies.row(i, row, 0);
    for (let j = 0; j < row.length; j++, node++) {
      if (fraction[node] === 0) continue;
      const holder = row.isSolid(j) ? bodies.solids[row.holder[j]] : members[nearest[node]];
      const { 0: x, 1: y } = holder.coverage.placeOf(
        holder.coverage.period.xs[i],
        holder.coverage.period.ys[j],
      );
      [acceleration[0][node], acceleration[1][node]] = prescribed.get(holder)?.(x, y) ?? [0, 0];
    }
  }
  if (bodies.blend.count === 0) return acceleration;

  const [dudt, dvdt] = velocitySlope(snapshot);
  const [u, v] = snapshot.velocityValues();
  for (const node of bodies.blend.nodes.subarray(0, bodies.blend.count)) {
    acceleration[0][node] = dudt[node] + (advection ? u[node] * ux[node] + v[node] * uy[node] : 0);
    acceleration[1][node] = dvdt[node] + (advection ? u[node] * vx[node] - v[node] * ux[node] : 0);
  }
  return acceleration;
}

/** du/dt at the nodes. */
function velocitySlope(snapshot: Snapshot): Components {
  const { problem, transform, t } = snapshot;
  const { meanFlow, modes, bodies } = problem;
  const slope = snapshot.slope();
  const mean = meanFlow.isHeld ? meanFlow.acceleration(t, 1 / bodies.rate) : slope.subarray(meanFlow.offset);
  return [0, 1].map((axis) => valuesOf(transform, inverseCurl(modes, slope, axis, mean[axis])));
}
