import { Differentiator } from '../support/derivative';
import type { Vector } from '../support/vector';
import { integrateOver } from '../geometry/integrate';
import type { Placement } from './placement';
import { addForce, ANGLE, createWrench, RATE, type Wrench } from './pose';

const { hypot, max, min } = Math;

export type Acceleration = (x: number, y: number) => Vector;

/**
 * `du_s / dt + u_s . grad u_s`, or without advection the first term alone; undefined if that is zero everywhere. It
 * comes from the prescribed motion and not from past states, so it is right on the first step.
 */
export function accelerationOf(placement: Placement, advection: boolean): Acceleration | undefined {
  const { body, components, t } = placement;
  if (body.path) return rigidAcceleration(placement, body.path.accelerationAt(t), advection);
  if (body.freedom) return rigidAcceleration(placement, placement.acceleration, advection);
  const carried = advection && body.isShaped && body.role !== 'sponge';
  return components > 0 && (body.varies || carried) ? fieldAcceleration(placement, carried) : undefined;
}

/**
 * The rate of change of the momentum of the fluid that a body stands in for: the integral of its acceleration over
 * the true body. Its torque is about the pivot.
 */
export function inertia(placement: Placement, acceleration: Acceleration | undefined): Wrench {
  const total = createWrench();
  if (!acceleration) return total;
  const { shape, period, spacing } = placement.coverage;
  const region = period.bounds.map(([low, high], axis) => [
    max(shape.bounds[axis][0], low),
    min(shape.bounds[axis][1], high),
  ]);
  const [px, py] = [placement.center(0), placement.center(1)];
  integrateOver(shape, region, spacing, (foldedX, foldedY, area) => {
    const { 0: x, 1: y } = placement.coverage.placeOf(foldedX, foldedY);
    const [ax, ay] = acceleration(x, y);
    addForce(total, x - px, y - py, area * ax, area * ay);
  });
  return total;
}

function rigidAcceleration(
  placement: Placement,
  [ax, ay, alpha]: number[],
  advection: boolean,
): Acceleration {
  const [u, v, spin] = [0, 1, ANGLE].map((k) => placement.pose[RATE + k]);
  const [px, py] = [placement.center(0), placement.center(1)];
  return (x, y) => {
    const [rx, ry] = [x - px, y - py];
    return advection
      ? [ax - alpha * ry - spin * spin * rx, ay + alpha * rx - spin * spin * ry]
      : [ax - alpha * ry + spin * v, ay + alpha * rx - spin * u];
  };
}

/** Differences in time, at a fixed point or along the velocity there. */
function fieldAcceleration(placement: Placement, carried: boolean): Acceleration {
  const { t, body, coverage } = placement;
  const differentiator = new Differentiator();
  const [here, there] = [new Float64Array(2), new Float64Array(2)];
  return (x, y) => {
    placement.targetAt(t, x, y, here);
    const [u, v] = carried ? here : [0, 0];
    // The first steps must stay under the mask, which is all that a target is asked to cover.
    const span = min(body.mask.eta, coverage.spacing / (4 * hypot(u, v)));
    return [0, 1].map((axis) =>
      differentiator.derivative(
        (time) => (placement.targetAt(time, x + (time - t) * u, y + (time - t) * v, there), there[axis]),
        t,
        1,
        span,
      ),
    );
  };
}
