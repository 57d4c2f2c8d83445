import { checkOptions, isPair, refuse } from '../support/checks';
import type { Vector } from '../support/vector';
import { cross } from '../support/vector';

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

/** A pose as six numbers: the offset along each axis and the angle, then from `RATE` on their rates of change. */
export type PoseVector = Float64Array;

export const ANGLE = 2;
export const RATE = 3;

export function createPose(): PoseVector {
  return new Float64Array(2 * RATE);
}

/** A force along x and y, and a torque. */
export type Wrench = Float64Array;

export function createWrench(): Wrench {
  return new Float64Array(RATE);
}

/** Adds a force that acts at the end of an arm. */
export function addForce(wrench: Wrench, rx: number, ry: number, fx: number, fy: number): void {
  wrench[0] += fx;
  wrench[1] += fy;
  wrench[ANGLE] += cross(rx, ry, fx, fy);
}

const KEYS = ['offset', 'angle', 'velocity', 'angularVelocity'];

/** Writes a user's pose to `out`, with NaN for a rate that is left out. Returns false if anything in it is amiss. */
export function readPose(pose: Pose, out: PoseVector): boolean {
  if (typeof pose !== 'object' || pose === null) return false;
  for (const key in pose) if (!KEYS.includes(key)) return false;
  const { offset, angle, velocity, angularVelocity } = pose;
  if ((offset !== undefined && !isPair(offset)) || (velocity !== undefined && !isPair(velocity)))
    return false;
  out[0] = offset?.[0] ?? 0;
  out[1] = offset?.[1] ?? 0;
  out[ANGLE] = angle ?? 0;
  out[RATE] = velocity?.[0] ?? NaN;
  out[RATE + 1] = velocity?.[1] ?? NaN;
  out[RATE + ANGLE] = angularVelocity ?? NaN;
  return Number.isFinite(angle ?? 0) && Number.isFinite(angularVelocity ?? 0);
}

/** Says what is amiss in a pose that {@link readPose} would not read. */
export function refusePose(who: string, pose: Pose): never {
  checkOptions(who, pose, KEYS);
  const { offset = [0, 0], angle, velocity = [0, 0], angularVelocity } = pose;
  if (!isPair(offset)) refuse(who, 'offset', 'a finite [x, y]', offset);
  if (!isPair(velocity)) refuse(who, 'velocity', 'a finite [u, v]', velocity);
  if (!Number.isFinite(angle ?? 0)) refuse(who, 'angle', 'a finite number', angle);
  return refuse(who, 'angularVelocity', 'a finite number', angularVelocity);
}
