import { ELEMENT, loadComplex, storeComplex } from '../../../axis/fft/complex';
import type { BasisMatrix } from '../../../axis/modes/axis-modes';
import type { Code, Int } from '../../../wasm/code';
import { PANEL_ROW, panelIndex, type Rows, TILE, writeTile } from '../../../wasm/matrix-tile';
import type { Modes } from '../modes';
import type { ColumnStage, KernelRunner } from './column-stage';
import { type Access, type Columns, type ColumnWriter, upTo } from './columns';
import { ARGUMENT, BLOCK, type Layout } from './layout';
import { type Contraction, COPY_IN, type Expansion } from './pipeline';

const MATRICES = ['toFourier', 'fromFourier', 'damping'] as const;

/** Arguments: the factor of an added term, and the address of the matrix for each axis. */
const [FACTOR, MATRIX] = [ARGUMENT.stage, ARGUMENT.stage + 8];

const ADD: Contraction = {
  name: 'add',
  count: 1,
  write({ code, source }, [field]) {
    const factor = code.loadBoth(FACTOR);
    return source().map(({ re, im }, side) => ({
      re: re.plus(factor.times(field[side].re)),
      im: im.plus(factor.times(field[side].im)),
    }));
  },
};

/** Pairs of columns in the least task that is worth handing to a thread. */
const GRAIN = 4;

/** The kernels that transform along x, by their number of fields. */
const SEND = ['', 'send1', 'send2', 'send3'];
const FETCH = ['', 'fetch1', 'fetch2'];

/** The kernels that multiply along x alone, y alone, and both. */
const PRODUCTS = ['productX', 'productY', 'productXY'];

/**
 * On a graded grid, one matrix product for each graded axis goes between its modes and Fourier's.
 *
 * For that a spectrum is laid out as a real matrix. Its rows are the even and then the odd modes along x, and its
 * columns the real and then the imaginary parts along y. On a symmetric axis the two halves do not mix.
 */
export class GradedStage implements ColumnStage {
  readonly key: string;
  readonly bytes: number;
  /** The rows and the columns of a spectrum. */
  private readonly sizes: number[];
  private readonly fieldBytes: number;
  /** From the start of the stage's memory, after three fields going in and three coming out. */
  private readonly weights: number[];
  private readonly matrices: number[][];

  constructor(private readonly modes: Modes) {
    this.key = modes.axes.map(({ basis }) => basis?.isSymmetric).join();
    this.sizes = modes.axes.map(({ highest }) => 2 * TILE * Math.ceil((highest + 1) / TILE));
    this.fieldBytes = 8 * this.sizes[0] * this.sizes[1];
    let end = 6 * this.fieldBytes;
    const take = (floats: number): number => (end += 8 * floats) - 8 * floats;
    this.matrices = modes.axes.map(({ basis }, axis) =>
      MATRICES.map(() => take(basis ? this.sizes[axis] ** 2 : 0)),
    );
    this.weights = modes.grid.shape.map((n) => take(n + BLOCK));
    this.bytes = end;
  }

  write(writer: ColumnWriter, expansions: readonly Expansion[], contractions: readonly Contraction[]): void {
    const offsets = new Int32Array(writer.layout.pairs).map(
      (_, pair) => 8 * panelIndex(this.sizes[0], 0, 2 * pair),
    );
    const table = writer.assembly.table(offsets);
    const matrix = (columns: Columns, slot: number): Access =>
      this.access(columns, writer.layout, table, slot);
    const copy = (columns: Columns, from: Access, to: Access): void =>
      columns.eachStep((step) => to.write(step, from.read(step)));
    const load = (columns: Columns, field: number): void =>
      copy(columns, columns.access(field), matrix(columns, field));
    const unload = (columns: Columns, field: number): void =>
      copy(columns, matrix(columns, 3 + field), columns.access(field));

    for (const expansion of expansions) {
      writer.kernel(expansion.name, (columns) => {
        columns.expand(expansion);
        for (const field of upTo(expansion.count)) {
          // Mode -0 is mode 0, to which the mean has been added.
          storeComplex(
            columns.code,
            columns.zero(field),
            ELEMENT,
            loadComplex(columns.code, columns.zero(field)),
          );
          load(columns, field);
        }
      });
    }
    for (const contraction of [...contractions, ADD]) {
      writer.kernel(contraction.name, (columns) => {
        for (const field of upTo(contraction.count)) unload(columns, field);
        columns.contract(contraction);
      });
    }
    for (const count of new Set(expansions.map(({ count }) => count)))
      writer.kernel(SEND[count], (columns) =>
        upTo(count).forEach((field) => (unload(columns, field), columns.send(field))),
      );
    for (const count of new Set(contractions.map(({ count }) => count))) {
      writer.kernel(FETCH[count], (columns) => {
        for (const field of upTo(count)) {
          columns.fetch(field);
          columns.clearSpareLane(field);
          load(columns, field);
        }
      });
    }
    const graded = this.modes.axes.map(({ basis }) => basis !== undefined);
    [
      [true, false],
      [false, true],
      [true, true],
    ].forEach((along, k) => {
      if (along.some((wanted, axis) => wanted && !graded[axis])) return;
      writer.assembly.routine(PRODUCTS[k], (code, first, end, scratch) =>
        code.loop(first, end, 1, (item) => this.writeProduct(code, writer.layout, item, scratch, along)),
      );
    });
  }

