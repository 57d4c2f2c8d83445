import type { Modes } from './modes';

/** The spectrum of psi, where `omega = -laplacian psi`. */
export function streamSpectrum(modes: Modes, vorticity: Float64Array, out: Float64Array): Float64Array {
  modes.forEach((at, kx, ky) => {
    const squared = kx * kx + ky * ky;
    out[at] = squared > 0 ? vorticity[at] / squared : 0;
    out[at + 1] = squared > 0 ? vorticity[at + 1] / squared : 0;
  });
  return out;
}

/** The spectrum of `u = d psi / dy` (axis 0) or `v = -d psi / dx` (axis 1), with the given mean. */
export function velocitySpectrum(
  modes: Modes,
  vorticity: Float64Array,
  axis: number,
  mean: number,
  out: Float64Array,
): Float64Array {
  modes.forEach((at, kx, ky) => {
    const factor = (axis === 0 ? ky : -kx) / (kx * kx + ky * ky || 1);
    out[at] = -factor * vorticity[at + 1];
    out[at + 1] = factor * vorticity[at];
  });
  out[modes.index(0, 0)] = mean;
  return out;
}

/** Writes a vector field's curl, `i (kx fy - ky fx)`, and then its mean: that is, the field as a state. */
export function curl(modes: Modes, fx: Float64Array, fy: Float64Array, out: Float64Array): void {
  modes.forEach((at, kx, ky) => {
    out[at] = ky * fx[at + 1] - kx * fy[at + 1];
    out[at + 1] = kx * fy[at] - ky * fx[at];
  });
  out[modes.mean] = fx[modes.index(0, 0)];
  out[modes.mean + 1] = fy[modes.index(0, 0)];
}

/** The mean of the field's square, by Parseval's theorem. */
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

/** Sums the Fourier series at one point, measured from the box's low corner. */
export function evaluate(modes: Modes, spectrum: Float64Array, x: number, y: number): number {
  const { highestX, highestY, unitX, unitY } = modes;
  const phases = new Float64Array(2 * highestX + 1).map((_, m) => (m - highestX) * unitX * x);
  const [cosines, sines] = [phases.map(Math.cos), phases.map(Math.sin)];
  let sum = 0;
  for (let my = 0, at = 0; my <= highestY; my++) {
    let real = 0;
    let imaginary = 0;
    for (let m = 0; m < phases.length; m++, at += 2) {
      real += spectrum[at] * cosines[m] - spectrum[at + 1] * sines[m];
      imaginary += spectrum[at] * sines[m] + spectrum[at + 1] * cosines[m];
    }
    sum += (my > 0 ? 2 : 1) * (real * Math.cos(my * unitY * y) - imaginary * Math.sin(my * unitY * y));
  }
  return sum;
}
