import type { PenaltyRow } from '../../bodies/holders';
import { sizeOf } from '../../support/field';
import type { Grid } from '../grid/grid';
import { NORMAL } from '../transforms/axis-basis';
import type { Families, Modes } from '../transforms/modes';

/** Relates the whole grid to the part of it that is computed, which ends at each mirror. */
export class Mirrors {
  /** The axes that have one. */
  readonly axes: readonly number[];
  private readonly grid: Grid;
  /** Along each axis: how many nodes are computed. */
  readonly counts: readonly number[];

  constructor({ grid, axes, nodes }: Modes) {
    this.grid = grid;
    this.counts = nodes;
    this.axes = [0, 1, 2].filter((axis) => axes[axis].isMirrored);
  }

  /** Along an axis, the computed node that stands for another. */
  source(axis: number, index: number): number {
    return index < this.counts[axis] ? index : this.grid.shape[axis] - index;
  }

  sourceRow(r: number): number {
    const ny = this.grid.shape[1];
    return this.source(0, Math.floor(r / ny)) * ny + this.source(1, r % ny);
  }

  /** A node's image in the middle of the box, along any axis. */
  opposite(node: number, axis: number): number {
    const index = this.grid.index(node, axis);
    return index === 0 ? node : node + this.grid.strides[axis] * (this.grid.shape[axis] - 2 * index);
  }

  /**
   * A field on the whole grid, from its values at the computed nodes.
   *
   * @param planes - If given, only the planes of x whose sources it marks are filled.
   */
  unfold(values: Float64Array, families: Families, planes?: Uint8Array): Float64Array {
    if (this.axes.length === 0) return values;
    const whole = new Float64Array(this.grid.size);
    this.forEachNode(families, (node, source, sign) => (whole[node] = sign * values[source]), planes);
    return whole;
  }

  /** The symmetric part of a field, at the computed nodes. */
  fold(whole: Float64Array, families: Families): Float64Array {
    if (this.axes.length === 0) return whole;
    const [sums, copies] = [new Float64Array(sizeOf(this.counts)), new Uint8Array(sizeOf(this.counts))];
    this.forEachNode(families, (node, source, sign) => {
      sums[source] += sign * whole[node];
      copies[source]++;
    });
    return sums.map((sum, source) => sum / copies[source]);
  }

  /** A field's own values at the computed nodes. */
  computedPart(whole: Float64Array): Float64Array {
    if (this.axes.length === 0) return whole;
    const values = new Float64Array(sizeOf(this.counts));
    let at = 0;
    this.grid.forEachNode((node) => (values[at++] = whole[node]), this.counts);
    return values;
  }

  /** Gives row r the penalty of its source row, reflected. Its nodes keep their own holders. */
  reflect(r: number, source: PenaltyRow, row: PenaltyRow): void {
    const place = [Math.floor(r / this.grid.shape[1]), r % this.grid.shape[1], 0];
    row.hasThinParts = true;
    for (let k = 0; k < row.length; k++) {
      const from = this.source(2, k);
      place[2] = k;
      row.drag[k] = source.drag[from];
      row.across[k] = source.across[from];
      row.normalSpeed[k] = source.normalSpeed[from];
      if (row.holder[k] < 0) row.holder[k] = source.holder[from];
      for (let axis = 0; axis < 3; axis++) {
        const sign = place[axis] < this.counts[axis] ? 1 : -1;
        row.push[axis][k] = sign * source.push[axis][from];
        row.normal[axis][k] = sign * source.normal[axis][from];
      }
    }
  }

  /** Visits each node of the grid, with its source's place among the computed nodes, and a field at the one over that at the other. */
  private forEachNode(
    families: Families,
    visit: (node: number, source: number, sign: number) => void,
    planes?: Uint8Array,
  ): void {
    const [[nx, ny, nz], counts] = [this.grid.shape, this.counts];
    const signOf = (axis: number, index: number): number =>
      index >= counts[axis] && families[axis] === NORMAL ? -1 : 1;
    for (let i = 0; i < nx; i++)
      for (let j = 0; j < ny && planes?.[this.source(0, i)] !== 0; j++) {
        const [start, sign] = [
          (this.source(0, i) * counts[1] + this.source(1, j)) * counts[2],
          signOf(0, i) * signOf(1, j),
        ];
        for (let k = 0; k < nz; k++)
          visit((i * ny + j) * nz + k, start + this.source(2, k), sign * signOf(2, k));
      }
  }
}
