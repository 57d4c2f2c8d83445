import type { Workspace } from '../time/equation';
import type { Forcing } from './forcing';
import type { Modes } from '../fourier/modes';

/** What a back end computes with. */
export interface Problem {
  readonly modes: Modes;
  readonly nu: number;
  readonly advection: boolean;
  readonly forcing: Forcing;
}

/** The transforms, and the one heavy calculation. Spectra are laid out as {@link Modes} says; values are `[i][j]`. */
export interface Backend {
  readonly name: 'simd' | 'portable';
  readonly threads: number;
  readonly workspace?: Workspace;
  /**
   * With `f = (omega v, -omega u) + push - drag u`, writes `curl f - nu k^2 omega` and then the mean of f to
   * `slope`. The velocity's mean is `mean`, whatever the state holds.
   *
   * @returns The advective rate, `max(|u| kx_max + |v| ky_max)`, or 0 without advection.
   */
  slope(state: Float64Array, mean: Float64Array, slope: Float64Array): number;
  toPhysical(spectrum: Float64Array, values: Float64Array): void;
  toSpectral(values: Float64Array, spectrum: Float64Array): void;
  dispose?(): void;
}
