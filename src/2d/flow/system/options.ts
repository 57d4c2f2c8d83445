import type { PenalizedOperator } from '../../bodies/penalized-operator';
import type { BackendChoice } from '../../../wasm/backend';
import type { DriveOptions } from '../equations/drive';
import type { ScalarOptions } from '../scalars/scalar';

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
