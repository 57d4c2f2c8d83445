import { type BaseShape, distanceAt, normalAt } from '../geometry/shape';
import { spacingAlong } from '../grid/filter';
import { isFiniteRange } from '../support/bounds';
import { brief, showPlace } from '../support/checks';
import { along, createPoint, type Point } from '../support/vector';
import { warn } from '../support/warnings';
import type { Coverage } from './coverage';

/** Warns if a mask misses every node or covers them all, or if its periodic copies spoil it. */
export function reportCoverage(coverage: Coverage, original: BaseShape): void {
  const { count, chi, grid } = coverage;
  let solid = 0;
  for (let k = 0; k < count; k++) if (chi[k] >= 0.5) solid++;
  const subject = `the mask of ${original.name} on ${grid.toString()}`;
  const filled = filledHole(coverage, original);
  if (filled) {
    warn(
      'overlapping-copies',
      `${original.name} is larger than the periodic box, so its copies fill the fluid in it near ${showPlace(filled, grid.dimension, brief)}. ` +
        'Make it no larger than the box, or use outside(hole), which does not wrap.',
    );
  } else if (solid === 0 && !coverage.hasThinParts) {
    warn(
      'no-solid',
      `${subject} covers no node. The shape lies within ${original.bounds.map((range) => showPlace(range, 2, brief)).join(' x ')}. Check its unit and its place, or refine the grid if it is small. A plate needs the 'matched' profile.`,
    );
  } else if (solid === grid.size) {
    warn(
      'no-fluid',
      `${subject} covers every node. Check the shape's unit. Its distance must be negative in the solid only; outside() flips it.`,
    );
  }
}

/** A body that spans fewer cells than this has no shape to speak of. */
const LEAST_CELLS = 8;

/** Warns if a body lies outside the fine cells of a graded grid, in ones too coarse for it. Returns whether it did. */
export function reportCoarseCells({ coarsest, grid, shape }: Coverage): boolean {
  const { size } = shape.traits;
  if (coarsest <= size / LEAST_CELLS || coarsest < 1.5 * Math.max(...grid.spacing)) return false;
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
  const { shape, distance, grid, spacing } = coverage;
  const [point, normal] = [createPoint(), createPoint()];
  let [near, thin] = [0, 0];
  for (let k = 0; k < coverage.count; k++) {
    if (Math.abs(distance[k]) > coverage.coarsest) continue;
    normalAt(shape, coverage.pointAt(k, point), spacing / 100, normal);
    const behind = along(point, -distance[k] - 0.95 * cells * spacingAlong(grid, point, normal), normal);
    near++;
    if (solids.every((solid) => solid.distanceAt(behind) > 0)) thin++;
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
function filledHole(coverage: Coverage, shape: BaseShape): Point | undefined {
  const { bounds } = shape;
  const axes = coverage.period.lengths.flatMap((period, axis) =>
    period > 0 && isFiniteRange(bounds[axis]) && bounds[axis][1] - bounds[axis][0] > period ? [axis] : [],
  );
  const stride = Math.ceil(coverage.count / 4096);
  for (let k = 0; axes.length > 0 && k < coverage.count; k += stride) {
    const point = coverage.pointAt(k, createPoint());
    if (coverage.distance[k] > -coverage.spacing || distanceAt(shape, point) < coverage.spacing) continue;
    const solidTowards = (axis: number, end: number): boolean =>
      Array.from({ length: LOOKS }, (_, n) =>
        point.with(axis, point[axis] + ((n + 0.5) / LOOKS) * (end - point[axis])),
      ).some((place) => distanceAt(shape, place) < 0);
    if (axes.some((axis) => bounds[axis].every((end) => solidTowards(axis, end)))) return point;
  }
  return undefined;
}
