import { ELEMENT } from '../../../axis/fft/complex';
import { PenaltyRow } from '../../../bodies/holders';
import { MOST_BYTES } from '../../../wasm/arena';
import { memorySize } from '../../../wasm/platform';
import { FIELDS, type Layout } from '../../transforms/simd/layout';
import type { Engine } from '../../transforms/simd/simd-transform';
import { WHO } from '../options';
import type { Problem } from '../problem';

/** The force at a node is `push - drag u - across (across . u)`. A record has these columns, each with four nodes along y. */
export const COLUMN = { drag: 0, push: 1, across: 4, count: 7 } as const;

/** Bytes in a record. */
export const RECORD = COLUMN.count * ELEMENT;

/**
 * The penalties and the force, as the kernels read them. Four rows along z make a line of elements, and only elements with a term have a
 * record. Each line has a run of records, each with its place in the line.
 */
export class TermTable {
  /** Addresses: of each plane's largest speeds, each line's first record, each record's place, and the records. */
  readonly speeds: number;
  readonly starts: number;
  readonly places: number;
  readonly records: number;
  /** Of the velocity and the vorticity that a Jacobian is taken about, line by line, if there is room for them. */
  readonly base?: number;
  readonly end: number;
  /** Lines in a plane. */
  readonly lines: number;
  private readonly rows: PenaltyRow[];

  constructor(
    private readonly problem: Problem,
    layout: Layout,
  ) {
    const [nx, , nz] = problem.modes.nodes;
    this.lines = layout.nodes[1] / 4;
    this.rows = Array.from({ length: 4 }, () => new PenaltyRow(problem.grid));
    const elements = nx * this.lines * nz;
    this.speeds = layout.end;
    this.starts = this.speeds + ELEMENT * nx;
    this.places = this.starts + 4 * (nx * this.lines + 1);
    const free = 64 * Math.ceil((this.places + 4 * elements) / 64);
    const baseBytes = problem.advection ? FIELDS * ELEMENT * elements : 0;
    const hasRoom = free + baseBytes + RECORD * elements <= Math.min(MOST_BYTES, memorySize() / 2);
    this.base = hasRoom ? free : undefined;
    this.records = hasRoom ? free + baseBytes : free;
    this.end = Math.min(this.records + RECORD * elements, MOST_BYTES);
  }

  write(engine: Engine): void {
    const { ints } = engine;
    let count = 0;
    ints[this.starts / 4] = 0;
    for (let line = 0; line < this.problem.modes.nodes[0] * this.lines; line++) {
      if (this.readLine(Math.floor(line / this.lines), 4 * (line % this.lines)))
        count = this.writeLine(engine, count);
      ints[this.starts / 4 + line + 1] = count;
    }
  }

  /** Merges four rows of plane i, from j on. Returns false, and leaves them as they were, if none has any term. */
  private readLine(i: number, j: number): boolean {
    const { grid, modes, bodies, force } = this.problem;
    const first = i * grid.shape[1] + j;
    const count = Math.min(modes.nodes[1] - j, 4);
    let hasTerms = force.field !== undefined;
    for (let n = 0; n < count; n++) hasTerms ||= bodies.meetsRow(first + n);
    for (let n = 0; n < 4 && hasTerms; n++) {
      if (n < count) bodies.row(first + n, this.rows[n]);
      else this.rows[n].clear();
      if (n < count) force.addTo(first + n, this.rows[n]);
    }
    return hasTerms;
  }

  /** Appends the records of the line that was last read to so many others, and returns how many there then are. */
  private writeLine({ ints, floats }: Engine, count: number): number {
    const { rows } = this;
    const { 0: a, 1: b, 2: c, 3: d } = rows;
    const hasField = this.problem.force.field !== undefined;
    for (let k = 0, nz = this.problem.modes.nodes[2]; k < nz; k++) {
      if (!(
        hasTerm(a, k, hasField) ||
        hasTerm(b, k, hasField) ||
        hasTerm(c, k, hasField) ||
        hasTerm(d, k, hasField)
      ))
        continue;
      const record = this.records + RECORD * count;
      if (record + RECORD > this.end)
        throw new RangeError(
          `${WHO}: the bodies and the force cover too much of so large a grid for WebAssembly's 4 GiB. Use fewer nodes.`,
        );
      ints[this.places / 4 + count] = ELEMENT * k;
      for (let n = 0; n < 4; n++) writeTerm(rows[n], k, floats, record / 8 + n);
      count++;
    }
    return count;
  }
}

function hasTerm({ drag, across, push }: PenaltyRow, k: number, hasField: boolean): boolean {
  return (
    drag[k] !== 0 ||
    across[k] !== 0 ||
    (hasField && (push[0][k] !== 0 || push[1][k] !== 0 || push[2][k] !== 0))
  );
}

/** @param at - Where the node's first column is. */
function writeTerm(row: PenaltyRow, k: number, floats: Float64Array, at: number): void {
  const extra = row.across[k] === 0 ? 0 : row.normalDrag(k);
  floats[at + 4 * COLUMN.drag] = row.drag[k];
  for (let axis = 0; axis < 3; axis++) {
    const normal = extra === 0 ? 0 : row.normal[axis][k];
    floats[at + 4 * (COLUMN.push + axis)] = row.push[axis][k] + extra * normal * row.normalSpeed[k];
    floats[at + 4 * (COLUMN.across + axis)] = Math.sqrt(extra) * normal;
  }
}
