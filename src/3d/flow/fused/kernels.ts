import { ELEMENT } from '../../../axis/fft/complex';
import type { Assembly } from '../../../wasm/assembly';
import type { Code, Int, Pair } from '../../../wasm/code';
import { DRAG, NORMAL, PUSH } from '../../bodies/bodies';
import { FAMILIES } from '../../transforms/modes';
import { ARGUMENT, type Layout } from '../../transforms/simd/layout';
import { writeMatrix } from '../../transforms/simd/lines';
import type { Passes, WriteKernel } from '../../transforms/simd/passes';
import type { Problem } from '../problem';
import { RECORD, type TermTable } from './term-table';

// One right-hand side is three kernels. The fields never exist whole at the nodes: four rows at a time go there and back.

const AXES = [0, 1, 2];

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
    this.fields = problem.advection ? [0, 1, 2, 3, 4, 5] : AXES;
  }

  write(kernel: WriteKernel): void {
    const dampers = [0, 1].flatMap((family) => {
      const matrix = this.problem.dampsWake ? this.layout.modes.axes[0].damping(family) : undefined;
      return matrix ? writeMatrix(this.assembly, matrix, `damping${family}`) : [];
    });
    kernel('velocityColumns', (code, passes, task) => this.velocityColumns(code, passes, task));
    kernel('forcePlanes', (code, passes, plane) => this.forcePlanes(code, passes, plane));
    kernel('slopeColumns', (code, passes, task) => this.slopeColumns(code, passes, task, []));
    kernel('dampedColumns', (code, passes, task) => this.slopeColumns(code, passes, task, dampers));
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
    const { fields, table } = this;
    const [rate, speed] = [code.constant(0), code.constant(0)];
    for (const field of fields) passes.expandPlane(plane, field, FAMILIES[field][1]);
    code.loop(0, table.lines, 1, (rows) => {
      const lines = [0, 1, 2, 3, 4, 5].map((field) => passes.line(field));
      for (const field of fields) passes.expandRows(rows, field, FAMILIES[field][2], lines[field]);
      this.advect(code, lines, plane, rows, rate, speed);
      this.penalize(code, lines, plane.times(table.lines).plus(rows));
      for (const axis of AXES) passes.contractRows(rows, axis, FAMILIES[axis][2], lines[3 + axis]);
    });
    for (const axis of AXES) passes.contractPlane(plane, axis, FAMILIES[axis][1]);
    [rate, speed].forEach((most, k) => code.store(plane.times(ELEMENT).plus(table.surveys), 16 * k, most));
  }

  /** Replaces the vorticity by `u x omega`, and surveys the velocity. */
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
        for (const axis of AXES)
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

  private penalize(code: Code, lines: Int[], line: Int): void {
    const { starts, places, records } = this.table;
    const start = line.times(4).plus(starts);
    code.loop(code.loadInt(start), code.loadInt(start, 4), 1, (index) => {
      const [record, at] = [index.times(RECORD).plus(records), code.loadInt(index.times(4).plus(places))];
      for (const half of HALVES) {
        const term = (k: number): Pair => code.load(record, k * ELEMENT + half);
        const [u, normal] = [
          AXES.map((axis) => code.load(lines[axis].plus(at), half)),
          AXES.map((axis) => term(NORMAL + axis)),
        ];
        const through = dot(normal, u);
        for (const axis of AXES) {
          const force = lines[3 + axis].plus(at);
          code.store(
            force,
            half,
            code
              .load(force, half)
              .plus(term(PUSH + axis))
              .minusProduct(term(DRAG), u[axis])
              .minusProduct(through, normal[axis]),
          );
        }
      }
    });
  }

  /** Brings the force back along x, projects it, and adds the viscous term. */
  private slopeColumns(code: Code, passes: Passes, task: Int, dampers: Code[]): void {
    for (const axis of AXES)
      passes.contractColumns(
        task,
        axis,
        FAMILIES[axis][0],
        (line) => this.columns(code, passes, ARGUMENT.target, task, line)[axis],
      );
    code.loop(0, 4, 1, (line) => {
      const [state, slope] = [ARGUMENT.source, ARGUMENT.target].map((argument) =>
        this.columns(code, passes, argument, task, line),
      );
      const damped = dampers.length > 0 ? AXES.map((axis) => passes.line(axis)) : [];
      damped.forEach((to, axis) => code.call(dampers[FAMILIES[axis][0]], state[axis], to));
      this.forEachSlot(code, task, line, (at, half, k) => {
        const force = slope.map((part, axis) => {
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
        for (const axis of AXES)
          code.store(
            slope[axis].plus(at),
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
    return AXES.map((axis) => first.plus(axis * this.layout.series));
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
