import type { Shape } from '../2d/geometry/shape';
import type { Grid } from '../2d/grid/grid';

const { abs, max, min } = Math;

/**
 * The coarsest spacing across a shape's surface, on a grid that is not uniform. Two neighbouring nodes on either side of
 * the surface have distances that add up to the spacing along its normal.
 *
 * @param xs - With `ys`, the nodes' coordinates in the shape's own period.
 * @param row - Room for one value at each y.
 */
export function surfaceSpacing(
  grid: Grid,
  { bounds, distance }: Shape,
  xs: Float64Array,
  ys: Float64Array,
  row: Float64Array,
): number {
  const { 0: x, 1: y } = grid.axes;
  let crossing = 0;
  let widest = 0;
  let tallest = 0;
  row.fill(NaN);
  for (let i = 0; i < xs.length; i++) {
    const width = x.widths[i];
    if (xs[i] < bounds[0][0] - 1.2 * width || xs[i] > bounds[0][1] + 1.2 * width) continue;
    widest = max(widest, width);
    for (let j = 0, below = NaN; j < ys.length; j++) {
      const height = y ? y.widths[j] : Infinity;
      if (ys[j] < bounds[1][0] - 1.2 * height || ys[j] > bounds[1][1] + 1.2 * height) continue;
      tallest = max(tallest, height);
      const d = distance(xs[i], ys[j]);
      // Across the edge of the shape's period the two are no neighbours, and lie further apart than a cell.
      if (d < 0 === row[j] >= 0 && abs(d - row[j]) < 1.2 * width) crossing = max(crossing, abs(d - row[j]));
      if (d < 0 === below >= 0 && abs(d - below) < 1.2 * height) crossing = max(crossing, abs(d - below));
      row[j] = below = d;
    }
  }
  // A plate, or a body smaller than a cell, may lie between the nodes.
  const isBounded = bounds[0][1] - bounds[0][0] + bounds[1][1] - bounds[1][0] < Infinity;
  const between = crossing === 0 ? max(widest, tallest) : min(widest, tallest);
  return max(
    crossing,
    isBounded && between < Infinity ? between : 0,
    grid.spacing[0] < grid.spacing[1] ? grid.spacing[0] : grid.spacing[grid.dimension - 1],
  );
}
