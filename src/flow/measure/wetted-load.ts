import type { BaseGrid } from '../../axis/base-grid';
import type { Placement } from '../../bodies/placement';
import { addForce, createRigid, type Rigid, transferred } from '../../bodies/pose';
import type { Facet } from '../../bodies/surface/facet';
import { Island } from '../../bodies/surface/island';
import type { WetFacet } from '../../bodies/surface/outlines';
import { Stencil } from '../../grid/filter';
import { along, createPoint, lengthOf, type Point } from '../../support/vector';
import { derived, measuredCluster } from './clusters';
import { divergenceOfStress, frictionAtNodes } from './friction';
import type { BaseSnapshot } from './snapshot';

/** The load on a solid that touches others or its own periodic copy: pressure and friction on its wetted surface, and its share of a body force. */
export function wettedLoad(snapshot: BaseSnapshot, body: Placement, members: readonly Placement[]): Rigid {
  const { bodies, grid, force } = snapshot.problem;
  const cluster = measuredCluster(bodies, members);
  const { surface, fraction } = cluster;
  const island = Island.of(members);
  const { shares, places } = derived(bodies, body.body, () => ({
    shares: cluster.territory(body),
    places: island?.isClosed.every(Boolean) ? [] : surface.placesNear(body),
  }));
  const periodic = snapshot.periodicPressure();
  const divergence = divergenceOfStress(snapshot, cluster);
  const friction = frictionAtNodes(snapshot, cluster, divergence, periodic);
  const onNode = (axis: number, node: number): number =>
    friction[axis][node] + (fraction[node] && fraction[node] * grid.volume(node) * force.at(axis, node));
  const ownPart = (axis: number, node: number): number => shares[node] && shares[node] * onNode(axis, node);
  const [own, point, arm] = [surface.facetsOf(body), createPoint(), createPoint()];
  const fromMiddle = (node: number): Point => (island as Island).armTo(grid.pointAt(node, point), point);
  const toMiddle = island?.armFrom(body) ?? [];
  const armAt = (node: number): Point => {
    const near = island && fromMiddle(node);
    for (let axis = 0; axis < grid.dimension; axis++)
      arm[axis] =
        near && island.isClosed[axis] ? toMiddle[axis] + near[axis] : places[axis][node] - body.center(axis);
    return arm;
  };
  const load = addAtNodes(
    pressureOn(snapshot, own, periodic, (place) => body.armTo(place)),
    grid,
    ownPart,
    armAt,
  );
  if (!island) return load;

  // An island's whole load is known exactly, as a lone body's is. What the facets and the smoothing miss of it is shared by area.
  const gradient = snapshot.pressureGradient();
  const missedAt = (axis: number, node: number): number =>
    cluster.isNear(node, body)
      ? grid.volume(node) * (divergence[axis][node] - fraction[node] * gradient[axis]) - friction[axis][node]
      : 0;
  const counted = pressureOn(snapshot, surface.facets, periodic, (place) => island.armTo(place));
  const missed = transferred(
    island.closedPart(
      addAtNodes(
        counted.map((sum) => -sum),
        grid,
        missedAt,
        fromMiddle,
      ),
    ),
    toMiddle,
  );
  const part = areaOf(own) / areaOf(surface.facets) || 0;
  return load.map((sum, k) => sum + part * missed[k]);
}

const areaOf = (facets: readonly Facet[]): number =>
  facets.reduce((sum, { area, share }) => sum + area * share, 0);

/** `-integral(p n)` over some facets, with the mean gradient's part of p. */
function pressureOn(
  snapshot: BaseSnapshot,
  facets: readonly WetFacet[],
  periodic: Float64Array,
  armTo: (place: Point) => Point,
): Rigid {
  const { grid } = snapshot.problem;
  const [gradient, load, stencil] = [
    snapshot.pressureGradient(),
    createRigid(grid.dimension),
    new Stencil(grid),
  ];
  for (const { center, normal, area, share, toBox } of facets) {
    const pressure =
      stencil.moveTo(center).interpolate(periodic) + snapshot.plane(gradient, along(center, 1, toBox));
    addForce(load, armTo(center), normal, -area * share * pressure);
  }
  return load;
}

function addAtNodes(
  load: Rigid,
  grid: BaseGrid,
  forceAt: (axis: number, node: number) => number,
  armAt: (node: number) => Point,
): Rigid {
  const force = createPoint();
  for (let node = 0; node < grid.size; node++) {
    for (let axis = 0; axis < grid.dimension; axis++) force[axis] = forceAt(axis, node);
    if (lengthOf(force) !== 0) addForce(load, armAt(node), force);
  }
  return load;
}
