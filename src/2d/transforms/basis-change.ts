import type { BasisMatrix } from '../../axis/modes/axis-modes';
import { dot } from '../../support/dense';
import type { Modes } from './modes';

/** Applies the matrices of graded axes to spectra, in plain loops. `simd/graded-stage.ts` is tested against this. */
export class BasisChange {
  private readonly before: Float64Array;
  /** The real and imaginary weights of the even and then the odd modes along one line, and their images. */
  private readonly line: Float64Array[];

  constructor(private readonly modes: Modes) {
    this.before = new Float64Array(modes.isGraded ? modes.length : 0);
    this.line = [0, 1, 2, 3].map(() => new Float64Array(2 * Math.max(modes.highestX, modes.highestY) + 2));
  }

  /** Along every graded axis, in place. */
  apply(name: BasisMatrix, spectrum: Float64Array): Float64Array {
    for (let axis = 0; axis < 2; axis++) this.applyAlong(axis, name, spectrum);
    return spectrum;
  }

  applyAlong(axis: number, name: BasisMatrix, spectrum: Float64Array): void {
    const { modes, before } = this;
    const { highest, basis } = modes.axes[axis];
    if (!basis) return;
    const { 0: re, 1: im, 2: newRe, 3: newIm } = this.line;
    const matrix = basis[name];
    const half = highest + 1;
    for (let k = 0; k < before.length; k++) before[k] = spectrum[k];
    // Along y, mode -m is not stored: it is the conjugate of its opposite.
    const sign = axis === 0 ? 1 : -1;
    for (let other = axis === 0 ? 0 : -modes.highestX; other <= modes.axes[1 - axis].highest; other++) {
      for (let m = 0; m < half; m++) {
        const plus = axis === 0 ? modes.index(m, other) : modes.index(other, m);
        const minus = axis === 0 ? modes.index(-m, other) : modes.index(-other, m);
        re[m] = before[plus] + before[minus];
        im[m] = before[plus + 1] + sign * before[minus + 1];
        re[half + m] = sign * before[minus + 1] - before[plus + 1];
        im[half + m] = before[plus] - before[minus];
      }
      for (let row = 0; row < 2 * half; row++) {
        newRe[row] = dot(matrix[row], re);
        newIm[row] = dot(matrix[row], im);
      }
      for (let m = axis === 0 ? -highest : 0; m < half; m++) {
        const at = axis === 0 ? modes.index(m, other) : modes.index(other, m);
        const even = Math.abs(m);
        spectrum[at] = (newRe[even] + Math.sign(m) * newIm[half + even]) / 2;
        spectrum[at + 1] = (newIm[even] - Math.sign(m) * newRe[half + even]) / 2;
      }
    }
  }
}

/** A copy of a spectrum as the Fourier series in the node indices, which no choice of modes affects. */
export function fourierSeriesOf(modes: Modes, spectrum: Float64Array): Float64Array {
  return new BasisChange(modes).apply('toFourier', spectrum.slice(0, modes.length));
}

/** The reverse of {@link fourierSeriesOf}. */
export function spectrumOfSeries(modes: Modes, series: Float64Array): Float64Array {
  const change = new BasisChange(modes);
  return change.apply('fromFourier', change.apply('mass', series.slice()));
}
