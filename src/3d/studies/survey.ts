import { bisect } from '../../support/bisect';
import { middleOf } from '../../support/bounds';
import type { Shape } from '../geometry/shape';

const { abs, max, min } = Math;

const sizeOf = ({ bounds }: Shape): number => max(...bounds.map(([low, high]) => high - low));

/** The points that are compared with their images, and the share of the size by which they may differ. A mesh's facets are seldom symmetric. */
const [POINTS, LOPSIDED] = [3000, 2e-3];

/** Whether a bounded shape is its own mirror image along an axis. */
export function isSymmetric(shape: Shape, axis: number): boolean {
  const [center, size] = [middleOf(shape.bounds), sizeOf(shape)];
  for (let k = 0; k < POINTS; k++) {
    const point = shape.bounds.map(
      ([low, high], a) => center[a] + (high - low + 0.1 * size) * (((k * Math.sqrt([2, 3, 5][a])) % 1) - 0.5),
    );
    const [own, image] = [point, point.with(axis, 2 * center[axis] - point[axis])].map(([x, y, z]) =>
      shape.distance(x, y, z),
    );
    if (abs(own - image) > LOPSIDED * size) return false;
  }
  return true;
}

/** Rays along each side of a shadow, and the most steps along each. */
const [RAYS, STEPS] = [96, 200];

/** Whether a ray along x meets a shape. It strides by the distance, and looks into any dip that could hide a thin part. */
function meets(shape: Shape, y: number, z: number): boolean {
  const [[low, high]] = shape.bounds;
  const [least, at] = [sizeOf(shape) / STEPS, (x: number): number => shape.distance(x, y, z)];
  for (let [x, before, last, earlier] = [low - least, -Infinity, -Infinity, low]; ;) {
    const distance = at(x);
    if (distance <= 0) return true;
    if (last <= min(before, distance, least) && last < 0.99 * max(before, distance) && last >= 0) {
      const dip = bisect((place) => at(place + 1e-6 * least) < at(place), earlier, x, 20);
      if (at(dip) < 1e-4 * least) return true;
    }
    if (x > high + least) return false;
    earlier = x - max(shape.traits.conservative ? last : 0, least);
    [before, last] = [last === -Infinity ? Infinity : last, distance];
    x += max(shape.traits.conservative ? distance : 0, least);
  }
}

/** The area of a bounded shape's shadow along x, to about 0.1 %: the width of each strip of it, with its ends found by bisection. */
export function shadowOf(shape: Shape): number {
  const [, [bottom, top], [left, right]] = shape.bounds;
  const step = (right - left) / RAYS;
  let area = 0;
  for (let strip = 0; strip < RAYS && step > 0; strip++) {
    const y = bottom + ((strip + 0.5) * (top - bottom)) / RAYS;
    for (let [ray, was] = [0, false]; ray <= RAYS; ray++) {
      const z = left + (ray + 0.5) * step;
      const is = ray < RAYS && meets(shape, y, z);
      if (is !== was)
        area += (is ? -1 : 1) * bisect((place) => meets(shape, y, place) === was, z - step, z, 7);
      was = is;
    }
  }
  return (area * (top - bottom)) / RAYS;
}
