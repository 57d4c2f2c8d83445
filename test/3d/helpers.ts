import { maxError } from 'volume-penalization';
import { Grid, MaskFunction, PenalizedOperator } from 'volume-penalization/3d';

export const cube = (shape, sides = [2 * Math.PI, 2 * Math.PI, 2 * Math.PI]) =>
  new Grid({
    shape: shape.length ? shape : [shape, shape, shape],
    bounds: sides.map((side) => [-side / 2, side / 2]),
    periodic: true,
  });

export const solid = (grid, shape, wall, options) =>
  new PenalizedOperator(grid, new MaskFunction(shape, wall), options);

/** The largest difference between three fields and a vector function. */
export const vectorError = (grid, fields, exact, options) =>
  Math.max(
    ...fields.map((field, axis) =>
      maxError(
        field,
        grid.sample((x, y, z) => exact(x, y, z)[axis]),
        options,
      ),
    ),
  );

export function expectSame(actual, expected, relative) {
  const size = Math.max(...expected.map(Math.abs));
  expect(Math.max(...actual.map((value, k) => Math.abs(value - expected[k])))).toBeLessThanOrEqual(
    relative * size,
  );
}
