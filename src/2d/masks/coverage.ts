import type { Field } from '../../support/field';
import type { Range, Vector } from '../../support/vector';
import type { Edge } from '../../walls/edge';
import { discOf } from '../geometry/disc';
import { membersLeave, withCopies } from '../geometry/periodic';
import { removeSeams } from '../geometry/seams';
import { isFiniteRange, normalAt, type Shape } from '../geometry/shape';
import { type Grid, periodsOf } from '../grid/grid';
import { MaskNode } from './mask-node';
import { surfaceSpacing } from './surface-spacing';
import { isThick, writeNormalMask } from './thin-parts';

const { abs, ceil, log2, max, min, round, sqrt } = Math;

/**
 * The nodes that one shape's mask covers, in storage order. Nodes far from the surface are settled in runs
 * without asking the shape, so the work follows the surface and not the area.
 */
export class Coverage {
  count = 0;
  /** Entries `rowStart[i]` up to `rowStart[i + 1]` have the x index i. */
  readonly rowStart: Int32Array;
  nodes = new Int32Array(0);
  chi = new Float64Array(0);
  /** Whether the edge acts along the normal anywhere, as at a thin part. If so, for each entry: how strongly, and the normal. */
  hasThinParts = false;
  across = new Float64Array(0);
  /** Exact near the surface; deep in the solid, only negative. */
  distance = new Float32Array(0);
  /** The coordinates of the nodes, each moved by whole periods to lie nearest the shape. */
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** One period around the shape, or the grid's own bounds along axes where the shape does not wrap. */
  readonly window: number[][];
  /** The shape as it was last scanned, with its periodic copies and without seams. */
  shape!: Shape;
  /** The finest spacing of the grid, and the coarsest across the surface. */
  readonly spacing: number;
  coarsest: number;
  /** How far from the surface distances must be true. */
  reach = 0;
  /** The mask is 1 below `full` and 0 from `clear` on, for any spacing up to `limit`. */
  private full = 0;
  private clear = 0;
  private limit = 0;
  private allowed = 0;
  private isThick = false;
  /** Only if the spacing varies. */
  private readonly line?: Float64Array;
  private readonly periods: number[];
  private readonly box: readonly Range[];
  private readonly normal = new Float64Array(2);
  /** The nodes of the current row at which chi falls. */
  private readonly near: MaskNode[] = [];
  /** Where each stretch of a row that is near the shape starts and ends. */
  private readonly ends = new Int32Array(4);

  constructor(
    readonly grid: Grid,
    private readonly edge: Edge,
  ) {
    const [x, y] = grid.axes;
    this.rowStart = new Int32Array(x.count + 1);
    this.xs = x.nodes.slice();
    this.ys = y ? y.nodes.slice() : new Float64Array(1);
    this.box = [grid.bounds[0], grid.bounds[1] ?? [0, 0]];
    this.window = [[...this.box[0]], [...this.box[1]]];
    this.periods = periodsOf(grid);
    this.spacing = min(...grid.spacing);
    this.coarsest = max(...grid.spacing);
    if (!grid.axes.every(({ uniform }) => uniform)) this.line = new Float64Array(this.ys.length);
    this.allowFor(this.coarsest);
  }

