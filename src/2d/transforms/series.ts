import { indexAt } from '../../axis/axis';
import { fourierSeriesOf } from './basis-change';
import type { Modes } from './modes';
import { spectrumOf, type Transform } from './transform';

const { abs, cos, PI, sin } = Math;

/** A field that can be summed at any point. */
export class Series {
  private readonly coefficients: Float64Array;

  constructor(
    private readonly modes: Modes,
    spectrum: Float64Array,
  ) {
    this.coefficients = modes.isGraded ? fourierSeriesOf(modes, spectrum) : spectrum;
  }

  at(x: number, y: number): number {
    return this.onLattice([x], [y])[0];
  }

  /** At every pair of an x and a y, as `[i][j]`. */
  onLattice(xs: ArrayLike<number>, ys: ArrayLike<number>): Float64Array {
    const { coefficients } = this;
    const { highestX, highestY } = this.modes;
    const alongY = Array.from(ys, (y) => this.waves(1, y, 0));
    const line = new Float64Array(2 * (highestY + 1));
    const values = new Float64Array(xs.length * ys.length);
    for (let i = 0; i < xs.length; i++) {
      const waves = this.waves(0, xs[i], -highestX);
      for (let my = 0, at = 0; my <= highestY; my++) {
        let real = 0;
        let imaginary = 0;
        for (let m = 0; m < waves.length; m += 2, at += 2) {
          real += coefficients[at] * waves[m] - coefficients[at + 1] * waves[m + 1];
          imaginary += coefficients[at] * waves[m + 1] + coefficients[at + 1] * waves[m];
        }
        line[2 * my] = (my > 0 ? 2 : 1) * real;
        line[2 * my + 1] = (my > 0 ? -2 : -1) * imaginary;
      }
      alongY.forEach((wave, j) => {
        let sum = 0;
        for (let k = 0; k < line.length; k++) sum += line[k] * wave[k];
        values[i * ys.length + j] = sum;
      });
    }
    return values;
  }

  /** The cosine and sine of each mode from `first` up. */
  private waves(axis: number, position: number, first: number): Float64Array {
    const along = this.modes.grid.axes[axis];
    const angle = (2 * PI * indexAt(along, position)) / along.count;
    return new Float64Array(2 * (this.modes.axes[axis].highest - first + 1)).map((_, k) =>
      (k % 2 ? sin : cos)((first + (k >> 1)) * angle),
    );
  }
}

/** A field on another grid: by its modes between uniform grids of one box, and otherwise by its values. */
export function carry(from: Modes, spectrum: Float64Array, to: Transform): Float64Array {
  const { modes } = to;
  if (from.isGraded || modes.isGraded) {
    const [xs, ys] = modes.grid.axes.map(({ nodes }, axis) => {
      const [low, high] = from.grid.bounds[axis];
      return nodes.map((at) => Math.min(Math.max(at, low), high));
    });
    return spectrumOf(to, new Series(from, spectrum).onLattice(xs, ys));
  }
  const out = new Float64Array(modes.length);
  modes.forEach((at, _kx, _ky, mx, my) => {
    if (abs(mx) > from.highestX || my > from.highestY) return;
    out[at] = spectrum[from.index(mx, my)];
    out[at + 1] = spectrum[from.index(mx, my) + 1];
  });
  return out;
}
