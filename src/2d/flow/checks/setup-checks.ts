import { integer } from '../../../support/checks';
import { checkPenaltiesFit } from '../../../walls/penalty';
import type { PenalizedOperator } from '../../bodies/penalized-operator';
import { checkGrid, type Grid } from '../../grid/grid';

const WHO = 'SpectralNS2D';

const LONGEST_AXIS = 16384;

export function checkSpectralGrid(grid: Grid): Grid {
  checkGrid(WHO, grid, 2);
  if (!grid.periodic) {
    throw new RangeError(
      `${WHO}: needs a grid that is periodic on both axes, but got ${grid.toString()}. ` +
        'Pass periodic: true to Grid, and make walls with a mask.',
    );
  }
  for (const n of grid.shape) integer(WHO, 'the number of nodes along each axis', n, 4, LONGEST_AXIS);
  return grid;
}

export function checkPenalties(
  penalties: readonly PenalizedOperator[],
  grid: Grid,
  nu: number,
): PenalizedOperator[] {
  const checked = checkPenaltiesFit(WHO, penalties, grid, nu);
  for (const { body } of checked) if (!body.changes) body.createPlacement().expect(WHO, 2);
  return checked;
}
