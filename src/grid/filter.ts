import { cellAt } from './axis';
import type { Grid } from './grid';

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

/** Bilinear interpolation at a point of any period. */
export function interpolate(
  { axes: [alongX, alongY] }: Grid,
  values: Float64Array,
  x: number,
  y: number,
): number {
  const [p, q] = [cellAt(alongX, x), cellAt(alongY, y)];
  const [i, j] = [floor(p), floor(q)];
  const line = (row: number): number => {
    const start = (row % alongX.count) * alongY.count;
    return (
      (1 - (q - j)) * values[start + (j % alongY.count)] + (q - j) * values[start + ((j + 1) % alongY.count)]
    );
  };
  return (1 - (p - i)) * line(i) + (p - i) * line(i + 1);
}
