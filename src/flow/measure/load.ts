import type { BaseGrid } from '../../axis/base-grid';
import { PenaltyRow } from '../../bodies/holders';
import { inertia, removeBuoyancy } from '../../bodies/inertia';
import type { Placement } from '../../bodies/placement';
import { addForce, createRigid, type Rigid, transferred } from '../../bodies/pose';
import { clusterOf, touchesItself } from '../../bodies/touching';
import { meanPlace } from '../../masks/period';
import { isFiniteRange } from '../../support/bounds';
import type { Components } from '../../support/field';
import { createPoint, type Point, type Vector } from '../../support/vector';
import type { BaseSnapshot } from './snapshot';
import { wettedLoad } from './wetted-load';

/** The stress of the fluid over a body's wetted surface, and the body's share of a body force. Torque is about its pivot. */
export function measureLoad(snapshot: BaseSnapshot, placement: Placement): Rigid {
  const { solids } = snapshot.problem.bodies;
  snapshot.place();
  if (!solids.includes(placement)) return porousLoad(snapshot, placement);
  const cluster = clusterOf(placement, solids);
  if (cluster.some(({ body }) => body.freedom)) snapshot.findAccelerations();
  return cluster.length > 1 || touchesItself(placement)
    ? wettedLoad(snapshot, placement, snapshot.measuredWith(cluster))
    : loneLoad(snapshot, placement);
}

/** The same load, with its torque about another point. */
export function loadAbout(load: Rigid, placement: Placement, about: Vector): Rigid {
  return transferred(load, createPoint(about.map((_, axis) => leverTo(about, placement, axis))));
}

/**
 * For a body with fluid all round it, the stress over its surface is `integral(chi (u - u_s)) / eta` and the inertia
 * of the fluid that it stands in for.
 */
function loneLoad(snapshot: BaseSnapshot, placement: Placement): Rigid {
  const { coverage } = placement;
  const [load, buoyancy] = [inertia(placement, snapshot.problem.advection), snapshot.buoyancy()];
  if (buoyancy) removeBuoyancy(load, placement, (axis, entry) => buoyancy(axis, coverage.nodes[entry]));
  forEachReaction(snapshot, placement, (place, force) => addForce(load, placement.armTo(place), force));
  return load;
}

/** Told the force of the fluid at a node. Both points are reused. */
type OnReaction = (place: Point, force: Point) => void;

/** Visits the nodes at which a solid holds the fluid. */
export function forEachReaction(snapshot: BaseSnapshot, placement: Placement, visit: OnReaction): void {
  const { grid, bodies } = snapshot.problem;
  const { coverage } = placement;
  const [row, point] = [new PenaltyRow(grid), createPoint()];
  const [velocity, index] = [snapshot.velocityUnder(coverage), bodies.solids.indexOf(placement)];
  const placeOf = (node: number): Point => coverage.period.unfold(coverage.period.pointAt(node, point));
  for (let r = 0; r < grid.rows; r++) {
    if (!coverage.meetsRow(r) && !coverage.meetsRow(snapshot.sourceOf(r))) continue;
    snapshot.row(r, row, 0);
    row.keepOnly((holder) => holder === index);
    visitRow(grid, r, row, velocity, placeOf, visit);
  }
}

/** A bed's or a sponge's part of the penalty is what it adds to the bodies before it. */
function porousLoad(snapshot: BaseSnapshot, placement: Placement): Rigid {
  const { grid, bodies, advection } = snapshot.problem;
  const { coverage } = placement;
  const { period, shape } = coverage;
  const [velocity, index] = [snapshot.velocityUnder(coverage), bodies.placements.indexOf(placement)];
  const [before, after, row, point] = [
    createRigid(grid.dimension),
    inertia(placement, advection),
    new PenaltyRow(grid),
    createPoint(),
  ];
  const endless = [...grid.axes.keys()].filter((axis) => !isFiniteRange(shape.bounds[axis]));
  const placeOf = (node: number): Point => {
    period.pointAt(node, point);
    for (const axis of endless)
      point[axis] = meanPlace(
        point[axis],
        grid.axes[axis].widths[grid.index(node, axis)],
        period.bounds[axis],
      );
    return period.unfold(point);
  };
  for (let r = 0; r < grid.rows; r++) {
    if (!coverage.meetsRow(r)) continue;
    [before, after].forEach((load, more) => {
      bodies.row(r, row, index + more);
      visitRow(grid, r, row, velocity, placeOf, (place, force) =>
        addForce(load, placement.armTo(place), force),
      );
    });
  }
  return after.map((part, k) => part - before[k]);
}

/** What the fluid does in return for a row's penalty. */
function visitRow(
  grid: BaseGrid,
  r: number,
  row: PenaltyRow,
  velocity: Components,
  placeOf: (node: number) => Point,
  visit: OnReaction,
): void {
  const force = createPoint();
  for (let j = 0, node = r * row.length; j < row.length; j++, node++) {
    if (row.drag[j] === 0 && row.across[j] === 0) continue;
    row.forceAt(j, velocity, node, force);
    for (let axis = 0; axis < grid.dimension; axis++) force[axis] *= -grid.volume(node);
    visit(placeOf(node), force);
  }
}

/** From a point to the pivot. Once a moving body has reached the edge of the box, the point's nearest copy is meant. */
function leverTo(about: Vector, placement: Placement, axis: number): number {
  const { body, coverage } = placement;
  const lever = placement.center(axis) - about[axis];
  const [low, high] = coverage.shape.bounds[axis];
  const [first, last] = body.grid.bounds[axis];
  const wraps = (body.moves || body.deforms) && high - low < last - first && (low < first || high > last);
  return wraps ? lever - (last - first) * Math.round(lever / (last - first)) : lever;
}