  weigh(code: Code, layout: Layout, block: Int, line: Int): void {
    const [alongX, alongY] = this.weights.map((offset) => layout.stage + offset);
    const rows = [0, 16].map((half) => code.load(block.times(ELEMENT), alongX + half));
    const table = block.times(0);
    code.loop(line, line.plus(layout.ny * ELEMENT), ELEMENT, (at) => {
      const column = code.loadBoth(table, alongY);
      rows.forEach((row, half) =>
        code.store(at, 16 * half, code.load(at, 16 * half).times(row.times(column))),
      );
      code.assign(table, table.plus(8));
    });
  }

  attach({ floats, layout }: KernelRunner): void {
    const memory = floats.subarray(layout.stage / 8, (layout.stage + this.bytes) / 8).fill(0);
    this.modes.axes.forEach(({ basis, highest, cutoffs }, axis) => {
      memory.set(basis?.weights ?? cutoffs.map(() => 1), this.weights[axis] / 8);
      const [half, size] = [highest + 1, this.sizes[axis]];
      const place = (k: number): number => (k < half ? k : k - half + size / 2);
      MATRICES.forEach((name, which) => {
        const start = this.matrices[axis][which] / 8;
        basis?.[name].forEach((values, row) => {
          for (let column = 0; column < 2 * half; column++) {
            // Along y the matrix is on the right, and the imaginary parts are minus the odd weights.
            if (axis === 0) memory[start + place(row) * size + place(column)] = values[column];
            else
              memory[start + panelIndex(size, place(column), place(row))] =
                (row < half === column < half ? 1 : -1) * values[column];
          }
        });
      });
    });
  }

  expand(engine: KernelRunner, { name, count }: Expansion, meanwhile?: () => void): void {
    const { pool, layout } = engine;
    pool.run(name, layout.pairs, GRAIN);
    this.multiply(engine, 'toFourier', count, undefined, meanwhile);
    pool.run(SEND[count], layout.pairs, GRAIN);
  }

  contract(engine: KernelRunner, { name, count }: Contraction): void {
    const { pool, layout } = engine;
    pool.run(FETCH[count], layout.pairs, GRAIN);
    this.multiply(engine, 'fromFourier', count);
    pool.run(name, layout.pairs, GRAIN);
  }

  addDamping(
    engine: KernelRunner,
    axis: number,
    factor: number,
    spectrum: Float64Array,
    out: Float64Array,
  ): void {
    const { pool, layout } = engine;
    engine.setSource(spectrum);
    engine.setMean(0, 0);
    pool.run(COPY_IN.name, layout.pairs, GRAIN);
    this.multiply(engine, 'damping', 1, axis);
    engine.floats[FACTOR / 8] = factor;
    engine.setSource(out);
    engine.setTarget(out);
    pool.run(ADD.name, layout.pairs, GRAIN);
    engine.deliver(out);
  }

