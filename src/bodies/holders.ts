import type { BaseGrid } from '../axis/base-grid';
import { type Components, createComponents } from '../support/field';
import type { Placement } from './placement';

/** The penalty along one row of a grid: it adds `push - drag * u` to du/dt. */
export class PenaltyRow {
  readonly length: number;
  readonly drag: Float64Array;
  readonly push: Components;
  /** The solid that holds each node, or -1; and the least signed distance to any. */
  readonly holder: Int32Array;
  readonly distance: Float32Array;
  /** Whether a thin part holds any node. If so, for each node: the drag across the part or 0, its normal, and its speed along that. */
  hasThinParts = false;
  readonly across: Float64Array;
  readonly normal: Components;
  readonly normalSpeed: Float64Array;

  constructor({ rowLength: length, periods }: BaseGrid) {
    this.length = length;
    [this.drag, this.across, this.normalSpeed] = createComponents(3, length);
    this.push = createComponents(periods.length, length);
    this.normal = createComponents(periods.length, length);
    this.holder = new Int32Array(length);
    this.distance = new Float32Array(length);
  }

  clear(): void {
    this.drag.fill(0);
    for (let axis = 0; axis < this.push.length; axis++) this.push[axis].fill(0);
    this.holder.fill(-1);
    if (this.hasThinParts) this.across.fill(0);
    this.hasThinParts = false;
  }

  /** What a thin part adds to `drag` for the velocity along its normal. */
  normalDrag(j: number): number {
    return Math.max(this.across[j] - Math.max(this.drag[j], 0), 0);
  }

  /**
   * Writes the force `-(chi / eta) (u - u_s)` at one node. A thin part has a further drag on the velocity along its normal alone.
   *
   * @param at - Where `velocity` holds that node.
   */
  forceAt(j: number, velocity: Components, at: number, out: Float64Array): Float64Array {
    const { push, drag, normal } = this;
    for (let axis = 0; axis < push.length; axis++) out[axis] = push[axis][j] - drag[j] * velocity[axis][at];
    if (this.across[j] === 0) return out;
    let slip = this.normalSpeed[j];
    for (let axis = 0; axis < push.length; axis++) slip -= normal[axis][j] * velocity[axis][at];
    for (let axis = 0; axis < push.length; axis++) out[axis] += this.normalDrag(j) * slip * normal[axis][j];
    return out;
  }

  /** Whether a node lies in a solid, and not just under its mask. */
  isSolid(j: number): boolean {
    return this.holder[j] >= 0 && this.distance[j] <= 0;
  }

  /** Drops the penalty of every solid that `keep` does not want. */
  keepOnly(keep: (holder: number) => boolean): void {
    for (let j = 0; j < this.length; j++) {
      if (this.holder[j] >= 0 && keep(this.holder[j])) continue;
      this.drag[j] = this.across[j] = 0;
      for (const push of this.push) push[j] = 0;
    }
  }
}

/**
 * Adds a solid to a row, after those listed before it. This is the rule for who holds a node: the first solid that
 * contains it, or else the nearest. The node takes its holder's velocity, and the largest drag of any mask there,
 * so that an overlap does not lower the limit on dt. Of negative lobes, only the holder's counts. The drag across a thin
 * part is that of the solid which the node lies deepest in, whatever their order.
 */
export function addSolid(row: PenaltyRow, r: number, placement: Placement, index: number): void {
  if (!placement.coverage.meetsRow(r)) return;
  const { drag, push, holder, distance } = row;
  const { coverage, body, components, targets } = placement;
  const { nodes, chi, distance: distances } = coverage;
  const rate = 1 / body.mask.eta;
  const base = r * row.length;
  for (let k = coverage.rowStart[r], end = coverage.rowStart[r + 1]; k < end; k++) {
    const j = nodes[k] - base;
    const before = drag[j];
    const own = rate * chi[k];
    const takes = before === 0 || (distance[j] > 0 && distances[k] < distance[j]);
    if (takes) {
      drag[j] = before > 0 && before > own ? before : own;
      holder[j] = index;
      for (let axis = 0; axis < push.length; axis++)
        push[axis][j] = components === 0 ? 0 : drag[j] * targets[axis][k];
    } else if (own > before && own > 0) {
      drag[j] = own;
      for (let axis = 0; axis < push.length; axis++) push[axis][j] = (push[axis][j] / before) * own;
    }
    if (!takes && distances[k] >= distance[j]) continue;
    distance[j] = distances[k];
    if (row.hasThinParts || coverage.hasThinParts) holdAcross(row, j, placement, k, takes);
  }
}

function holdAcross(
  row: PenaltyRow,
  j: number,
  { coverage, body, components, targets }: Placement,
  k: number,
  isHolder: boolean,
): void {
  const isThin = coverage.hasThinParts && coverage.across[k] > 0;
  row.across[j] = isThin ? coverage.across[k] / body.mask.eta : 0;
  if (!isThin) return;
  row.hasThinParts = true;
  row.normalSpeed[j] = 0;
  for (let axis = 0; axis < targets.length; axis++) {
    const target = !isHolder ? row.push[axis][j] / row.drag[j] : components > 0 ? targets[axis][k] : 0;
    row.normal[axis][j] = coverage.normals[axis][k];
    row.normalSpeed[j] += coverage.normals[axis][k] * target;
  }
}

/** Adds a sponge or a porous bed, after all the solids. It acts outside them, with what its drag adds to theirs. */
export function addPorous(row: PenaltyRow, r: number, placement: Placement): void {
  const { drag, push } = row;
  const { coverage, body, components, targets } = placement;
  const { nodes, chi } = coverage;
  const rate = 1 / body.mask.eta;
  const base = r * row.length;
  for (let k = coverage.rowStart[r], end = coverage.rowStart[r + 1]; k < end; k++) {
    const j = nodes[k] - base;
    const excess = rate * chi[k] - Math.max(drag[j], 0);
    if (excess <= 0 || row.isSolid(j)) continue;
    drag[j] += excess;
    for (let axis = 0; components > 0 && axis < push.length; axis++)
      push[axis][j] += excess * targets[axis][k];
  }
}
