import fft from 'ndarray-fft';
import ops from 'ndarray-ops';
import { createField, type Field } from '../grid/field';
import type { Modes } from './modes';
import type { Transform } from './transform';

/** The transform on ndarray-fft: for any size, and to check the fast one by. */
export class PortableTransform implements Transform {
  readonly name = 'portable';
  readonly threads = 1;
  private readonly real: Field;
  private readonly imaginary: Field;

  constructor(readonly modes: Modes) {
    this.real = createField(modes.grid.shape);
    this.imaginary = createField(modes.grid.shape);
  }

  toNodes(spectrum: Float64Array, values: Float64Array): void {
    const { real, imaginary, modes } = this;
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

  toModes(values: Float64Array, spectrum: Float64Array): void {
    const { real, imaginary, modes } = this;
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
