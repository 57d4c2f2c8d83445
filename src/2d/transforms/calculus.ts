import type { Modes } from './modes';

// Each function takes and gives spectra. An output may be an input.

/** `d / dx` for axis 0, and `d / dy` for axis 1. */
export function derivative(
  modes: Modes,
  spectrum: Float64Array,
  axis: number,
  out: Float64Array = new Float64Array(modes.length),
): Float64Array {
  modes.forEach((at, kx, ky) => {
    const k = axis === 0 ? kx : ky;
    const real = spectrum[at];
    out[at] = -k * spectrum[at + 1];
    out[at + 1] = k * real;
  });
  return out;
}

/** The solution of `-laplacian out = source` that has zero mean. */
export function solvePoisson(
  modes: Modes,
  source: Float64Array,
  out: Float64Array = new Float64Array(modes.length),
): Float64Array {
  modes.forEach((at, kx, ky) => {
    const squared = kx * kx + ky * ky;
    out[at] = squared > 0 ? source[at] / squared : 0;
    out[at + 1] = squared > 0 ? source[at + 1] / squared : 0;
  });
  return out;
}

/** One component of the divergence-free vector field that has the given curl and mean. */
export function inverseCurl(
  modes: Modes,
  curl: Float64Array,
  axis: number,
  mean: number,
  out: Float64Array = new Float64Array(modes.length),
): Float64Array {
  modes.forEach((at, kx, ky) => {
    const factor = (axis === 0 ? ky : -kx) / (kx * kx + ky * ky || 1);
    const real = curl[at];
    out[at] = -factor * curl[at + 1];
    out[at + 1] = factor * real;
  });
  out[modes.index(0, 0)] = mean;
  return out;
}

/** `d fy / dx - d fx / dy` */
export function curl(modes: Modes, fx: Float64Array, fy: Float64Array, out: Float64Array): Float64Array {
  modes.forEach((at, kx, ky) => {
    const real = ky * fx[at + 1] - kx * fy[at + 1];
    out[at + 1] = kx * fy[at] - ky * fx[at];
    out[at] = real;
  });
  return out;
}

/** `d fx / dx + d fy / dy` */
export function divergence(modes: Modes, fx: Float64Array, fy: Float64Array): Float64Array {
  const alongY = derivative(modes, fy, 1);
  return derivative(modes, fx, 0).map((value, k) => value + alongY[k]);
}

/** `out += factor laplacian spectrum` */
export function addLaplacian(modes: Modes, factor: number, spectrum: Float64Array, out: Float64Array): void {
  modes.forEach((at, kx, ky) => {
    out[at] -= factor * (kx * kx + ky * ky) * spectrum[at];
    out[at + 1] -= factor * (kx * kx + ky * ky) * spectrum[at + 1];
  });
}

/** The mean of the field's square, less that of its mean, with a weight for each mode. By Parseval's theorem. */
export function meanSquare(
  modes: Modes,
  spectrum: Float64Array,
  weight: (kSquared: number) => number,
): number {
  let sum = 0;
  modes.forEach((at, kx, ky) => {
    const squared = kx * kx + ky * ky;
    if (squared > 0) sum += (ky > 0 ? 2 : 1) * weight(squared) * (spectrum[at] ** 2 + spectrum[at + 1] ** 2);
  });
  return sum;
}
