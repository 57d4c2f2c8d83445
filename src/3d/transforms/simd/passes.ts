import { type Complex, ELEMENT, loadComplex, storeComplex } from '../../../axis/fft/complex';
import type { Assembly } from '../../../wasm/assembly';
import type { Code, Int } from '../../../wasm/code';
import { ARGUMENT, type Layout } from './layout';
import { type Lines, writeLines } from './lines';

/** A family that is known while the kernel is written, or one that it reads as it runs. */
type Family = number | Int;

/** Four elements as a 4 x 4 matrix, transposed. */
function transposed(rows: readonly Complex[]): Complex[] {
  return [0, 1, 2, 3].map((column) => {
    const [a, b, c, d] = rows.map((row) => (column < 2 ? row.re : row.im));
    return { re: a.zip(b, column % 2), im: c.zip(d, column % 2) };
  });
}

/** The steps of a transform, written into one routine. `scratch` is the thread's own. */
export class Passes {
  constructor(
    private readonly code: Code,
    private readonly layout: Layout,
    private readonly axes: readonly Lines[],
    private readonly scratch: Int,
  ) {}

  /** One of seven lines of scratch. */
  line(index: number): Int {
    return this.scratch.plus(this.layout.lines + index * this.layout.lineStride);
  }

  /** Where, in a field's series, one of the four lines along x of a task begins. */
  columnAt(task: Int, line: Int): Int {
    return task
      .times(4)
      .plus(line)
      .times(ELEMENT * this.layout.slots[0]);
  }

  /** Takes four lines along x to the nodes, and deals them out to the planes. `source` gives the modes of each, and may use line 4. */
  expandColumns(task: Int, field: number, family: Family, source: (line: Int) => Int): void {
    this.code.loop(0, 4, 1, (line) =>
      this.call(0, 'toNodes', family, source(line), this.line(0).plus(line.times(this.layout.lineStride))),
    );
    this.forEachPlane(task, field, (mixed, own, offset, line) =>
      storeComplex(this.code, mixed, offset, loadComplex(this.code, own, line)),
    );
  }

  contractColumns(task: Int, field: number, family: Family, target: (line: Int) => Int): void {
    this.forEachPlane(task, field, (mixed, own, offset, line) =>
      storeComplex(this.code, own, line, loadComplex(this.code, mixed, offset)),
    );
    this.code.loop(0, 4, 1, (line) =>
      this.call(0, 'toModes', family, this.line(0).plus(line.times(this.layout.lineStride)), target(line)),
    );
  }

  /** Takes a plane to the nodes along y, and turns it so that its lines run along z. */
  expandPlane(plane: Int, field: number, family: Family): void {
    this.forEachBlock(plane, field, (modes, turn) => {
      this.call(1, 'toNodes', family, modes, this.line(0));
      turn(true);
    });
  }

  contractPlane(plane: Int, field: number, family: Family): void {
    this.forEachBlock(plane, field, (modes, turn) => {
      turn(false);
      this.call(1, 'toModes', family, this.line(0), modes);
    });
  }

  /** Between the modes along z of four rows of the plane, and their values. */
  expandRows(rows: Int, field: number, family: Family, values: Int): void {
    this.call(2, 'toNodes', family, this.sheet(field, rows), values);
  }

  contractRows(rows: Int, field: number, family: Family, values: Int): void {
    this.call(2, 'toModes', family, values, this.sheet(field, rows));
  }

  private sheet(field: number, rows: Int): Int {
    const { sheets, sheetStride, slots } = this.layout;
    return this.scratch.plus(sheets + field * sheetStride).plus(rows.times(ELEMENT * slots[2]));
  }

