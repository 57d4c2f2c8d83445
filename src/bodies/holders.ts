import type { Placement } from './placement';

/** The penalty along one grid line of fixed x: it adds `push - drag * u` to du/dt. */
export class PenaltyRow {
  readonly drag: Float64Array;
  readonly pushX: Float64Array;
  readonly pushY: Float64Array;
  /** The solid that holds each node, or -1; and the signed distance to it. */
  readonly holder: Int32Array;
  readonly distance: Float32Array;
  /** Whether a thin part holds any node. If so, for each node: the drag across the part or 0, its normal, and its speed along that. */
  hasThinParts = false;
  readonly across: Float64Array;

  constructor(readonly length: number) {
    this.drag = new Float64Array(length);
    this.pushX = new Float64Array(length);
    this.pushY = new Float64Array(length);
    this.across = new Float64Array(4 * length);
    this.holder = new Int32Array(length);
    this.distance = new Float32Array(length);
  }

  clear(): void {
    this.drag.fill(0);
    this.pushX.fill(0);
    this.pushY.fill(0);
    this.holder.fill(-1);
    if (this.hasThinParts) this.across.fill(0);
    this.hasThinParts = false;
  }

  /** What a thin part adds to `drag` for the velocity along its normal. */
  normalDrag(j: number): number {
    return Math.max(this.across[4 * j] - Math.max(this.drag[j], 0), 0);
  }

  /** Whether a node lies in a solid, and not just under its mask. */
  isSolid(j: number): boolean {
    return this.holder[j] >= 0 && this.distance[j] <= 0;
  }

  /** Drops the penalty of every solid that `keep` does not want. */
  keepOnly(keep: (holder: number) => boolean): void {
    for (let j = 0; j < this.length; j++) {
      if (this.holder[j] < 0 || !keep(this.holder[j]))
        this.drag[j] = this.pushX[j] = this.pushY[j] = this.across[4 * j] = 0;
    }
  }
}

/**
 * Adds a solid to row i, after those listed before it. This is the rule for who holds a node: the first solid that
 * contains it, or else the nearest. The node takes its holder's velocity, and the largest drag of any mask there,
 * so that an overlap does not lower the limit on dt. Of negative lobes, only the holder's counts.
 */
export function addSolid(row: PenaltyRow, i: number, placement: Placement, index: number): void {
  if (placement.coverage.rowStart[i] === placement.coverage.rowStart[i + 1]) return;
  const { drag, pushX, pushY, holder, distance } = row;
  const { coverage, body, components, targetX, targetY } = placement;
  const { nodes, chi, distance: distances } = coverage;
  const rate = 1 / body.mask.eta;
  const base = i * row.length;
  for (let k = coverage.rowStart[i], end = coverage.rowStart[i + 1]; k < end; k++) {
    const j = nodes[k] - base;
    const before = drag[j];
    const own = rate * chi[k];
    if (before === 0 || (distance[j] > 0 && distances[k] < distance[j])) {
      drag[j] = before > 0 && before > own ? before : own;
      if (row.hasThinParts || coverage.hasThinParts) holdAcross(row, j, placement, k);
      holder[j] = index;
      distance[j] = distances[k];
      pushX[j] = components === 0 ? 0 : drag[j] * targetX[k];
      pushY[j] = components === 0 ? 0 : drag[j] * targetY[k];
    } else if (own > before && own > 0) {
      drag[j] = own;
      pushX[j] = (pushX[j] / before) * own;
      pushY[j] = (pushY[j] / before) * own;
    }
  }
}

function holdAcross(
  row: PenaltyRow,
  j: number,
  { coverage, body, components, targetX, targetY }: Placement,
  k: number,
): void {
  const { across } = row;
  const thin = coverage.hasThinParts && coverage.across[3 * k] > 0;
  across[4 * j] = thin ? coverage.across[3 * k] / body.mask.eta : 0;
  if (!thin) return;
  row.hasThinParts = true;
  const nx = (across[4 * j + 1] = coverage.across[3 * k + 1]);
  const ny = (across[4 * j + 2] = coverage.across[3 * k + 2]);
  across[4 * j + 3] = components === 0 ? 0 : nx * targetX[k] + ny * targetY[k];
}

/** Adds a sponge or a porous bed, after all the solids. It acts outside them, with what its drag adds to theirs. */
export function addPorous(row: PenaltyRow, i: number, placement: Placement): void {
  const { drag, pushX, pushY } = row;
  const { coverage, body, components, targetX, targetY } = placement;
  const { nodes, chi } = coverage;
  const rate = 1 / body.mask.eta;
  const base = i * row.length;
  for (let k = coverage.rowStart[i], end = coverage.rowStart[i + 1]; k < end; k++) {
    const j = nodes[k] - base;
    const excess = rate * chi[k] - Math.max(drag[j], 0);
    if (excess <= 0 || row.isSolid(j)) continue;
    drag[j] += excess;
    if (components === 0) continue;
    pushX[j] += excess * targetX[k];
    pushY[j] += excess * targetY[k];
  }
}
