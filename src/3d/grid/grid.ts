import {
  BaseGrid,
  checkAnyGrid,
  grade,
  type GradedGridOptions,
  type GridKind,
  type GridOptions,
  type MadeAxes,
} from '../../axis/base-grid';
import { callable, refuse } from '../../support/checks';
import type { Field } from '../../support/field';

const KIND: GridKind = { dimensions: [3], leastCount: 1, largest: [1024, 1024, 1024] };

/**
 * A Cartesian grid in three dimensions. Periodic nodes are `low + i (high - low) / n`; an axis that is not periodic has a node at
 * both ends.
 */
export class Grid extends BaseGrid {
  constructor(options: GridOptions);
  /** @internal With some axes made already. */
  constructor(options: GridOptions, made: MadeAxes);
  constructor(options: GridOptions, made: MadeAxes = []) {
    super(KIND, options, made);
    if (this.axes.some(({ count, periodic }) => count < 2 && !periodic))
      refuse('Grid', 'shape', 'at least 2 along an axis that is not periodic', options.shape);
  }

  /** A grid that is fine in some zones, and whose cells grow smoothly between them. An axis that its finest zone spans is uniform. */
  static graded(options: GradedGridOptions): Grid {
    return new Grid(...grade(KIND, options));
  }

  /** A new field that holds `value(x, y, z)` at each node. */
  sample(value: (x: number, y: number, z: number) => number): Field {
    callable('Grid.sample', 'its argument', value);
    const field = this.field();
    this.forEachNode((x, y, z, node) => {
      const sampled = value(x, y, z);
      if (typeof sampled !== 'number')
        refuse('Grid.sample', `the value at (${x}, ${y}, ${z})`, 'a number', sampled);
      field.data[node] = sampled;
    });
    return field;
  }

  /** A region for the error norms: 0 where `contains(x, y, z)` is false, and elsewhere the size of the node's cell over the smallest. */
  region(contains: (x: number, y: number, z: number) => boolean = () => true): Field {
    callable('Grid.region', 'its argument', contains);
    const field = this.field();
    const smallest = this.spacing[0] * this.spacing[1] * this.spacing[2];
    this.forEachNode(
      (x, y, z, node) => (field.data[node] = contains(x, y, z) ? this.volume(node) / smallest : 0),
    );
    return field;
  }

  /** @internal Visits nodes in storage order. */
  forEachNode(visit: (x: number, y: number, z: number, node: number) => void): void {
    const [xs, ys, zs] = this.axes.map(({ nodes }) => nodes);
    for (let i = 0, node = 0; i < xs.length; i++)
      for (let j = 0; j < ys.length; j++)
        for (let k = 0; k < zs.length; k++) visit(xs[i], ys[j], zs[k], node++);
  }

  /** @internal A node's place along an axis. */
  index(node: number, axis: number): number {
    const { shape } = this;
    return axis === 2
      ? node % shape[2]
      : axis === 1
        ? Math.floor(node / shape[2]) % shape[1]
        : Math.floor(node / (shape[1] * shape[2]));
  }

  /** @internal Of a node's cell. */
  volume(node: number): number {
    const [x, y, z] = this.axes;
    return x.widths[this.index(node, 0)] * y.widths[this.index(node, 1)] * z.widths[this.index(node, 2)];
  }
}

export function checkGrid(who: string, grid: Grid): Grid {
  if (checkAnyGrid(who, grid).dimension === 3) return grid;
  throw new RangeError(
    `${who}: needs a 3D grid, but got ${grid.toString()}. Import Grid from volume-penalization/3d.`,
  );
}
