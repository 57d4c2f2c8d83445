import { boxAround, enclose, sidesOf } from '../support/bounds';
import { BoxTree } from './box-tree';
import type { BaseShape, Distance } from './shape';

const { ceil, floor, hypot, max, min } = Math;

/** For each dimension: cells along each axis for each shape along it, and at most. */
const CELLS = { 2: [6, 1024], 3: [3, 96] };

/**
 * The least distance to any of many bounded shapes. Their box is cut into cells, and each cell remembers the few
 * shapes that can be nearest anywhere in it.
 */
export function leastOf(shapes: readonly BaseShape[]): Distance {
  const box = enclose(shapes.map(({ bounds }) => bounds));
  const dimension = box.length as 2 | 3;
  const tree = new BoxTree(Float64Array.from(shapes.flatMap(({ bounds }) => bounds.flat())), dimension);
  const toShape = (k: number, x: number, y: number, z: number): number => shapes[k].distance(x, y, z);
  if (!shapes.every(({ traits }) => traits.conservative))
    return (x, y = 0, z = 0) => tree.least(toShape, x, y, z);

  const side = min(ceil(CELLS[dimension][0] * shapes.length ** (1 / dimension)), CELLS[dimension][1]);
  const [lows, widths] = [box.map(([low]) => low), sidesOf(box).map((length) => length / side)];
  const diagonal = hypot(...widths);
  const cells = new Array<Distance[] | undefined>(side ** dimension);

  /** A distance changes no faster than the point moves, so a shape that trails by a diagonal cannot take the lead. */
  function candidates(...cell: number[]): Distance[] {
    const center = lows.map((low, axis) => low + (cell[axis] + 0.5) * widths[axis]);
    const [x, y, z = 0] = center;
    const limit = tree.least(toShape, x, y, z) + diagonal;
    const found: Distance[] = [];
    const reach = max(limit, diagonal);
    tree.search(
      boxAround(center, reach, reach, reach),
      (k) => toShape(k, x, y, z) <= limit && found.push(shapes[k].distance),
    );
    return found;
  }

  return (x, y = 0, z = 0) => {
    const i = floor((x - lows[0]) / widths[0]);
    const j = floor((y - lows[1]) / widths[1]);
    const k = dimension > 2 ? floor((z - lows[2]) / widths[2]) : 0;
    if (!(min(i, j, k) >= 0 && max(i, j, k) < side)) return tree.least(toShape, x, y, z);
    const near = (cells[(k * side + i) * side + j] ??= candidates(i, j, k));
    let least = Infinity;
    for (let n = 0; n < near.length; n++) least = min(least, near[n](x, y, z));
    return least;
  };
}
