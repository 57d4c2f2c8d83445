import { integrateOver } from '../geometry/integrate';
import type { Bounds } from '../geometry/shape';
import type { Range, Vector } from '../support/vector';
import type { Body } from './body';
import type { RigidMotion } from './motion';

const { max, min } = Math;

/**
 * The rate of change of the momentum and angular momentum of the fluid that a body stands in for:
 * `integral(Du_s / Dt)` over the true body, as `[fx, fy, torque]`. It comes from the prescribed motion and not
 * from past states, so it is right on the first step. The body must already be at time t.
 */
export function inertia(body: Body, t: number, about: Vector): number[] {
  const total = [0, 0, 0];
  if (!body.changes || body.components === 0) return total;
  const { shape, window, spacing } = body.coverage;
  const clip = (axis: number): Range => [
    max(shape.bounds[axis][0], window[axis][0]),
    min(shape.bounds[axis][1], window[axis][1]),
  ];
  const region: Bounds = [clip(0), clip(1)];
  const acceleration = body.motion ? rigidAcceleration(body.motion, t) : fieldAcceleration(body, t);
  integrateOver(shape, region, spacing, (x, y, area) => {
    const [ax, ay] = acceleration(x, y);
    total[0] += area * ax;
    total[1] += area * ay;
    total[2] += area * ((x - about[0]) * ay - (y - about[1]) * ax);
  });
  return total;
}

function rigidAcceleration(motion: RigidMotion, t: number): (x: number, y: number) => Vector {
  const { position, velocity } = motion;
  const [ax, ay, alpha] = motion.acceleration(t);
  const inward = velocity[2] ** 2;
  return (x, y) => {
    const [rx, ry] = [x - position[0], y - position[1]];
    return [ax - alpha * ry - inward * rx, ay + alpha * rx - inward * ry];
  };
}

/** Differences in time at a fixed point; or, if the shape moves with its velocity, along that velocity. */
function fieldAcceleration(body: Body, t: number): (x: number, y: number) => Vector {
  const { differences } = body;
  const [here, there] = [new Float64Array(2), new Float64Array(2)];
  return (x, y) => {
    body.targetAt(t, x, y, here);
    let [ax, ay] = [0, 0];
    for (let k = 0; k < 5; k++) {
      const time = differences.time(t, k);
      const lag = body.deforms ? time - t : 0;
      body.targetAt(time, x + lag * here[0], y + lag * here[1], there);
      ax += differences.weight(t, k, 1) * (there[0] - here[0]);
      ay += differences.weight(t, k, 1) * (there[1] - here[1]);
    }
    return [ax, ay];
  };
}
