import type { Vector } from '../../support/vector';
import { cross } from '../../support/vector';
import { PenaltyRow } from '../../bodies/holders';
import { accelerationOf, inertia } from '../../bodies/inertia';
import type { Placement } from '../../bodies/placement';
import { addForce, RATE, type Wrench } from '../../bodies/pose';
import { clusterOf, touchesItself } from '../../bodies/touching';
import { addPenalty } from '../../2d/flow/equations/terms';
import { removeBuoyancy } from '../../2d/flow/scalars/buoyancy';
import { packed } from '../../2d/flow/state/node-values';
import { createComponents } from '../vector-field';
import type { Snapshot } from '../../2d/flow/measure/snapshot';
import { wettedLoad } from './wetted-load';

/** What the fluid does to a body, per unit density and unit depth. */
export interface Load {
  readonly force: [number, number];
  /** Anticlockwise. */
  readonly torque: number;
}

/** The stress of the fluid over a body's wetted surface, and the body's share of a body force. */
export function measureLoad(snapshot: Snapshot, placement: Placement, about?: Vector): Load {
  const { problem } = snapshot;
  const { solids } = problem.bodies;
  snapshot.place();
  const cluster = solids.includes(placement) ? clusterOf(placement, solids) : undefined;
  if ((cluster ?? []).some(({ body }) => body.freedom)) findAccelerations(snapshot);
  const [fx, fy, torque] =
    cluster && (cluster.length > 1 || touchesItself(placement))
      ? wettedLoad(snapshot, placement, cluster)
      : loneLoad(snapshot, placement);
  const [dx, dy] = [0, 1].map((axis) => (about ? leverTo(about, placement, axis) : 0));
  return { force: [fx, fy], torque: torque + cross(dx, dy, fx, fy) };
}

/** A free body has no path to differentiate, so its velocity is followed a little way along the state's own slope. */
function findAccelerations(snapshot: Snapshot): void {
  const { free, bodies } = snapshot.problem;
  const [slope, span] = [snapshot.slope(), 1e-3 / bodies.rate];
  const [now, soon] = [0, span].map((time) => {
    snapshot.after(time, slope).place();
    return free.all.map(({ pose }) => pose.slice(RATE));
  });
  snapshot.place();
  free.all.forEach(
    ({ placement }, b) =>
      (placement.acceleration = Array.from(now[b], (speed, k) => (soon[b][k] - speed) / span)),
  );
}

/**
 * For a body with fluid all round it, the stress over its surface is `integral(chi (u - u_s)) / eta` and the inertia
 * of the fluid that it stands in for.
 */
function loneLoad(snapshot: Snapshot, placement: Placement): Wrench {
  const { grid, bodies, advection } = snapshot.problem;
  const { coverage } = placement;
  const { rowStart } = coverage;
  const [x, y] = grid.axes;
  const [px, py] = [placement.center(0), placement.center(1)];
  const index = bodies.placements.indexOf(placement);
  const row = new PenaltyRow(y.count);
  const load = inertia(placement, accelerationOf(placement, advection));

  for (const scalar of index < bodies.solids.length ? snapshot.problem.scalars : [])
    if (scalar.buoyancy) removeBuoyancy(load, placement, scalar, packed(snapshot.scalar(scalar), y.count));

  const add = (i: number, sign: number): void => {
    const velocity = snapshot.velocityValues().map((values) => values.subarray(i * y.count));
    const force = createComponents(y.count);
    addPenalty(force, velocity, row, 0);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const [j, area] = [coverage.column(k), -sign * coverage.area(k)];
      addForce(load, coverage.x(k) - px, coverage.y(k) - py, area * force[0][j], area * force[1][j]);
    }
  };
  for (let i = 0; i < x.count; i++) {
    if (rowStart[i] === rowStart[i + 1]) continue;
    if (index < bodies.solids.length) {
      bodies.row(i, row, 0);
      row.keepOnly((holder) => holder === index);
    } else {
      // A porous body's part is what it adds to the bodies before it.
      bodies.row(i, row, index);
      add(i, -1);
      bodies.row(i, row, index + 1);
    }
    add(i, 1);
  }
  return load;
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
