import type { PenalizedOperator } from '../2d/bodies/penalized-operator';
import { type Shape, type ShapeLike, toShape } from '../2d/geometry/shape';
import type { Grid } from '../2d/grid/grid';
import type { MaskFunction } from '../2d/masks/mask-function';
import { linesFrom } from '../geometry/cells';
import { copiesOf, joined } from '../geometry/periodic';
import { ODD, traceable, traceSurface } from '../geometry/trace';
import { type Bounds, contains } from '../support/bounds';
import { finite } from '../support/checks';

import type { Pose } from '../2d/bodies/options';

/** Anything that has a surface to draw. A free body comes with its pose. */
export type Outlined = ShapeLike | MaskFunction | PenalizedOperator | { body: PenalizedOperator; pose: Pose };

function shapeOf(who: string, item: Outlined, t?: number): Shape | undefined {
  if (typeof item !== 'object' || item === null || 'distance' in item) return toShape(who, item);
  if ('pose' in item && !('surface' in item)) return item.body.surface(() => 0, item.pose);
  if (!('surface' in item)) return toShape(who, item.shape);
  return item.surface(() => finite(who, 't, which says where a moving body is,', t));
}

/** Each item's shape, with the periodic copies of it that are in view. */
export function shapesIn(
  who: string,
  grid: Grid,
  items: readonly Outlined[],
  view: Bounds,
  t?: number,
): Shape[] {
  const periods = grid.periods;
  return items
    .flatMap((item) => shapeOf(who, item, t) ?? [])
    .map((shape) => joined(copiesOf(shape, periods, view, 0), periods));
}

/** The true surfaces within `view`, as segments in pixels from its top left corner. */
export function outlines(shapes: readonly Shape[], view: Bounds, width: number): number[] {
  const [[left, right], [, top]] = view;
  const pixel = (right - left) / width;
  const cell = 1.5 * pixel;
  const lines = view.map(([low, high], axis) => linesFrom(low - ODD[axis] * cell, high, () => cell));
  return shapes
    .flatMap((shape) => traceSurface(traceable(shape, cell), lines))
    .filter((ends) => ends.every((end) => contains(view, end)))
    .flatMap((ends) => ends.flatMap(([x, y]) => [(x - left) / pixel, (top - y) / pixel]));
}
