import type { Grid } from '../grid/grid';

const { ceil, PI } = Math;

/**
 * The Fourier modes that the 2/3 rule keeps, `3 |m| < n` on each axis, and how a spectrum stores them.
 *
 * A real field is `sum c(mx, my) exp(i (kx (x - xLow) + ky (y - yLow)))`. Only `my >= 0` is stored, as
 * `[my][mx + highestX][real, imaginary]`. A state is the spectrum of the vorticity, then the mean velocity.
 */
export class Modes {
  readonly nx: number;
  readonly ny: number;
  readonly highestX: number;
  readonly highestY: number;
  /** The wavenumber of mode 1. */
  readonly unitX: number;
  readonly unitY: number;
  /** Where the mean velocity starts in a state, and the length of a state. */
  readonly mean: number;
  readonly length: number;

  constructor(grid: Grid) {
    [this.nx, this.ny] = grid.shape;
    [this.highestX, this.highestY] = grid.shape.map((n) => ceil(n / 3) - 1);
    [this.unitX, this.unitY] = grid.axes.map(({ length }) => (2 * PI) / length);
    this.mean = 2 * (2 * this.highestX + 1) * (this.highestY + 1);
    this.length = this.mean + 2;
  }

  /** Where a mode's real part is. Its imaginary part follows. */
  index(mx: number, my: number): number {
    return 2 * (my * (2 * this.highestX + 1) + mx + this.highestX);
  }

  forEach(visit: (at: number, kx: number, ky: number, mx: number, my: number) => void): void {
    const { highestX, highestY, unitX, unitY } = this;
    for (let my = 0, at = 0; my <= highestY; my++) {
      for (let mx = -highestX; mx <= highestX; mx++, at += 2) visit(at, mx * unitX, my * unitY, mx, my);
    }
  }

  /** The row `my = 0` holds each mode and its conjugate. Rounding must not let the two drift apart. */
  symmetrize(spectrum: Float64Array): void {
    const zero = this.index(0, 0);
    spectrum[zero] = spectrum[zero + 1] = 0;
    for (let step = 2; step <= zero; step += 2) {
      spectrum[zero - step] = spectrum[zero + step];
      spectrum[zero - step + 1] = -spectrum[zero + step + 1];
    }
  }
}
