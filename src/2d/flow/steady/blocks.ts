import { modesAtNodes } from '../../../axis/modes/at-nodes';
import { ComplexLU } from '../../../support/complex-lu';
import { type Dense, dense, product, transposed } from '../../../support/dense';
import type { Arrangement } from '../../../bodies/arrangement';
import { PenaltyRow } from '../../../bodies/holders';
import type { Modes } from '../../transforms/modes';

const { abs, max, min, sign } = Math;

/** Past this many entries in all the blocks, a product with them costs more than it saves. */
const MOST_ENTRIES = 2 ** 23;

/** Writes the block of the wavenumber k along a strip, by rows, each entry real and then imaginary. */
export type WriteBlock = (k: number, matrix: Float64Array) => void;

/** A firm penalty that runs the whole way along one axis, such as a channel's walls or its inlet. */
export class Strip {
  /** Across the strip: the wavenumbers from the lowest to the highest, and each even and odd mode at the nodes. */
  readonly wavenumbers: Float64Array;
  readonly even: Dense;
  readonly odd: Dense;

  /** The firmest strip that the bodies have, if any. */
  static of(modes: Modes, bodies: Arrangement): Strip | undefined {
    const drags = leastDrags(bodies);
    const along = max(...drags[0]) >= max(...drags[1]) ? 0 : 1;
    const entries = (modes.axes[along].highest + 1) * (2 * modes.axes[1 - along].highest + 1) ** 2;
    return max(...drags[along]) > bodies.rate / 2 && entries <= MOST_ENTRIES
      ? new Strip(modes, along, drags[along])
      : undefined;
  }

  /** @param drag - At each node across the strip. */
  private constructor(
    readonly modes: Modes,
    readonly along: number,
    readonly drag: Float64Array,
  ) {
    const { highest, wavenumbers } = modes.axes[1 - along];
    this.wavenumbers = new Float64Array(2 * highest + 1).map(
      (_, m) => sign(m - highest) * wavenumbers[abs(m - highest)],
    );
    [this.even, this.odd] = modesAtNodes(modes.axes[1 - along]);
  }

  indexOf(along: number, across: number): number {
    return this.along === 0 ? this.modes.index(along, across) : this.modes.index(across, along);
  }

  /** The matrix that multiplies by a function across the strip: `mean(values conj(e_p) e_q)`, for the modes `e = even + i odd`. */
  multiplier(values: Float64Array): Float64Array {
    const { widths, length } = this.modes.grid.axes[1 - this.along];
    const [all, half] = [[...this.even, ...this.odd], this.even.length];
    const sums = product(
      dense(all.length, values.length, (m, j) => (all[m][j] * values[j] * widths[j]) / length),
      transposed(all),
    );
    const matrix = new Float64Array(2 * this.wavenumbers.length ** 2);
    for (let p = 1 - half, at = 0; p < half; p++) {
      for (let q = 1 - half; q < half; q++, at += 2) {
        matrix[at] = sums[abs(p)][abs(q)] + sign(p * q) * sums[half + abs(p)][half + abs(q)];
        matrix[at + 1] = sign(q) * sums[abs(p)][half + abs(q)] - sign(p) * sums[half + abs(p)][abs(q)];
      }
    }
    return matrix;
  }
}

/** An operator that does not vary along a strip is one dense block for each wavenumber along it. This inverts them. */
export class Blocks {
  private readonly line: Float64Array;
  private blocks: ComplexLU[] = [];
  private shift = NaN;

  constructor(
    private readonly strip: Strip,
    private readonly write: WriteBlock,
    private readonly hasMean: boolean,
  ) {
    this.line = new Float64Array(2 * strip.wavenumbers.length);
  }

  /** Writes `(shift + blocks)^-1 residual` for the spectrum at the start of the arrays. */
  solve(residual: Float64Array, out: Float64Array, shift: number): void {
    const { line, strip } = this;
    if (shift !== this.shift) this.factorize(shift);
    const highest = strip.even.length - 1;
    for (let mode = 0; mode < this.blocks.length; mode++) {
      // A mode with a negative ky is stored as the conjugate of its opposite.
      for (let m = -highest, k = 0; m <= highest; m++, k += 2) {
        const flip = strip.along === 0 && m < 0 ? -1 : 1;
        const at = strip.indexOf(flip * mode, flip * m);
        line[k] = residual[at];
        line[k + 1] = flip * residual[at + 1];
      }
      this.blocks[mode].solve(line);
      for (let m = -highest, k = 0; m <= highest; m++, k += 2) {
        const flip = strip.along === 0 && m < 0 ? -1 : 1;
        const at = strip.indexOf(flip * mode, flip * m);
        out[at] = line[k];
        out[at + 1] = flip * line[k + 1];
      }
    }
    strip.modes.symmetrize(out, this.hasMean);
  }

  private factorize(shift: number): void {
    const { modes, along, wavenumbers } = this.strip;
    const n = wavenumbers.length;
    this.blocks = Array.from(modes.axes[along].wavenumbers, (k) => {
      const matrix = new Float64Array(2 * n * n);
      this.write(k, matrix);
      for (let row = 0; row < n; row++) matrix[2 * row * (n + 1)] += shift;
      return new ComplexLU(n, matrix);
    });
    this.shift = shift;
  }
}

/** For each axis: the least drag along it, at each node of the other. */
function leastDrags(bodies: Arrangement): Float64Array[] {
  const [nx, ny] = bodies.grid.shape;
  const [alongX, alongY] = [ny, nx].map((count) => new Float64Array(count).fill(Infinity));
  const row = new PenaltyRow(bodies.grid);
  for (let i = 0; i < nx; i++) {
    bodies.row(i, row);
    for (let j = 0; j < ny; j++) {
      const drag = max(row.drag[j], 0);
      alongX[j] = min(alongX[j], drag);
      alongY[i] = min(alongY[i], drag);
    }
  }
  return [alongX, alongY];
}
