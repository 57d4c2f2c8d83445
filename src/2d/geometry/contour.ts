import { bisect } from '../../support/bisect';
import type { Vector } from '../../support/vector';
import { makeShape, type Shape } from './shape';

/**
 * Traces where a shape changes sign within a square of `cells` x `cells` cells (a power of two), by marching
 * squares with each crossing found by bisection. Appends `x0, y0, x1, y1` to `out` for each piece.
 *
 * @param limit - Nothing is traced beyond this x and y.
 */
export function traceSurface(
  shape: Shape,
  x: number,
  y: number,
  cell: number,
  cells: number,
  out: number[],
  limit: Vector = [Infinity, Infinity],
): void {
  const { distance, traits } = shape;
  const side = cell * cells;
  if (x > limit[0] || y > limit[1]) return;
  if (traits.conservative && Math.abs(distance(x + side / 2, y + side / 2)) > 0.71 * side) return;
  if (cells > 1) {
    for (let k = 0; k < 4; k++) {
      traceSurface(shape, x + ((k & 1) * side) / 2, y + ((k >> 1) * side) / 2, cell, cells / 2, out, limit);
    }
    return;
  }
  const xs = [x, x + side, x + side, x, x];
  const ys = [y, y, y + side, y + side, y];
  const first = distance(x, y) < 0;
  for (let k = 0, solid = first; k < 4; k++) {
    const next = k < 3 ? distance(xs[k + 1], ys[k + 1]) < 0 : first;
    if (next === solid) continue;
    const [dx, dy] = [xs[k + 1] - xs[k], ys[k + 1] - ys[k]];
    const share = bisect((s) => distance(xs[k] + s * dx, ys[k] + s * dy) < 0 !== next, 0, 1, 14);
    out.push(xs[k] + share * dx, ys[k] + share * dy);
    solid = next;
  }
}

/** The shape, with any plate in it made just thick enough to be traced in such cells. */
export function traceable(shape: Shape, cell: number): Shape {
  const { name, bounds, distance, traits } = shape;
  return traits.hasPlates ? makeShape(name, bounds, (x, y) => distance(x, y) - 0.75 * cell, traits) : shape;
}
