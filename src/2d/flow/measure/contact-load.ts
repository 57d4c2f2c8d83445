import { Cluster } from '../../bodies/cluster';
import { PenaltyRow } from '../../bodies/holders';
import { accelerationOf } from '../../bodies/inertia';
import type { Placement } from '../../bodies/placement';
import { interpolate, smoothed } from '../../grid/filter';
import { derivative, inverseCurl } from '../../transforms/calculus';
import { spectrumOf, valuesOf } from '../../transforms/transform';
import { addPenalty } from '../equations/terms';
import { type Components, createComponents } from '../state/vector-field';
import type { Snapshot } from './snapshot';

/** The standard deviation, in cells, over which one body's weight gives way to the next one's. */
const SMOOTHING = 1.5;

/** Above this many nodes, weights take too much memory to keep from one load to the next. */
const KEPT_NODES = 2 ** 19;

/** A smooth field at the nodes, with its gradient. */
interface Weight {
  readonly value: Float64Array;
  readonly gradient: Components;
}

/**
 * The load on a solid that touches others or its own periodic copy, as `[fx, fy, torque about its pivot]`.
 *
 * Take a smooth weight W that is 1 on its wetted surface and 0 on the rest. By the divergence theorem, and with
 * `P = chi (u - u_s) / eta`, the stress over that surface is the integral over the solids of
 *
 * `W (P + Du/Dt - force - buoyancy) + stress . grad W`.
 *
 * Whatever the solids do to each other cancels between P and the last term. The weights of a cluster add up to 1, so
 * its loads add up to the whole penalty and inertia. For the torque, W is replaced by W times the lever arm.
 */
export function wettedLoad(
  snapshot: Snapshot,
  placement: Placement,
  members: readonly Placement[],
): number[] {
  const { grid, bodies, nu, force } = snapshot.problem;
  const remember = <T>(key: unknown, make: () => T): T => {
    if (!bodies.derived.has(key) && grid.size <= KEPT_NODES) bodies.derived.set(key, make());
    return (bodies.derived.get(key) as T | undefined) ?? make();
  };
  const cluster = remember(members[0], () => new Cluster(members));
  const [territory, weights] = remember(placement.body, () => weightsOf(snapshot, cluster, placement));
  const [plain, timesX, timesY] = weights;

  const { spectrum, gradient: meanGradient = [0, 0] } = snapshot.pressure();
  const pressure = snapshot.values({ spectrum });
  const [ux, uy, vx] = snapshot.velocityGradient().map((quantity) => snapshot.values(quantity));
  const penalty = penaltyOn(snapshot, members);
  const acceleration = accelerationIn(snapshot, cluster, [ux, uy, vx]);
  const buoyant = snapshot.problem.scalars.filter(({ buoyancy }) => buoyancy);
  const buoyancyAt = (axis: number, node: number): number =>
    buoyant.reduce(
      (sum, scalar) =>
        sum + (scalar.buoyancy?.[axis] ?? 0) * (snapshot.scalar(scalar)[node] - scalar.reference),
      0,
    );
  const { xs, ys } = placement.coverage;
  const [px, py] = [placement.center(0), placement.center(1)];

  const load = [0, 0, 0];
  for (let i = 0, node = 0; i < xs.length; i++) {
    for (let j = 0; j < ys.length; j++, node++) {
      const solid = cluster.fraction[node];
      if (solid === 0 && penalty[0][node] === 0 && penalty[1][node] === 0) continue;
      const area = grid.axes[0].widths[i] * grid.axes[1].widths[j];
      const viscosity = nu * cluster.firmness[node];
      const stretch = 2 * viscosity * ux[node];
      const shear = viscosity * (uy[node] + vx[node]);
      for (let axis = 0; axis < 2; axis++) {
        const source =
          solid *
            (acceleration[axis][node] + meanGradient[axis] - force.at(axis, node) - buoyancyAt(axis, node)) -
          penalty[axis][node];
        const normal = (axis === 0 ? stretch : -stretch) - pressure[node];
        const tested = ({ value, gradient }: Weight): number =>
          value[node] * source + solid * (normal * gradient[axis][node] + shear * gradient[1 - axis][node]);
        const share = territory[node] * solid * force.at(axis, node);
        load[axis] += area * (tested(plain) + share);
        load[2] +=
          area *
          (axis === 0 ? -tested(timesY) - (ys[j] - py) * share : tested(timesX) + (xs[i] - px) * share);
      }
    }
  }

  // Near a joint the smooth weights mix two surfaces that face different ways, so the pressure there is put right.
  // The mean gradient's part is not periodic, and is taken over the surface as well.
  const [shiftX, shiftY] = [0, 1].map((axis) => cluster.shiftIntoBox(placement, axis));
  cluster.facets.forEach((facets, member) => {
    for (const { x, y, nx, ny, length, share } of facets) {
      const [periodic, w, wx, wy] = [pressure, plain.value, timesX.value, timesY.value].map((values) =>
        interpolate(grid, values, x, y),
      );
      const own =
        members[member] === placement ? periodic + snapshot.plane(meanGradient, x + shiftX, y + shiftY) : 0;
      load[0] += length * share * nx * (periodic * w - own);
      load[1] += length * share * ny * (periodic * w - own);
      load[2] += length * share * (periodic * (wx * ny - wy * nx) - own * ((x - px) * ny - (y - py) * nx));
    }
  });
  return load;
}

/** A member's sharp territory; and smoothed, that and its products with the lever arms along x and y. */
function weightsOf(
  { transform }: Snapshot,
  cluster: Cluster,
  placement: Placement,
): [Float64Array, Weight[]] {
  const { modes } = transform;
  const { xs, ys, grid } = placement.coverage;
  const territory = cluster.territory(placement);
  const [px, py] = [placement.center(0), placement.center(1)];
  const sharp = [
    territory,
    territory.map((share, node) => share * (xs[Math.floor(node / ys.length)] - px)),
    territory.map((share, node) => share * (ys[node % ys.length] - py)),
  ];
  // The momentum equation holds for the kept modes only, so a weight must have no others.
  const spectra = sharp.map((values) => spectrumOf(transform, smoothed(grid, values, SMOOTHING)));
  const weights = spectra.map((spectrum) => ({
    value: valuesOf(transform, spectrum),
    gradient: [0, 1].map((axis) => valuesOf(transform, derivative(modes, spectrum, axis))),
  }));
  return [territory, weights];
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
      [acceleration[0][node], acceleration[1][node]] = prescribed.get(holder)?.(
        holder.coverage.xs[i],
        holder.coverage.ys[j],
      ) ?? [0, 0];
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
