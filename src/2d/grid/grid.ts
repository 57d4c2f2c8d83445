import { type Axis, createAxis } from '../../axis/axis';
import { fitBounds, type Wall, type WallPlacement } from '../../axis/fit';
import { gradedAxis, stretchesOf, uniformCount, type Zone } from '../../axis/graded-axis';
import { type Cluster, Stretching } from '../../axis/stretching';
import {
  callable,
  checkOptions,
  flag,
  integer,
  isList,
  oneOf,
  pair,
  refuse,
  show,
} from '../../support/checks';
import { createField, type Field, sizeOf } from '../../support/field';
import type { Range } from '../../support/vector';

/** The most nodes that a grid may have: 4096 x 4096, in any proportions. */
export const MAX_NODES = 4096 * 4096;

export interface GridOptions {
  /** Nodes along each axis: `[nx]` or `[nx, ny]`. At most 4096 x 4096 in all. */
  shape: readonly number[];
  /** `[low, high]` for each axis. */
  bounds: readonly Range[];
  /** For all axes, or for each. Default false. */
  periodic?: boolean | readonly boolean[];
  /** Where to pack nodes closer, on axes that are not periodic. */
  cluster?: Cluster | readonly Cluster[];
}

export interface FittedGridOptions extends GridOptions {
  /** Default 'B', the only one of second order. */
  type?: WallPlacement;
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

const OPTIONS = ['shape', 'bounds', 'periodic', 'cluster'];

/**
 * A Cartesian grid in one or two dimensions. Periodic nodes are `low + i (high - low) / n`; an axis that is
 * not periodic has a node at both ends.
 */
export class Grid {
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

  constructor(options: GridOptions);
  /** @internal With some axes made already. */
  constructor(options: GridOptions, made: readonly (Axis | undefined)[]);
  constructor(options: GridOptions, made: readonly (Axis | undefined)[] = []) {
    checkOptions('Grid', options, OPTIONS);
    const { shape, bounds, periodic = false, cluster = [] } = options;
    if (!isList(shape) || shape.length < 1 || shape.length > 2)
      refuse('Grid', 'shape', '[nx] or [nx, ny]', shape);
    this.shape = Object.freeze(shape.map((n, axis) => integer('Grid', `shape[${axis}]`, n, 2)));
    this.dimension = shape.length;
    this.size = sizeOf(shape);
    if (this.size > MAX_NODES) refuse('Grid', 'shape', `at most ${MAX_NODES} nodes (4096 x 4096)`, shape);

    if (!isList(bounds) || bounds.length !== shape.length) {
      refuse('Grid', 'bounds', `one [low, high] for each axis of shape ${show(shape)}`, bounds);
    }
    if (isList(periodic) && periodic.length !== shape.length) {
      refuse('Grid', 'periodic', 'true, false, or one of those for each axis', periodic);
    }
    this.bounds = Object.freeze(bounds.map((range, axis) => checkRange(`bounds[${axis}]`, range)));
    this.axes = this.shape.map((count, axis) => {
      const wraps = flag('Grid', 'periodic', isList(periodic) ? periodic[axis] : periodic);
      const stretching = new Stretching(cluster, axis, shape.length);
      if (wraps && !stretching.isIdentity) {
        throw new RangeError(
          `Grid: axis ${axis} is periodic, so it cannot be clustered. Drop one of the two.`,
        );
      }
      return made[axis]?.map ? made[axis] : createAxis(count, this.bounds[axis], wraps, stretching);
    });
    this.periodic = this.axes.every((axis) => axis.periodic);
    this.spacing = Object.freeze(this.axes.map(({ widths }) => widths.reduce((a, b) => Math.min(a, b))));
  }

  /**
   * A 1D grid whose nodes meet the mask's walls as Type A, B or C of Iwakami et al. The number of nodes is
   * kept; the spacing and the bounds move a little to make the fit.
   */
  static fitted(
    mask: { walls(low: number, high: number): readonly Wall[] },
    options: FittedGridOptions,
  ): Grid {
    checkOptions('Grid.fitted', options, [...OPTIONS, 'type']);
    if (typeof mask?.walls !== 'function') refuse('Grid.fitted', 'the mask', 'a MaskFunction', mask);
    const { type = 'B', ...rest } = options;
    const rough = new Grid(rest);
    if (rough.dimension !== 1)
      refuse('Grid.fitted', 'shape', '[n], because only 1D walls can be fitted', rest.shape);
    const bounds = fitBounds(
      mask.walls(rough.bounds[0][0], rough.bounds[0][1]),
      oneOf<WallPlacement>('Grid.fitted', 'type', type, ['A', 'B', 'C']),
      { count: rough.size, periodic: rough.periodic, bounds: rough.bounds[0] },
      new Stretching(rest.cluster ?? [], 0, 1),
    );
    return new Grid({ ...rest, bounds: [bounds] });
  }