  private forEachPlane(
    task: Int,
    field: number,
    copy: (mixed: Int, own: Int, offset: number, line: number) => void,
  ): void {
    const { mixed, fieldStride, planeStride, lineStride, modes } = this.layout;
    const [start, lines] = [task.times(4 * ELEMENT).plus(mixed + field * fieldStride), this.line(0)];
    this.code.loop(0, modes.nodes[0], 1, (plane) => {
      const [shared, own] = [start.plus(plane.times(planeStride)), lines.plus(plane.times(ELEMENT))];
      for (let line = 0; line < 4; line++) copy(shared, own, line * ELEMENT, line * lineStride);
    });
  }

  /** Visits each four of the slots of z. `turn` moves their line along y into the sheet, or back. */
  private forEachBlock(
    plane: Int,
    field: number,
    visit: (modes: Int, turn: (intoSheet: boolean) => void) => void,
  ): void {
    const { code } = this;
    const { mixed, fieldStride, planeStride, slots, nodes } = this.layout;
    const start = plane.times(planeStride).plus(mixed + field * fieldStride);
    code.loop(0, slots[2] / 4, 1, (block) =>
      visit(start.plus(block.times(ELEMENT * slots[1])), (intoSheet) =>
        code.loop(0, nodes[1] / 4, 1, (rows) => {
          const ends = [
            this.line(0).plus(rows.times(4 * ELEMENT)),
            this.sheet(field, rows).plus(block.times(4 * ELEMENT)),
          ];
          const [from, to] = intoSheet ? ends : ends.toReversed();
          transposed([0, 1, 2, 3].map((k) => loadComplex(code, from, k * ELEMENT))).forEach((row, k) =>
            storeComplex(code, to, k * ELEMENT, row),
          );
        }),
      ),
    );
  }

  private call(axis: number, way: keyof Lines, family: Family, from: Int, to: Int): void {
    const { code, scratch } = this;
    const routines = this.axes[axis][way];
    if (typeof family === 'number') code.call(routines[family], from, to, scratch);
    else
      routines.forEach((routine, own) =>
        code.when(family.equals(own), () => code.call(routine, from, to, scratch)),
      );
  }
}

/** Writes a kernel that does something for each of a range of tasks. */
export type WriteKernel = (name: string, body: (code: Code, passes: Passes, task: Int) => void) => void;

/** Writes the kernels that transform a lone field of any families, and returns the means to write others. */
export function writePasses(assembly: Assembly, layout: Layout): WriteKernel {
  const axes = layout.modes.axes.map((basis, axis) => writeLines(assembly, basis, 'xyz'[axis]));
  const kernel: WriteKernel = (name, body) =>
    void assembly.routine(name, (code, first, end, scratch) =>
      code.loop(first, end, 1, (task) => body(code, new Passes(code, layout, axes, scratch), task)),
    );
  const family = (code: Code, axis: number): Int => code.loadInt(ARGUMENT.families + 4 * axis);
  const eachRows = (code: Code, visit: (rows: Int, values: Int) => void): void =>
    code.loop(0, layout.nodes[1] / 4, 1, (rows) =>
      visit(rows, rows.times(ELEMENT * layout.nodes[2]).plus(layout.plane)),
    );

  kernel('expandColumns', (code, passes, task) =>
    passes.expandColumns(task, 0, family(code, 0), (line) =>
      code.loadInt(ARGUMENT.source).plus(passes.columnAt(task, line)),
    ),
  );
  kernel('expandPlane', (code, passes) => {
    passes.expandPlane(code.loadInt(ARGUMENT.plane), 0, family(code, 1));
    eachRows(code, (rows, values) => passes.expandRows(rows, 0, family(code, 2), values));
  });
  kernel('contractPlane', (code, passes) => {
    eachRows(code, (rows, values) => passes.contractRows(rows, 0, family(code, 2), values));
    passes.contractPlane(code.loadInt(ARGUMENT.plane), 0, family(code, 1));
  });
  kernel('contractColumns', (code, passes, task) =>
    passes.contractColumns(task, 0, family(code, 0), (line) =>
      code.loadInt(ARGUMENT.target).plus(passes.columnAt(task, line)),
    ),
  );
  return kernel;
}
