import { isPair, refuse } from '../support/checks';
import type { Coverage } from '../2d/masks/coverage';
import type { Body } from './body';
import { ANGLE, createPose, type PoseVector, RATE } from './pose';
import { PosedShape } from './posed-shape';

const { abs, max } = Math;

const WHO = 'PenalizedOperator';

/** A body at one time and pose: the nodes that it covers, and its mask and target at each. */
export class Placement {
  readonly pose = createPose();
  t = 0;
  /** How many components the target has: 0 if it is zero, which suits any field. */
  components = 0;
  targetX = new Float64Array(0);
  targetY = new Float64Array(0);
  /** The largest size of each component of the target. */
  readonly speeds = new Float64Array(2);
  /** Of a free body: along each axis, and of the angle. It is found only when a load needs it. */
  acceleration = [0, 0, 0];
  private readonly posed?: PosedShape;
  private readonly point = new Float64Array(2);
  /** False until it is filled, and again if a callback throws half way. */
  private whole = false;

  constructor(
    readonly body: Body,
    readonly coverage: Coverage,
  ) {
    if (body.moves) this.posed = new PosedShape(body.shape, body.pivot);
    else if (!body.deforms) body.cover(coverage, body.shape);
    if (!body.changes) this.sampleTargets();
  }

  /**
   * Whether placing the body afresh could change anything. Only a pose is ever compared with the last one: a user's
   * function is always asked again, so nothing goes stale.
   */
  differsFrom(pose: PoseVector): boolean {
    return this.body.varies || (this.body.moves && !this.hasPose(pose));
  }

  /** Puts the body in a pose at time t. */
  place(t: number, pose: PoseVector): void {
    this.t = t;
    if (!this.differsFrom(pose)) return;
    const { body, coverage, posed } = this;
    const stays = this.hasPose(pose, RATE);
    this.whole = false;
    this.pose.set(pose);
    if (body.deforms) body.cover(coverage, body.shapeAt(t));
    else if (posed && !stays) body.cover(coverage, posed.moveTo(pose));
    this.sampleTargets();
    this.whole = true;
  }

  /** Moves a rigid body's mask alone. Its velocity is unknown until the next `place`. */
  cover(pose: PoseVector): void {
    if (this.hasPose(pose, RATE)) return;
    this.whole = false;
    this.pose.set(pose);
    this.pose.fill(NaN, RATE);
    this.body.cover(this.coverage, (this.posed as PosedShape).moveTo(pose));
    this.whole = true;
  }

  /** Where the pivot is along one axis. */
  center(axis: number): number {
    const { body } = this;
    return body.deforms && !body.hasPivot
      ? this.coverage.shape.traits.center[axis]
      : body.pivot[axis] + this.pose[axis];
  }

  /** Writes the target at a point to `out` and returns its number of components. A rigid body keeps its pose at any t. */
  targetAt(t: number, x: number, y: number, out: Float64Array): number {
    const { target, moves, grid } = this.body;
    if (!target) {
      out[0] = this.rigidVelocity(0, y);
      out[1] = this.rigidVelocity(1, x);
      return moves ? grid.dimension : 0;
    }
    const value = target(t, x, y);
    if (Number.isFinite(value)) {
      out[0] = out[1] = value as number;
      return 1;
    }
    if (!isPair(value))
      refuse(WHO, `the target at (${x}, ${y})`, 'a finite number or a finite [u, v]', value);
    out[0] = value[0];
    out[1] = value[1];
    return 2;
  }

  /** The same at a point of any period. */
  targetNear(x: number, y: number, out: Float64Array): Float64Array {
    const place = this.coverage.placeOf(x, y);
    this.targetAt(this.t, place[0], place[1], out);
    return out;
  }

  /** Throws unless the target suits a field of this many components. */
  expect(who: string, components: number): void {
    if (this.components === 0 || this.components === components) return;
    throw new TypeError(
      components === 1
        ? `${who}: the field is a scalar, but the solid has a velocity. Pass [u, v], or give it a number as its target.`
        : `${who}: the field is a velocity, but the target is a single number. Give the target as [u, v].`,
    );
  }

  private hasPose(pose: PoseVector, count = pose.length): boolean {
    let same = this.whole;
    for (let k = 0; k < count; k++) same &&= pose[k] === this.pose[k];
    return same;
  }

  /** One component, which depends only on the other coordinate. */
  private rigidVelocity(axis: number, across: number): number {
    const { pose } = this;
    const arm = across - (this.body.pivot[1 - axis] + pose[1 - axis]);
    return pose[RATE + axis] + (axis === 0 ? -arm : arm) * pose[RATE + ANGLE];
  }

  private sampleTargets(): void {
    const { body, coverage, speeds } = this;
    if (!body.moves && !body.target) return;
    if (this.targetX.length < coverage.count) {
      this.targetX = new Float64Array(coverage.nodes.length);
      this.targetY = new Float64Array(coverage.nodes.length);
    }
    speeds.fill(0);
    if (body.target || coverage.period.isFolded) this.sampleEach();
    else this.sampleRigid();
  }

  /** Row by row, because this runs twice in each step of a moving body. */
  private sampleRigid(): void {
    const { targetX, targetY, speeds } = this;
    const { rowStart, nodes, grid } = this.coverage;
    const { xs, ys } = this.coverage.period;
    const u = this.pose[RATE];
    const turning = this.pose[RATE + ANGLE];
    const py = this.body.pivot[1] + this.pose[1];
    for (let i = 0, base = 0; i < xs.length; i++, base += ys.length) {
      const start = rowStart[i];
      const end = rowStart[i + 1];
      if (end === start) continue;
      const v = this.rigidVelocity(1, xs[i]);
      for (let k = start; k < end; k++) {
        targetX[k] = u - (ys[nodes[k] - base] - py) * turning;
        targetY[k] = v;
      }
      speeds[0] = max(speeds[0], abs(targetX[start]), abs(targetX[end - 1]));
      speeds[1] = max(speeds[1], abs(targetY[start]));
    }
    this.components = grid.dimension;
  }

  private sampleEach(): void {
    const { coverage, targetX, targetY, point, speeds } = this;
    this.components = 0;
    for (let k = 0; k < coverage.count; k++) {
      const components = this.targetAt(this.t, coverage.x(k), coverage.y(k), point);
      speeds[0] = max(speeds[0], abs((targetX[k] = point[0])));
      speeds[1] = max(speeds[1], abs((targetY[k] = point[1])));
      if (k > 0 && components !== this.components) {
        throw new TypeError(
          `${WHO}: the target is a number at some points and [u, v] at others. Keep to one.`,
        );
      }
      this.components = components;
    }
    if (this.body.moves && this.body.target && this.components === 2) {
      throw new TypeError(
        `${WHO}: motion sets the solid's velocity, so drop the target, or use shapeAt with targetAt.`,
      );
    }
  }
}
