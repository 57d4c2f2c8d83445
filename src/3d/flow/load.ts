import type { Vector } from '../../support/vector';
import { warn } from '../../support/warnings';
import type { Body } from '../bodies/body';
import { DISTANCE, ENTRY, POINT } from '../masks/coverage';
import { POSE, SPIN, VELOCITY } from '../bodies/motion';
import { crossAlong } from '../geometry/space';
import { WHO } from './options';
import type { Snapshot, Triple } from './snapshot';

/** What the fluid does to a body, per unit density. */
export interface Load {
  readonly force: Triple;
  /** By the right-hand rule. */
  readonly torque: Triple;
}

const AXES = [0, 1, 2];

const told = new WeakSet<Body>();

/** The stress over a body's surface is the integral of its penalty, and the inertia of the fluid that it stands in for. */
export function measureLoad(snapshot: Snapshot, body: Body, about?: Vector): Load {
  const { bodies, advection } = snapshot.dynamics.problem;
  const { coverage, center } = body;
  const load: Load = { force: [0, 0, 0], torque: [0, 0, 0] };
  const arm = new Float64Array(3);
  const reach = (entry: number, from: ArrayLike<number>): Float64Array => {
    for (const axis of AXES) arm[axis] = coverage.values[ENTRY * entry + POINT + axis] - from[axis];
    return arm;
  };
  const add = (entry: number, force: ArrayLike<number>, share = 1): void => {
    const volume = share * coverage.grid.volume(coverage.nodes[entry]);
    reach(entry, about ?? center);
    for (const axis of AXES) {
      load.force[axis] += volume * force[axis];
      load.torque[axis] += volume * crossAlong(axis, arm, force);
    }
  };
  snapshot.forEachDrag(bodies.all.indexOf(body), (entry, _, force) => add(entry, force));

  const { motion, mask, pose } = body;
  if (motion && body.role === 'solid') {
    const [before, after] = [-0.1, 0.1].map((step) =>
      motion.poseAt(snapshot.t + step * mask.eta, new Float64Array(POSE)),
    );
    const [linear, angular] = [VELOCITY, SPIN].map((first) =>
      AXES.map((axis) => (after[first + axis] - before[first + axis]) / (0.2 * mask.eta)),
    );
    const spin = pose.subarray(SPIN);
    for (let entry = 0; entry < coverage.count; entry++) {
      const r = reach(entry, center);
      const swing = AXES.map((axis) => crossAlong(axis, spin, r));
      const inside =
        0.5 -
        coverage.values[ENTRY * entry + DISTANCE] / Math.cbrt(coverage.grid.volume(coverage.nodes[entry]));
      const acceleration = AXES.map(
        (axis) =>
          linear[axis] + crossAlong(axis, angular, r) + (advection ? crossAlong(axis, spin, swing) : 0),
      );
      if (inside > 0 && mask.shape.bounds.every(([low, high]) => high > low))
        add(entry, acceleration, Math.min(inside, 1));
    }
  }
  if (bodies.touching.has(body) && !told.has(body)) {
    told.add(body);
    warn(
      'contact',
      `${WHO}.load: ${mask.shape.name} overlaps another solid, so its load includes the pressure on its buried face. Add up their loads, or make them one union.`,
    );
  }
  return load;
}
