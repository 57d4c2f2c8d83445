import type { Field } from '../../support/field';
import type { Vector } from '../../support/vector';
import type { BackendChoice } from '../../wasm/backend';
import type { PenalizedOperator } from '../bodies/penalized-operator';

/** A vector at each node: as a function of position, or as three fields. */
export type VectorField = ((x: number, y: number, z: number) => Vector) | readonly Field[];

export interface SpectralNS3DOptions {
  /** The kinematic viscosity. */
  nu: number;
  /** The solids, beds and sponges. Where solids overlap, the first listed keeps its velocity. */
  penalties?: readonly PenalizedOperator[];
  /**
   * The mean velocity over the whole box. 'free' (the default) lets forces and bodies change it. A vector, or a function of time, holds
   * it there by means of a uniform pressure gradient.
   */
  meanFlow?: 'free' | Vector | ((t: number) => Vector);
  /** A steady force per unit mass: a uniform `[fx, fy, fz]`, or a field. It acts inside solids too. */
  force?: Vector | VectorField;
  /** A force that changes with time, in place of `force`. */
  forceAt?: (t: number, x: number, y: number, z: number) => Vector;
  /** False gives Stokes flow. Default true. */
  advection?: boolean;
  /**
   * The axes along which the flow is its own mirror image, about the middle of the box. Each halves the work, and hides any
   * instability that would break it. The grid, the bodies and the forces must have the symmetry too.
   */
  mirrors?: readonly ('x' | 'y' | 'z')[];
  /** On a graded grid, whether short waves are damped where the mean flow carries them into coarse cells. Default true. */
  wakeDamping?: boolean;
  /** Default 'auto', which is SIMD for any grid. It is fastest on even sizes with no prime factor above 5. */
  backend?: BackendChoice;
  /** For the SIMD back end. Default: as many as pay. Results are the same to the bit for any number. */
  threads?: number;
}

export const OPTIONS = [
  'nu',
  'penalties',
  'meanFlow',
  'force',
  'forceAt',
  'advection',
  'mirrors',
  'wakeDamping',
  'backend',
  'threads',
];

export const WHO = 'SpectralNS3D';
