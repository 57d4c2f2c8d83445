import type { FreeOptions } from '../../bodies/freedom';
import type { Vector } from '../../support/vector';
import type { Role, Target } from '../../walls/penalty';
import type { ShapeLike } from '../geometry/shape';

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

/** A number, or a function of position. */
export type Distribution = number | ((x: number, y: number) => number);

/**
 * What a body does to one scalar. Give a `value` to hold it there, a `flux` into the fluid, or a `transfer` coefficient h with a
 * `value`, for a flux `h (value - T)`. With none of them the wall insulates. Each has a form that changes with time.
 */
export interface WallCondition {
  value?: Distribution;
  valueAt?: (t: number, x: number, y: number) => number;
  flux?: Distribution;
  fluxAt?: (t: number, x: number, y: number) => number;
  transfer?: Distribution;
  transferAt?: (t: number, x: number, y: number) => number;
}

/** Functions of time are called out of order, and a little ahead of the present, so within a step they must depend on time alone. */
export interface PenaltyOptions {
  /**
   * u_s: a constant, or a function of position. Default 0. It is used wherever the mask is not zero, which is a
   * little beyond the surface. Across a periodic edge, positions continue from the solid's own side.
   */
  target?: Target | ((x: number, y: number) => Target);
  /** A target that changes with time. */
  targetAt?: (t: number, x: number, y: number) => Target;
  /** Moves the solid rigidly, and gives it the velocity of that motion. */
  motion?: (t: number) => Pose;
  /** The point that a motion turns about and that torque is taken about. Default: the middle of the shape. */
  pivot?: Vector;
  /** A deforming solid, in place of the mask's own shape. Give its velocity as `targetAt`. */
  shapeAt?: (t: number) => ShapeLike;
  /** Weakens the penalty by a factor from 0 to 1, for a sponge or a porous bed. */
  strength?: (x: number, y: number) => number;
  /** What it does to each of a flow's scalars, by name. A solid insulates any that are not listed. */
  scalars?: Readonly<Record<string, WallCondition>>;
  /** Lets the fluid move it. Its pivot is then its centroid. */
  free?: FreeOptions;
  /**
   * What it is. Left out, a body with a `strength` is a sponge, one whose eta is ten times the least in its flow and whose layer
   * is a cell thick is porous, and any other is solid.
   */
  role?: Role;
}
