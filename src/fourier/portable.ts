import fft from 'ndarray-fft';
import ops from 'ndarray-ops';
import { createField, type Field } from '../grid/field';
import type { Backend, Problem } from '../flow/backend';
import { curl, velocitySpectrum } from './calculus';
import { ForcingRow } from '../flow/forcing';

const { abs, max } = Math;

/** The equations as plainly as they can be written, on ndarray-fft: for any size, and to check the fast path by. */
export class PortableBackend implements Backend {
  readonly name = 'portable';
  readonly threads = 1;
  private readonly real: Field;
  private readonly imaginary: Field;
  private readonly values: Float64Array[];
  private readonly spectra: Float64Array[];
  private readonly row: ForcingRow;

  constructor(private readonly problem: Problem) {
    const { nx, ny, length } = problem.modes;
    this.real = createField([nx, ny]);
    this.imaginary = createField([nx, ny]);
    this.values = [0, 1, 2].map(() => new Float64Array(nx * ny));
    this.spectra = [0, 1].map(() => new Float64Array(length));
    this.row = new ForcingRow(ny);
  }

  slope(state: Float64Array, mean: Float64Array, slope: Float64Array): number {
    const { modes, nu, advection, forcing } = this.problem;
    const [u, v, omega] = this.values;
    const [first, second] = this.spectra;
    this.toPhysical(velocitySpectrum(modes, state, 0, mean[0], first), u);
    this.toPhysical(velocitySpectrum(modes, state, 1, mean[1], second), v);
    if (advection) this.toPhysical(state, omega);

    const { drag, pushX, pushY } = this.row;
    let rate = 0;
    for (let i = 0, node = 0; i < modes.nx; i++) {
      forcing.row(i, this.row);
      for (let j = 0; j < modes.ny; j++, node++) {
        rate = max(
          rate,
          abs(u[node]) * modes.highestX * modes.unitX + abs(v[node]) * modes.highestY * modes.unitY,
        );
        const fx = omega[node] * v[node] + pushX[j] - drag[j] * u[node];
        v[node] = -omega[node] * u[node] + pushY[j] - drag[j] * v[node];
        u[node] = fx;
      }
    }

    this.toSpectral(u, first);
    this.toSpectral(v, second);
    curl(modes, first, second, slope);
    modes.forEach((at, kx, ky) => {
      slope[at] -= nu * (kx * kx + ky * ky) * state[at];
      slope[at + 1] -= nu * (kx * kx + ky * ky) * state[at + 1];
    });
    return advection ? rate : 0;
  }

  toPhysical(spectrum: Float64Array, values: Float64Array): void {
    const { real, imaginary } = this;
    const { modes } = this.problem;
    ops.assigns(real, 0);
    ops.assigns(imaginary, 0);
    // The modes with my < 0 add the conjugate of those with my > 0, which doubles the real part.
    modes.forEach((at, _kx, _ky, mx, my) => {
      const i = (mx + modes.nx) % modes.nx;
      real.set(i, my, (my > 0 ? 2 : 1) * spectrum[at]);
      imaginary.set(i, my, (my > 0 ? 2 : 1) * spectrum[at + 1]);
    });
    fft(1, real, imaginary);
    values.set(real.data);
  }

  toSpectral(values: Float64Array, spectrum: Float64Array): void {
    const { real, imaginary } = this;
    const { modes } = this.problem;
    real.data.set(values);
    ops.assigns(imaginary, 0);
    fft(-1, real, imaginary);
    modes.forEach((at, _kx, _ky, mx, my) => {
      const i = (mx + modes.nx) % modes.nx;
      spectrum[at] = real.get(i, my);
      spectrum[at + 1] = imaginary.get(i, my);
    });
  }
}
