import type { Zone } from '../../axis/graded-axis';
import type { Bounds } from '../../support/bounds';
import type { Shape } from '../geometry/shape';

const { abs, ceil, max, min } = Math;

/** In cells: the arm of the difference that finds a bend. */
const ARM = 2;

/** A cell is divided by `SHARPNESS` times the bend, which is 1 across a plate and 1 / r on a surface of r cells' radius, and by at most `FINEST`. */
const [SHARPNESS, FINEST] = [5, 2.5];

const ALONE = [-Infinity, Infinity];

/**
 * Finer cells where a mask would leak or round a body off: at corners and tips, and across thin parts. Those are where the distance
 * bends sharply along an axis, so each axis is refined by that bend.
 *
 * @param cell - The spacing that suits the bodies, which says what counts as sharp. The zones then stay put as a grid is refined.
 * @returns Zones whose spacing is a fraction of that elsewhere at the bodies.
 */
export function cornerZones(shapes: readonly Shape[], region: Bounds, cell: number): Zone[] {
  // Samples lie evenly about the middle, so that a symmetric body gets a symmetric grid.
  const [xs, ys] = region.map(([low, high]) => {
    const half = ceil((high - low) / cell - 1e-9);
    return new Float64Array(2 * half + 1).map(
      (_, k) => (low + high) / 2 + (k - half) * ((high - low) / (2 * half) || 0),
    );
  });
  const [alongX, alongY] = [xs, ys].map(({ length }) => new Float64Array(length));
  const arm = ARM * cell;
  for (const { distance } of shapes) {
    xs.forEach((x, i) => {
      for (let j = 0; j < ys.length; j++) {
        const [y, d] = [ys[j], distance(x, ys[j])];
        if (abs(d) > 0.3 * cell) continue;
        alongX[i] = max(alongX[i], (distance(x - arm, y) + distance(x + arm, y) - 2 * d) / (2 * arm));
        alongY[j] = max(alongY[j], (distance(x, y - arm) + distance(x, y + arm) - 2 * d) / (2 * arm));
      }
    });
  }
  const zonesOf = (places: Float64Array, bends: Float64Array, axis: number): Zone[] =>
    [...places].flatMap((at, k) =>
      SHARPNESS * bends[k] > 1
        ? {
            bounds: [ALONE, ALONE].with(axis, [at, at]),
            spacing: 1 / min(SHARPNESS * bends[k], FINEST),
          }
        : [],
    );
  return [...zonesOf(xs, alongX, 0), ...zonesOf(ys, alongY, 1)];
}
