import { type Bounds, enclose, everywhere } from '../support/bounds';
import type { OfPlace } from '../support/callbacks';
import { callable, checkOptions, letters, refuse, showPlace } from '../support/checks';
import type { Range } from '../support/vector';
import { type BaseShape, type Distance, makeShape } from './shape';

export interface CustomShapeOptions {
  /** A box that holds the solid. With it the shape wraps across periodic edges and is masked faster. */
  bounds?: Bounds;
  /** What error messages should call it. */
  name?: string;
}

/** A shape as a user may give it. */
export type GivenShape = BaseShape | OfPlace<number> | ({ distance: OfPlace<number> } & CustomShapeOptions);

/** A user's own function as a shape, which refuses any value that is not finite. */
export function customShape(
  dimension: number,
  distance: OfPlace<number>,
  options: CustomShapeOptions,
): BaseShape {
  checkOptions('fromDistance', options, ['bounds', 'name']);
  callable('fromDistance', 'the distance', distance);
  const { name = 'custom shape', bounds = everywhere(dimension) } = options;
  const isRange = (range: Range): boolean => range?.length === 2 && range[0] <= range[1];
  if (bounds?.length !== dimension || !bounds.every(isRange))
    refuse(name, 'bounds', `one [low, high] for each of ${letters(dimension)}`, bounds);
  const checked: Distance = (x, y = 0, z = 0) => {
    const value = dimension === 3 ? distance(x, y, z) : distance(x, y);
    return Number.isFinite(value)
      ? value
      : refuse(name, `the value at ${showPlace([x, y, z], dimension)}`, 'a finite number', value);
  };
  // In space, masks look behind every face of such a function, and take a sheet that they find there to be meant.
  const unknown = dimension === 3 ? { hasPlates: true, seamsInside: true } : {};
  return makeShape(name, enclose([bounds]), checked, { conservative: false, ...unknown });
}

export function readShape(who: string, shape: GivenShape, dimension: number): BaseShape {
  if (typeof shape === 'function') return customShape(dimension, shape, {});
  if (typeof shape?.distance !== 'function')
    refuse(
      who,
      'the shape',
      `a shape such as ${dimension === 3 ? 'sphere' : 'circle'}(...), or a distance function`,
      shape,
    );
  if (shape.bounds?.length === 5 - dimension)
    throw new TypeError(
      `${who}: ${shape.name ?? 'that'} is a ${shape.bounds.length}D shape. ` +
        (dimension === 3
          ? 'Make a solid of it with extrude or revolve.'
          : `Import ${who} from volume-penalization/3d.`),
    );
  if ('traits' in shape && shape.traits.distance === shape.distance) return shape;
  const { bounds, name } = shape;
  return customShape(dimension, (...place) => (shape.distance as OfPlace<number>)(...place), {
    bounds,
    name,
  });
}

/** Shapes that are given one by one, or in lists. */
export function readShapes(
  who: string,
  shapes: readonly (GivenShape | readonly GivenShape[])[],
  dimension: number,
): BaseShape[] {
  const members = shapes.flat().map((shape) => readShape(who, shape, dimension));
  if (members.length === 0) throw new RangeError(`${who}: got no shape to combine. Pass at least one.`);
  return members;
}
