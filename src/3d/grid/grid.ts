import {
  BaseGrid,
  checkAnyGrid,
  grade,
  type GradedGridOptions,
  type GridKind,
  type GridOptions,
  type MadeAxes,
} from '../../axis/base-grid';
import { refuse } from '../../support/checks';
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
    return this.sampled(value);
  }

  /** A region for the error norms: 0 where `contains(x, y, z)` is false, and elsewhere the size of the node's cell over the smallest. */
  region(contains: (x: number, y: number, z: number) => boolean = () => true): Field {
    return this.weights(contains);
  }
}

export function checkGrid(who: string, grid: Grid): Grid {
  if (checkAnyGrid(who, grid).dimension === 3) return grid;
  throw new RangeError(
    `${who}: needs a 3D grid, but got ${grid.toString()}. Import Grid from volume-penalization/3d.`,
  );
}
