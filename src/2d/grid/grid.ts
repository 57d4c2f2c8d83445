import {
  BaseGrid,
  checkAnyGrid,
  grade,
  type GradedGridOptions,
  GRID_OPTIONS,
  type GridKind,
  type GridOptions,
  type MadeAxes,
} from '../../axis/base-grid';
import { fitBounds, type Wall, type WallPlacement } from '../../axis/fit';
import { Stretching } from '../../axis/stretching';
import { checkOptions, oneOf, refuse } from '../../support/checks';
import type { Field } from '../../support/field';

/** The most nodes that a grid may have: 4096 x 4096, in any proportions. */
export const MAX_NODES = 4096 * 4096;

export interface FittedGridOptions extends GridOptions {
  /** Default 'B', the only one of second order. */
  type?: WallPlacement;
}

const KIND: GridKind = { dimensions: [1, 2], leastCount: 2, largest: [4096, 4096] };

/**
 * A Cartesian grid in one or two dimensions. Periodic nodes are `low + i (high - low) / n`; an axis that is
 * not periodic has a node at both ends.
 */
export class Grid extends BaseGrid {
  constructor(options: GridOptions);
  /** @internal With some axes made already. */
  constructor(options: GridOptions, made: MadeAxes);
  constructor(options: GridOptions, made: MadeAxes = []) {
    super(KIND, options, made);
  }

  /**
   * A 1D grid whose nodes meet the mask's walls as Type A, B or C of Iwakami et al. The number of nodes is
   * kept; the spacing and the bounds move a little to make the fit.
   */
  static fitted(
    mask: { walls(low: number, high: number): readonly Wall[] },
    options: FittedGridOptions,
  ): Grid {
    checkOptions('Grid.fitted', options, [...GRID_OPTIONS, 'type']);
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
    return new Grid(...grade(KIND, options));
  }

  /** A new field that holds `value(x, y)` at each node. In 1D, y is 0. */
  sample(value: (x: number, y: number) => number): Field {
    return this.sampled(value);
  }

  /**
   * A region for the error norms: 0 where `contains(x, y)` is false, and elsewhere the node's weight. That is
   * 1 on a uniform grid; on a stretched one it is the size of the node's cell over the smallest cell's.
   */
  region(contains: (x: number, y: number) => boolean = () => true): Field {
    return this.weights(contains);
  }
}

export function checkGrid(who: string, grid: Grid, dimension?: number): Grid {
  if (checkAnyGrid(who, grid).dimension === 3)
    throw new RangeError(
      `${who}: needs a 1D or 2D grid, but got ${grid.toString()}. Cut a plane from it with slice(), or use the piece of this name in volume-penalization/3d.`,
    );
  if (dimension !== undefined && grid.dimension !== dimension) {
    throw new RangeError(`${who}: needs a ${dimension}D grid, but got ${grid.toString()}.`);
  }
  return grid;
}
