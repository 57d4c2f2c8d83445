import { bisect } from '../support/bisect';
import { checkOptions, nonNegative, positive } from '../support/checks';
import { besselJ } from './bessel';

/** A scalar in still fluid, inside a circle centred on the origin. */
export interface DiscDiffusionOptions {
  diffusivity: number;
  /** Default 1. */
  radius?: number;
  /** h, where the flux out through the wall is `h T`. Default 0, which insulates. */
  transfer?: number;
}

export interface DiscDiffusionSolution {
  /** It goes on smoothly beyond the wall, for half a radius. */
  value(this: void, t: number, x: number, y: number): number;
  /** The rate at which it decays, `diffusivity k^2`. */
  readonly rate: number;
}

/**
 * The slowest decay in a disc. Insulated, that is `J1(k r) cos(theta)` with `J1'(k R) = 0`. With a transfer coefficient it is
 * `J0(k r)`, with `k J1(k R) = (h / diffusivity) J0(k R)`.
 */
export function discDiffusion(options: DiscDiffusionOptions): DiscDiffusionSolution {
  checkOptions('discDiffusion', options, ['diffusivity', 'radius', 'transfer']);
  const diffusivity = positive('discDiffusion', 'diffusivity', options.diffusivity);
  const radius = positive('discDiffusion', 'radius', options.radius ?? 1);
  const biot = (nonNegative('discDiffusion', 'transfer', options.transfer ?? 0) * radius) / diffusivity;
  const below = (z: number): boolean =>
    biot > 0 ? z * besselJ(1, z) < biot * besselJ(0, z) : besselJ(0, z) > besselJ(2, z);
  const k = bisect(below, 0, 3) / radius;
  const rate = diffusivity * k * k;
  return {
    rate,
    value(t, x, y) {
      const r = Math.hypot(x, y);
      return Math.exp(-rate * t) * (biot > 0 ? besselJ(0, k * r) : (besselJ(1, k * r) * x) / (r || 1));
    },
  };
}
