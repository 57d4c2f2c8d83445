import { Cluster } from '../../bodies/surface/cluster';
import { Placement } from '../../bodies/placement';
import { addForce, createWrench, type Wrench } from '../../bodies/pose';
import { WettedSurface } from '../../bodies/surface/wetted-surface';
import { interpolate } from '../../grid/filter';
import type { Components } from '../vector-field';
import { Snapshot } from '../../2d/flow/measure/snapshot';
import { stressIn } from './friction';
import { derived, integral, type Smooth, weightOf } from '../../2d/flow/measure/weights';

/** A body's part of a cluster. */
interface Territory {
  /** How far each node is the body's, and its lever arm along x and y. */
  readonly share: Float64Array;
  readonly arms: Components;
  /** Smoothed: the share, and its products with the two arms. */
  readonly weights: readonly Smooth[];
}

/** The load on a solid that touches others or its own periodic copy: pressure and friction on its wetted surface, and its share of a body force. */
export function wettedLoad(snapshot: Snapshot, body: Placement, members: readonly Placement[]): Wrench {
  const { bodies } = snapshot.problem;
  const cluster = derived(bodies, members[0], () => new Cluster(members));
  const territory = derived(bodies, body.body, () => territoryOf(snapshot, cluster, body));
  const periodic = snapshot.values({ spectrum: snapshot.pressure().spectrum });

  const pressure = pressureOn(snapshot, cluster.surface, body, periodic);
  const friction = frictionOn(snapshot, cluster, territory, periodic);
  const weight = bodyForceOn(snapshot, cluster, territory);
  return pressure.map((part, k) => part + friction[k] + weight[k]);
}

/** `-integral(p n)` over the body's facets, with the mean gradient's part of p. */
function pressureOn(
  snapshot: Snapshot,
  surface: WettedSurface,
  body: Placement,
  periodic: Float64Array,
): Wrench {
  const { gradient = [0, 0] } = snapshot.pressure();
  const load = createWrench();
  for (const { x, y, nx, ny, length, share, toBox } of surface.facetsOf(body)) {
    const p =
      interpolate(snapshot.problem.grid, periodic, x, y) +
      snapshot.plane(gradient, x + toBox[0], y + toBox[1]);
    addForce(
      load,
      x - body.center(0),
      y - body.center(1),
      -length * share * p * nx,
      -length * share * p * ny,
    );
  }
  return load;
}

/**
 * A mask smears the shear at a wall, so the friction comes from the momentum equation. Take a smooth weight W that is 1 on the body's
 * wetted surface and 0 on the rest. By the divergence theorem, the whole stress on that surface is the integral over the solids of
 * `W div stress + stress . grad W`, in which whatever the solids do to each other cancels. Less its pressure, that is the friction.
 * For the torque, W is multiplied by the lever arm.
 */
function frictionOn(
  snapshot: Snapshot,
  cluster: Cluster,
  { weights }: Territory,
  periodic: Float64Array,
): Wrench {
  const { grid } = snapshot.problem;
  const { tensor, divergence } = stressIn(snapshot, cluster, periodic);
  const { facets } = cluster.surface;
  const pushes = facets.map(({ x, y, length, share }) => -length * share * interpolate(grid, periodic, x, y));
  const friction = ({ value, gradient }: Smooth, axis: number): number => {
    const [[alongX, alongY], source] = [tensor[axis], divergence[axis]];
    const stress = integral(
      grid,
      (node) =>
        value[node] * source[node] + alongX[node] * gradient[0][node] + alongY[node] * gradient[1][node],
    );
    const pressure = facets.reduce(
      (sum, { x, y, nx, ny }, k) => sum + pushes[k] * (axis === 0 ? nx : ny) * interpolate(grid, value, x, y),
      0,
    );
    return stress - pressure;
  };
  const [plain, timesX, timesY] = weights;
  return Float64Array.of(friction(plain, 0), friction(plain, 1), friction(timesX, 1) - friction(timesY, 0));
}

function bodyForceOn(
  { problem: { grid, force } }: Snapshot,
  { fraction }: Cluster,
  { share, arms }: Territory,
): Wrench {
  const load = createWrench();
  for (let node = 0; node < grid.size; node++) {
    const area = grid.spacing[0] * grid.spacing[1] * grid.weight(node) * share[node] * fraction[node];
    addForce(load, arms[0][node], arms[1][node], area * force.at(0, node), area * force.at(1, node));
  }
  return load;
}

function territoryOf({ transform }: Snapshot, cluster: Cluster, body: Placement): Territory {
  const share = cluster.territory(body);
  const arms = cluster.surface
    .placesNear(body)
    .map((places, axis) => places.map((at) => at - body.center(axis)));
  const sharp = [share, ...arms.map((arm) => arm.map((length, node) => length * share[node]))];
  return { share, arms, weights: sharp.map((values) => weightOf(transform, values)) };
}
