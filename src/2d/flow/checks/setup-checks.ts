import { integer, isList, refuse, show } from '../../../support/checks';
import type { Range } from '../../../support/vector';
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

export function findOtherBox(who: string, bounds: readonly Range[], grid: Grid): RangeError | undefined {
  const agrees = (range: Range, axis: number): boolean =>
    range.every((end, side) => Math.abs(end - grid.bounds[axis][side]) <= 1e-12 * grid.axes[axis].length);
  if (bounds.every(agrees)) return undefined;
  return new RangeError(
    `${who}: the state belongs to the box ${show(bounds)}, but this flow is on ${show(grid.bounds)}. Give the flow the same bounds.`,
  );
}

/** A penalty made for another grid, viscosity or scheme would put its wall in the wrong place without a sign. */
export function checkPenalties(
  penalties: readonly PenalizedOperator[],
  grid: Grid,
  nu: number,
): PenalizedOperator[] {
  if (!isList(penalties)) refuse(WHO, 'penalties', 'a list of PenalizedOperator', penalties);
  return penalties.map((penalty, k) => {
    const name = `penalties[${k}]`;
    if (penalty?.body === undefined) refuse(WHO, name, 'a PenalizedOperator', penalty);
    if (penalties.indexOf(penalty) < k)
      throw new RangeError(`${WHO}: ${name} is listed twice. List each body once.`);
    if (penalty.grid !== grid && !penalty.grid.matches(grid)) {
      throw new RangeError(
        `${WHO}: ${name} was made for ${penalty.grid.toString()}, but the flow is on ${grid.toString()}. Use one grid for both.`,
      );
    }
    if (Math.abs(penalty.mask.nu - nu) > 1e-12 * nu) {
      throw new RangeError(
        `${WHO}: the mask of ${name} was made for nu = ${penalty.mask.nu}, but the flow has nu = ${nu}. ` +
          'Its shift depends on nu, so make the mask with the same value.',
      );
    }
    const scheme = penalty.mask.schemeOn(grid) ?? 'fourier';
    if (scheme !== 'fourier') refuse(WHO, `the scheme of the mask of ${name}`, "'fourier'", scheme);
    if (!penalty.body.changes) penalty.body.createPlacement().expect(WHO, 2);
    return penalty;
  });
}
