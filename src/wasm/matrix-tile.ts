import type { Code, Int, Pair } from './code';

/** Rows and columns of a product that are summed together. Eight sums, and what feeds them, just fit in the registers. */
export const TILE = 4;

/** Bytes in one row of a panel. A matrix is stored as panels of `TILE` columns, each with all its rows in turn. */
export const PANEL_ROW = 8 * TILE;

/** Where the first of `TILE` rows starts, and the bytes from each to the next. */
export interface Rows {
  readonly start: Int;
  readonly stride: number;
}

/**
 * Writes the product of `TILE` rows of one matrix and the first `depth` rows of a panel of another.
 *
 * The loop is not unrolled: V8 would move every load to the top, and run out of registers.
 */
export function writeTile(code: Code, left: Rows, panel: Int, depth: number, out: Rows): void {
  const sums: Pair[] = Array.from({ length: 2 * TILE }, () => code.constant(0));
  const term = left.start.plus(0);
  code.loop(panel, panel.plus(depth * PANEL_ROW), PANEL_ROW, (at) => {
    const columns = [0, 16].map((half) => code.load(at, half));
    for (let row = 0; row < TILE; row++) {
      const factor = code.loadBoth(term, row * left.stride);
      columns.forEach((column, half) =>
        code.assign(sums[2 * row + half], sums[2 * row + half].plusProduct(factor, column)),
      );
    }
    code.assign(term, term.plus(8));
  });
  sums.forEach((sum, k) => code.store(out.start, (k >> 1) * out.stride + 16 * (k % 2), sum));
}

/** Where an entry lies in a matrix of panels, in floats. */
export function panelIndex(rows: number, row: number, column: number): number {
  return (column - (column % TILE)) * rows + row * TILE + (column % TILE);
}
