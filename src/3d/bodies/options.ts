import { checkOptions } from '../../support/checks';
import type { Vector } from '../../support/vector';
import type { Role, Target } from '../../walls/penalty';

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

/** Functions of time are called out of order, and a little ahead of the present, so they must depend on time alone. */
export interface PenaltyOptions {
  /** u_s: a constant, or a function of position. Default 0. It is used wherever the mask is not zero, which is a little beyond the surface. */
  target?: Target | ((x: number, y: number, z: number) => Target);
  /** A target that changes with time. */
  targetAt?: (t: number, x: number, y: number, z: number) => Target;
  /** Moves the solid rigidly, and adds the velocity of that motion to its target. */
  motion?: (t: number) => Pose;
  /** The point that a motion turns about and that torque is taken about. Default: the middle of the shape's bounds. */
  pivot?: Vector;
  /** Weakens the penalty by a factor from 0 to 1, for a sponge or a porous bed. */
  strength?: (x: number, y: number, z: number) => number;
  /** What it is. Left out, it is told from its `strength` and its eta, as in 2D. */
  role?: Role;
}

const ONLY_2D = { scalars: 'Scalars', inflow: 'Scalars', free: 'Free bodies', shapeAt: 'Deforming bodies' };

/** Refuses what only two dimensions have, by name. */
export function checkOptions3D(who: string, options: object, known: readonly string[]): void {
  for (const [name, what] of Object.entries(ONLY_2D))
    if (typeof options === 'object' && options !== null && name in options)
      throw new TypeError(
        `${who}: ${what.toLowerCase()} are only in 2D for now. Leave ${name} out, or use the 2D pieces from volume-penalization.`,
      );
  checkOptions(who, options, known);
}
