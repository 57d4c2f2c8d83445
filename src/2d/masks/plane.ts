import type { Space } from '../../masks/space';
import { trueDistance } from '../geometry/measure';
import { checkGrid } from '../grid/grid';
import { PlaneCoverage } from './coverage';

export const PLANE: Space = {
  dimension: 2,
  maskName: 'a MaskFunction of one or two dimensions',
  checkGrid,
  cover: (grid, edge, periods) => new PlaneCoverage(grid, edge, periods),
  correction: (shape, { axes }) =>
    trueDistance(
      shape,
      axes.map(({ nodes }) => nodes),
    ),
};
