import type { Backend, Problem } from './backend';
import { ForcingRow } from './forcing';

/**
 * The spectrum of the periodic part of the pressure, with zero mean, and the mean of the forces that made it.
 *
 * The pressure takes up the divergence of `f = (omega v, -omega u) + push - drag u`. In this rotational form that
 * gives `p + |u|^2 / 2`, so the kinetic part is taken off again. The three arrays of values are used up.
 */
export function solvePressure(
  { modes, forcing, advection }: Problem,
  backend: Backend,
  [u, v, omega]: Float64Array[],
): { spectrum: Float64Array; meanForce: number[] } {
  const row = new ForcingRow(modes.ny);
  for (let i = 0, node = 0; i < modes.nx; i++) {
    forcing.row(i, row);
    for (let j = 0; j < modes.ny; j++, node++) {
      const [a, b, spin] = [u[node], v[node], advection ? omega[node] : 0];
      u[node] = spin * b + row.pushX[j] - row.drag[j] * a;
      v[node] = -spin * a + row.pushY[j] - row.drag[j] * b;
      omega[node] = advection ? (a * a + b * b) / 2 : 0;
    }
  }
  const [fx, fy, spectrum] = [u, v, omega].map((values) => {
    const transformed = new Float64Array(modes.length);
    backend.toSpectral(values, transformed);
    return transformed;
  });
  modes.forEach((at, kx, ky) => {
    const squared = kx * kx + ky * ky;
    spectrum[at] = squared > 0 ? (kx * fx[at + 1] + ky * fy[at + 1]) / squared - spectrum[at] : 0;
    spectrum[at + 1] = squared > 0 ? -(kx * fx[at] + ky * fy[at]) / squared - spectrum[at + 1] : 0;
  });
  return { spectrum, meanForce: [fx[modes.index(0, 0)], fy[modes.index(0, 0)]] };
}
