import { checkOptions, nonNegative, positive, triple } from '../support/checks';
import type { Vector } from '../support/vector';

const { cos, exp, sin } = Math;

export interface BeltramiOptions {
  nu: number;
  /** The flow repeats every `2 pi / wavenumber`. Default 1. */
  wavenumber?: number;
  /** A, B and C. Default 1, 1 and 1. */
  amplitudes?: Vector;
}

export interface BeltramiSolution {
  velocity(this: void, t: number, x: number, y: number, z: number): [number, number, number];
  /** The velocity times the wavenumber. */
  vorticity(this: void, t: number, x: number, y: number, z: number): [number, number, number];
  /** With zero mean, at unit density. */
  pressure(this: void, t: number, x: number, y: number, z: number): number;
}

/** The Arnold-Beltrami-Childress flow, `u = (A sin kz + C cos ky, B sin kx + A cos kz, C sin ky + B cos kx) exp(-nu k^2 t)`. */
export function beltrami(options: BeltramiOptions): BeltramiSolution {
  checkOptions('beltrami', options, ['nu', 'wavenumber', 'amplitudes']);
  const nu = nonNegative('beltrami', 'nu', options.nu);
  const k = positive('beltrami', 'wavenumber', options.wavenumber ?? 1);
  const [a, b, c] = triple('beltrami', 'amplitudes', options.amplitudes ?? [1, 1, 1]);
  const field =
    (scale: number): BeltramiSolution['velocity'] =>
    (t, x, y, z) => {
      const size = scale * exp(-nu * k * k * t);
      return [
        size * (a * sin(k * z) + c * cos(k * y)),
        size * (b * sin(k * x) + a * cos(k * z)),
        size * (c * sin(k * y) + b * cos(k * x)),
      ];
    };
  return {
    velocity: field(1),
    vorticity: field(k),
    pressure: (t, x, y, z) =>
      ((a * a + b * b + c * c) * exp(-2 * nu * k * k * t) - Math.hypot(...field(1)(t, x, y, z)) ** 2) / 2,
  };
}