  /**
   * A grid that is fine in some zones, and whose cells grow smoothly between them. It can hold a boundary layer and a
   * box thousands of times wider. An axis that its finest zone spans is uniform; any other has at most 1024 nodes.
   */
  static graded(options: GradedGridOptions): Grid {
    const who = 'Grid.graded';
    checkOptions(who, options, ['bounds', 'periodic', 'zones', 'growth']);
    const { bounds, periodic, zones, growth = 0.2 } = options;
    if (!isList(bounds) || bounds.length < 1 || bounds.length > 2)
      refuse(who, 'bounds', 'one [low, high] for each of one or two axes', bounds);
    if (!(typeof growth === 'number' && growth > 0 && growth <= 0.4))
      refuse(who, 'growth', 'above 0 and at most 0.4', growth);
    const box = new Grid({ shape: bounds.map(() => 2), bounds, periodic });
    const axes = box.axes.map(({ length, periodic: wraps }, axis) => {
      const stretches = stretchesOf(zones, box.bounds, axis);
      return uniformCount(stretches, length, wraps) ?? gradedAxis(stretches, box.bounds[axis], wraps, growth);
    });
    const shape = axes.map((axis) => (typeof axis === 'number' ? axis : axis.count));
    return new Grid(
      { shape, bounds, periodic },
      axes.map((axis) => (typeof axis === 'number' ? undefined : axis)),
    );
  }

  /** The positions of the nodes along one axis. */
  coordinates(axis = 0): Float64Array {
    return this.axes[integer('Grid.coordinates', 'axis', axis, 0, this.dimension - 1)].nodes.slice();
  }

  /** A new field of zeros. */
  field(): Field {
    return createField(this.shape);
  }

  /** A new field that holds `value(x, y)` at each node. In 1D, y is 0. */
  sample(value: (x: number, y: number) => number): Field {
    callable('Grid.sample', 'its argument', value);
    const field = this.field();
    this.forEachNode((x, y, node) => {
      const sampled = value(x, y);
      if (typeof sampled !== 'number') {
        refuse('Grid.sample', `the value at ${this.describePoint(x, y)}`, 'a number', sampled);
      }
      field.data[node] = sampled;
    });
    return field;
  }

  /**
   * A region for the error norms: 0 where `contains(x, y)` is false, and elsewhere the node's weight. That is
   * 1 on a uniform grid; on a stretched one it is the size of the node's cell over the smallest cell's.
   */
  region(contains: (x: number, y: number) => boolean = () => true): Field {
    callable('Grid.region', 'its argument', contains);
    const field = this.field();
    this.forEachNode((x, y, node) => (field.data[node] = contains(x, y) ? this.weight(node) : 0));
    return field;
  }

  toString(): string {
    const box = this.bounds.map((range) => `[${range.join(', ')}]`).join(' x ');
    return `Grid ${this.shape.join(' x ')} on ${box}${this.periodic ? ', periodic' : ''}${this.axes.some(({ map }) => map) ? ', graded' : ''}`;
  }

  /** @internal Visits nodes in storage order. */
  forEachNode(visit: (x: number, y: number, node: number) => void): void {
    const xs = this.axes[0].nodes;
    const ys = this.dimension > 1 ? this.axes[1].nodes : [0];
    for (let i = 0, node = 0; i < xs.length; i++)
      for (let j = 0; j < ys.length; j++) visit(xs[i], ys[j], node++);
  }

  /** @internal */
  weight(node: number): number {
    const [x, y] = this.axes;
    if (this.dimension === 1) return x.widths[node] / this.spacing[0];
    return (
      (x.widths[Math.floor(node / y.count)] / this.spacing[0]) * (y.widths[node % y.count] / this.spacing[1])
    );
  }

  /** @internal */
  describePoint(x: number, y: number): string {
    return this.dimension === 1 ? `x = ${x}` : `(${x}, ${y})`;
  }

  /** @internal Whether the two grids have the same nodes. */
  matches(other: Grid): boolean {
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

/** Checked by structure, because the ESM and CommonJS builds each have their own class. */
export function checkGrid(who: string, grid: Grid, dimension?: number): Grid {
  if (typeof grid?.forEachNode !== 'function') refuse(who, 'the grid', 'a Grid', grid);
  if (dimension !== undefined && grid.dimension !== dimension) {
    throw new RangeError(`${who}: needs a ${dimension}D grid, but got ${grid.toString()}.`);
  }
  return grid;
}

/** The period along x and along y, or 0 where the grid has none. */
export function periodsOf({ axes }: Grid): number[] {
  return [0, 1].map((axis) => (axes[axis]?.periodic ? axes[axis].length : 0));
}
