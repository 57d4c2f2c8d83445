import { checkOptions, positive } from '../support/checks';
import {
  type Bounds,
  type CustomShapeOptions,
  fromDistance,
  isFiniteRange,
  makeShape,
  type Shape,
} from './shape';

const { abs, cos, max, PI, sign, sin, sqrt } = Math;

export interface LevelSetOptions extends CustomShapeOptions {
  /** The rough size of the shape, which sets the step for derivatives. Default: that of `bounds`, or 1. */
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
  const size = positive('fromLevelSet', 'size', options.size ?? sizeOf(bounds));
  return makeShape(name, bounds, distanceToContour(distance, size), { conservative: false });
}

export function sizeOf(bounds: Bounds): number {
  return max(0, ...bounds.filter(isFiniteRange).map(([low, high]) => high - low)) || 1;
}

export function distanceToContour(level: Shape['distance'], size: number): Shape['distance'] {
  const delta = 1e-7 * size;
  // The latest point on the contour, and the gradient there.
  const found = { x: 0, y: 0, gx: 0, gy: 0 };

  /** Newton's method along the gradient. Long steps are cut, so that flat ground cannot throw it far away. */
  function land(x: number, y: number): boolean {
    for (let iteration = 0; iteration < 60; iteration++) {
      found.gx = (level(x + delta, y) - level(x - delta, y)) / (2 * delta);
      found.gy = (level(x, y + delta) - level(x, y - delta)) / (2 * delta);
      const slope = sqrt(found.gx * found.gx + found.gy * found.gy);
      const full = level(x, y) / slope;
      if (!Number.isFinite(full)) return false;
      const step = full / max(1, abs(full) / (size * 0.25 * 1.3 ** iteration));
      found.x = x -= (step * found.gx) / slope;
      found.y = y -= (step * found.gy) / slope;
      if (abs(step) < delta) return true;
    }
    return false;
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
    // On a crest or in a trough there is no slope to follow, so start beside it.
    const landed = land(x, y) || land(x + 0.013 * size, y + 0.007 * size);
    let best = landed ? approach(x, y) : size;
    // Another stretch of the contour may be nearer, and then it shows on a circle just inside this distance.
    for (let k = 0; k < 8; k++) {
      const px = x + 0.999 * best * cos((PI * k) / 4);
      const py = y + 0.999 * best * sin((PI * k) / 4);
      if (side * level(px, py) < 0 && land(px, py)) best = Math.min(best, approach(x, y));
    }
    return side * best;
  };
}
