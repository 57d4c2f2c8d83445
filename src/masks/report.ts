import { spacingAt } from '../axis/axis';
import { brief } from '../support/checks';
import { warn } from '../support/warnings';
import { normalAt, type Shape } from '../2d/geometry/shape';
import { isFiniteRange } from '../support/bounds';
import type { Coverage } from '../2d/masks/coverage';

/** Warns if a mask misses every node or covers them all, or if its periodic copies spoil it. */
export function reportCoverage(coverage: Coverage, original: Shape): void {
  const { count, chi, grid } = coverage;
  let solid = 0;
  for (let k = 0; k < count; k++) if (chi[k] >= 0.5) solid++;
  const subject = `the mask of ${original.name} on ${grid.toString()}`;
  const filled = filledHole(coverage, original);
  if (filled) {
    warn(
      'overlapping-copies',
      `${original.name} is larger than the periodic box, so its copies fill the fluid in it near (${filled.map(brief).join(', ')}). ` +
        'Make it no larger than the box, or use outside(hole), which does not wrap.',
    );
  } else if (solid === 0 && !coverage.hasThinParts) {
    warn(
      'no-solid',
      `${subject} has no solid node. Move the shape into the box, or refine the grid if it is small. A plate needs the 'matched' profile.`,
    );
  } else if (solid === grid.size) {
    warn(
      'no-fluid',
      `${subject} has no fluid node. The distance must be negative in the solid only; outside() flips it.`,
    );
  }
}

/** A body that spans fewer cells than this has no shape to speak of. */
const LEAST_CELLS = 8;

/** Warns if a body lies outside the fine cells of a graded grid, in ones too coarse for it. Returns whether it did. */
export function reportCoarseCells({ coarsest, grid, shape }: Coverage): boolean {
  const { size } = shape.traits;
  if (
    coarsest <= size / LEAST_CELLS ||
    coarsest < 1.5 * Math.max(grid.spacing[0], grid.spacing[grid.dimension - 1])
  )
    return false;
  warn(
    'coarse-cells',
    `${shape.name} lies in cells of up to ${brief(coarsest)}, so only ${brief(size / coarsest)} of them span it. ` +
      'Give the grid a fine zone that holds it, and all of its path if it moves.',
  );
  return true;
}

/** Warns if a quarter or more of a surface has under so many cells of the solids behind it. */
export function reportThinWall(
  coverage: Coverage,
  cells: number,
  purpose: string,
  solids = [coverage],
): void {
  const { shape, distance, grid, spacing, period } = coverage;
  const normal = new Float64Array(2);
  let [near, thin] = [0, 0];
  for (let k = 0; k < coverage.count; k++) {
    if (Math.abs(distance[k]) > coverage.coarsest) continue;
    const [x, y] = [period.xs[coverage.row(k)], period.ys[coverage.column(k)]];
    normalAt(shape, x, y, spacing / 100, normal);
    const back =
      distance[k] +
      0.95 * cells * Math.hypot(...grid.axes.map((axis, a) => normal[a] * spacingAt(axis, a === 0 ? x : y)));
    near++;
    if (solids.every((solid) => solid.distanceAt(x - back * normal[0], y - back * normal[1]) > 0)) thin++;
  }
  if (thin > near / 4)
    warn(
      'thin-wall',
      `${shape.name} is too thin ${purpose}, which needs ${cells} cells of solid behind the surface. Thicken it, or refine the grid.`,
    );
}

/** Points along a line at which solid is looked for, on either side of a hole. */
const LOOKS = 32;

/** A node that a copy makes solid, though the shape itself has fluid there with its solid on both sides. */
function filledHole(coverage: Coverage, { bounds, distance }: Shape): number[] | undefined {
  const axes = coverage.period.lengths.flatMap((period, axis) =>
    period > 0 && isFiniteRange(bounds[axis]) && bounds[axis][1] - bounds[axis][0] > period ? [axis] : [],
  );
  const stride = Math.ceil(coverage.count / 4096);
  for (let k = 0; axes.length > 0 && k < coverage.count; k += stride) {
    const point = [coverage.period.xs[coverage.row(k)], coverage.period.ys[coverage.column(k)]];
    if (coverage.distance[k] > -coverage.spacing || distance(point[0], point[1]) < coverage.spacing) continue;
    const solidTowards = (axis: number, end: number): boolean =>
      Array.from({ length: LOOKS }, (_, n) =>
        point.with(axis, point[axis] + ((n + 0.5) / LOOKS) * (end - point[axis])),
      ).some(([x, y]) => distance(x, y) < 0);
    if (axes.some((axis) => bounds[axis].every((end) => solidTowards(axis, end)))) return point;
  }
  return undefined;
}
