import type { Dense } from '../../support/dense';
import { sizeOf } from '../../support/field';
import type { Grid } from '../grid/grid';
import { AxisBasis, NORMAL, PLAIN } from './axis-basis';

/** The family along x, y and z. */
export type Families = readonly number[];

export const SCALAR: Families = [PLAIN, PLAIN, PLAIN];

/** Of the three velocities, and then of the three vorticities. */
export const FAMILIES: readonly Families[] = [NORMAL, PLAIN].flatMap((own) =>
  [0, 1, 2].map((axis) => [0, 1, 2].map((k) => (k === axis ? own : 1 - own))),
);

/** Values with the last index fastest. */
export interface Box {
  readonly values: Float64Array;
  readonly shape: readonly number[];
}

/** The kept modes of a periodic grid, and where they lie in a series: by fours of z, then y, then x, then z within its four. */
export class Modes {
  readonly axes: readonly AxisBasis[];
  /** Of one field's series. */
  readonly length: number;
  /** The nodes that are computed. */
  readonly nodes: readonly number[];

  constructor(
    readonly grid: Grid,
    mirrors: readonly boolean[],
  ) {
    this.axes = grid.axes.map((axis, k) => new AxisBasis(axis, mirrors[k]));
    this.length = sizeOf(this.axes.map(({ slots }) => slots));
    this.nodes = this.axes.map(({ nodes }) => nodes);
  }

  at(x: number, y: number, z: number): number {
    return 4 * (((z >> 2) * this.axes[1].slots + y) * this.axes[0].slots + x) + (z & 3);
  }

  /** Where a state holds the mean of a velocity, or -1 if a mirror forbids one. */
  meanAt(axis: number): number {
    const [x, y, z] = this.axes.map((basis, k) => basis.constantSlot(FAMILIES[axis][k]));
    return Math.min(x, y, z) < 0 ? -1 : axis * this.length + this.at(x, y, z);
  }

  /** One field of a list of series. */
  part(series: Float64Array, field: number): Float64Array {
    return series.subarray(field * this.length, (field + 1) * this.length);
  }

  /** Visits each slot in use with its wavenumbers, z fastest. The array is written over for the next. */
  forEach(visit: (at: number, k: Float64Array, slots: Int32Array) => void): void {
    const [x, y, z] = this.axes;
    const [k, slots] = [new Float64Array(3), new Int32Array(3)];
    for (slots[0] = 0; slots[0] < x.used; slots[0]++)
      for (slots[1] = 0; slots[1] < y.used; slots[1]++)
        for (slots[2] = 0; slots[2] < z.used; slots[2]++) {
          for (let axis = 0; axis < 3; axis++) k[axis] = this.axes[axis].wavenumbers[slots[axis]];
          visit(this.at(slots[0], slots[1], slots[2]), k, slots);
        }
  }

  /** A series as a plain box of the slots in use. */
  unpack(series: Float64Array): Box {
    const shape = this.axes.map(({ used }) => used);
    const values = new Float64Array(sizeOf(shape));
    let next = 0;
    this.forEach((at) => (values[next++] = series[at]));
    return { values, shape };
  }

  pack(values: Float64Array, series: Float64Array = new Float64Array(this.length)): Float64Array {
    let next = 0;
    series.fill(0);
    this.forEach((at) => (series[at] = values[next++]));
    return series;
  }

  /** The derivative of a series along an axis, where its family changes. */
  derivative(series: Float64Array, families: Families, axis: number): Float64Array {
    const [out, sign] = [new Float64Array(this.length), families[axis] === PLAIN ? 1 : -1];
    this.forEach((at, k) => (out[at] = sign * k[axis] * series[at]));
    return out;
  }
}

/** The families of a derivative along an axis. */
export function differentiated(families: Families, axis: number): Families {
  return families.with(axis, 1 - families[axis]);
}

/** Applies a matrix along each axis that has one. */
export function alongAxes(box: Box, matrices: readonly (Dense | undefined)[]): Box {
  return matrices.reduce(({ values, shape }: Box, matrix, axis): Box => {
    if (!matrix) return { values, shape };
    const [outer, count, inner] = [sizeOf(shape.slice(0, axis)), shape[axis], sizeOf(shape.slice(axis + 1))];
    const result = new Float64Array(outer * matrix.length * inner);
    for (let block = 0, to = 0; block < outer; block++)
      for (let row = 0; row < matrix.length; row++, to += inner)
        for (let column = 0, from = block * count * inner, entries = matrix[row]; column < count; column++)
          for (let k = 0; k < inner; k++) result[to + k] += entries[column] * values[from++];
    return { values: result, shape: shape.with(axis, matrix.length) };
  }, box);
}
