import { type Forcing, ForcingRow } from '../forcing';
import { ELEMENT } from '../../fourier/simd/complex';
import { BLOCK, KIND, type Layout, SPAN, VARYING } from '../../fourier/simd/layout';

/**
 * Writes the forcing into WebAssembly memory, block by block, as runs along y. Most of a grid is plain fluid or
 * the inside of a solid, where a run needs three numbers and the kernel reads nothing more.
 */
export class PenaltyTable {
  private readonly rows: ForcingRow[];
  /** The forcing's clock when the table was last written. */
  private written = 0;

  constructor(
    private readonly layout: Layout,
    private readonly forcing: Forcing,
    private readonly floats: Float64Array,
    private readonly ints: Int32Array,
  ) {
    this.rows = Array.from({ length: BLOCK }, () => new ForcingRow(layout.ny));
  }

  /** Rewrites the blocks that have changed. */
  update(): void {
    const { forcing, rows } = this;
    const { blocks, nx } = this.layout;
    if (this.written === forcing.clock) return;
    for (let block = 0, first = 0; block < blocks; block++, first += BLOCK) {
      let stale = false;
      for (let i = first; i < first + BLOCK && i < nx; i++) stale ||= forcing.changed[i] > this.written;
      if (!stale) continue;
      for (let r = 0; r < BLOCK; r++) {
        if (first + r < nx) forcing.row(first + r, rows[r]);
        else rows[r].clear();
      }
      this.write(block);
    }
    this.written = forcing.clock;
  }

  private write(block: number): void {
    const { floats, ints, rows } = this;
    const { ny, penalty, penaltyStride } = this.layout;
    const { drag, pushX, pushY } = rows[0];
    let span = penalty + block * penaltyStride;
    for (let j = 0; j < ny;) {
      let next = span + SPAN.bytes;
      const end = this.uniformUntil(j);
      if (end > j + 1) {
        const still = drag[j] === 0 && pushX[j] === 0 && pushY[j] === 0;
        ints[(span + SPAN.kind) / 4] = still ? KIND.fluid : KIND.uniform;
        floats[(span + SPAN.drag) / 8] = drag[j];
        floats[(span + SPAN.pushX) / 8] = pushX[j];
        floats[(span + SPAN.pushY) / 8] = pushY[j];
        j = end;
      } else {
        ints[(span + SPAN.kind) / 4] = KIND.varying;
        do {
          for (let r = 0, at = next / 8; r < BLOCK; r++, at++) {
            floats[at] = rows[r].drag[j];
            floats[at + BLOCK] = rows[r].pushX[j];
            floats[at + 2 * BLOCK] = rows[r].pushY[j];
          }
          next += VARYING;
        } while (++j < ny && !(j + 1 < ny && this.matches(j, j) && this.matches(j + 1, j)));
      }
      ints[(span + SPAN.end) / 4] = j * ELEMENT;
      span = next;
    }
  }

  /** The end of the run from column `start` in which all four rows hold the same values. */
  private uniformUntil(start: number): number {
    let end = this.layout.ny;
    const { drag, pushX, pushY } = this.rows[0];
    if (!this.matches(start, start)) return start;
    const a = drag[start];
    const b = pushX[start];
    const c = pushY[start];
    for (let r = 0; r < BLOCK; r++) {
      const { drag: d, pushX: x, pushY: y } = this.rows[r];
      let j = start;
      while (j < end && d[j] === a && x[j] === b && y[j] === c) j++;
      end = j;
    }
    return end;
  }

  /** Whether every row holds at column j what the first row holds at column `model`. */
  private matches(j: number, model: number): boolean {
    const { drag, pushX, pushY } = this.rows[0];
    for (let r = BLOCK - 1; r >= 0; r--) {
      const row = this.rows[r];
      if (row.drag[j] !== drag[model] || row.pushX[j] !== pushX[model] || row.pushY[j] !== pushY[model])
        return false;
    }
    return true;
  }
}
