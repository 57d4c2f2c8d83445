import { checkOptions, isVector, letters, refuse } from '../support/checks';
import { createPoint, crossAlong, type Point, type Vector } from '../support/vector';

/** A pose as a user of either dimension gives it. In the plane, an angle is one number. */
export interface GivenPose {
  offset?: Vector;
  angle?: number | Vector;
  velocity?: Vector;
  angularVelocity?: number | Vector;
}

/**
 * One number for each degree of freedom of a rigid body: along each axis, and then about z in the plane, or about each axis in space.
 * It holds a force and a torque, or a velocity and an angular velocity, or an offset and an angle.
 */
export type Rigid = Float64Array;

export function createRigid(dimension: number): Rigid {
  return new Float64Array(dimension === 3 ? 6 : 3);
}

/** Two of those: where a body is, and how fast that changes. */
export type PoseVector = Float64Array;

export function createPose(dimension: number): PoseVector {
  return new Float64Array(2 * createRigid(dimension).length);
}

/** Adds a force, times a factor, that acts at the end of an arm. It is the transpose of {@link addRigidVelocity}. */
export function addForce(load: Rigid, arm: Point, force: Point, factor = 1): void {
  const { length } = load;
  for (let k = 0; k < length; k++)
    load[k] += factor * (k < (length === 3 ? 2 : 3) ? force[k] : crossAlong(k + 3 - length, arm, force));
}

/** A load whose torque is about one point, with its torque about another. The arm runs from the new point to the old. */
export function transferred(load: Rigid, arm: Point): Rigid {
  const moved = load.slice();
  addForce(moved, arm, load);
  moved.set(load.subarray(0, load.length === 3 ? 2 : 3));
  return moved;
}

/** The part of it about the axes, as a vector in space. */
export function angularPart(rigid: Rigid, out: Float64Array): Float64Array {
  for (let axis = 0; axis < 3; axis++)
    out[axis] = rigid.length === 3 && axis < 2 ? 0 : rigid[rigid.length - 3 + axis];
  return out;
}

const spin = /* @__PURE__ */ createPoint();

/** Adds the velocity `U + omega x r` at the end of an arm. */
export function addRigidVelocity(rates: Rigid, arm: Point, out: Float64Array): Float64Array {
  angularPart(rates, spin);
  for (let axis = 0; axis < (rates.length === 3 ? 2 : 3); axis++)
    out[axis] += rates[axis] + crossAlong(axis, spin, arm);
  return out;
}

const KEYS = ['offset', 'angle', 'velocity', 'angularVelocity'] as const;

/** Writes a user's pose to `out`, with NaN for a rate that is left out. Returns false if anything in it is amiss. */
export function readPose(pose: GivenPose, out: PoseVector): boolean {
  if (typeof pose !== 'object' || pose === null) return false;
  for (const key in pose) if (!(KEYS as readonly string[]).includes(key)) return false;
  const count = out.length / 2;
  const dimension = count === 3 ? 2 : 3;
  return (
    readPart(pose.offset, out, 0, dimension, 0) &&
    readPart(pose.angle, out, dimension, count - dimension, 0) &&
    readPart(pose.velocity, out, count, dimension, NaN) &&
    readPart(pose.angularVelocity, out, count + dimension, count - dimension, NaN)
  );
}

function readPart(
  part: number | Vector | undefined,
  out: PoseVector,
  at: number,
  length: number,
  missing: number,
): boolean {
  if (part === undefined || (part === null && length === 1)) out.fill(missing, at, at + length);
  else if (length === 1 ? !Number.isFinite(part) : !isVector(part, length)) return false;
  else for (let k = 0; k < length; k++) out[at + k] = typeof part === 'number' ? part : part[k];
  return true;
}

/** Says what is amiss in a pose that {@link readPose} would not read. */
export function refusePose(who: string, pose: GivenPose, dimension: number): never {
  checkOptions(who, pose, KEYS);
  const key = KEYS.find((name) => !readPose({ [name]: pose[name] }, createPose(dimension))) ?? 'offset';
  const isNumber = dimension === 2 && key.startsWith('ang');
  return refuse(
    who,
    key,
    isNumber ? 'a finite number' : `a finite [${letters(dimension, key === 'velocity' ? 'uvw' : 'xyz')}]`,
    pose[key],
  );
}
