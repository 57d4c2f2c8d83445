import type { Part } from '../../../flow/state';
import { fourierSeriesOf, spectrumOfSeries } from '../../transforms/basis-change';
import type { Modes } from '../../transforms/modes';

function spectrumPart(
  name: string,
  modes: Modes,
  diffusivity: number,
  weight: (kSquared: number) => number,
): Part {
  return {
    name,
    length: modes.length,
    isSpectrum: true,
    store: (values) => fourierSeriesOf(modes, values),
    restore: (stored) => spectrumOfSeries(modes, stored),
    stiffness: (out) =>
      modes.forEach((at, kx, ky) => (out[at] = out[at + 1] = -diffusivity * (kx * kx + ky * ky))),
    weights: (out) =>
      modes.forEach((at, kx, ky) => (out[at] = out[at + 1] = (ky > 0 ? 2 : 1) * weight(kx * kx + ky * ky))),
  };
}

/** The spectrum of the vorticity. It comes first, so that a whole state can be passed where that spectrum is wanted. */
export function vorticityPart(modes: Modes, nu: number): Part {
  return spectrumPart('vorticity', modes, nu, (kSquared) => 1 / (kSquared || 1));
}

/** The spectrum of a scalar, with its mean. */
export function scalarPart(name: string, modes: Modes, diffusivity: number): Part {
  return spectrumPart(`scalar ${name}`, modes, diffusivity, () => 1);
}

/** The mean velocity over the box, which a vorticity cannot express. */
export const MEAN_VELOCITY: Part = { name: 'mean velocity', length: 2 };