  /** Along one axis, or every graded one. */
  private multiply(
    { pool, ints, layout }: KernelRunner,
    name: BasisMatrix,
    fields: number,
    only?: number,
    meanwhile?: () => void,
  ): void {
    const { 0: x, 1: y } = this.modes.axes;
    const which = (MATRICES as readonly string[]).indexOf(name);
    for (let axis = 0; axis < 2; axis++) ints[MATRIX / 4 + axis] = layout.stage + this.matrices[axis][which];
    pool.run(
      PRODUCTS[only ?? (x.basis && y.basis ? 2 : x.basis ? 0 : 1)],
      (fields * this.sizes[0]) / TILE,
      1,
      meanwhile,
    );
  }

  /** One band of `TILE` rows of one field. Between two products it stays in the thread's scratch. */
  private writeProduct(
    code: Code,
    { stage }: Layout,
    item: Int,
    scratch: Int,
    [alongX, alongY]: boolean[],
  ): void {
    const [rows, columns] = this.sizes;
    const [bands, panelBytes, tileBytes] = [rows / TILE, rows * PANEL_ROW, TILE * PANEL_ROW];
    const field = item.over(bands);
    const band = item.minus(field.times(bands));
    const input = field.times(this.fieldBytes).plus(stage);
    const output = input.plus(band.times(tileBytes)).plus(3 * this.fieldBytes);
    // The terms that a tile of the product sums: all of them, or on a symmetric axis those of its own half.
    const terms = (axis: number, tile: Int): [Int, number] => {
      const size = this.sizes[axis];
      return this.modes.axes[axis].basis?.isSymmetric
        ? [tile.over(size / 2 / TILE).times(size / 2 / TILE), size / 2]
        : [tile.times(0), size];
    };
    const between = (panel: Int): Rows => ({
      start: scratch.plus(panel.times(PANEL_ROW)),
      stride: 8 * columns,
    });
    const result = (panel: Int): Rows => ({ start: output.plus(panel.times(panelBytes)), stride: PANEL_ROW });
    const eachPanel = (body: (panel: Int) => void): void => code.loop(0, columns / TILE, 1, body);
    if (alongX) {
      const [first, depth] = terms(0, band);
      const start = code
        .loadInt(MATRIX)
        .plus(band.times(rows * PANEL_ROW))
        .plus(first.times(PANEL_ROW));
      const right = input.plus(first.times(tileBytes));
      eachPanel((panel) =>
        writeTile(
          code,
          { start, stride: 8 * rows },
          right.plus(panel.times(panelBytes)),
          depth,
          (alongY ? between : result)(panel),
        ),
      );
    } else {
      eachPanel((panel) => {
        const [from, to] = [input.plus(band.times(tileBytes)).plus(panel.times(panelBytes)), between(panel)];
        for (let k = 0; k < 2 * TILE; k++)
          code.store(to.start, (k >> 1) * to.stride + 16 * (k % 2), code.load(from, 16 * k));
      });
    }
    if (!alongY) return;
    const matrix = code.loadInt(MATRIX + 4);
    eachPanel((panel) => {
      const [first, depth] = terms(1, panel);
      writeTile(
        code,
        between(first),
        matrix.plus(panel.times(columns * PANEL_ROW)).plus(first.times(tileBytes)),
        depth,
        result(panel),
      );
    });
  }

  /** The modes +kx and -kx, as the even weight `plus + minus` and the odd one `i (plus - minus)`. */
  private access({ code, pair }: Columns, { stage }: Layout, table: number, slot: number): Access {
    const start = code.loadInt(pair.times(4), table).plus(stage + slot * this.fieldBytes);
    const [odd, imaginary] = [(this.sizes[0] / 2) * PANEL_ROW, this.fieldBytes / 2];
    const row = (step: Int): Int => start.plus(step.times(PANEL_ROW / 16));
    return {
      read(step) {
        const [at, half] = [row(step), code.constant(0.5)];
        const [evenRe, evenIm, oddRe, oddIm] = [0, imaginary, odd, odd + imaginary].map((offset) =>
          code.load(at, offset).times(half),
        );
        return [
          { re: evenRe.plus(oddIm), im: evenIm.minus(oddRe) },
          { re: evenRe.minus(oddIm), im: evenIm.plus(oddRe) },
        ];
      },
      write(step, [plus, minus]) {
        const at = row(step);
        code.store(at, 0, plus.re.plus(minus.re));
        code.store(at, imaginary, plus.im.plus(minus.im));
        code.store(at, odd, minus.im.minus(plus.im));
        code.store(at, odd + imaginary, plus.re.minus(minus.re));
      },
    };
  }
}
