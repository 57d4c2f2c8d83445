import { ELEMENT } from '../../../axis/fft/complex';
import { MOST_BYTES } from '../../../wasm/arena';
import { TERM } from '../../bodies/bodies';
import type { Layout } from '../../transforms/simd/layout';
import type { Engine } from '../../transforms/simd/simd-transform';
import { WHO } from '../options';
import type { Problem } from '../problem';

/** Bytes in a record: the terms of four nodes. */
export const RECORD = TERM * ELEMENT;

/**
 * The penalties and the force, as the kernels read them. Four nodes along y make an element, and only elements with a term have a
 * record. Each line of elements along z has a run of records, each with its place in the line.
 */
export class TermTable {
  /** Addresses: of each plane's survey, each line's first record, each record's place, and the records. */
  readonly surveys: number;
  readonly starts: number;
  readonly places: number;
  readonly records: number;
  readonly end: number;
  /** Lines in a plane. */
  readonly lines: number;
  /** For each element: its record, counted from 1. */
  private readonly index: Int32Array;

  constructor(private readonly layout: Layout) {
    const [nx, , nz] = layout.modes.nodes;
    this.lines = layout.nodes[1] / 4;
    this.index = new Int32Array(nx * this.lines * nz);
    this.surveys = layout.end;
    this.starts = this.surveys + ELEMENT * nx;
    this.places = this.starts + 4 * (nx * this.lines + 1);
    this.records = 64 * Math.ceil((this.places + 4 * this.index.length) / 64);
    this.end = Math.min(this.records + RECORD * this.index.length, MOST_BYTES);
  }

  write(problem: Problem, { ints, floats }: Engine): void {
    const { index } = this;
    const [, ny, nz] = this.layout.modes.nodes;
    const rowOf = (node: number): number => Math.floor(node / nz) % ny;
    const elementOf = (node: number): number =>
      (Math.floor(node / (ny * nz)) * this.lines + (rowOf(node) >> 2)) * nz + (node % nz);
    index.fill(0);
    problem.forEachTerm((node) => (index[elementOf(node)] = 1));
    let count = 0;
    for (let line = 0, element = 0; element < index.length; ints[this.starts / 4 + ++line] = count)
      for (let k = 0; k < nz; k++, element++)
        if (index[element]) ints[this.places / 4 + (index[element] = ++count) - 1] = ELEMENT * k;
    ints[this.starts / 4] = 0;
    if (this.records + RECORD * count > this.end)
      throw new RangeError(
        `${WHO}: the bodies and the force cover too much of so large a grid for WebAssembly's 4 GiB. Use fewer nodes.`,
      );
    floats.fill(0, this.records / 8, (this.records + RECORD * count) / 8);
    problem.forEachTerm((node, term) => {
      const at = (this.records + RECORD * (index[elementOf(node)] - 1)) / 8 + (rowOf(node) & 3);
      for (let k = 0; k < TERM; k++) floats[at + 4 * k] += term[k];
    });
  }
}
