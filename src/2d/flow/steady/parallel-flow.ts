import type { Problem } from '../system/problem';
import { Blocks, type Strip } from './blocks';

// Minus the Jacobian, with all that varies along a strip left out. k is the wavenumber along the strip, and p and q are across it.

/**
 * The Orr-Sommerfeld operator with a drag: `nu (k^2 + p^2) + i k U + (drag (k^2 + p q) + Omega k (p - q)) / (k^2 + q^2)`, where U is
 * the state's mean profile and Omega its vorticity.
 */
export function flowBlocks(
  { nu, advection }: Problem,
  strip: Strip,
  state: Float64Array,
  mean: Float64Array,
): Blocks {
  const { wavenumbers } = strip;
  const profiles = advection
    ? meanProfile(strip, state, mean[strip.along])
    : [0, 1].map(() => strip.drag.map(() => 0));
  const [drag, speed, vorticity] = [strip.drag, ...profiles].map((values) => strip.multiplier(values));
  const n = wavenumbers.length;
  const write = (k: number, matrix: Float64Array): void => {
    for (let row = 0, at = 0; row < n; row++) {
      const p = wavenumbers[row];
      for (let column = 0; column < n; column++, at += 2) {
        const q = wavenumbers[column];
        const inverse = 1 / (k * k + q * q || Infinity);
        const a = (k * k + p * q) * inverse;
        const b = k * (p - q) * inverse;
        matrix[at] = a * drag[at] + b * vorticity[at] - k * speed[at + 1];
        matrix[at + 1] = a * drag[at + 1] + b * vorticity[at + 1] + k * speed[at];
      }
      matrix[2 * row * (n + 1)] += nu * (k * k + p * p);
    }
  };
  return new Blocks(strip, write, false);
}

/** `kappa (k^2 + p^2) + i (U k + V p) + drag`, for the mean velocity U along the strip and V across it. */
export function scalarBlocks(diffusivity: number, strip: Strip, mean: Float64Array): Blocks {
  const { wavenumbers, along } = strip;
  const drag = strip.multiplier(strip.drag);
  const write = (k: number, matrix: Float64Array): void => {
    matrix.set(drag);
    wavenumbers.forEach((p, row) => {
      const at = 2 * row * (wavenumbers.length + 1);
      matrix[at] += diffusivity * (k * k + p * p);
      matrix[at + 1] += mean[along] * k + mean[1 - along] * p;
    });
  };
  return new Blocks(strip, write, true);
}

/** The speed along a strip and the vorticity, each as its mean along the strip. */
function meanProfile(strip: Strip, state: Float64Array, mean: number): Float64Array[] {
  const { even, odd, drag, along, modes } = strip;
  const [speed, vorticity] = [drag.map(() => mean), drag.map(() => 0)];
  // Swapping the axes turns a vorticity over.
  const twice = along === 0 ? 2 : -2;
  for (let m = 1; m < even.length; m++) {
    const [re, im] = [0, 1].map((part) => twice * state[strip.indexOf(0, m) + part]);
    for (let j = 0; j < drag.length; j++) {
      vorticity[j] += re * even[m][j] - im * odd[m][j];
      speed[j] -= (re * odd[m][j] + im * even[m][j]) / modes.axes[1 - along].wavenumbers[m];
    }
  }
  return [speed, vorticity];
}
