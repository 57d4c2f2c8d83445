import { ELEMENT } from '../../../axis/fft/complex';
import type { Assembly } from '../../../wasm/assembly';
import type { Code, Int, Pair } from '../../../wasm/code';
import { FAMILIES } from '../../transforms/modes';
import { ARGUMENT, FIELDS, type Layout } from '../../transforms/simd/layout';
import { writeMatrix } from '../../transforms/simd/lines';
import type { Passes, WriteKernel } from '../../transforms/simd/passes';
import type { Problem } from '../problem';
import { COLUMN, RECORD, type TermTable } from './term-table';

// One right-hand side is three kernels. The fields never exist whole at the nodes: four rows at a time go there and back.

const COMPONENTS = [0, 1, 2];

/** The two vectors of an element. */
const HALVES = [0, 16];

const cross = (axis: number, a: Pair[], b: Pair[]): Pair =>
  a[(axis + 1) % 3].times(b[(axis + 2) % 3]).minusProduct(a[(axis + 2) % 3], b[(axis + 1) % 3]);

const dot = (a: Pair[], b: Pair[]): Pair => a[0].times(b[0]).plusProduct(a[1], b[1]).plusProduct(a[2], b[2]);

/** Writes `momentum.ts` as kernels. */
export class FlowKernels {
  private readonly wavenumbers: number[];
  private readonly cutoffs: number[];
  private readonly fields: number[];

  constructor(
    private readonly problem: Problem,
    private readonly layout: Layout,
    private readonly table: TermTable,
    private readonly assembly: Assembly,
  ) {
    const { axes } = layout.modes;
    this.wavenumbers = axes.map(({ wavenumbers }) => assembly.table(wavenumbers));
    this.cutoffs = axes.map(({ modes }, axis) =>
      assembly.table(new Float64Array(layout.nodes[axis]).map((_, i) => modes.cutoffs[i] ?? 0)),
    );
    this.fields = problem.advection ? [0, 1, 2, 3, 4, 5] : COMPONENTS;
  }

  write(kernel: WriteKernel): void {
    const dampers = [0, 1].flatMap((family) => {
      const matrix = this.problem.dampsWakes ? this.layout.modes.axes[0].damping(family) : undefined;
      return matrix ? writeMatrix(this.assembly, matrix, `damping${family}`) : [];
    });
    kernel('velocityColumns', (code, passes, task) => this.velocityColumns(code, passes, task));
    kernel('forcePlanes', (code, passes, plane) => this.forcePlanes(code, passes, plane));
    if (this.table.base !== undefined) {
      kernel('keepPlanes', (code, passes, plane) => this.keepPlanes(code, passes, plane));
      kernel('changePlanes', (code, passes, plane) => this.changePlanes(code, passes, plane));
    }
    kernel('tendencyColumns', (code, passes, task) => this.tendencyColumns(code, passes, task, []));
    kernel('dampedColumns', (code, passes, task) => this.tendencyColumns(code, passes, task, dampers));
  }

  /** Takes the velocity and its curl to the nodes along x. */
  private velocityColumns(code: Code, passes: Passes, task: Int): void {
    for (const field of this.fields)
      passes.expandColumns(task, field, FAMILIES[field][0], (line) => {
        const u = this.columns(code, passes, ARGUMENT.source, task, line);
        if (field < 3) return u[field];
        const omega = passes.line(4);
        this.forEachSlot(code, task, line, (at, half, k) =>
          code.store(
            omega.plus(at),
            half,
            cross(
              field - 3,
              k,
              u.map((part) => code.load(part.plus(at), half)),
            ),
          ),
        );
        return omega;
      });
  }

  /** Takes a plane to the nodes, forms the force, and brings that back. */
  private forcePlanes(code: Code, passes: Passes, plane: Int): void {
    const [rate, speed] = [code.constant(0), code.constant(0)];
    this.atNodes(code, passes, plane, true, (lines, rows, line) => {
      this.advect(code, lines, plane, rows, rate, speed);
      this.penalize(code, lines, line, true);
    });
    [rate, speed].forEach((most, k) =>
      code.store(plane.times(ELEMENT).plus(this.table.speeds), 16 * k, most),
    );
  }

