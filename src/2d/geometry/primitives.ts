import { makeShape } from '../../geometry/shape';
import { boxAround, enclose } from '../../support/bounds';
import { checkOptions, finite, nonNegative, pair, positive, refuse } from '../../support/checks';
import { createPoint, type Range, type Vector } from '../../support/vector';
import { squaredDistanceToSegment } from './segment';
import { EVERYWHERE, type Shape } from './shape';

const { abs, hypot, max, min, sqrt } = Math;

/** The solid between `x = low` and `x = high`: a segment in 1D, a strip along y in 2D. */
export function interval(low: number, high: number): Shape {
  finite('interval', 'low', low);
  if (finite('interval', 'high', high) <= low) refuse('interval', 'high', `larger than low = ${low}`, high);
  return makeShape('interval', [[low, high], EVERYWHERE[1]], (x) => max(low - x, x - high));
}

/** A disc. The centre defaults to the origin. */
export function circle(options: { center?: Vector; radius: number }): Shape {
  checkOptions('circle', options, ['center', 'radius']);
  const center = pair('circle', 'center', options.center ?? [0, 0]);
  const radius = positive('circle', 'radius', options.radius);
  const [cx, cy] = center;
  const distance = (x: number, y = 0): number => sqrt((x - cx) * (x - cx) + (y - cy) * (y - cy)) - radius;
  return makeShape('circle', boxAround(center, radius, radius), distance, {
    center,
    ball: { distance, center: createPoint(center), radius },
  });
}

/** An ellipse with semi-axes `radii` along x and y. The distance is exact everywhere. */
export function ellipse(options: { center?: Vector; radii: Vector }): Shape {
  checkOptions('ellipse', options, ['center', 'radii']);
  const center = pair('ellipse', 'center', options.center ?? [0, 0]);
  const [a, b] = pair('ellipse', 'radii', options.radii).map((r) =>
    positive('ellipse', 'each of the radii', r),
  );
  const [cx, cy] = center;
  const distance = (x: number, y = 0): number =>
    a >= b
      ? ellipseDistance(a, b, abs(x - cx), abs(y - cy))
      : ellipseDistance(b, a, abs(y - cy), abs(x - cx));
  return makeShape('ellipse', boxAround(center, a, b), distance, { center });
}

/**
 * For `a >= b` and the first quadrant. The nearest point is `(a^2 x / (s + c), b^2 y / s)` with `c = a^2 - b^2`;
 * putting it on the ellipse gives a convex, falling function of s, which Newton's method solves from below.
 */
function ellipseDistance(a: number, b: number, x: number, y: number): number {
  const c = a * a - b * b;
  if (y <= 1e-15 * b) return a * x < c ? -b * sqrt(1 - (x * x) / c) : x - a;
  let s = max(b * y, a * x - c);
  for (let iteration = 0; iteration < 200; iteration++) {
    const p = (a * x) / (s + c);
    const q = (b * y) / s;
    const step = (p * p + q * q - 1) / (2 * ((p * p) / (s + c) + (q * q) / s));
    s += step;
    if (!(step > 1e-9 * s)) break;
  }
  return (s - b * b) * sqrt((x / (s + c)) ** 2 + (y / s) ** 2);
}

/** A rectangle of full width and height `size`, with square or rounded corners. */
export function rectangle(options: { center?: Vector; size: Vector; cornerRadius?: number }): Shape {
  checkOptions('rectangle', options, ['center', 'size', 'cornerRadius']);
  const center = pair('rectangle', 'center', options.center ?? [0, 0]);
  const [a, b] = pair('rectangle', 'size', options.size).map(
    (side) => positive('rectangle', 'each side', side) / 2,
  );
  const radius = nonNegative('rectangle', 'cornerRadius', options.cornerRadius ?? 0);
  if (radius > min(a, b))
    refuse('rectangle', 'cornerRadius', `at most half the shorter side, ${min(a, b)}`, radius);
  const [cx, cy] = center;
  const distance = (x: number, y = 0): number => {
    const dx = abs(x - cx) - (a - radius);
    const dy = abs(y - cy) - (b - radius);
    return (dx > 0 && dy > 0 ? sqrt(dx * dx + dy * dy) : max(dx, dy)) - radius;
  };
  return makeShape('rectangle', boxAround(center, a, b), distance, { center });
}

/** Everything within `radius` of a segment: a plate with round ends. */
export function capsule(options: { from: Vector; to: Vector; radius: number }): Shape {
  checkOptions('capsule', options, ['from', 'to', 'radius']);
  const ends = [pair('capsule', 'from', options.from), pair('capsule', 'to', options.to)];
  const radius = positive('capsule', 'radius', options.radius);
  const segment = Float64Array.from(ends.flat());
  const bounds = enclose(ends.map((end) => boxAround(end, radius, radius)));
  return makeShape(
    'capsule',
    bounds,
    (x, y = 0) => sqrt(squaredDistanceToSegment(segment, 0, x, y)) - radius,
  );
}

/** The solid on one side of a line through `point`. `normal` points out of it, into the fluid. */
export function halfPlane(options: { point?: Vector; normal: Vector }): Shape {
  checkOptions('halfPlane', options, ['point', 'normal']);
  const [px, py] = pair('halfPlane', 'point', options.point ?? [0, 0]);
  const normal = pair('halfPlane', 'normal', options.normal);
  const size = hypot(...normal);
  if (size === 0) refuse('halfPlane', 'normal', 'a direction, not zero', normal);
  const [nx, ny] = [normal[0] / size, normal[1] / size];
  const range = (at: number, along: number, across: number): Range =>
    across !== 0 ? EVERYWHERE[0] : along > 0 ? [-Infinity, at] : [at, Infinity];
  const distance = (x: number, y = 0): number => (x - px) * nx + (y - py) * ny;
  return makeShape('half-plane', [range(px, nx, ny), range(py, ny, nx)], distance, { center: [px, py] });
}
