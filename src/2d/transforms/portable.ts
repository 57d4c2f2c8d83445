import fft from 'ndarray-fft';
import ops from 'ndarray-ops';
import { createField, type Field } from '../../support/field';
import { BasisChange } from './basis-change';
import type { Modes } from './modes';
import type { Transform } from './transform';

/** The transform on ndarray-fft: for any size, and to check the fast one by. */
export class PortableTransform implements Transform {
  readonly name = 'portable';
  readonly threads = 1;
  private readonly real: Field;
  private readonly imaginary: Field;
  private readonly change: BasisChange;
  private readonly series: Float64Array;

  constructor(readonly modes: Modes) {
    this.change = new BasisChange(modes);
    this.series = new Float64Array(modes.length);
    this.real = createField(modes.grid.shape);
    this.imaginary = createField(modes.grid.shape);
  }

  toNodes(spectrum: Float64Array, values: Float64Array): void {
    const { real, imaginary, modes } = this;
    const series = this.change.apply('toFourier', this.copy(spectrum));
    ops.assigns(real, 0);
    ops.assigns(imaginary, 0);
    // The modes with my < 0 add the conjugate of those with my > 0, which doubles the real part.
    modes.forEach((at, _kx, _ky, mx, my) => {
      const i = (mx + modes.nx) % modes.nx;
      real.set(i, my, (my > 0 ? 2 : 1) * series[at]);
      imaginary.set(i, my, (my > 0 ? 2 : 1) * series[at + 1]);
    });
    fft(1, real, imaginary);
    values.set(real.data);
  }

  toModes(values: Float64Array, spectrum: Float64Array): void {
    const { real, imaginary, modes } = this;
    const { 0: x, 1: y } = modes.axes;
    for (let i = 0, node = 0; i < modes.nx; i++) {
      for (let j = 0; j < modes.ny; j++, node++)
        real.data[node] = values[node] * (x.basis?.weights[i] ?? 1) * (y.basis?.weights[j] ?? 1);
    }
    ops.assigns(imaginary, 0);
    fft(-1, real, imaginary);
    modes.forEach((at, _kx, _ky, mx, my) => {
      const i = (mx + modes.nx) % modes.nx;
      spectrum[at] = real.get(i, my);
      spectrum[at + 1] = imaginary.get(i, my);
    });
    this.change.apply('fromFourier', spectrum);
  }

  addDamping(axis: number, factor: number, spectrum: Float64Array, out: Float64Array): void {
    const { series } = this;
    this.change.applyAlong(axis, 'damping', this.copy(spectrum));
    for (let k = 0; k < series.length; k++) out[k] += factor * series[k];
  }

  private copy(spectrum: Float64Array): Float64Array {
    const { series } = this;
    for (let k = 0; k < series.length; k++) series[k] = spectrum[k];
    return series;
  }
}
