import type { PenalizedOperator } from '../2d/bodies/penalized-operator';
import type { Pose } from '../bodies/pose';
import { traceable, traceSurface } from '../2d/geometry/contour';
import { copiesOf, joined } from '../geometry/periodic';
import { type Bounds, type Shape, type ShapeLike, toShape } from '../2d/geometry/shape';
import { type Grid, periodsOf } from '../2d/grid/grid';
import type { MaskFunction } from '../2d/masks/mask-function';
import { finite } from '../support/checks';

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
  const periods = periodsOf(grid);
  return items
    .flatMap((item) => shapeOf(who, item, t) ?? [])
    .map((shape) => joined(copiesOf(shape, periods, view, 0), periods));
}

/** The true surfaces within `view`, as segments in pixels from its top left corner. */
export function outlines(shapes: readonly Shape[], view: Bounds, width: number): number[] {
  const [[left, right], [bottom, top]] = view;
  const pixel = (right - left) / width;
  const cell = 1.5 * pixel;
  const cells = 2 ** Math.ceil(Math.log2(Math.max(right - left, top - bottom) / cell + 1));
  const traced: number[] = [];
  for (const shape of shapes)
    traceSurface(traceable(shape, cell), left - cell / Math.PI, bottom - cell / Math.E, cell, cells, traced);
  const inView = (k: number): boolean =>
    traced[k] >= left && traced[k] <= right && traced[k + 1] >= bottom && traced[k + 1] <= top;
  return traced
    .filter((_, k) => inView(k - (k % 4)) && inView(k - (k % 4) + 2))
    .map((value, k) => (k % 2 ? top - value : value - left) / pixel);
}
