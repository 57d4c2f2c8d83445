import type { BaseGrid } from '../axis/base-grid';
import { Lattice } from '../grid/lattice';
import { type Components, createComponents } from '../support/field';
import { lengthOf } from '../support/vector';
import { PenaltyRow } from './holders';
import type { Placement } from './placement';
import { touch, touchesItself } from './touching';

const { abs, max, min } = Math;

/** Passes of diffusion, each over a sixth of a squared cell. They spread a jump like a Gaussian two cells wide. */
const PASSES = 12;

/** In cells from the fluid: where the blend begins, and where it is at full strength. */
const [SHALLOW, DEEP] = [2, 5];

/** A jump of less than this fraction of the largest speed is left as it is. */
const SLIGHT = 1e-3;

/**
 * Smooths the velocity where solids slide along each other, or along their own periodic copies. A Fourier series
 * cannot follow such a jump, and would ring far into the fluid. The jump is diffused, deep inside the solid only.
 * Diffusion commutes with the divergence, so the velocity stays free of it.
 */
export class Blend {
  /** The nodes whose velocity is changed. */
  count = 0;
  nodes = new Int32Array(0);
  /** Which solids touched something at the last update. */
  private readonly touching: Uint8Array;
  private work?: Work;
  /** For each axis, and each line along it: a body's first entry there. */
  private readonly firsts: Int32Array[] = [];

  constructor(
    private readonly grid: BaseGrid,
    private readonly solids: readonly Placement[],
    private readonly merge: (i: number, row: PenaltyRow) => void,
  ) {
    this.touching = new Uint8Array(solids.length);
  }

  /** @param moved - 1 for each solid that has changed. */
  update(moved: Uint8Array, changedRows: Uint8Array): void {
    const { solids, touching } = this;
    let stale = false;
    if (!this.grid.periodic || this.grid.dimension < 2) return;
    for (let b = 0; b < solids.length; b++) {
      if (!moved[b]) continue;
      const touches = this.mayRub(b);
      stale ||= touches || touching[b] === 1;
      touching[b] = touches ? 1 : 0;
    }
    if (!stale) return;
    this.markRows(changedRows);
    this.smooth((this.work ??= new Work(this.grid)));
    this.markRows(changedRows);
  }

  /** Gives the blended nodes of a merged row their new velocity. */
  apply(i: number, row: PenaltyRow): void {
    const { work } = this;
    if (!work?.rows[i]) return;
    for (let j = 0, node = i * row.length; j < row.length; j++, node++) {
      if (work.reach[node] > PASSES || work.depth[node] <= SHALLOW) continue;
      for (let axis = 0; axis < row.push.length; axis++)
        row.push[axis][j] = row.drag[j] * work.velocity[axis][node];
    }
  }

  private mayRub(b: number): boolean {
    const { solids } = this;
    if (solids[b].components > 0 && this.variesAlongItself(solids[b]) && touchesItself(solids[b]))
      return true;
    for (let other = 0; other < solids.length; other++) {
      if (other === b || solids[b].components + solids[other].components === 0) continue;
      if (touch(solids[b], solids[other])) return true;
    }
    return false;
  }

  /** A body that is drawn out through the box, with the same velocity all along, cannot slide on its copy. */
  private variesAlongItself({ coverage, targets, speeds }: Placement): boolean {
    const { shape, strides, size } = this.grid;
    const least = 1e-9 * lengthOf(speeds);
    for (let axis = 0; axis < shape.length; axis++) {
      if (!coverage.spans(axis)) continue;
      const firsts = (this.firsts[axis] ??= new Int32Array(size / shape[axis])).fill(-1);
      for (let k = 0, stride = strides[axis]; k < coverage.count; k++) {
        const node = coverage.nodes[k];
        const line = stride * Math.floor(node / (stride * shape[axis])) + (node % stride);
        if (firsts[line] < 0) firsts[line] = k;
        for (let part = 0; part < targets.length; part++)
          if (abs(targets[part][k] - targets[part][firsts[line]]) > least) return true;
      }
    }
    return false;
  }