  /** Keeps the velocity U and the vorticity W at the nodes. */
  private keepPlanes(code: Code, passes: Passes, plane: Int): void {
    this.atNodes(code, passes, plane, false, (lines, _, line) =>
      this.withBase(code, lines, line, (own, kept, half) => {
        for (const field of this.fields)
          code.store(kept, field * ELEMENT + half, code.load(own, field * this.layout.lineStride + half));
      }),
    );
  }

  /** The same as `forcePlanes` for a change of the flow: `u x W + U x omega - drag u`. */
  private changePlanes(code: Code, passes: Passes, plane: Int): void {
    const { lineStride } = this.layout;
    this.atNodes(code, passes, plane, true, (lines, _, line) => {
      this.withBase(code, lines, line, (own, kept, half) => {
        const fields = this.problem.advection ? this.fields : [];
        const [change, base] = [
          fields.map((field) => code.load(own, field * lineStride + half)),
          fields.map((field) => code.load(kept, field * ELEMENT + half)),
        ];
        for (const axis of COMPONENTS)
          code.store(
            own,
            (3 + axis) * lineStride + half,
            fields.length > 0
              ? cross(axis, change, base.slice(3)).plus(cross(axis, base, change.slice(3)))
              : code.constant(0),
          );
      });
      this.penalize(code, lines, line, false);
    });
  }

  /** Takes a plane to the nodes, four rows at a time. If the work on them `returns` a force in place of the vorticity, that is brought back. */
  private atNodes(
    code: Code,
    passes: Passes,
    plane: Int,
    returns: boolean,
    work: (lines: Int[], rows: Int, line: Int) => void,
  ): void {
    const { fields, table } = this;
    const results = returns ? COMPONENTS : [];
    for (const field of fields) passes.expandPlane(plane, field, FAMILIES[field][1]);
    code.loop(0, table.lines, 1, (rows) => {
      const lines = [0, 1, 2, 3, 4, 5].map((field) => passes.line(field));
      for (const field of fields) passes.expandRows(rows, field, FAMILIES[field][2], lines[field]);
      work(lines, rows, plane.times(table.lines).plus(rows));
      for (const axis of results) passes.contractRows(rows, axis, FAMILIES[axis][2], lines[3 + axis]);
    });
    for (const axis of results) passes.contractPlane(plane, axis, FAMILIES[axis][1]);
  }

  /** Visits each half of each element of a line, with the place of its kept fields. */
  private withBase(
    code: Code,
    lines: Int[],
    line: Int,
    visit: (own: Int, kept: Int, half: number) => void,
  ): void {
    const count = this.layout.modes.nodes[2];
    const first = line.times(count * FIELDS * ELEMENT).plus(this.table.base as number);
    code.loop(0, count, 1, (k) => {
      const [own, kept] = [lines[0].plus(k.times(ELEMENT)), first.plus(k.times(FIELDS * ELEMENT))];
      for (const half of HALVES) visit(own, kept, half);
    });
  }

  /** Replaces the vorticity by `u x omega`, and notes the largest speeds. */
  private advect(code: Code, lines: Int[], plane: Int, rows: Int, rate: Pair, speed: Pair): void {
    const { cutoffs } = this;
    for (const half of HALVES) {
      const [kx, ky] = [
        code.loadBoth(plane.times(8), cutoffs[0]),
        code.load(rows.times(ELEMENT), cutoffs[1] + half),
      ];
      code.loop(0, this.layout.modes.nodes[2], 1, (k) => {
        const [first, stride] = [lines[0].plus(k.times(ELEMENT)), this.layout.lineStride];
        const values = this.fields.map((field) => code.load(first, field * stride + half));
        const [u, omega] = [values.slice(0, 3), values.slice(3)];
        for (const axis of COMPONENTS)
          code.store(
            first,
            (3 + axis) * stride + half,
            omega.length > 0 ? cross(axis, u, omega) : code.constant(0),
          );
        code.assign(
          rate,
          rate.max(
            dot(
              u.map((part) => part.abs()),
              [kx, ky, code.loadBoth(k.times(8), cutoffs[2])],
            ),
          ),
        );
        code.assign(speed, speed.max(dot(u, u)));
      });
    }
  }

