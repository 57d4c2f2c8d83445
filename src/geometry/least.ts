import { BoxTree } from './box-tree';
import { boxAround, type Shape } from '../2d/geometry/shape';
import { enclose } from '../support/bounds';

const { ceil, floor, hypot, max, min, sqrt } = Math;

/**
 * The least distance to any of many bounded shapes. Their box is cut into cells, and each cell remembers the few
 * shapes that can be nearest anywhere in it.
 */
export function leastOf(shapes: readonly Shape[]): (x: number, y: number) => number {
  const tree = new BoxTree(Float64Array.from(shapes.flatMap(({ bounds }) => bounds.flat())));
  const toShape = (k: number, x: number, y: number): number => shapes[k].distance(x, y);
  if (!shapes.every(({ traits }) => traits.conservative)) return (x, y) => tree.least(x, y, toShape);

  const [[left, right], [bottom, top]] = enclose(shapes.map(({ bounds }) => bounds));
  const side = min(ceil(6 * sqrt(shapes.length)), 1024);
  const [width, height] = [(right - left) / side, (top - bottom) / side];
  const cells = new Array<Shape['distance'][] | undefined>(side * side);

  /** A distance changes no faster than the point moves, so a shape that trails by a diagonal cannot take the lead. */
  function candidates(x: number, y: number): Shape['distance'][] {
    const limit = tree.least(x, y, toShape) + hypot(width, height);
    const found: Shape['distance'][] = [];
    const reach = max(limit, hypot(width, height));
    tree.search(
      boxAround([x, y], reach, reach),
      (k) => toShape(k, x, y) <= limit && found.push(shapes[k].distance),
    );
    return found;
  }

  return (x, y) => {
    const i = floor((x - left) / width);
    const j = floor((y - bottom) / height);
    if (!(i >= 0 && i < side && j >= 0 && j < side)) return tree.least(x, y, toShape);
    const near = (cells[i * side + j] ??= candidates(left + (i + 0.5) * width, bottom + (j + 0.5) * height));
    let least = Infinity;
    for (let k = 0; k < near.length; k++) least = min(least, near[k](x, y));
    return least;
  };
}
