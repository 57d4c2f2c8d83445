import type { AxisModes } from '../../axis/modes/axis-modes';
import { modesOf } from '../../axis/modes/graded-modes';
import type { Grid } from '../grid/grid';

/**
 * The modes that the 2/3 rule keeps, `3 |m| < n` on each axis, and how a spectrum stores them.
 *
 * A real field is `sum c(mx, my) exp(i (kx (x - xLow) + ky (y - yLow)))`. Only `my >= 0` is stored, as
 * `[my][mx + highestX][real, imaginary]`. A graded axis has its own modes in place of `exp(i k x)`.
 */
export class Modes {
  readonly axes: readonly AxisModes[];
  readonly isGraded: boolean;
  readonly nx: number;
  readonly ny: number;
  readonly highestX: number;
  readonly highestY: number;
  /** The numbers in a spectrum. An array may be longer, as a state is; the rest is then left alone. */
  readonly length: number;

  constructor(readonly grid: Grid) {
    this.axes = grid.axes.map(modesOf);
    this.isGraded = this.axes.some(({ basis }) => basis);
    [this.nx, this.ny] = grid.shape;
    [this.highestX, this.highestY] = this.axes.map(({ highest }) => highest);
    this.length = 2 * (2 * this.highestX + 1) * (this.highestY + 1);
  }

  /** Where a mode's real part is. Its imaginary part follows. */
  index(mx: number, my: number): number {
    return 2 * (my * (2 * this.highestX + 1) + mx + this.highestX);
  }

  forEach(visit: (at: number, kx: number, ky: number, mx: number, my: number) => void): void {
    const { highestX, highestY } = this;
    const kx = this.axes[0].wavenumbers;
    const ky = this.axes[1].wavenumbers;
    for (let my = 0, at = 0; my <= highestY; my++) {
      for (let mx = -highestX; mx <= highestX; mx++, at += 2)
        visit(at, mx < 0 ? -kx[-mx] : kx[mx], ky[my], mx, my);
    }
  }

  /** The row `my = 0` holds each mode and its conjugate. Rounding must not let the two drift apart. A vorticity has no mean. */
  symmetrize(spectrum: Float64Array, hasMean = false): void {
    const zero = this.index(0, 0);
    spectrum[zero + 1] = 0;
    if (!hasMean) spectrum[zero] = 0;
    for (let step = 2; step <= zero; step += 2) {
      spectrum[zero - step] = spectrum[zero + step];
      spectrum[zero - step + 1] = -spectrum[zero + step + 1];
    }
  }
}
