import { ELEMENT } from '../../../../axis/fft/complex';
import { PenaltyRow } from '../../../../bodies/holders';
import type { Engine } from '../../../transforms/simd/engine';
import { BLOCK } from '../../../transforms/simd/layout';
import type { Problem } from '../problem';
import { KIND, SPAN, HEADER, THIN, VARYING } from './spans';

/**
 * Writes the penalty into WebAssembly memory, block by block, as runs along y. Most of a grid is plain fluid or
 * the inside of a solid, where a run needs three numbers and the kernel reads nothing more.
 */
export class PenaltyTable {
  private readonly rows: PenaltyRow[];
  /** The engine that holds the table. */
  private serial = 0;

  constructor(private readonly problem: Problem) {
    this.rows = Array.from({ length: BLOCK }, () => new PenaltyRow(problem.grid));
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

  private read(i: number, row: PenaltyRow): void {
    const { modes, bodies, force } = this.problem;
    if (i >= modes.nx) return row.clear();
    bodies.row(i, row);
    force.addTo(i, row);
  }

  private write(engine: Engine, block: number): void {
    const { ny, extra, extraStride } = engine.layout;
    let first = ny;
    let end = 0;
    for (let r = 0; r < BLOCK; r++) {
      const { hasThinParts, across } = this.rows[r];
      for (let j = 0; hasThinParts && j < ny; j++) {
        if (across[j] === 0) continue;
        first = Math.min(first, j);
        end = Math.max(end, j + 1);
      }
    }
    const span = this.writeRuns(engine, extra + block * extraStride + HEADER.bytes, 0, first);
    if (first < end) this.writeRuns(engine, this.writeThin(engine, span, first, end), end, ny);
  }

  /** This and `writeRuns` write the columns from `first` up to a given one, and return where the next span goes. */
  private writeThin({ floats, ints }: Engine, span: number, first: number, end: number): number {
    ints[(span + SPAN.kind) / 4] = KIND.thin;
    ints[(span + SPAN.end) / 4] = end * ELEMENT;
    for (let r = 0; r < BLOCK; r++) {
      const row = this.rows[r];
      for (let j = first, at = (span + SPAN.bytes) / 8 + r; j < end; j++, at += THIN / 8) {
        const drag = row.normalDrag(j);
        const nx = row.normal[0][j];
        const ny = row.normal[1][j];
        floats[at] = row.drag[j] + drag * nx * nx;
        floats[at + BLOCK] = row.push[0][j] + drag * nx * row.normalSpeed[j];
        floats[at + 2 * BLOCK] = row.push[1][j] + drag * ny * row.normalSpeed[j];
        floats[at + 3 * BLOCK] = row.drag[j] + drag * ny * ny;
        floats[at + 4 * BLOCK] = drag * nx * ny;
      }
    }
    return span + SPAN.bytes + (end - first) * THIN;
  }

  private writeRuns({ floats, ints }: Engine, span: number, first: number, last: number): number {
    const { rows } = this;
    const { drag, push } = rows[0];
    const { 0: pushX, 1: pushY } = push;
    for (let j = first; j < last;) {
      let next = span + SPAN.bytes;
      const end = Math.min(this.uniformUntil(j), last);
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
            floats[at + BLOCK] = rows[r].push[0][j];
            floats[at + 2 * BLOCK] = rows[r].push[1][j];
          }
          next += VARYING;
        } while (++j < last && !(j + 1 < last && this.matches(j, j) && this.matches(j + 1, j)));
      }
      ints[(span + SPAN.end) / 4] = j * ELEMENT;
      span = next;
    }
    return span;
  }

  /** The end of the run from column `start` in which all four rows hold the same values. */
  private uniformUntil(start: number): number {
    let end = this.rows[0].length;
    const { drag, push } = this.rows[0];
    const { 0: pushX, 1: pushY } = push;
    if (!this.matches(start, start)) return start;
    const a = drag[start];
    const b = pushX[start];
    const c = pushY[start];
    // Most of a row is plain fluid, where only a force field could push.
    const isFluid = a === 0 && !this.problem.force.field;
    for (let r = 0; r < BLOCK; r++) {
      const { drag: d, push: own } = this.rows[r];
      const { 0: x, 1: y } = own;
      let j = start;
      if (isFluid) while (j < end && d[j] === 0) j++;
      else while (j < end && d[j] === a && x[j] === b && y[j] === c) j++;
      end = j;
    }
    return end;
  }

  /** Whether every row holds at column j what the first row holds at column `model`. */
  private matches(j: number, model: number): boolean {
    const { drag, push } = this.rows[0];
    const { 0: pushX, 1: pushY } = push;
    for (let r = BLOCK - 1; r >= 0; r--) {
      const row = this.rows[r];
      if (row.drag[j] !== drag[model] || row.push[0][j] !== pushX[model] || row.push[1][j] !== pushY[model])
        return false;
    }
    return true;
  }
}
