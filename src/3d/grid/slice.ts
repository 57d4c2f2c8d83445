import { Grid as PlaneGrid } from '../../2d/grid/grid';
import { cellAt } from '../../axis/axis';
import { checkOptions, finite, refuse } from '../../support/checks';
import { checkField, type Field } from '../../support/field';
import { checkGrid, type Grid } from './grid';

/** A plane across one axis, by its position on that axis. */
export type Plane = { x: number } | { y: number } | { z: number };

/** A 2D grid and a field on it, for `renderPng` and the other 2D pieces. */
export interface Slice {
  readonly grid: PlaneGrid;
  readonly field: Field;
}

const AXES = ['x', 'y', 'z'];

/** A field on a plane, interpolated linearly between the two nearest layers of nodes. The axes that are left keep their order. */
export function slice(grid: Grid, field: Field, plane: Plane): Slice {
  checkField('slice', 'the field', field, checkGrid('slice', grid).shape);
  checkOptions('slice', plane, AXES);
  const entries = Object.entries(plane);
  if (entries.length !== 1) refuse('slice', 'the plane', 'one of { x }, { y } and { z }', Object.keys(plane));
  const [name, position] = [entries[0][0], finite('slice', ...entries[0])];
  const across = AXES.indexOf(name);
  const [axis, [low, high]] = [grid.axes[across], grid.bounds[across]];
  // A scan's faces are half a cell beyond its last nodes.
  const slack = 0.501 * grid.spacing[across];
  if (!axis.periodic && (position < low - slack || position > high + slack))
    refuse('slice', name, `within the grid, from ${low} to ${high}`, position);

  const others = <T>(list: readonly T[]): T[] => list.filter((_, k) => k !== across);
  const axes = others(grid.axes);
  const flat = new PlaneGrid(
    {
      shape: others(grid.shape),
      bounds: others(grid.bounds),
      periodic: axes.map(({ periodic }) => periodic),
    },
    axes,
  );
  const cell = cellAt(axis, position);
  const fraction = cell - Math.floor(cell);
  const [before, after] = [0, 1].map((step) =>
    field.pick(...AXES.map((_, k) => (k === across ? (Math.floor(cell) + step) % axis.count : null))),
  );
  const cut = flat.field();
  for (let i = 0; i < flat.shape[0]; i++)
    for (let j = 0; j < flat.shape[1]; j++)
      cut.set(i, j, (1 - fraction) * before.get(i, j) + fraction * after.get(i, j));
  return { grid: flat, field: cut };
}
