import { refuse } from '../../support/checks';
import type { Field } from '../../support/field';
import { warn } from '../../support/warnings';
import { BaseMask, type MaskOptions } from '../../walls/base-mask';
import { sharpEdge } from '../../walls/edge';
import { type Shape, type ShapeLike, toShape } from '../geometry/shape';
import { checkGrid, type Grid } from '../grid/grid';
import { ACROSS, CHI, Coverage, ENTRY } from './coverage';

const WHO = 'MaskFunction';

/** The mask chi of a 3D solid: 1 inside it and 0 in the fluid. Its profiles and its shift are those of two dimensions. */
export class MaskFunction extends BaseMask {
  readonly shape: Shape;

  constructor(shape: ShapeLike, options: MaskOptions) {
    const solid = toShape(WHO, shape);
    super(options);
    this.shape = solid;
  }

  /** chi at each node. The matched mask's drag across thin parts is no part of it. */
  sample(grid: Grid): Field {
    return reported(
      new Coverage(checkGrid(WHO, grid), this.edge(grid), this.shape).scan(),
      this.shape,
    ).toField();
  }

  /** The fluid nodes, as a region for the error norms. To measure an order, leave out a `margin` of four cells or more of the coarsest grid. */
  fluid(grid: Grid, options: { margin?: number } = {}): Field {
    const edge = sharpEdge(checkGrid(WHO, grid), this.fluidFrom(grid, options));
    const { count, nodes } = new Coverage(grid, edge, this.shape).scan();
    const region = grid.region();
    for (const node of nodes.subarray(0, count)) region.data[node] = 0;
    return region;
  }
}

export function checkMask(who: string, mask: MaskFunction): MaskFunction {
  return typeof mask?.edge === 'function' && mask.shape.bounds.length === 3
    ? mask
    : refuse(who, 'the mask', 'a MaskFunction from volume-penalization/3d', mask);
}

/** Warns of a mask that misses the grid, or fills it. */
export function reported(coverage: Coverage, { name, bounds }: Shape): Coverage {
  const { count, values, grid } = coverage;
  let [most, least] = [0, count < grid.size ? 0 : 1];
  for (let at = 0; at < ENTRY * count; at += ENTRY) {
    most = Math.max(
      most,
      values[at + CHI],
      values[at + ACROSS] ** 2 + values[at + ACROSS + 1] ** 2 + values[at + ACROSS + 2] ** 2,
    );
    least = Math.min(least, values[at + CHI]);
  }
  const where = `It lies within ${bounds.map((range) => `[${range.map((end) => Number(end.toPrecision(3))).join(', ')}]`).join(' x ')}, on ${String(grid)}`;
  if (most < 0.02)
    warn(
      'no-solid',
      `${name} covers no node. ${where}. Check its unit and its place; a sheet needs the 'matched' profile.`,
    );
  if (least > 0.5)
    warn(
      'no-fluid',
      `${name} covers every node. ${where}. Check its unit, or use outside() for a container.`,
    );
  return coverage;
}
