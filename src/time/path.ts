import { brief } from '../../support/checks';
import { Differentiator, findCorner, type Signal } from '../../support/derivative';
import { warn } from '../../support/warnings';
import { createPose, type Pose, type PoseVector, RATE, readPose, refusePose } from './pose';

/** A start and a stop are corners too, and do no harm. More than that is a table, or rounding. */
const HARMLESS_CORNERS = 2;

/** A prescribed motion: it turns a time into a whole pose, rates included. */
export class Path {
  /** How far rounding in the motion can have moved each rate of the last pose. */
  readonly doubts = new Float64Array(RATE);
  private readonly differentiator = new Differentiator();
  private readonly periods: readonly number[];
  /** Each of a pose's six numbers as a function of time; NaN where the motion gives none. */
  private readonly signals: Signal[];
  private readonly corners: number[] = [];

  /**
   * @param time - A span over which the motion is expected to change little.
   * @param periods - Of the box along each axis, or 0. A jump by whole periods or whole turns is no motion.
   */
  constructor(
    private readonly motion: (t: number) => Pose,
    private readonly name: string,
    private readonly time: number,
    periods: readonly number[],
  ) {
    this.periods = [...periods, 2 * Math.PI];
    const near = createPose();
    this.signals = Array.from(near, (_, k) => (t) => (readPose(motion(t), near) ? near[k] : NaN));
  }

  poseAt(t: number, out: PoseVector): PoseVector {
    this.read(t, out);
    this.doubts.fill(0);
    for (let k = 0; k < RATE; k++) {
      if (!Number.isNaN(out[RATE + k])) continue;
      out[RATE + k] = this.differentiate(t, k, 1);
      this.doubts[k] = this.differentiator.doubt;
    }
    return out;
  }

  /** Along each axis, and of the angle. */
  accelerationAt(t: number): number[] {
    const given = this.read(t, createPose());
    return [0, 1, 2].map((k) =>
      Number.isNaN(given[RATE + k]) ? this.differentiate(t, k, 2) : this.differentiate(t, RATE + k, 1),
    );
  }

  private read(t: number, out: PoseVector): PoseVector {
    const pose = this.motion(t);
    return readPose(pose, out) ? out : refusePose(`motion at t = ${t}`, pose);
  }

  private differentiate(t: number, k: number, order: 1 | 2): number {
    const { differentiator } = this;
    const value = differentiator.derivative(this.signals[k], t, order, this.time, this.periods[k] ?? 0);
    if (!Number.isFinite(value)) {
      throw new RangeError(
        `motion: it gives a pose at t = ${t} but none just before or after, so it has no rate of change there. Define it over a span of time.`,
      );
    }
    if (differentiator.searched && k < RATE && this.corners.length <= HARMLESS_CORNERS) this.watch(t, k);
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
