import { brief } from '../support/checks';
import { Differentiator, findCorner, type Signal } from '../support/derivative';
import { along, createPoint, crossAlong, lengthOf, type Point } from '../support/vector';
import { warn } from '../support/warnings';
import { createPose, type GivenPose, type PoseVector, readPose, refusePose, type Rigid } from './pose';

/** A start and a stop are corners too, and do no harm. More than that is a table, or rounding. */
const HARMLESS_CORNERS = 2;

/** A prescribed motion: it turns a time into a whole pose, rates included. */
export class Path {
  /** How far rounding in the motion can have moved each rate of the last pose. */
  readonly uncertainties: Float64Array;
  private readonly count: number;
  private readonly differentiator = new Differentiator();
  private readonly periods: readonly number[];
  /** Each of a pose's numbers as a function of time; NaN where the motion gives none. */
  private readonly signals: Signal[];
  private readonly corners: number[] = [];
  private readonly angle = createPoint();
  private readonly rate = createPoint();

  /**
   * @param time - A span over which the motion is expected to change little.
   * @param periods - Of the box along each axis, or 0. A jump by whole periods or whole turns is no motion.
   */
  constructor(
    private readonly motion: (t: number) => GivenPose,
    private readonly name: string,
    private readonly time: number,
    periods: readonly number[],
  ) {
    this.periods = [...periods, ...(periods.length === 3 ? [0, 0, 0] : [2 * Math.PI])];
    this.count = this.periods.length;
    this.uncertainties = new Float64Array(this.count);
    const near = createPose(periods.length);
    this.signals = Array.from(near, (_, k) => (t) => (readPose(motion(t), near) ? near[k] : NaN));
  }

  poseAt(t: number, out: PoseVector): PoseVector {
    const { count, angle, rate } = this;
    const isTumbling = this.isTumbling(this.read(t, out));
    this.uncertainties.fill(0);
    for (let k = 0; k < count; k++) {
      if (!Number.isNaN(out[count + k])) continue;
      out[count + k] = this.differentiate(t, k, 1);
      this.uncertainties[k] = this.differentiator.uncertainty;
    }
    if (!isTumbling) return out;
    for (let axis = 0; axis < 3; axis++) {
      angle[axis] = out[3 + axis];
      rate[axis] = out[9 + axis];
    }
    out.set(toAngularVelocity(angle, rate), 9);
    return out;
  }

  accelerationAt(t: number): Rigid {
    const { count } = this;
    const given = this.read(t, new Float64Array(2 * count));
    const acceleration = Float64Array.from(this.periods, (_, k) =>
      Number.isNaN(given[count + k]) ? this.differentiate(t, k, 2) : this.differentiate(t, count + k, 1),
    );
    if (!this.isTumbling(given)) return acceleration;
    const rate = given.slice(3, 6).map((_, axis) => this.differentiate(t, 3 + axis, 1));
    acceleration.set(toAngularAcceleration(given.slice(3, 6), rate, acceleration.slice(3)), 3);
    return acceleration;
  }

  /** Whether an angular velocity must be found from an angle whose axis may change. */
  private isTumbling(pose: PoseVector): boolean {
    return this.count === 6 && Number.isNaN(pose[9]);
  }

  private read(t: number, out: PoseVector): PoseVector {
    const pose = this.motion(t);
    return readPose(pose, out) ? out : refusePose(`motion at t = ${t}`, pose, this.count === 3 ? 2 : 3);
  }

  private differentiate(t: number, k: number, order: 1 | 2): number {
    const { differentiator } = this;
    const value = differentiator.derivative(this.signals[k], t, order, this.time, this.periods[k] ?? 0);
    if (!Number.isFinite(value)) {
      throw new RangeError(
        `motion: it gives a pose at t = ${t} but none just before or after, so it has no rate of change there. Define it over a span of time.`,
      );
    }
    if (differentiator.searched && k < this.count && this.corners.length <= HARMLESS_CORNERS)
      this.watch(t, k);
    return value;
  }

  private watch(t: number, k: number): void {
    const { corners, time } = this;
    const corner = findCorner(this.signals[k], t, t + time, this.periods[k]);
    if (Number.isNaN(corner) || corners.some((known) => Math.abs(known - corner) < time / 64)) return;
    if (corners.push(corner) <= HARMLESS_CORNERS) return;
    warn(
      'rough-motion',
      `the motion of ${this.name} has corners, at t = ${corners.map(brief).join(', ')}, as one that is read from a table or ` +
        'rounded does. Its acceleration, and so its load, cannot be found from that. Return a continuous velocity and ' +
        'angularVelocity with the pose, or join the points by a spline.',
    );
  }
}

const once = /* @__PURE__ */ createPoint();

/**
 * Turns the rate of an angle a into the angular velocity, in place. The two are the same only about a fixed axis:
 * `w = a' + (1 - cos) / a^2 a x a' + (a - sin) / a^3 a x (a x a')`.
 */
function toAngularVelocity(angle: Point, rate: Float64Array): Float64Array {
  const size = lengthOf(angle);
  if (size === 0) return rate;
  const first = (1 - Math.cos(size)) / size;
  const second = (size - Math.sin(size)) / size ** 2;
  for (let axis = 0; axis < 3; axis++) once[axis] = crossAlong(axis, angle, rate) / size;
  for (let axis = 0; axis < 3; axis++)
    rate[axis] += first * once[axis] + second * crossAlong(axis, angle, once);
  return rate;
}

/** The same map acts on a'', and itself changes as the angle moves along a'. */
function toAngularAcceleration(angle: Point, rate: Float64Array, acceleration: Float64Array): Float64Array {
  const span = 1e-4 / (lengthOf(rate) || 1);
  const [before, after] = [-span, span].map((time) =>
    toAngularVelocity(along(angle, time, rate), rate.slice()),
  );
  return toAngularVelocity(angle, acceleration).map(
    (part, axis) => part + (after[axis] - before[axis]) / (2 * span),
  );
}
