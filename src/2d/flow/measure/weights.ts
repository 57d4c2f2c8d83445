import { SMOOTHING } from '../../../flow/measure/clusters';
import { smoothed } from '../../../grid/filter';
import type { Components } from '../../../support/field';
import { derivative } from '../../transforms/calculus';
import { spectrumOf, type Transform, valuesOf } from '../../transforms/transform';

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
