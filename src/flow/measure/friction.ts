import type { BaseGrid } from '../../axis/base-grid';
import { PenaltyRow } from '../../bodies/holders';
import { accelerationOf } from '../../bodies/inertia';
import type { SolidCluster } from '../../bodies/surface/cluster';
import type { WettedSurface } from '../../bodies/surface/wetted-surface';
import { smoothed, Stencil } from '../../grid/filter';
import { type Components, createComponents } from '../../support/field';
import { createPoint } from '../../support/vector';
import { SMOOTHING } from './clusters';
import type { BaseSnapshot } from './snapshot';

/**
 * The friction on a cluster's wetted surface, as a force on each of the nodes near it.
 *
 * A mask smears the shear at a wall, so the friction comes from the momentum equation. Let f be the solid fraction. By the divergence theorem,
 * `f div stress - div (f stress)` is the stress on the surface, spread over a cell, and whatever the solids do to each other cancels in it.
 * Less the pressure on the facets, that is the friction. It is smoothed, so that neighbours can divide it without a ripple.
 */
export function frictionAtNodes(
  snapshot: BaseSnapshot,
  cluster: SolidCluster,
  divergence: Components,
  pressure: Float64Array,
): Components {
  const { grid, nu } = snapshot.problem;
  const { fraction, firmness } = cluster;

  const stress = (i: number, k: number): Float64Array => {
    const first = snapshot.velocityGradient(i, k);
    const second = i === k ? first : snapshot.velocityGradient(k, i);
    return fraction.map(
      (solid, node) =>
        solid &&
        solid * (nu * firmness[node] * (first[node] + second[node]) - (i === k ? pressure[node] : 0)),
    );
  };
  return pressureAtNodes(grid, cluster.surface, pressure).map((push, i) => {
    const source = push.map((value, node) => divergence[i][node] - (value && value / grid.volume(node)));
    const density = snapshot.imbalance(i, source, (k) => stress(i, k));
    return smoothed(
      grid,
      density.map((value, node) => value * grid.volume(node)),
      SMOOTHING,
    );
  });
}

/** `f div stress`. By the momentum equation that is `f (Du/Dt + mean pressure gradient - force - buoyancy)`, less the penalty. */
export function divergenceOfStress(snapshot: BaseSnapshot, cluster: SolidCluster): Components {
  const { grid, bodies, force } = snapshot.problem;
  const { fraction, members } = cluster;
  const [gradient, buoyancy, velocity] = [
    snapshot.pressureGradient(),
    snapshot.buoyancy(),
    snapshot.velocityValues(),
  ];
  const sources = accelerationIn(snapshot, cluster);
  const isMember = bodies.solids.map((solid) => members.includes(solid));
  const [row, penalty] = [new PenaltyRow(grid), createPoint()];
  for (let r = 0, node = 0; r < grid.rows; r++) {
    snapshot.row(r, row, 0);
    row.keepOnly((holder) => isMember[holder]);
    for (let j = 0; j < row.length; j++, node++) {
      row.forceAt(j, velocity, node, penalty);
      for (let axis = 0; axis < grid.dimension; axis++) {
        const inSolid =
          fraction[node] &&
          sources[axis][node] + gradient[axis] - force.at(axis, node) - (buoyancy?.(axis, node) ?? 0);
        sources[axis][node] = fraction[node] * inSolid - penalty[axis];
      }
    }
  }
  return sources;
}

/** The force `-p n` on each facet, shared among the nodes round it. */
function pressureAtNodes(grid: BaseGrid, { facets }: WettedSurface, pressure: Float64Array): Components {
  const [stencil, pushes] = [new Stencil(grid), createComponents(grid.dimension, grid.size)];
  for (const { center, normal, area, share } of facets) {
    const push = -area * share * stencil.moveTo(center).interpolate(pressure);
    pushes.forEach((values, axis) => stencil.spread(push * normal[axis], values));
  }
  return pushes;
}

/** Du/Dt in the solids: that of each node's holder, or where velocities are blended, the flow's own. */
function accelerationIn(snapshot: BaseSnapshot, { members, fraction, nearest }: SolidCluster): Components {
  const { grid, bodies, advection } = snapshot.problem;
  const acceleration = createComponents(grid.dimension, grid.size);
  const prescribed = new Map(members.map((member) => [member, accelerationOf(member, advection)]));
  const [row, point] = [new PenaltyRow(grid), createPoint()];
  for (let r = 0, node = 0; r < grid.rows && [...prescribed.values()].some(Boolean); r++) {
    bodies.row(r, row, 0);
    for (let j = 0; j < row.length; j++, node++) {
      if (fraction[node] === 0) continue;
      const holder = row.isSolid(j) ? bodies.solids[row.holder[j]] : members[nearest[node]];
      const { period } = holder.coverage;
      const found = prescribed.get(holder)?.(period.unfold(period.pointAt(node, point)));
      for (let axis = 0; found && axis < grid.dimension; axis++) acceleration[axis][node] = found[axis];
    }
  }
  if (bodies.blend.count > 0)
    writeOwnAcceleration(snapshot, bodies.blend.nodes.slice(0, bodies.blend.count), acceleration);
  return acceleration;
}

function writeOwnAcceleration(snapshot: BaseSnapshot, nodes: Int32Array, out: Components): void {
  const [tendency, velocity] = [snapshot.velocityTendency(), snapshot.velocityValues()];
  out.forEach((values, i) => {
    for (const node of nodes) values[node] = tendency[i][node];
    for (let k = 0; k < out.length && snapshot.problem.advection; k++) {
      const gradient = snapshot.velocityGradient(i, k);
      for (const node of nodes) values[node] += velocity[k][node] * gradient[node];
    }
  });
}
