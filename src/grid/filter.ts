import { type Axis, cellAt } from '../axis/axis';
import type { Grid } from '../2d/grid/grid';

const { ceil, exp, floor } = Math;

// Local operations on the values of a periodic 2D grid.

/** The values, averaged with a Gaussian whose standard deviation is so many cells. */
export function smoothed({ shape: [nx, ny] }: Grid, values: Float64Array, cells: number): Float64Array {
  const radius = ceil(4 * cells);
  const raw = Array.from({ length: 2 * radius + 1 }, (_, k) => exp(-(((k - radius) / cells) ** 2) / 2));
  const total = raw.reduce((a, b) => a + b);
  const [alongX, both] = [new Float64Array(values.length), new Float64Array(values.length)];
  const wrap = (index: number, count: number): number => index - count * floor(index / count);
  raw.forEach((weight, k) => {
    for (let i = 0; i < nx; i++) {
      for (let j = 0, from = wrap(i + k - radius, nx) * ny; j < ny; j++)
        alongX[i * ny + j] += (weight / total) * values[from + j];
    }
  });
  raw.forEach((weight, k) => {
    for (let start = 0; start < values.length; start += ny) {
      for (let j = 0, from = wrap(k - radius, ny); j < ny; j++, from = from + 1 < ny ? from + 1 : 0)
        both[start + j] += (weight / total) * alongX[start + from];
    }
  });
  return both;
}

/** Interpolation at a point of any period, by a polynomial through an even number of nodes along each axis. */
export function interpolate(
  { axes: [alongX, alongY] }: Grid,
  values: Float64Array,
  x: number,
  y: number,
  points = 2,
): number {
  const [rows, columns] = [lagrange(alongX, x, points), lagrange(alongY, y, points)];
  let sum = 0;
  for (const [i, across] of rows)
    for (const [j, along] of columns) sum += across * along * values[i * alongY.count + j];
  return sum;
}

/** The nodes round a position, and the weight of each. */
function lagrange(axis: Axis, position: number, points: number): number[][] {
  const { nodes, count, length } = axis;
  const x = position - length * floor((position - nodes[0]) / length);
  const indices = Array.from({ length: points }, (_, k) => floor(cellAt(axis, x)) + k + 1 - points / 2);
  const turns = indices.map((index) => floor(index / count));
  const places = indices.map((index, k) => nodes[index - count * turns[k]] + length * turns[k]);
  return places.map((place, k) => [
    indices[k] - count * turns[k],
    places.reduce((weight, other, n) => (n === k ? weight : (weight * (x - other)) / (place - other)), 1),
  ]);
}
