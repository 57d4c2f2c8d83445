import type { Modes } from './modes';

/** Goes between a spectrum, laid out as {@link Modes} says, and values at the nodes, as `[i][j]`. */
export interface Transform {
  readonly modes: Modes;
  readonly name: 'simd' | 'portable';
  readonly threads: number;
  toNodes(spectrum: Float64Array, values: Float64Array): void;
  /** The nearest field that the kept modes can make. */
  toModes(values: Float64Array, spectrum: Float64Array): void;
  /** `out += factor D spectrum`, where D is the damping matrix of a graded axis. */
  addDamping(axis: number, factor: number, spectrum: Float64Array, out: Float64Array): void;
  dispose?(): void;
}

export function valuesOf(transform: Transform, spectrum: Float64Array): Float64Array {
  const values = new Float64Array(transform.modes.grid.size);
  transform.toNodes(spectrum, values);
  return values;
}

export function spectrumOf(transform: Transform, values: Float64Array): Float64Array {
  const spectrum = new Float64Array(transform.modes.length);
  transform.toModes(values, spectrum);
  return spectrum;
}
