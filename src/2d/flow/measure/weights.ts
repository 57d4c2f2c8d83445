import { Arrangement } from '../../../bodies/arrangement';
import { smoothed } from '../../../grid/filter';
import { Grid } from '../../grid/grid';
import { derivative } from '../../transforms/calculus';
import { spectrumOf, type Transform, valuesOf } from '../../transforms/transform';
import type { Components } from '../../../flow/vector-field';

/** The standard deviation, in cells, over which one body's weight gives way to the next one's. */
const SMOOTHING = 1.5;

/** Above this many nodes, what is derived from the bodies takes too much memory to keep from one measurement to the next. */
const KEPT_NODES = 2 ** 19;

/** A field at the nodes, with its gradient. */
export interface Smooth {
  readonly value: Float64Array;
  readonly gradient: Components;
}

export function smoothOf(transform: Transform, spectrum: Float64Array): Smooth {
  return {
    value: valuesOf(transform, spectrum),
    gradient: [0, 1].map((axis) => valuesOf(transform, derivative(transform.modes, spectrum, axis))),
  };
}

/** A weight to test an equation with. The equations hold for the kept modes only, so it must have no others. */
export function weightOf(transform: Transform, sharp: Float64Array): Smooth {
  return smoothOf(transform, spectrumOf(transform, smoothed(transform.modes.grid, sharp, SMOOTHING)));
}

/** Works something out from the bodies' places, or takes it from the last time if none has moved. */
export function derived<T>({ derived: known, grid }: Arrangement, key: unknown, make: () => T): T {
  if (grid.size > KEPT_NODES) return make();
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as T;
}

/** The integral over the box of what is given at each node. */
export function integral(grid: Grid, integrand: (node: number, x: number, y: number) => number): number {
  let sum = 0;
  grid.forEachNode((x, y, node) => (sum += grid.weight(node) * integrand(node, x, y)));
  return sum * grid.spacing[0] * grid.spacing[1];
}