  private markRows(changedRows: Uint8Array): void {
    const rows = this.work?.rows;
    for (let i = 0; rows && i < rows.length; i++) changedRows[i] |= rows[i];
  }

  private smooth(work: Work): void {
    const { lattice, velocity, depth, reach, rows, next } = work;
    const speed = this.gather(work);
    lattice.spread(depth, DEEP);
    reach.fill(Lattice.FAR);
    for (let node = 0; node < depth.length; node++) {
      if (depth[node] === 0) continue;
      for (let axis = 0; axis < velocity.length; axis++) {
        if (this.jumps(work, node, axis, SLIGHT * speed))
          reach[node] = reach[lattice.next(node, axis, 1)] = 0;
      }
    }
    lattice.spread(reach, PASSES);

    const nodes = (this.nodes = lattice.queue);
    rows.fill(0);
    this.count = 0;
    for (let node = 0; node < depth.length; node++) {
      if (reach[node] > PASSES || depth[node] <= SHALLOW) continue;
      nodes[this.count++] = node;
      rows[Math.floor(node / this.grid.rowLength)] = 1;
    }
    for (let pass = 0; pass < velocity.length * PASSES; pass++) {
      const values = velocity[pass % velocity.length];
      for (let k = 0; k < this.count; k++) {
        const strength = (min(depth[nodes[k]], DEEP) - SHALLOW) / (DEEP - SHALLOW);
        next[k] = values[nodes[k]] + (strength / 6) * lattice.laplacian(values, nodes[k]);
      }
      for (let k = 0; k < this.count; k++) values[nodes[k]] = next[k];
    }
  }

  /** Reads the solids' velocity, gives the fluid a depth of 0, and returns the largest speed. */
  private gather({ row, velocity, depth }: Work): number {
    let speed = 0;
    for (let i = 0, node = 0; i < this.grid.rows; i++) {
      this.merge(i, row);
      for (let j = 0; j < row.length; j++, node++) {
        const solid = row.isSolid(j) && row.drag[j] > 0;
        depth[node] = solid ? Lattice.FAR : 0;
        for (let axis = 0; axis < velocity.length; axis++) {
          velocity[axis][node] = solid ? row.push[axis][j] / row.drag[j] : 0;
          speed = max(speed, abs(velocity[axis][node]));
        }
      }
    }
    return speed;
  }

  /** Whether the velocity jumps on the way to the next node: its change there is unlike the changes on either side. */
  private jumps({ lattice, velocity, depth }: Work, node: number, axis: number, least: number): boolean {
    const before = lattice.next(node, axis, -1);
    const after = lattice.next(node, axis, 1);
    const beyond = lattice.next(after, axis, 1);
    if (depth[before] === 0 || depth[after] === 0 || depth[beyond] === 0) return false;
    for (let component = 0; component < velocity.length; component++) {
      const values = velocity[component];
      const change = values[after] - values[node];
      const unlike = abs(values[beyond] - values[before] - 3 * change);
      if (unlike > least && abs(change) > least && unlike > abs(change) / 2) return true;
    }
    return false;
  }
}

/** Arrays over the whole grid, made only if something rubs. */
class Work {
  readonly lattice: Lattice;
  readonly row: PenaltyRow;
  readonly velocity: Components;
  readonly next: Float64Array;
  /** In cells: from the fluid, and from the nearest jump. */
  readonly depth: Uint8Array;
  readonly reach: Uint8Array;
  readonly rows: Uint8Array;

  constructor(grid: BaseGrid) {
    this.lattice = new Lattice(grid);
    this.row = new PenaltyRow(grid);
    this.velocity = createComponents(grid.dimension, grid.size);
    this.next = new Float64Array(grid.size);
    this.depth = new Uint8Array(grid.size);
    this.reach = new Uint8Array(grid.size);
    this.rows = new Uint8Array(grid.rows);
  }
}
