import type { CustomShapeOptions } from '../../geometry/custom';
import { makeShape } from '../../geometry/shape';
import { bisect } from '../../support/bisect';
import { type Bounds, isFiniteRange } from '../../support/bounds';
import { checkOptions, positive } from '../../support/checks';
import { scaleOf } from './level-scale';
import { fromDistance, type Shape } from './shape';

const { abs, cos, max, PI, sign, sin, sqrt } = Math;

export interface LevelSetOptions extends CustomShapeOptions {
  /** The rough size of the shape, which sets the step for derivatives. Default: that of `bounds`, or else what the function itself shows. */
  size?: number;
}

/**
 * A shape from any function that is negative in the solid and has a slope where it crosses zero, such as
 * `x^2 + y^2 - R^2`. The distance is found by searching the zero contour for the nearest point.
 */
export function fromLevelSet(level: (x: number, y: number) => number, options: LevelSetOptions = {}): Shape {
  checkOptions('fromLevelSet', options, ['bounds', 'name', 'size']);
  const { distance, name, bounds } = fromDistance(level, {
    bounds: options.bounds,
    name: options.name ?? 'level set',
  });
  const size = options.size === undefined ? sizeOf(bounds) : positive('fromLevelSet', 'size', options.size);
  return makeShape(name, bounds, distanceToContour(distance, size), { conservative: false });
}

/** Undefined if the bounds tell nothing. */
export function sizeOf(bounds: Bounds): number | undefined {
  return max(0, ...bounds.filter(isFiniteRange).map(([low, high]) => high - low)) || undefined;
}

export function distanceToContour(level: Shape['distance'], given?: number): Shape['distance'] {
  let size = given ?? NaN;
  let delta = 1e-7 * size;
  // The latest point on the contour, and the gradient there.
  const found = { x: 0, y: 0, gx: 0, gy: 0 };

  /**
   * Newton's method along the gradient. A step is cut until it brings the function nearer to zero, or else
   * crosses the contour; so neither flat ground nor a function that levels off can throw it away.
   */
  function land(x: number, y: number): boolean {
    let value = level(x, y);
    for (let iteration = 0; iteration < 80; iteration++) {
      found.gx = (level(x + delta, y) - level(x - delta, y)) / (2 * delta);
      found.gy = (level(x, y + delta) - level(x, y - delta)) / (2 * delta);
      const slope = sqrt(found.gx * found.gx + found.gy * found.gy);
      const full = value / slope;
      if (!Number.isFinite(full)) return false;
      const nx = found.gx / slope;
      const ny = found.gy / slope;
      let step = full / max(1, abs(full) / (size * 0.25 * 1.3 ** iteration));
      let next = level(x - step * nx, y - step * ny);
      for (
        ;
        abs(step) >= delta && !(abs(next) < (next * value < 0 ? 0.5 : 1) * abs(value));
        next = level(x - step * nx, y - step * ny)
      )
        step /= 2;
      found.x = x -= step * nx;
      found.y = y -= step * ny;
      value = next;
      if (abs(step) < delta) return abs(full) < 16 * delta;
    }
    return false;
  }

  /** Where there is no slope to follow, looks round ever wider rings for the other side of the contour, or a way to it. */
  function landFromRing(x: number, y: number): boolean {
    const value = level(x, y);
    for (let radius = size / 256; radius < 256 * size; radius *= 1.4) {
      let [least, bestX, bestY] = [0.999 * abs(value), NaN, NaN];
      for (let k = 0; k < 16; k++) {
        const [dx, dy] = [radius * cos((PI * k) / 8 + 0.1), radius * sin((PI * k) / 8 + 0.1)];
        const there = sign(value) * level(x + dx, y + dy);
        if (there < least) [least, bestX, bestY] = [there, dx, dy];
      }
      if (Number.isNaN(bestX)) continue;
      if (least < 0 ? landBetween(x, y, bestX, bestY) : land(x + bestX, y + bestY)) return true;
    }
    return false;
  }

  /** Given that the contour lies between a point and an offset from it. */
  function landBetween(x: number, y: number, dx: number, dy: number): boolean {
    const solid = level(x, y) < 0;
    const fraction = bisect((s) => level(x + s * dx, y + s * dy) < 0 === solid, 0, 1, 24);
    return land(x + fraction * dx, y + fraction * dy);
  }

  /** Slides along the contour from `found` for as long as that comes closer to (x, y). */
  function approach(x: number, y: number): number {
    let { x: px, y: py, gx, gy } = found;
    let best = sqrt((x - px) ** 2 + (y - py) ** 2);
    for (let iteration = 0, damping = 1; iteration < 80; iteration++) {
      const slide = (damping * ((x - px) * gy - (y - py) * gx)) / (gx * gx + gy * gy);
      if (abs(slide) * sqrt(gx * gx + gy * gy) < delta) break;
      const next = land(px + slide * gy, py - slide * gx)
        ? sqrt((x - found.x) ** 2 + (y - found.y) ** 2)
        : Infinity;
      if (next < best) {
        ({ x: px, y: py, gx, gy } = found);
        best = next;
      } else damping /= 2;
    }
    return best;
  }

  return (x, y = 0) => {
    const side = sign(level(x, y));
    if (side === 0) return 0;
    if (Number.isNaN(size)) delta = 1e-7 * (size = scaleOf(level));
    let best = land(x, y) || landFromRing(x, y) ? approach(x, y) : size;
    // Another stretch of the contour may be nearer, and then it shows on a circle just inside this distance.
    for (let k = 0; k < 8; k++) {
      const dx = 0.999 * best * cos((PI * k) / 4);
      const dy = 0.999 * best * sin((PI * k) / 4);
      if (side * level(x + dx, y + dy) < 0 && landBetween(x, y, dx, dy))
        best = Math.min(best, approach(x, y));
    }
    return side * best;
  };
}
