import { brief } from '../support/checks';
import { Differentiator, findCorner, type Signal } from '../support/derivative';
import { warn } from '../support/warnings';

/** A start and a stop are corners too, and do no harm. More than that is a table, or rounding. */
const HARMLESS_CORNERS = 2;

/** How a user's pose is read: into its coordinates and then their rates, with NaN for a rate that is left out. */
export interface PoseFormat<Pose> {
  /** How many of the coordinates are angles. They come last. */
  readonly angles: number;
  /** False if anything in the pose is amiss. */
  read(this: void, pose: Pose, out: Float64Array): boolean;
  refuse(this: void, who: string, pose: Pose): never;
}

/** A prescribed motion: it turns a time into a whole pose, rates included. */
export class Path<Pose> {
  /** How far rounding in the motion can have moved each rate of the last pose. */
  readonly doubts: Float64Array;
  private readonly count: number;
  private readonly differentiator = new Differentiator();
  private readonly periods: readonly number[];
  /** Each of a pose's numbers as a function of time; NaN where the motion gives none. */
  private readonly signals: Signal[];
  private readonly corners: number[] = [];

  /**
   * @param time - A span over which the motion is expected to change little.
   * @param periods - Of the box along each axis, or 0. A jump by whole periods or whole turns is no motion.
   */
  constructor(
    private readonly format: PoseFormat<Pose>,
    private readonly motion: (t: number) => Pose,
    private readonly name: string,
    private readonly time: number,
    periods: readonly number[],
  ) {
    this.periods = [...periods, ...Array<number>(format.angles).fill(format.angles === 1 ? 2 * Math.PI : 0)];
    this.count = this.periods.length;
    this.doubts = new Float64Array(this.count);
    const near = new Float64Array(2 * this.count);
    this.signals = Array.from(near, (_, k) => (t) => (this.format.read(motion(t), near) ? near[k] : NaN));
  }

  poseAt(t: number, out: Float64Array): Float64Array {
    this.read(t, out);
    this.doubts.fill(0);
    for (let k = 0; k < this.count; k++) {
      if (!Number.isNaN(out[this.count + k])) continue;
      out[this.count + k] = this.differentiate(t, k, 1);
      this.doubts[k] = this.differentiator.doubt;
    }
    return out;
  }

  /** Along each axis, and of each angle. */
  accelerationAt(t: number): number[] {
    const given = this.read(t, new Float64Array(2 * this.count));
    return this.periods.map((_, k) =>
      Number.isNaN(given[this.count + k])
        ? this.differentiate(t, k, 2)
        : this.differentiate(t, this.count + k, 1),
    );
  }

  private read(t: number, out: Float64Array): Float64Array {
    const pose = this.motion(t);
    return this.format.read(pose, out) ? out : this.format.refuse(`motion at t = ${t}`, pose);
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
