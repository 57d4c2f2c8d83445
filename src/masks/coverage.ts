import type { BaseGrid } from '../axis/base-grid';
import { type BaseShape, distanceAt } from '../geometry/shape';
import type { Bounds } from '../support/bounds';
import type { Components, Field } from '../support/field';
import { createPoint, type Point } from '../support/vector';
import type { Edge } from '../walls/edge';
import { Period } from './period';
import type { SurfaceNode } from './surface-node';
import { SpacingGauge } from './surface-spacing';

const { abs, ceil, log2, max, min } = Math;

/** The nodes that one shape's mask covers, in storage order. Each dimension has its own way to find them. */
export abstract class Coverage {
  count = 0;
  /** Entries `rowStart[r]` up to `rowStart[r + 1]` lie in row r of the grid. */
  readonly rowStart: Int32Array;
  nodes = new Int32Array(0);
  chi = new Float64Array(0);
  /** Exact near the surface; deep in the solid, only negative. */
  distance = new Float32Array(0);
  /** Whether the edge acts along the normal anywhere, as at a thin part. If so, for each entry: how strongly, and the normal. */
  hasThinParts = false;
  across = new Float64Array(0);
  normals: Components = [];
  readonly period: Period;
  /** The shape as it was last scanned, with its periodic copies and without seams. */
  shape!: BaseShape;
  /** Of that shape alone, without its copies. */
  bounds: Bounds = [];
  /** The finest spacing of the grid, and the coarsest across the surface. */
  readonly spacing: number;
  coarsest: number;
  /** How far from the surface distances must be true. */
  reach = 0;
  /** The mask is 1 below `full` and 0 from `clear` on, for any spacing up to `limit`. */
  protected full = 0;
  protected clear = 0;
  protected limit = 0;
  private allowed = 0;
  /** Only if the spacing varies. */
  private readonly gauge?: SpacingGauge;
  /** Each entry's place in the shape as it was written. They are found when first asked for, and only if the period is folded. */
  private places = new Float64Array(0);
  private hasPlaces = false;
  private readonly point = createPoint();

  constructor(
    readonly grid: BaseGrid,
    protected readonly edge: Edge,
    periods = grid.periods,
  ) {
    this.rowStart = new Int32Array(grid.rows + 1);
    this.period = new Period(grid, periods);
    this.spacing = min(...grid.spacing);
    this.coarsest = max(...grid.spacing);
    if (!grid.axes.every(({ uniform }) => uniform)) this.gauge = new SpacingGauge(grid, this.period);
    this.allowFor(this.coarsest);
  }

  /** The same solid, with true distances within `reach` of its surface. */
  abstract seamless(shape: BaseShape): BaseShape;

  /** A shape made ready to be scanned again and again, as it moves. */
  forMotion(shape: BaseShape): BaseShape {
    return shape;
  }

  /**
   * Appends the entries, and writes `rowStart`.
   *
   * @param given - `shape` as it was before its seams were removed.
   */
  protected abstract findNodes(given: BaseShape): void;

  /** A shape whose function has a slope of 1 at its surface. It may have seams. */
  protected withUnitSlope(shape: BaseShape): BaseShape {
    return shape;
  }

  scan(original: BaseShape): this {
    if (this.gauge) this.allowForSurface(this.gauge, this.period.centerOn(original, this.reach));
    const given = this.period.centerOn(original, this.reach);
    this.shape = this.seamless(given);
    this.bounds = original.bounds;
    this.count = 0;
    this.hasThinParts = this.hasPlaces = false;
    this.findNodes(given);
    this.rowStart[this.grid.rows] = this.count;
    return this;
  }

  /** Whether it has any node in a row. */
  meetsRow(row: number): boolean {
    return this.rowStart[row] < this.rowStart[row + 1];
  }

  row(entry: number): number {
    return (this.nodes[entry] / this.grid.rowLength) | 0;
  }

  column(entry: number): number {
    return this.nodes[entry] % this.grid.rowLength;
  }

  /** Of an entry's cell. */
  volume(entry: number): number {
    return this.grid.volume(this.nodes[entry]);
  }

  /** Where an entry lies in the period. */
  pointAt(entry: number, out: Float64Array): Float64Array {
    return this.period.pointAt(this.nodes[entry], out);
  }

  /** Where an entry lies in the shape as it was written. */
  placeAt(entry: number, out: Float64Array): Float64Array {
    if (!this.period.isFolded) return this.pointAt(entry, out);
    if (!this.hasPlaces) this.unfoldAll();
    for (let axis = 0; axis < 3; axis++) out[axis] = this.places[3 * entry + axis];
    return out;
  }

  /** The signed distance at a point of any period. */
  distanceAt(point: Point): number {
    return distanceAt(this.shape, this.period.fold(point, this.point));
  }

  /** A point of any period, in the shape as it was written. The next call overwrites it. */
  placeOf(point: Point): Float64Array {
    return this.period.unfold(this.period.fold(point, this.point));
  }

  /** Whether the shape comes within reach of its own periodic copy along an axis. */
  spans(axis: number): boolean {
    const range = this.shape.bounds[axis];
    return range[1] - range[0] + this.reach >= this.grid.axes[axis].length;
  }

  toField(): Field {
    const field = this.grid.field();
    for (let k = 0; k < this.count; k++) field.data[this.nodes[k]] = this.chi[k];
    return field;
  }

  /** Makes room for so many more entries. */
  protected reserve(more: number): void {
    if (this.count + more <= this.nodes.length) return;
    const capacity = min(2 * (this.count + more), this.grid.size);
    this.nodes = enlarged(this.nodes, new Int32Array(capacity));
    this.chi = enlarged(this.chi, new Float64Array(capacity));
    this.distance = enlarged(this.distance, new Float32Array(capacity));
    if (this.hasThinParts) this.reserveAcross();
  }

  protected keepAcross(entry: number, { across, normal }: SurfaceNode): void {
    if (!this.hasThinParts) this.across.fill(0);
    this.hasThinParts = true;
    if (this.across.length < this.nodes.length) this.reserveAcross();
    this.across[entry] = across;
    for (let axis = 0; axis < this.normals.length; axis++) this.normals[axis][entry] = normal[axis];
  }

  private reserveAcross(): void {
    const { length } = this.nodes;
    this.across = enlarged(this.across, new Float64Array(length));
    this.normals = this.period.nodes.map((_, axis) =>
      enlarged(this.normals[axis] ?? [], new Float64Array(length)),
    );
  }

  private unfoldAll(): void {
    if (this.places.length < 3 * this.count) this.places = new Float64Array(3 * this.nodes.length);
    for (let k = 0; k < this.count; k++)
      this.places.set(this.period.unfold(this.pointAt(k, this.point)), 3 * k);
    this.hasPlaces = true;
  }

  /** On a graded grid the mask's reach follows the cells at the surface: in steps, so that a moving body seldom changes it. */
  private allowForSurface(gauge: SpacingGauge, shape: BaseShape): void {
    this.coarsest = gauge.across(this.withUnitSlope(shape));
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
}

function enlarged<Values extends Int32Array | Float32Array | Float64Array>(
  old: ArrayLike<number>,
  room: Values,
): Values {
  room.set(old);
  return room;
}
