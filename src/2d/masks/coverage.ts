import type { Field } from '../../support/field';
import type { Range } from '../../support/vector';
import type { Edge } from '../../walls/edge';
import { discOf } from '../geometry/disc';
import { removeSeams } from '../geometry/seams';
import type { Shape } from '../geometry/shape';
import { type Grid, periodsOf } from '../grid/grid';
import { MaskNode } from './mask-node';
import { writeNormals, writeSpacings } from './normals';
import { Period } from '../../masks/period';
import { surfaceSpacing } from '../../masks/surface-spacing';
import { isThick, writeNormalMask } from './thin-parts';

const { abs, ceil, log2, max, min, sqrt } = Math;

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
  readonly period: Period;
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
  /** Each entry's x and y in the shape as it was written. They are found when first asked for, and only if the period is folded. */
  private places = new Float64Array(0);
  private hasPlaces = false;
  private readonly point = new Float64Array(2);
  /** The nodes of the current row at which chi falls. */
  private readonly near: MaskNode[] = [];
  /** Where each stretch of a row that is near the shape starts and ends. */
  private readonly ends = new Int32Array(4);

  constructor(
    readonly grid: Grid,
    private readonly edge: Edge,
    periods = periodsOf(grid),
  ) {
    this.rowStart = new Int32Array(grid.shape[0] + 1);
    this.period = new Period(grid, periods);
    this.spacing = min(...grid.spacing);
    this.coarsest = max(...grid.spacing);
    if (!grid.axes.every(({ uniform }) => uniform)) this.line = new Float64Array(this.period.ys.length);
    this.allowFor(this.coarsest);
  }

  scan(original: Shape): this {
    const { period, rowStart } = this;
    if (this.line) this.allowForSurface(period.centerOn(original, this.reach), this.line);
    const { bounds } = (this.shape = removeSeams(
      period.centerOn(original, this.reach),
      this.spacing,
      this.reach,
    ));
    const { xs } = period;
    const margin = max(this.clear, 0);
    const ends = this.findStretches(bounds[1], margin);
    this.count = 0;
    this.hasThinParts = this.hasPlaces = false;
    this.isThick = !this.edge.blocksThinParts || isThick(this.shape, this.limit);
    for (let i = 0; i < xs.length; i++) {
      rowStart[i] = this.count;
      if (xs[i] < bounds[0][0] - margin || xs[i] > bounds[0][1] + margin) continue;
      for (let k = 0; k < ends; k += 2) this.scanRow(i, this.ends[k], this.ends[k + 1]);
    }
    rowStart[xs.length] = this.count;
    return this;
  }

  /** The x index of an entry, and its y index. */
  row(entry: number): number {
    return (this.nodes[entry] / this.period.ys.length) | 0;
  }

  column(entry: number): number {
    return this.nodes[entry] % this.period.ys.length;
  }

  /** An entry's coordinates in the shape as it was written. */
  x(entry: number): number {
    return this.period.isFolded ? this.unfolded()[2 * entry] : this.period.xs[this.row(entry)];
  }

  y(entry: number): number {
    return this.period.isFolded ? this.unfolded()[2 * entry + 1] : this.period.ys[this.column(entry)];
  }

  /** The area of an entry's cell. */
  area(entry: number): number {
    const { axes } = this.grid;
    return axes[0].widths[this.row(entry)] * axes[1].widths[this.column(entry)];
  }

  /** The signed distance at a point of any period. */
  distanceAt(x: number, y: number): number {
    return this.shape.distance(this.period.fold(x, 0), this.period.fold(y, 1));
  }

  /** A point of any period, in the shape as it was written. The next call overwrites it. */
  placeOf(x: number, y: number): Float64Array {
    const { point, period } = this;
    point[0] = period.fold(x, 0);
    point[1] = period.fold(y, 1);
    return period.unfold(point);
  }

  toField(): Field {
    const field = this.grid.field();
    for (let k = 0; k < this.count; k++) field.data[this.nodes[k]] = this.chi[k];
    return field;
  }

  private unfolded(): Float64Array {
    if (this.hasPlaces) return this.places;
    const { point, period } = this;
    if (this.places.length < 2 * this.count) this.places = new Float64Array(2 * this.nodes.length);
    for (let k = 0; k < this.count; k++) {
      point[0] = period.xs[this.row(k)];
      point[1] = period.ys[this.column(k)];
      this.places.set(period.unfold(point), 2 * k);
    }
    this.hasPlaces = true;
    return this.places;
  }

  /** A shape that wraps may lie in two stretches of a row. This writes their ends, and returns how many ends there are. */
  private findStretches(range: Range, margin: number): number {
    const { ys } = this.period;
    const low = range[0] - margin;
    const high = range[1] + margin;
    let count = 0;
    for (let j = 0, within = false; j <= ys.length; j++) {
      if (within === (j < ys.length && ys[j] >= low && ys[j] <= high)) continue;
      within = !within;
      this.ends[count++] = j;
    }
    return count;
  }

  private scanRow(i: number, from: number, to: number): void {
    if (this.count + to - from > this.nodes.length) this.grow(this.count + to - from);
    const { xs, ys } = this.period;
    const { shape, near, nodes, chi, distance, full, clear, reach } = this;
    const { conservative } = shape.traits;
    const disc = discOf(shape);
    const x = xs[i];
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
      writeNormals(near, found, shape, this.spacing / 100);
      writeSpacings(near, found, this.grid, i, normalSpacing, this.limit);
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

  /** On a graded grid the mask's reach follows the cells at the surface: in steps, so that a moving body seldom changes it. */
  private allowForSurface(shape: Shape, line: Float64Array): void {
    this.coarsest = surfaceSpacing(this.grid, shape, this.period.xs, this.period.ys, line);
    const limit = this.spacing * 2 ** (ceil(2 * log2((1.5 * this.coarsest) / this.spacing)) / 2);
    if (limit !== this.allowed) this.allowFor(limit);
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

  private grow(needed: number): void {
    const capacity = min(2 * needed, this.grid.size);
    const { nodes, chi, distance } = this;
    (this.nodes = new Int32Array(capacity)).set(nodes);
    (this.chi = new Float64Array(capacity)).set(chi);
    (this.distance = new Float32Array(capacity)).set(distance);
  }
}
