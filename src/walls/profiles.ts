import { bisect } from '../support/bisect';

const { abs, ceil, exp, max, PI } = Math;

/** A smooth step G(z) from 1 to 0 with slope -1 at z = 0. */
export interface SmoothStep {
  /** G is exactly 1 below `-cut` and 0 above `cut`. What that drops is under 1e-13. */
  readonly cut: number;
  value(this: void, z: number): number;
}

const ERF_CUT = 3;
const ERF_STEP = ERF_CUT / 1024;
const erfSlope = (z: number): number => -exp(-PI * z * z);

/** G and its slope per interval at evenly spaced z, summed inwards from the tail by Simpson's rule. */
function tabulateErf(): Float64Array {
  const table = new Float64Array(2 * 1025);
  for (let k = 1024; k >= 0; k--) {
    const z = k * ERF_STEP;
    table[2 * k + 1] = ERF_STEP * erfSlope(z);
    if (k === 1024) continue;
    const rise = (table[2 * k + 1] + 4 * ERF_STEP * erfSlope(z + ERF_STEP / 2) + table[2 * k + 3]) / 6;
    table[2 * k] = table[2 * k + 2] - rise;
  }
  return table;
}

const erfTable = /* @__PURE__ */ tabulateErf();

/** `erfc(sqrt(pi) z) / 2` by cubic Hermite interpolation, good to 1e-11. Moving masks call this at every stage. */
function erfStep(z: number): number {
  const place = abs(z) * (1 / ERF_STEP);
  if (place >= 1024) return z < 0 ? 1 : 0;
  const k = place | 0;
  const s = place - k;
  const rise = erfTable[2 * k + 2] - erfTable[2 * k];
  const bow = (erfTable[2 * k + 1] - rise) * (1 - s) - (erfTable[2 * k + 3] - rise) * s;
  const tail = erfTable[2 * k] + s * (rise + (1 - s) * bow);
  return z < 0 ? 1 - tail : tail;
}

export const SMOOTH_STEPS: Record<'erf' | 'tanh', SmoothStep> = {
  erf: { cut: ERF_CUT, value: erfStep },
  tanh: { cut: 8, value: (z) => (z <= -8 ? 1 : z >= 8 ? 0 : 1 / (1 + exp(4 * z))) },
};

/**
 * The shift l that puts the effective wall of `chi = G((d - l eps) / (delta eps))` on the surface (Hester, Vasil
 * and Burns 2021). Solves `R' + R^2 = delta^2 G` from `R(-c) = delta` by RK4; then `l = (1 / R(c) - c) delta`.
 */
export function optimalShift({ cut, value }: SmoothStep, delta: number): number {
  const steps = ceil(2 * cut * max(100, 8 * delta));
  const h = (2 * cut) / steps;
  const slope = (z: number, r: number): number => delta * delta * value(z) - r * r;
  let r = delta;
  for (let step = 0; step < steps; step++) {
    const z = -cut + step * h;
    const k1 = slope(z, r);
    const k2 = slope(z + h / 2, r + (h / 2) * k1);
    const k3 = slope(z + h / 2, r + (h / 2) * k2);
    r += (h / 6) * (k1 + 2 * k2 + 2 * k3 + slope(z + h, r + h * k3));
  }
  return (1 / r - cut) * delta;
}

const zeroShiftWidths = new Map<SmoothStep, number>();

/** The width delta at which a profile needs no shift. */
export function zeroShiftWidth(step: SmoothStep): number {
  let width = zeroShiftWidths.get(step);
  if (width === undefined) {
    width = bisect((delta) => optimalShift(step, delta) > 0, 1, 5, 32);
    zeroShiftWidths.set(step, width);
  }
  return width;
}
