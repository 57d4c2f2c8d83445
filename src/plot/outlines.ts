import type { PenalizedOperator } from '../2d/bodies/penalized-operator';
import type { Pose } from '../2d/bodies/pose';
import { traceable, traceSurface } from '../2d/geometry/contour';
import { copiesOf, joined } from '../2d/geometry/periodic';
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

/** The true surfaces within `view`, as segments in pixels from its top left corner. */
export function outlines(
  who: string,
  grid: Grid,
  items: readonly Outlined[],
  view: Bounds,
  width: number,
  t?: number,
): number[] {
  const [[left, right], [bottom, top]] = view;
  const pixel = (right - left) / width;
  const cell = 1.5 * pixel;
  const cells = 2 ** Math.ceil(Math.log2(Math.max(right - left, top - bottom) / cell + 1));
  const periods = periodsOf(grid);
  const traced: number[] = [];
  for (const item of items) {
    const shape = shapeOf(who, item, t);
    if (shape)
      traceSurface(
        traceable(joined(copiesOf(shape, periods, view, 0), periods), cell),
        left - cell / Math.PI,
        bottom - cell / Math.E,
        cell,
        cells,
        traced,
      );
  }
  const inView = (k: number): boolean =>
    traced[k] >= left && traced[k] <= right && traced[k + 1] >= bottom && traced[k + 1] <= top;
  return traced
    .filter((_, k) => inView(k - (k % 4)) && inView(k - (k % 4) + 2))
    .map((value, k) => (k % 2 ? top - value : value - left) / pixel);
}
