import { bisect } from '../support/bisect';
import { checkOptions, finite, positive } from '../support/checks';
import { besselJ } from './bessel';

const { exp, hypot } = Math;

/** Fluid inside a fixed circle centred on the origin. */
export interface DiscDecayOptions {
  nu: number;
  /** Default 1. */
  radius?: number;
  /** Default 1. */
  amplitude?: number;
}

/** Zero outside the disc. */
export interface DiscDecaySolution {
  /** `u_theta` at radius r. */
  azimuthal(this: void, t: number, r: number): number;
  velocity(this: void, t: number, x: number, y: number): [number, number];
  /** The rate at which the velocity decays, `nu j^2 / R^2`. */
  readonly rate: number;
}

/** The slowest swirl in a disc: `u_theta = A J1(j r / R) exp(-nu j^2 t / R^2)`, where j is the first zero of J1. */
export function discDecay(options: DiscDecayOptions): DiscDecaySolution {
  checkOptions('discDecay', options, ['nu', 'radius', 'amplitude']);
  const radius = positive('discDecay', 'radius', options.radius ?? 1);
  const amplitude = finite('discDecay', 'amplitude', options.amplitude ?? 1);
  const k = bisect((z) => besselJ(1, z) > 0, 3, 5) / radius;
  const rate = positive('discDecay', 'nu', options.nu) * k * k;
  const azimuthal = (t: number, r: number): number =>
    r >= radius ? 0 : amplitude * besselJ(1, k * r) * exp(-rate * t);
  return {
    rate,
    azimuthal,
    velocity: (t, x, y) => {
      const r = hypot(x, y);
      const spin = r === 0 ? 0 : azimuthal(t, r) / r;
      return [-y * spin, x * spin];
    },
  };
}