  scan(original: Shape): this {
    if (this.line) {
      this.coarsest = surfaceSpacing(this.grid, this.wrap(original), this.xs, this.ys, this.line);
      // In steps, so that a moving body seldom needs it done again.
      const limit = this.spacing * 2 ** (ceil(2 * log2((1.5 * this.coarsest) / this.spacing)) / 2);
      if (limit !== this.allowed) this.allowFor(limit);
    }
    const { bounds } = (this.shape = removeSeams(this.wrap(original), this.spacing, this.reach));
    const { xs, ys, rowStart } = this;
    const margin = max(this.clear, 0);
    const left = bounds[0][0] - margin;
    const right = bounds[0][1] + margin;
    const low = bounds[1][0] - margin;
    const high = bounds[1][1] + margin;
    // A shape that wraps may lie in two stretches of a row.
    let stretches = 0;
    for (let j = 0, within = false; j <= ys.length; j++) {
      if (within === (j < ys.length && ys[j] >= low && ys[j] <= high)) continue;
      within = !within;
      this.ends[stretches++] = j;
    }
    this.count = 0;
    this.hasThinParts = false;
    this.isThick = !this.edge.blocksThinParts || isThick(this.shape, this.limit);
    for (let i = 0; i < xs.length; i++) {
      rowStart[i] = this.count;
      if (xs[i] < left || xs[i] > right) continue;
      for (let k = 0; k < stretches; k += 2) this.scanRow(i, this.ends[k], this.ends[k + 1]);
    }
    rowStart[xs.length] = this.count;
    return this;
  }

  /** The x index of an entry, and its coordinates in the shape's own period. */
  row(entry: number): number {
    return (this.nodes[entry] / this.ys.length) | 0;
  }

  x(entry: number): number {
    return this.xs[this.row(entry)];
  }

  y(entry: number): number {
    return this.ys[this.nodes[entry] % this.ys.length];
  }

  /** The signed distance at a point of any period. */
  distanceAt(x: number, y: number): number {
    return this.shape.distance(this.fold(x, 0), this.fold(y, 1));
  }

  /** The same coordinate in the shape's own period. */
  fold(value: number, axis: number): number {
    const period = this.periods[axis];
    return period > 0 ? value - period * Math.floor((value - this.window[axis][0]) / period) : value;
  }

  toField(): Field {
    const field = this.grid.field();
    for (let k = 0; k < this.count; k++) field.data[this.nodes[k]] = this.chi[k];
    return field;
  }

  /** Centres the window on the shape. Only a shape too large for that, or an unbounded union, needs copies. */
  private wrap(shape: Shape): Shape {
    const { bounds } = shape;
    let fits = true;
    for (let axis = 0; axis < 2; axis++) {
      const period = this.periods[axis];
      if (period === 0) continue;
      const wraps = isFiniteRange(bounds[axis]);
      const range = wraps ? bounds[axis] : this.box[axis];
      const middle = (range[0] + range[1]) / 2;
      const { nodes } = this.grid.axes[axis];
      const moved = axis === 0 ? this.xs : this.ys;
      let turns = wraps ? round((middle - nodes[0]) / period - 1e-12) : 0;
      const last = wraps ? middle + (0.5 - 1e-12) * period : Infinity;
      for (let i = 0; i < nodes.length; i++) {
        if (i > 0 && nodes[i] + period * turns > last) turns--;
        moved[i] = nodes[i] + period * turns;
      }
      this.window[axis][0] = middle - period / 2;
      this.window[axis][1] = middle + period / 2;
      fits &&= wraps
        ? range[1] - range[0] + 2 * this.reach < period
        : !membersLeave(shape, axis, range, this.reach);
    }
    return fits ? shape : withCopies(shape, this.periods, this.window, 2 * this.reach);
  }

  private scanRow(i: number, from: number, to: number): void {
    if (this.count + to - from > this.nodes.length) this.grow(this.count + to - from);
    const { shape, ys, near, nodes, chi, distance, full, clear, reach } = this;
    const { conservative } = shape.traits;
    const disc = discOf(shape);
    const x = this.xs[i];
    const dx = disc ? x - disc.center[0] : 0;
    const cy = disc ? disc.center[1] : 0;
    let { count } = this;
    let found = 0;
    for (let j = from; j < to;) {
      const y = ys[j];
      const d = disc ? sqrt(dx * dx + (y - cy) * (y - cy)) - disc.radius : shape.distance(x, y);
      if (d >= clear) {
        const slack = conservative ? d - max(clear, 0) : 0;
        do j++;
        while (j < to && abs(ys[j] - y) < slack);
        continue;
      }
      if (!(d < full)) {
        const node = (near[found++] ??= new MaskNode());
        node.x = x;
        node.y = y;
        node.distance = d;
        node.entry = count;
        node.j = j;
      }
      const slack = conservative ? -d - reach : 0;
      do {
        nodes[count] = i * ys.length + j++;
        chi[count] = 1;
        distance[count++] = d;
      } while (j < to && abs(ys[j] - y) < slack);
    }
    this.count = count;
    this.maskNear(i, found);
  }

