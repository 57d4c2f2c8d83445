import type { Dense } from '../../support/dense';
import type { Axis } from '../axis';

/** The modes along one periodic axis. */
export interface AxisModes {
  /** The largest m with `3 m < n`. */
  readonly highest: number;
  /** For m from 0 to `highest`, rising. Mode -m has the opposite one. */
  readonly wavenumbers: Float64Array;
  /** The largest wavenumber that the grid holds at each node. */
  readonly cutoffs: Float64Array;
  /** Only on a graded axis. */
  readonly basis?: Basis;
}

/**
 * How the modes of a graded axis relate to the Fourier series in its node index. Each matrix is real, and
 * acts on the weights `c(m) + c(-m)` of the even modes and then `i (c(m) - c(-m))` of the odd ones, for m from 0.
 */
export interface Basis {
  /** Whether the axis is its own mirror image, so that no matrix mixes even modes with odd ones. */
  readonly isSymmetric: boolean;
  /** Each node's spacing over the mean spacing. */
  readonly weights: Float64Array;
  readonly toFourier: Dense;
  /** From the series of a field times `weights` to the field's modes. `mass` makes that series from the field's own. */
  readonly fromFourier: Dense;
  readonly mass: Dense;
  /** Damps short waves in coarse cells, per unit speed; and its largest rate. */
  readonly damping: Dense;
  readonly dampingRate: number;
}

export type BasisMatrix = 'toFourier' | 'fromFourier' | 'mass' | 'damping';

export function uniformModes({ count, length }: Axis): AxisModes {
  const highest = Math.ceil(count / 3) - 1;
  const unit = (2 * Math.PI) / length;
  return {
    highest,
    wavenumbers: new Float64Array(highest + 1).map((_, m) => m * unit),
    cutoffs: new Float64Array(count).fill(highest * unit),
  };
}
