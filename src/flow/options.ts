import type { PenalizedOperator } from '../bodies/penalized-operator';
import type { Vector } from '../support/vector';
import type { BackendChoice } from './choose-backend';
import type { ScalarOptions } from './scalar';
import type { VectorField } from './vector-field';

export interface DriveOptions {
  /**
   * The mean velocity over the whole box. 'free' (the default) lets forces and bodies change it. A vector, or a
   * function of time, holds it there by means of a uniform pressure gradient.
   */
  meanFlow?: 'free' | Vector | ((t: number) => Vector);
  /** A steady force per unit mass: a uniform `[fx, fy]`, or a field. It acts inside solids too. */
  force?: Vector | VectorField;
  /** A force that changes with time, in place of `force`. */
  forceAt?: (t: number, x: number, y: number) => Vector;
}

export interface SpectralNS2DOptions extends DriveOptions {
  /** The kinematic viscosity. */
  nu: number;
  /** The solids. Where they overlap, the first listed keeps its velocity. */
  penalties?: readonly PenalizedOperator[];
  /** What the flow carries, by name: `{ T: { diffusivity: 0.01 } }`. */
  scalars?: Readonly<Record<string, ScalarOptions>>;
  /** False gives Stokes flow, which still carries scalars. Default true. */
  advection?: boolean;
  /** On a graded grid, whether short waves are damped where the mean flow carries them into coarse cells. Default true. */
  wakeDamping?: boolean;
  /** Default 'auto': SIMD if both sizes are even with no prime factor above 5, and otherwise portable. */
  backend?: BackendChoice;
  /** For the SIMD back end. Default: as many as pay. Results are the same to the bit for any number. */
  threads?: number;
}

export const OPTIONS: readonly (keyof SpectralNS2DOptions)[] = [
  'nu',
  'penalties',
  'meanFlow',
  'force',
  'forceAt',
  'scalars',
  'advection',
  'wakeDamping',
  'backend',
  'threads',
];
