import { isFiniteRange, makeShape, type Shape } from '../geometry/shape';
import { checkOptions, isPair, refuse } from '../support/checks';
import type { Vector } from '../support/vector';
import type { TimeDifferences } from './differences';

const { abs, cos, PI, round, sin } = Math;

/** Where a rigid body is at one time, relative to the shape as it was built. */
export interface Pose {
  /** How far the pivot has moved. Default none. */
  offset?: Vector;
  /** The turn about the pivot, anticlockwise in radians. Default 0. */
  angle?: number;
  /** The rate of change of `offset`. Left out, it is found by differences. */
  velocity?: Vector;
  /** The rate of change of `angle`. Left out, it is found by differences. */
  angularVelocity?: number;
}

const KEYS = ['offset', 'angle', 'velocity', 'angularVelocity'];

/** A shape carried along a prescribed path. Triples here hold x, y and the angle. */
export class RigidMotion {
  /** The shape where `moveTo` last put it. */
  readonly shape: Shape;
  readonly position = new Float64Array(3);
  readonly velocity = new Float64Array(3);
  /** The cosine and sine of the angle. */
  private readonly turn = new Float64Array(2);
  private readonly bounds: [[number, number], [number, number]] = [
    [0, 0],
    [0, 0],
  ];
  /** A pose and its rates as read, with NaN for a rate left out: at the present time, and at a nearby one. */
  private readonly now = new Float64Array(6);
  private readonly near = new Float64Array(6);
  private readonly periods: readonly number[];

  /** @param periods - Of the box along x and y, or 0. A jump by whole periods or whole turns is no motion. */
  constructor(
    private readonly body: Shape,
    private readonly pivot: Vector,
    private readonly path: (t: number) => Pose,
    private readonly differences: TimeDifferences,
    periods: readonly number[],
  ) {
    this.periods = [...periods, 2 * PI];
    const { position, turn } = this;
    const [px, py] = pivot;
    const inner = body.distance;
    const distance = (x: number, y = 0): number => {
      const dx = x - position[0];
      const dy = y - position[1];
      return inner(px + turn[0] * dx + turn[1] * dy, py - turn[1] * dx + turn[0] * dy);
    };
    this.shape = makeShape(body.name, this.bounds, distance, { conservative: body.traits.conservative });
  }

  moveTo(t: number): void {
    const { now, position, turn } = this;
    this.read(t, now);
    position[0] = this.pivot[0] + now[0];
    position[1] = this.pivot[1] + now[1];
    position[2] = now[2];
    turn[0] = cos(now[2]);
    turn[1] = sin(now[2]);
    this.boundAlong(0, turn[0], -turn[1]);
    this.boundAlong(1, turn[1], turn[0]);
    this.differentiate(t, 1, this.velocity);
  }

  /** For the time last passed to `moveTo`. */
  acceleration(t: number): Float64Array {
    const acceleration = new Float64Array(3);
    this.differentiate(t, 2, acceleration);
    return acceleration;
  }

  private differentiate(t: number, derivative: 1 | 2, out: Float64Array): void {
    const { now, near, differences } = this;
    out.fill(0);
    const allGiven = derivative === 1 && !Number.isNaN(now[3] + now[5]);
    for (let k = 0; k < 5 && !allGiven; k++) {
      const time = differences.time(t, k);
      if (time === t) continue;
      this.read(time, near);
      for (let c = 0; c < 3; c++) {
        const period = this.periods[c];
        const change = near[c] - now[c];
        out[c] += Number.isNaN(now[3 + c] + near[3 + c])
          ? differences.weight(t, k, derivative) *
            (period > 0 ? change - period * round(change / period) : change)
          : differences.weight(t, k, 1) * (near[3 + c] - now[3 + c]);
      }
    }
    for (let c = 0; c < 3; c++) if (derivative === 1 && !Number.isNaN(now[3 + c])) out[c] = now[3 + c];
  }

  private read(t: number, out: Float64Array): void {
    const pose = this.path(t);
    if (typeof pose !== 'object' || pose === null) checkOptions(`motion at t = ${t}`, pose, KEYS);
    for (const key in pose) if (!KEYS.includes(key)) checkOptions(`motion at t = ${t}`, pose, KEYS);
    const { offset, angle, velocity, angularVelocity } = pose;
    if (offset !== undefined && !isPair(offset))
      refuse(`motion at t = ${t}`, 'offset', 'a finite [x, y]', offset);
    if (velocity !== undefined && !isPair(velocity))
      refuse(`motion at t = ${t}`, 'velocity', 'a finite [u, v]', velocity);
    if (!Number.isFinite(angle ?? 0)) refuse(`motion at t = ${t}`, 'angle', 'a finite number', angle);
    if (!Number.isFinite(angularVelocity ?? 0)) {
      refuse(`motion at t = ${t}`, 'angularVelocity', 'a finite number', angularVelocity);
    }
    out[0] = offset?.[0] ?? 0;
    out[1] = offset?.[1] ?? 0;
    out[2] = angle ?? 0;
    out[3] = velocity?.[0] ?? NaN;
    out[4] = velocity?.[1] ?? NaN;
    out[5] = angularVelocity ?? NaN;
  }

  /** Bounds the turned box along one axis, given that axis in the body's own frame. */
  private boundAlong(axis: number, wx: number, wy: number): void {
    let middle = this.position[axis];
    let half = 0;
    for (let own = 0; own < 2; own++) {
      const weight = own === 0 ? wx : wy;
      const range = this.body.bounds[own];
      if (weight === 0) continue;
      if (isFiniteRange(range)) middle += weight * ((range[0] + range[1]) / 2 - this.pivot[own]);
      half += (abs(weight) * (range[1] - range[0])) / 2;
    }
    this.bounds[axis][0] = middle - half;
    this.bounds[axis][1] = middle + half;
  }
}
