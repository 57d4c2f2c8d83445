import { PenaltyRow } from '../../bodies/holders';
import { ELEMENT } from '../../fourier/simd/complex';
import type { Engine } from '../../fourier/simd/engine';
import { BLOCK } from '../../fourier/simd/layout';
import type { Problem } from '../problem';
import { KIND, SPAN, SURVEY, VARYING } from './spans';

/**
 * Writes the penalty into WebAssembly memory, block by block, as runs along y. Most of a grid is plain fluid or
 * the inside of a solid, where a run needs three numbers and the kernel reads nothing more.
 */
export class PenaltyTable {
  private readonly rows: PenaltyRow[];
  /** The engine that holds the table. */
  private serial = 0;

  constructor(private readonly problem: Problem) {
    this.rows = Array.from({ length: BLOCK }, () => new PenaltyRow(problem.modes.ny));
  }

  /** Rewrites the blocks that have changed. */
  update(engine: Engine): void {
    const {
      bodies: { changedRows },
      force,
    } = this.problem;
    if (this.serial !== engine.serial || force.forceAt) changedRows.fill(1);
    this.serial = engine.serial;
    for (let i = changedRows.indexOf(1); i >= 0; i = changedRows.indexOf(1, i)) {
      const first = i - (i % BLOCK);
      for (let r = 0; r < BLOCK; r++) this.read(first + r, this.rows[r]);
      this.write(engine, first / BLOCK);
      changedRows.fill(0, first, first + BLOCK);
    }
  }

  /** A force field is a push without a drag. */
  private read(i: number, row: PenaltyRow): void {
    const {
      modes,
      bodies,
      force: { field },
    } = this.problem;
    if (i >= modes.nx) return row.clear();
    bodies.row(i, row);
    for (let j = 0, node = i * row.length; field && j < row.length; j++, node++) {
      row.pushX[j] += field[0][node];
      row.pushY[j] += field[1][node];
    }
  }

  private write({ floats, ints, layout }: Engine, block: number): void {
    const { rows } = this;
    const { ny, extra, extraStride } = layout;
    const { drag, pushX, pushY } = rows[0];
    let span = extra + block * extraStride + SURVEY.bytes;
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
    let end = this.rows[0].length;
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
