import { ofPlace, type OfPlace } from '../support/callbacks';
import {
  callable,
  checkOptions,
  flag,
  integer,
  isList,
  pair,
  refuse,
  show,
  showPlace,
} from '../support/checks';
import { createField, type Field, sizeOf } from '../support/field';
import { createPoint, type Point, type Range } from '../support/vector';
import { type Axis, createAxis } from './axis';
import { gradedAxis, stretchesOf, uniformCount, type Zone } from './graded-axis';
import { type Cluster, Stretching } from './stretching';

export interface GridOptions {
  /** Nodes along each axis: `[nx]` or `[nx, ny]`, up to 4096 x 4096 in all; `[nx, ny, nz]` in 3D. */
  shape: readonly number[];
  /** `[low, high]` for each axis. */
  bounds: readonly Range[];
  /** For all axes, or for each. Default false. */
  periodic?: boolean | readonly boolean[];
  /** Where to pack nodes closer, on axes that are not periodic. */
  cluster?: Cluster | readonly Cluster[];
}

export interface GradedGridOptions {
  /** `[low, high]` for each axis. They are kept exactly. */
  bounds: readonly Range[];
  /** For all axes, or for each. Default false. */
  periodic?: boolean | readonly boolean[];
  /** Where the spacing is set. Where zones overlap, the finest holds. */
  zones: readonly Zone[];
  /** By how much a cell may exceed its neighbour, up to 0.4. Default 0.2. */
  growth?: number;
}

export const GRID_OPTIONS = ['shape', 'bounds', 'periodic', 'cluster'];

/** What a class of grids admits. */
export interface GridKind {
  readonly dimensions: readonly number[];
  readonly leastCount: number;
  /** The shape of one with the most nodes. */
  readonly largest: readonly number[];
}

/** Axes that were made beforehand, where they are graded. */
export type MadeAxes = readonly (Axis | undefined)[];

/** What the grids of every dimension have in common. */
export abstract class BaseGrid {
  readonly shape: readonly number[];
  readonly bounds: readonly Range[];
  readonly axes: readonly Axis[];
  /** The distance between nodes along each axis; on a stretched or graded axis, the smallest. */
  readonly spacing: readonly number[];
  /** Whether every axis is periodic. */
  readonly periodic: boolean;
  readonly dimension: number;
  /** The number of nodes. */
  readonly size: number;
  /** @internal Nodes are stored by rows along the last axis. On a line, each is a row of its own. */
  readonly rowLength: number;
  /** @internal */
  readonly rows: number;
  /** @internal From a node to the next along each axis. */
  readonly strides: readonly number[];
  /** @internal Along each axis that shapes have, which on a line is two; 0 where there is none. */
  readonly periods: readonly number[];

  /** @internal */
  protected constructor(kind: GridKind, options: GridOptions, made: MadeAxes) {
    checkOptions('Grid', options, GRID_OPTIONS);
    const { shape, bounds, periodic = false, cluster = [] } = options;
    if (!isList(shape) || !kind.dimensions.includes(shape.length))
      refuse(
        'Grid',
        'shape',
        kind.dimensions.map((d) => `[${['nx', 'ny', 'nz'].slice(0, d).join(', ')}]`).join(' or '),
        shape,
      );
    this.shape = Object.freeze(shape.map((n, axis) => integer('Grid', `shape[${axis}]`, n, kind.leastCount)));
    this.dimension = shape.length;
    this.size = sizeOf(shape);
    const most = sizeOf(kind.largest);
    if (this.size > most)
      refuse('Grid', 'shape', `at most ${most} nodes (${kind.largest.join(' x ')})`, shape);

    if (!isList(bounds) || bounds.length !== shape.length) {
      refuse('Grid', 'bounds', `one [low, high] for each axis of shape ${show(shape)}`, bounds);
    }
    this.bounds = Object.freeze(bounds.map((range, axis) => checkRange(`bounds[${axis}]`, range)));
    this.axes = wrapsOf(periodic, shape.length).map((wraps, axis) => {
      const stretching = new Stretching(cluster, axis, shape.length);
      if (wraps && !stretching.isIdentity) {
        throw new RangeError(
          `Grid: axis ${axis} is periodic, so it cannot be clustered. Drop one of the two.`,
        );
      }
      return made[axis]?.map || made[axis]?.uniform === false
        ? made[axis]
        : createAxis(shape[axis], this.bounds[axis], wraps, stretching);
    });
    this.periodic = this.axes.every((axis) => axis.periodic);
    this.spacing = Object.freeze(this.axes.map(({ widths }) => widths.reduce((a, b) => Math.min(a, b))));
    this.rowLength = shape.length > 1 ? shape[shape.length - 1] : 1;
    this.rows = this.size / this.rowLength;
    this.strides = shape.map((_, axis) => sizeOf(shape.slice(axis + 1)));
    this.periods = [
      ...this.axes.map(({ periodic, length }) => (periodic ? length : 0)),
      ...(shape.length > 1 ? [] : [0]),
    ];
  }

  /** The positions of the nodes along one axis. */
  coordinates(axis = 0): Float64Array {
    return this.axes[integer('Grid.coordinates', 'axis', axis, 0, this.dimension - 1)].nodes.slice();
  }

  /** A new field of zeros. */
  field(): Field {
    return createField(this.shape);
  }

  toString(): string {
    const box = this.bounds.map((range) => `[${range.join(', ')}]`).join(' x ');
    return `Grid ${this.shape.join(' x ')} on ${box}${this.periodic ? ', periodic' : ''}${this.axes.some(({ map }) => map) ? ', graded' : ''}`;
  }

  /** @internal A node's place along an axis. */
  index(node: number, axis: number): number {
    return ((node / this.strides[axis]) | 0) % this.shape[axis];
  }