  /** In short loops, so that the processor works on several nodes at once. */
  private maskNear(i: number, found: number): void {
    const { near, chi, shape } = this;
    const { normalSpacing, writeChi, writeAcross } = this.edge;
    if (normalSpacing) {
      this.findNormals(found);
      this.findSpacings(i, found, normalSpacing);
    }
    for (let k = 0; k < found; k++) {
      writeChi(near[k]);
      chi[near[k].entry] = near[k].chi;
    }
    if (!writeAcross && this.isThick) return;
    for (let k = 0; k < found; k++) {
      if (writeAcross) writeAcross(near[k]);
      else writeNormalMask(near[k], shape);
      if (near[k].across !== 0) this.keepAcross(near[k]);
    }
  }

  private keepAcross(node: MaskNode): void {
    if (!this.hasThinParts) this.across.fill(0);
    this.hasThinParts = true;
    const { across, nodes } = this;
    const { entry } = node;
    if (across.length < 3 * nodes.length) (this.across = new Float64Array(3 * nodes.length)).set(across);
    this.across[3 * entry] = node.across;
    this.across[3 * entry + 1] = node.nx;
    this.across[3 * entry + 2] = node.ny;
  }

  private allowFor(spacing: number): void {
    const { normalSpacing = 'length' } = this.edge;
    const limit = normalSpacing === 'length' ? spacing : spacing * max(...normalSpacing);
    this.allowed = spacing;
    const extents = [this.spacing, limit].map((each) => this.edge.extent(each));
    this.full = min(...extents.map(({ full }) => full));
    this.clear = max(...extents.map(({ clear }) => clear));
    this.reach = max(abs(this.full), abs(this.clear)) + 2 * limit;
    this.limit = limit;
  }

  private findNormals(found: number): void {
    const { near, normal, shape } = this;
    const disc = discOf(shape);
    for (let k = 0; k < found; k++) {
      const node = near[k];
      if (disc && node.distance > -0.99 * disc.radius) {
        const inverse = 1 / (node.distance + disc.radius);
        node.nx = (node.x - disc.center[0]) * inverse;
        node.ny = (node.y - disc.center[1]) * inverse;
        continue;
      }
      normalAt(shape, node.x, node.y, this.spacing / 100, normal);
      node.nx = normal[0];
      node.ny = normal[1];
    }
  }

  /** Far from a body on a graded grid every node is a few of its own cells away, so the spacing is capped. */
  private findSpacings(i: number, found: number, rule: 'length' | Vector): void {
    const { near, limit } = this;
    const { axes } = this.grid;
    const isLength = rule === 'length';
    const width = axes[0].widths[i] * (isLength ? 1 : rule[0]);
    const factor = axes.length < 2 ? 0 : isLength ? 1 : rule[1];
    const { widths } = axes[axes.length - 1];
    for (let k = 0; k < found; k++) {
      const node = near[k];
      const x = abs(width * node.nx);
      const y = abs(factor * widths[node.j] * node.ny);
      const spacing = isLength ? sqrt(x * x + y * y) : x > y ? x : y;
      node.spacing = spacing < limit ? spacing : limit;
    }
  }

  private grow(needed: number): void {
    const capacity = min(2 * needed, this.grid.size);
    const { nodes, chi, distance } = this;
    (this.nodes = new Int32Array(capacity)).set(nodes);
    (this.chi = new Float64Array(capacity)).set(chi);
    (this.distance = new Float32Array(capacity)).set(distance);
  }
}
