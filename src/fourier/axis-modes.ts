import type { Axis } from '../grid/axis';

/** The modes along one periodic axis. */
export interface AxisModes {
  /** The largest m with `3 m < n`. */
  readonly highest: number;
  /** For m from 0 to `highest`, rising. Mode -m has the opposite one. */
  readonly wavenumbers: Float64Array;
  /** The largest wavenumber that the grid holds at each node. */
  readonly cutoffs: Float64Array;
}

export function uniformModes({ count, length }: Axis): AxisModes {
  const highest = Math.ceil(count / 3) - 1;
  const unit = (2 * Math.PI) / length;
  return {
    highest,
    wavenumbers: new Float64Array(highest + 1).map((_, m) => m * unit),
    cutoffs: new Float64Array(count).fill(highest * unit),
  };
}