  /** @internal Of a node's cell; in the plane, its area. */
  volume(node: number): number {
    let volume = 1;
    for (let axis = 0; axis < this.dimension; axis++)
      volume *= this.axes[axis].widths[this.index(node, axis)];
    return volume;
  }

  /** @internal Of the whole box. */
  get boxVolume(): number {
    return this.axes.reduce((volume, { length }) => volume * length, 1);
  }

  /** @internal */
  pointAt(node: number, out: Float64Array): Float64Array {
    for (let axis = 0; axis < this.dimension; axis++)
      out[axis] = this.axes[axis].nodes[this.index(node, axis)];
    return out;
  }

  /** @internal Visits nodes in storage order: all, or so many along each axis. The point is written over for the next. */
  forEachNode(visit: (node: number, point: Point) => void, counts = this.shape): void {
    const [xs, ys = [0], zs = [0]] = this.axes.map(({ nodes }) => nodes);
    const [nx, ny = 1, nz = 1] = counts;
    const point = createPoint();
    for (let i = 0; i < nx; i++) {
      point[0] = xs[i];
      for (let j = 0; j < ny; j++) {
        point[1] = ys[j];
        for (let k = 0, node = (i * ys.length + j) * zs.length; k < nz; k++, node++) {
          point[2] = zs[k];
          visit(node, point);
        }
      }
    }
  }

  /** @internal */
  protected sampled(value: OfPlace<number>): Field {
    const at = ofPlace(callable('Grid.sample', 'its argument', value), this.periods.length);
    const field = this.field();
    this.forEachNode((node, point) => {
      const found = at(0, point);
      if (typeof found !== 'number') {
        const place = this.dimension === 1 ? `x = ${point[0]}` : showPlace(point, this.dimension);
        refuse('Grid.sample', `the value at ${place}`, 'a number', found);
      }
      field.data[node] = found;
    });
    return field;
  }

  /** @internal The size of each node's cell over the smallest, or 0 where it is left out. */
  weights(isIncluded: OfPlace<boolean> = () => true): Field {
    const at = ofPlace(callable('Grid.region', 'its argument', isIncluded), this.periods.length);
    const [field, smallest] = [this.field(), sizeOf(this.spacing)];
    this.forEachNode((node, point) => (field.data[node] = at(0, point) ? this.volume(node) / smallest : 0));
    return field;
  }

  /** @internal Whether the two grids have the same nodes. */
  matches(other: BaseGrid): boolean {
    return (
      this.dimension === other.dimension &&
      this.axes.every(({ count, periodic, nodes }, axis) => {
        const theirs = other.axes[axis];
        return (
          count === theirs.count &&
          periodic === theirs.periodic &&
          nodes.every((x, i) => x === theirs.nodes[i])
        );
      })
    );
  }
}

function checkRange(name: string, range: unknown): Range {
  const [low, high] = pair('Grid', name, range);
  if (!(low < high && high - low < Infinity)) refuse('Grid', name, '[low, high] with low < high', range);
  return Object.freeze([low, high] as const);
}

/** The arguments of a constructor, for the grid that `Grid.graded` describes. */
export function grade({ dimensions }: GridKind, options: GradedGridOptions): [GridOptions, MadeAxes] {
  const who = 'Grid.graded';
  checkOptions(who, options, ['bounds', 'periodic', 'zones', 'growth']);
  const { bounds, periodic = false, zones, growth = 0.2 } = options;
  if (!isList(bounds) || !dimensions.includes(bounds.length))
    refuse(
      who,
      'bounds',
      `one [low, high] for each of ${dimensions.map((d) => ['one', 'two', 'three'][d - 1]).join(' or ')} axes`,
      bounds,
    );
  if (!(typeof growth === 'number' && growth > 0 && growth <= 0.4))
    refuse(who, 'growth', 'above 0 and at most 0.4', growth);
  const box = bounds.map((range, axis) => checkRange(`bounds[${axis}]`, range));
  const axes = wrapsOf(periodic, box.length).map((wraps, axis) => {
    const stretches = stretchesOf(zones, box, axis);
    return (
      uniformCount(stretches, box[axis][1] - box[axis][0], wraps) ??
      gradedAxis(stretches, box[axis], wraps, growth)
    );
  });
  const shape = axes.map((axis) => (typeof axis === 'number' ? axis : axis.count));
  return [{ shape, bounds, periodic }, axes.map((axis) => (typeof axis === 'number' ? undefined : axis))];
}

function wrapsOf(periodic: boolean | readonly boolean[], dimension: number): boolean[] {
  if (isList(periodic) && periodic.length !== dimension)
    refuse('Grid', 'periodic', 'true, false, or one of those for each axis', periodic);
  return Array.from({ length: dimension }, (_, axis) =>
    flag('Grid', 'periodic', isList(periodic) ? periodic[axis] : periodic),
  );
}

/** Checked by structure, because the ESM and CommonJS builds each have their own class. */
export function checkAnyGrid<G extends BaseGrid>(who: string, grid: G): G {
  return typeof grid?.matches === 'function' ? grid : refuse(who, 'the grid', 'a Grid', grid);
}

export function findOtherBox(who: string, bounds: readonly Range[], grid: BaseGrid): RangeError | undefined {
  const agrees = (range: Range, axis: number): boolean =>
    range.every((end, side) => Math.abs(end - grid.bounds[axis][side]) <= 1e-12 * grid.axes[axis].length);
  if (bounds.every(agrees)) return undefined;
  return new RangeError(
    `${who}: the state belongs to the box ${show(bounds)}, but this flow is on ${show(grid.bounds)}. Give the flow the same bounds.`,
  );
}
