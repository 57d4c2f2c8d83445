import type { Arrangement } from '../../../bodies/arrangement';
import { PenaltyRow } from '../../../bodies/holders';
import type { Placement } from '../../../bodies/placement';
import type { SolidCluster } from '../../../bodies/surface/cluster';
import { measuredCluster } from '../../../flow/measure/clusters';
import { integral } from '../../../grid/filter';
import { Lattice } from '../../../grid/lattice';
import type { Components } from '../../../support/field';
import { valuesOf } from '../../transforms/transform';
import type { Scalar } from '../scalars/scalar';
import type { Snapshot } from './snapshot';
import { smoothOf, weightOf } from './weights';

/** In cells from the fluid: where a wall's weight gives way to nothing. */
const DEPTH = 7;

/** The integral of a scalar over the fluid. Between insulated walls this is what the equations keep. */
export function measureAmount(snapshot: Snapshot, scalar: Scalar): number {
  snapshot.place();
  const { held, others } = scalar.walls;
  const [values, phi] = [snapshot.scalar(scalar), others.weights()];
  const solid = held.solids.length > 0 ? measuredCluster(held, held.solids).fraction : undefined;
  return integral(held.grid, (node) => phi[node] * (1 - (solid?.[node] ?? 0)) * values[node]);
}

/** What passes from a body into the fluid, per unit time and depth. */
export function measureFlux(snapshot: Snapshot, scalar: Scalar, leader: Placement): number {
  snapshot.place();
  const { held, others } = scalar.walls;
  const wall = held.placements.find(({ body }) => body.leader === leader.body);
  if (!wall) return others.given(leader, snapshot.scalar(scalar));
  return held.solids.includes(wall) ? heldFlux(snapshot, scalar, wall) : spongeFlux(snapshot, scalar, wall);
}

/** `P = chi (value - T) / eta` at each node: of the solids, and of the sponges among the first `count` walls. */
function penaltyOf(held: Arrangement, values: Float64Array, count: number): Float64Array {
  const [nx, ny] = held.grid.shape;
  const [penalty, row] = [new Float64Array(values.length), new PenaltyRow(held.grid)];
  for (let i = 0, node = 0; i < nx; i++) {
    held.row(i, row, count);
    for (let j = 0; j < ny; j++, node++) penalty[node] = row.push[0][j] - row.drag[j] * values[node];
  }
  return penalty;
}

/** A sponge's part is what it adds to the walls before it. */
function spongeFlux(snapshot: Snapshot, scalar: Scalar, sponge: Placement): number {
  const { held, others } = scalar.walls;
  const phi = others.weights();
  const [before, after] = [0, 1].map((more) =>
    penaltyOf(held, snapshot.scalar(scalar), held.placements.indexOf(sponge) + more),
  );
  return integral(held.grid, (node) => phi[node] * (after[node] - before[node]));
}

/**
 * As for friction, take a weight W that is 1 on the wall's wetted surface and 0 on the others'. The flux is then the integral
 * over the solids of `phi (W (P + source - DT/Dt) - kappa grad T . grad W)`.
 */
function heldFlux(snapshot: Snapshot, scalar: Scalar, wall: Placement): number {
  const { transform, t } = snapshot;
  const { held, others } = scalar.walls;
  const [cluster, phi] = [measuredCluster(held, held.solids), others.weights()];
  const {
    value: w,
    gradient: [wx, wy],
  } = weightOf(transform, nearFluid(cluster, phi, cluster.territory(wall)));
  const {
    value: values,
    gradient: [tx, ty],
  } = smoothOf(transform, scalar.view(snapshot.state));
  const penalty = penaltyOf(held, values, 0);
  const stored = storageRate(snapshot, scalar, [tx, ty]);
  return integral(held.grid, (node, point) => {
    const solid = cluster.fraction[node];
    if (solid === 0) return phi[node] * w[node] * penalty[node];
    const made = (scalar.source?.at(t, point) ?? 0) - (stored?.[node] ?? 0);
    const conducted =
      cluster.firmness[node] * scalar.diffusivity * (tx[node] * wx[node] + ty[node] * wy[node]);
    return phi[node] * (w[node] * penalty[node] + solid * (w[node] * made - conducted));
  });
}

/** Deep in a solid, a scalar may pass to or from an insulated one without ever meeting the fluid. So a territory ends there. */
function nearFluid(
  { fraction, members }: SolidCluster,
  phi: Float64Array,
  territory: Float64Array,
): Float64Array {
  const depth = Uint8Array.from(phi, (share, node) =>
    share > 0.5 && fraction[node] < 0.5 ? 0 : Lattice.FAR,
  );
  new Lattice(members[0].coverage.grid).spread(depth, DEPTH);
  return territory.map((share, node) => (depth[node] <= DEPTH ? share : 0));
}

/** `DT/Dt` at the nodes. Under constant values there is none: what changes inside the solid is the mask's own layer, which stands for the fluid's. */
function storageRate(snapshot: Snapshot, scalar: Scalar, [tx, ty]: Components): Float64Array | undefined {
  if (scalar.walls.held.solids.every(({ body }) => !body.isShaped)) return undefined;
  const [u, v] = snapshot.velocityValues();
  const change = valuesOf(snapshot.transform, scalar.view(snapshot.tendency()));
  snapshot.place();
  return change.map((rate, node) => rate + u[node] * tx[node] + v[node] * ty[node]);
}
