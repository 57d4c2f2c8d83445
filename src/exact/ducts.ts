import { checkOptions, finite, pair, positive } from '../support/checks';
import type { Vector } from '../support/vector';

const { abs, cos, exp, max, min, PI, tanh } = Math;

/** Steady flow along the x axis, driven by a force per unit mass, or by `-dp/dx`. */
export interface DuctSolution {
  /** Zero in the walls. */
  velocity(this: void, x: number, y: number, z: number): [number, number, number];
  /** The volume that passes per unit time. */
  readonly flux: number;
}

/** Hagen-Poiseuille flow in a round pipe: `u = f (R^2 - r^2) / (4 nu)`. The force is 1 by default. */
export function pipe(options: { nu: number; radius: number; force?: number }): DuctSolution {
  checkOptions('pipe', options, ['nu', 'radius', 'force']);
  const drive = finite('pipe', 'force', options.force ?? 1) / positive('pipe', 'nu', options.nu);
  const radius = positive('pipe', 'radius', options.radius);
  return {
    velocity: (_, y, z) => [(drive * max(radius ** 2 - y * y - z * z, 0)) / 4, 0, 0],
    flux: (PI * drive * radius ** 4) / 8,
  };
}

/** The odd terms of the series. At a wall they fall as the cube, so the last is under 1e-9. */
const LAST_TERM = 1001;

/** Flow in a rectangular duct with the sides `size` along y and z, by Boussinesq's series (1868). The force is 1 by default. */
export function duct(options: { nu: number; size: Vector; force?: number }): DuctSolution {
  checkOptions('duct', options, ['nu', 'size', 'force']);
  const drive = finite('duct', 'force', options.force ?? 1) / positive('duct', 'nu', options.nu);
  const halves = pair('duct', 'size', options.size).map((side) => positive('duct', 'each side', side) / 2);
  const [a, b] = [min(...halves), max(...halves)];
  let sum = 0;
  for (let n = 1; n <= LAST_TERM; n += 2) sum += tanh((n * PI * b) / (2 * a)) / n ** 5;
  return {
    velocity(_, y, z) {
      const [across, along] = (halves[0] <= halves[1] ? [y, z] : [z, y]).map(abs);
      if (across >= a || along >= b) return [0, 0, 0];
      let u = (a * a - across * across) / 2;
      for (let n = 1, decay = 1; n <= LAST_TERM && decay > 1e-14; n += 2) {
        const k = (n * PI) / (2 * a);
        decay = (exp(k * (along - b)) + exp(-k * (along + b))) / (1 + exp(-2 * k * b));
        u -= ((n % 4 === 1 ? 2 : -2) * decay * cos(k * across)) / (a * k ** 3);
      }
      return [drive * u, 0, 0];
    },
    flux: ((4 * drive * b * a ** 3) / 3) * (1 - (192 * a * sum) / (PI ** 5 * b)),
  };
}
