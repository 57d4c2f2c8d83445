import type { Bounds } from '../support/bounds';
import { dense, type Dense } from '../support/dense';
import { sizeOf } from '../support/field';
import { along, createPoint, norm, type Point, type Vector } from '../support/vector';
import { equalCells, type Lines, solidFraction, subdivide } from './cells';
import type { BaseShape } from './shape';

const GAUSS = 1 / Math.sqrt(12);

/** In cells: the longest side of a block that one set of Gauss points serves. */
const LONGEST = 16;

/**
 * Visits quadrature points that cover the solid between the first and the last lines, each with its volume, or in the plane its area.
 * Blocks in the interior have two Gauss points along each axis, and cells at the surface are cut by its tangent.
 *
 * @param reach - As for {@link subdivide}.
 */
export function integrateOver(
  shape: BaseShape,
  lines: Lines,
  reach: number,
  visit: (point: Point, volume: number) => void,
): void {
  const normal = createPoint();
  subdivide(shape, lines, reach, ({ first, last, center, sides, isSolid }) => {
    const whole = lines.reduce((volume, _, axis) => volume * sides[axis], 1);
    if (isSolid) {
      const counts = lines.map((_, axis) => 2 * Math.ceil((last[axis] - first[axis]) / LONGEST));
      const [xs, ys, zs = [0]] = counts.map((count, axis) => gaussPoints(center[axis], sides[axis], count));
      for (const x of xs) for (const y of ys) for (const z of zs) visit([x, y, z], whole / sizeOf(counts));
      return;
    }
    const fraction = solidFraction(shape, center, sides, normal);
    // What is left of the cell has its centre further in.
    const across = norm(sides[0] * normal[0], sides[1] * normal[1], sides[2] * normal[2]);
    if (fraction > 0) visit(along(center, ((fraction - 1) * across) / 2, normal), fraction * whole);
  });
}

/** An even number of them, in pairs that share a side equally. */
function gaussPoints(center: number, side: number, count: number): number[] {
  return Array.from(
    { length: count },
    (_, k) => center + side * ((2 * ((k >> 1) + 0.5 + (k % 2 ? GAUSS : -GAUSS))) / count - 0.5),
  );
}

/** Equal cells that fill a finite box, none wider than `width`. */
export function linesOver(box: Bounds, width: number): Lines {
  return box.map((range) => equalCells(range, Math.max(Math.ceil((range[1] - range[0]) / width), 1)));
}

/** A solid's volume, its centroid, and the mean of `r r^T` about that. */
export interface Moments {
  readonly volume: number;
  readonly centroid: Vector;
  readonly spread: Dense;
}

/** Of a bounded shape with a true distance, in cells of some width. */
export function momentsOf(shape: BaseShape, width: number): Moments {
  const { center } = shape.traits;
  const [sums, squares] = [center.map(() => 0), dense(center.length, center.length, () => 0)];
  let volume = 0;
  integrateOver(shape, linesOver(shape.bounds, width), 16 * width, (point, part) => {
    volume += part;
    for (let a = 0; a < center.length; a++) {
      sums[a] += part * (point[a] - center[a]);
      for (let b = 0; b < center.length; b++)
        squares[a][b] += part * (point[a] - center[a]) * (point[b] - center[b]);
    }
  });
  return {
    volume,
    centroid: center.map((middle, axis) => middle + sums[axis] / volume),
    spread: squares.map((row, a) => row.map((square, b) => (square - (sums[a] * sums[b]) / volume) / volume)),
  };
}
