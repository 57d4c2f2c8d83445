import type { Bounds } from '../../support/bounds';
import { checkOptions, finite, refuse, triple } from '../../support/checks';
import type { Vector } from '../../support/vector';
import { centerOf, makeShape, type Shape, type ShapeLike, toShape } from './shape';
import { direction, rotationMatrix } from './space';

const { abs, max, min } = Math;

const ORIGIN = [0, 0, 0];

/** The shape moved by `offset`. */
export function translate(shape: ShapeLike, offset: Vector): Shape {
  return mapped(
    toShape('translate', shape),
    rotationMatrix(0, 0, 0),
    [1, 1, 1],
    ORIGIN,
    triple('translate', 'offset', offset),
  );
}

/** The shape turned by `angle` radians, by the right-hand rule. The `axis` is z unless given, and passes through `about`, or the origin. */
export function rotate(
  shape: ShapeLike,
  angle: number,
  options: { axis?: Vector; about?: Vector } = {},
): Shape {
  checkOptions('rotate', options, ['axis', 'about']);
  const [x, y, z] = direction('rotate', 'axis', options.axis ?? [0, 0, 1]).map(
    (part) => part * finite('rotate', 'angle', angle),
  );
  // Exact zeros at quarter turns keep an endless shape bounded across its length.
  const matrix = rotationMatrix(x, y, z).map((entry) => (abs(entry) < 1e-15 ? 0 : entry));
  return mapped(
    toShape('rotate', shape),
    matrix,
    [1, 1, 1],
    triple('rotate', 'about', options.about ?? ORIGIN),
    ORIGIN,
  );
}

/**
 * The shape enlarged by one factor, or by one for each axis, about the origin unless `about` is given. A negative factor mirrors it. With
 * unequal factors its `distance` falls short of the true one, and masks correct that.
 */
export function scale(shape: ShapeLike, factor: number | Vector, options: { about?: Vector } = {}): Shape {
  checkOptions('scale', options, ['about']);
  const factors = triple('scale', 'factor', typeof factor === 'number' ? [factor, factor, factor] : factor);
  if (factors.includes(0)) refuse('scale', 'factor', 'other than zero', factor);
  return mapped(
    toShape('scale', shape),
    rotationMatrix(0, 0, 0),
    factors,
    triple('scale', 'about', options.about ?? ORIGIN),
    ORIGIN,
  );
}

/** The image of a shape under `p -> about + offset + R S (p - about)`, for a rotation R and a diagonal S. */
function mapped(shape: Shape, turn: Float64Array, factors: Vector, about: Vector, offset: Vector): Shape {
  const to = about.map((place, axis) => place + offset[axis]);
  const least = min(...factors.map(abs));
  const back = turn.map((_, k) => turn[3 * (k % 3) + Math.floor(k / 3)] / factors[Math.floor(k / 3)]);
  const distance = pulledBack(shape, back, about, to, least);
  const bounds = imageOf(
    shape.bounds,
    turn.map((entry, k) => entry * factors[k % 3]),
    about,
    to,
  );
  const image = makeShape(shape.name, bounds, distance, {
    ...shape.traits,
    isTrue: shape.traits.isTrue && least === max(...factors.map(abs)),
  });
  return turn.filter((entry) => entry !== 0).length > 3 && image.traits.isTrue
    ? { ...image, bounds: tightened(image) }
    : image;
}

/** `stretch * distance(from + M (p - to))`. It reads its arrays at each call, so they may change. */
export function pulledBack(
  { distance }: Shape,
  m: Float64Array,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  stretch = 1,
): Shape['distance'] {
  return (x, y, z) => {
    x -= to[0];
    y -= to[1];
    z -= to[2];
    return (
      stretch *
      distance(
        from[0] + m[0] * x + m[1] * y + m[2] * z,
        from[1] + m[3] * x + m[4] * y + m[5] * z,
        from[2] + m[6] * x + m[7] * y + m[8] * z,
      )
    );
  };
}

/** Writes a box that holds the image of another under `p -> to + M (p - from)`. */
export function imageOf(
  bounds: Bounds,
  m: Float64Array,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  out = bounds.map(() => [0, 0]),
): Bounds {
  for (let row = 0; row < 3; row++) {
    out[row].fill(to[row]);
    for (let column = 0; column < 3; column++) {
      const entry = m[3 * row + column];
      for (let end = 0; end < 2 && entry !== 0; end++)
        out[row][end] += entry * (bounds[column][entry > 0 ? end : 1 - end] - from[column]);
    }
  }
  return out;
}

/** A turned box is loose. Seen from far along an axis, the distance tells how far the solid really reaches, to within `size^2 / far`. */
function tightened(shape: Shape): Bounds {
  const size = Math.hypot(...shape.bounds.map(([low, high]) => high - low));
  if (size === Infinity) return shape.bounds;
  const [center, far] = [centerOf(shape), 1e4 * size];
  return shape.bounds.map(([low, high], axis) => {
    const [below, above] = [-far, far].map((step) => {
      const [x, y, z] = center.map((place, k) => place + (k === axis ? step : 0));
      return far - shape.distance(x, y, z) + (size * size) / far;
    });
    return [max(low, center[axis] - below), min(high, center[axis] + above)];
  });
}
