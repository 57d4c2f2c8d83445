import { Cluster } from '../../bodies/cluster';
import { PenaltyRow } from '../../bodies/holders';
import type { Placement } from '../../bodies/placement';
import { wettedFacets } from '../../bodies/wetted';
import { interpolate, smoothed } from '../../grid/filter';
import { Lattice } from '../../grid/lattice';
import { derivative } from '../../transforms/calculus';
import { spectrumOf, valuesOf } from '../../transforms/transform';
import type { Scalar } from '../scalars/scalar';
import type { Snapshot } from './snapshot';

/** The standard deviation, in cells, over which one wall's weight gives way to the next one's. */
const SMOOTHING = 1.5;

/** In cells from the fluid: where a wall's weight gives way to nothing. */
const DEPTH = 7;

/** The integral of a scalar over the fluid. Between insulated walls this is what the equations keep. */
export function measureAmount(snapshot: Snapshot, scalar: Scalar): number {
  snapshot.place();
  const { held } = scalar.walls;
  const [values, phi] = [snapshot.scalar(scalar), scalar.walls.weights()];
  const solid = held.solids.length > 0 ? new Cluster(held.solids).fraction : undefined;
  return integral(snapshot, (node) => phi[node] * (1 - (solid?.[node] ?? 0)) * values[node]);
}

/** What passes from a body into the fluid, per unit time and depth. */
export function measureFlux(snapshot: Snapshot, scalar: Scalar, leader: Placement): number {
  snapshot.place();
  const { grid, bodies } = snapshot.problem;
  const follows = ({ body }: Placement): boolean => body.leader === leader.body;
  const held = scalar.walls.held.placements.find(follows);
  if (held) return heldFlux(snapshot, scalar, held);
  const { value, flux, transfer } =
    scalar.walls.others.find(({ placement }) => follows(placement))?.condition ?? {};
  if (!flux && !transfer) return 0;
  const [{ t }, values] = [snapshot, snapshot.scalar(scalar)];
  return wettedFacets(
    leader.coverage,
    bodies.solids.map(({ coverage }) => coverage),
  ).reduce((sum, { x, y, length, share }) => {
    const exchanged =
      transfer && value ? transfer.at(t, x, y) * (value.at(t, x, y) - interpolate(grid, values, x, y, 6)) : 0;
    return sum + length * share * ((flux?.at(t, x, y) ?? 0) + exchanged);
  }, 0);
}

/**
 * As for a load, take a weight W that is 1 on the wall's wetted surface and 0 on the others'. With `P = chi (value - T) / eta`,
 * the flux is the integral over the solids of `phi (W (P + source - DT/Dt) - kappa grad T . grad W)`.
 */
function heldFlux(snapshot: Snapshot, scalar: Scalar, wall: Placement): number {
  const { problem, transform, t } = snapshot;
  const { grid, modes } = problem;
  const { held } = scalar.walls;
  const [values, phi, ny] = [snapshot.scalar(scalar), scalar.walls.weights(), grid.shape[1]];
  const penaltyOf = (count: number): Float64Array => {
    const [out, row] = [new Float64Array(grid.size), new PenaltyRow(ny)];
    for (let i = 0, node = 0; i < grid.shape[0]; i++) {
      held.row(i, row, count);
      for (let j = 0; j < ny; j++, node++) out[node] = row.pushX[j] - row.drag[j] * values[node];
    }
    return out;
  };
  if (!held.solids.includes(wall)) {
    // A sponge's part is what it adds to the walls before it.
    const [before, after] = [0, 1].map((more) => penaltyOf(held.placements.indexOf(wall) + more));
    return integral(snapshot, (node) => phi[node] * (after[node] - before[node]));
  }

  if (!held.derived.has(Cluster)) held.derived.set(Cluster, new Cluster(held.solids));
  const cluster = held.derived.get(Cluster) as Cluster;
  // Deep in a solid, a scalar may pass to or from an insulated one without ever meeting the fluid.
  const depth = Uint8Array.from(phi, (share, node) =>
    share > 0.5 && cluster.fraction[node] < 0.5 ? 0 : Lattice.FAR,
  );
  new Lattice(grid).spread(depth, DEPTH);
  const territory = cluster.territory(wall).map((share, node) => (depth[node] <= DEPTH ? share : 0));
  const weight = spectrumOf(transform, smoothed(grid, territory, SMOOTHING));
  const gradientOf = (spectrum: Float64Array): Float64Array[] =>
    [0, 1].map((axis) => valuesOf(transform, derivative(modes, spectrum, axis)));
  const [w, [wx, wy], [tx, ty]] = [
    valuesOf(transform, weight),
    gradientOf(weight),
    gradientOf(scalar.view(snapshot.state)),
  ];
  const [penalty, [u, v]] = [penaltyOf(0), snapshot.velocityValues()];
  // Under a constant value, what changes inside the solid is the mask's own layer, which stands for the fluid's.
  const isConstant = held.solids.every(({ body }) => !body.isShaped);
  const change = isConstant ? undefined : valuesOf(transform, scalar.view(snapshot.slope()));
  snapshot.place();
  return integral(snapshot, (node, x, y) => {
    const solid = cluster.fraction[node];
    if (solid === 0) return phi[node] * w[node] * penalty[node];
    const firm = cluster.firmness[node];
    const stored = change ? change[node] + u[node] * tx[node] + v[node] * ty[node] : 0;
    const conducted = firm * scalar.diffusivity * (tx[node] * wx[node] + ty[node] * wy[node]);
    return (
      phi[node] *
      (w[node] * penalty[node] + solid * (w[node] * ((scalar.source?.at(t, x, y) ?? 0) - stored) - conducted))
    );
  });
}

function integral(
  { problem: { grid } }: Snapshot,
  integrand: (node: number, x: number, y: number) => number,
): number {
  let sum = 0;
  grid.forEachNode((x, y, node) => (sum += grid.weight(node) * integrand(node, x, y)));
  return sum * grid.spacing[0] * grid.spacing[1];
}
