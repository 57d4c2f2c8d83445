import { checkOptions, isTriple, refuse } from '../../support/checks';
import type { Vector } from '../../support/vector';
import { Path } from '../../bodies/path';
import { crossAlong, norm } from '../geometry/space';

/** Where a rigid body is at one time, relative to the shape as it was built. */
export interface Pose {
  /** How far the pivot has moved. Default none. */
  offset?: Vector;
  /** The turn about the pivot: its axis times its angle in radians, by the right-hand rule. Default none. */
  angle?: Vector;
  /** The rate of change of `offset`. Left out, it is found by differences. */
  velocity?: Vector;
  /** Left out, it is found from `angle` by differences. */
  angularVelocity?: Vector;
}

const KEYS = ['offset', 'angle', 'velocity', 'angularVelocity'] as const;

/** Where each of those begins among a pose's twelve numbers. */
export const [OFFSET, ANGLE, VELOCITY, SPIN, POSE] = [0, 3, 6, 9, 12];

function read(pose: Pose, out: Float64Array): boolean {
  if (typeof pose !== 'object' || pose === null) return false;
  for (const key in pose) if (!(KEYS as readonly string[]).includes(key)) return false;
  for (let k = 0; k < KEYS.length; k++) {
    const part = pose[KEYS[k]];
    if (part !== undefined && !isTriple(part)) return false;
    for (let axis = 0; axis < 3; axis++) out[3 * k + axis] = part?.[axis] ?? (3 * k < VELOCITY ? 0 : NaN);
  }
  return true;
}

function refusePose(who: string, pose: Pose): never {
  checkOptions(who, pose, KEYS);
  const key = KEYS.find((name) => pose[name] !== undefined && !isTriple(pose[name])) ?? 'offset';
  return refuse(who, key, 'three finite numbers', pose[key]);
}

/** A prescribed rigid motion. */
export class Motion extends Path<Pose> {
  private readonly work = [0, 1, 2].map(() => new Float64Array(3));

  constructor(
    private readonly given: (t: number) => Pose,
    name: string,
    time: number,
    periods: readonly number[],
  ) {
    super({ angles: 3, read, refuse: refusePose }, given, name, time, periods);
  }

  /** The rate of the angle a is the angular velocity only about a fixed axis: `w = a' + (1 - cos) / a^2 a x a' + (a - sin) / a^3 a x (a x a')`. */
  override poseAt(t: number, out: Float64Array): Float64Array {
    super.poseAt(t, out);
    const size = norm(out[ANGLE], out[ANGLE + 1], out[ANGLE + 2]);
    if (size === 0 || this.given(t).angularVelocity) return out;
    const { 0: axis, 1: rate, 2: once } = this.work;
    for (let k = 0; k < 3; k++) {
      axis[k] = out[ANGLE + k] / size;
      rate[k] = out[SPIN + k];
    }
    for (let k = 0; k < 3; k++) once[k] = crossAlong(k, axis, rate);
    for (let k = 0; k < 3; k++)
      out[SPIN + k] +=
        ((1 - Math.cos(size)) * once[k] + (size - Math.sin(size)) * crossAlong(k, axis, once)) / size;
    return out;
  }
}