  private penalize(code: Code, lines: Int[], line: Int, pushes: boolean): void {
    const { starts, places, records } = this.table;
    const start = line.times(4).plus(starts);
    code.loop(code.loadInt(start), code.loadInt(start, 4), 1, (index) => {
      const [record, at] = [index.times(RECORD).plus(records), code.loadInt(index.times(4).plus(places))];
      for (const half of HALVES) {
        const term = (k: number): Pair => code.load(record, k * ELEMENT + half);
        const [u, normal] = [
          COMPONENTS.map((axis) => code.load(lines[axis].plus(at), half)),
          COMPONENTS.map((axis) => term(COLUMN.across + axis)),
        ];
        const through = dot(normal, u);
        for (const axis of COMPONENTS) {
          const force = lines[3 + axis].plus(at);
          const before = code.load(force, half);
          const pushed = pushes ? before.plus(term(COLUMN.push + axis)) : before;
          code.store(
            force,
            half,
            pushed.minusProduct(term(COLUMN.drag), u[axis]).minusProduct(through, normal[axis]),
          );
        }
      }
    });
  }

  /** Brings the force back along x, projects it, and adds the viscous term. */
  private tendencyColumns(code: Code, passes: Passes, task: Int, dampers: Code[]): void {
    for (const axis of COMPONENTS)
      passes.contractColumns(
        task,
        axis,
        FAMILIES[axis][0],
        (line) => this.columns(code, passes, ARGUMENT.target, task, line)[axis],
      );
    code.loop(0, 4, 1, (line) => {
      const [state, tendency] = [ARGUMENT.source, ARGUMENT.target].map((argument) =>
        this.columns(code, passes, argument, task, line),
      );
      const damped = dampers.length > 0 ? COMPONENTS.map((axis) => passes.line(axis)) : [];
      damped.forEach((to, axis) => code.call(dampers[FAMILIES[axis][0]], state[axis], to));
      this.forEachSlot(code, task, line, (at, half, k) => {
        const force = tendency.map((part, axis) => {
          const own = code.load(part.plus(at), half);
          return damped[axis]
            ? own.minusProduct(code.loadBoth(ARGUMENT.damping), code.load(damped[axis].plus(at), half))
            : own;
        });
        const square = dot(k, k);
        const [pressure, decay] = [
          dot(k, force).over(square.max(code.constant(1e-300))),
          square.times(code.constant(this.problem.nu)),
        ];
        for (const axis of COMPONENTS)
          code.store(
            tendency[axis].plus(at),
            half,
            force[axis]
              .minusProduct(k[axis], pressure)
              .minusProduct(decay, code.load(state[axis].plus(at), half)),
          );
      });
    });
  }

  /** One line along x in each velocity of the source or the target. */
  private columns(code: Code, passes: Passes, argument: number, task: Int, line: Int): Int[] {
    const first = code.loadInt(argument).plus(passes.columnAt(task, line));
    return COMPONENTS.map((axis) => first.plus(axis * this.layout.series));
  }

  /** Visits each half of each element of a line, with its wavenumbers. */
  private forEachSlot(
    code: Code,
    task: Int,
    line: Int,
    visit: (at: Int, half: number, k: Pair[]) => void,
  ): void {
    const { wavenumbers } = this;
    const { slots } = this.layout;
    const block = task.over(slots[1] / 4);
    const ky = code.loadBoth(task.times(4).plus(line).minus(block.times(slots[1])).times(8), wavenumbers[1]);
    const kz = HALVES.map((half) => code.load(block.times(ELEMENT), wavenumbers[2] + half));
    code.loop(0, slots[0], 1, (slot) => {
      const kx = code.loadBoth(slot.times(8), wavenumbers[0]);
      HALVES.forEach((half, k) => visit(slot.times(ELEMENT), half, [kx, ky, kz[k]]));
    });
  }
}
