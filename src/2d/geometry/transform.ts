import { AffineMap, mapped, type Refine, scaling, turning } from '../../geometry/affine';
import { makeShape, tileOf } from '../../geometry/shape';
import { checkOptions, finite, pair } from '../../support/checks';
import type { Vector } from '../../support/vector';
import { distanceToContour, sizeOf } from './level-set';
import { type Shape, type ShapeLike, toShape } from './shape';

/** The shape moved by `offset`. */
export function translate(shape: ShapeLike, offset: Vector): Shape {
  return mapped(
    toShape('translate', shape),
    new AffineMap([], { offset: pair('translate', 'offset', offset) }),
    refine,
  );
}

/** The shape turned anticlockwise by `angle` radians, about the origin unless `about` is given. */
export function rotate(shape: ShapeLike, angle: number, options: { about?: Vector } = {}): Shape {
  checkOptions('rotate', options, ['about']);
  finite('rotate', 'angle', angle);
  const about = pair('rotate', 'about', options.about ?? [0, 0]);
  return mapped(toShape('rotate', shape), turning(about, [0, 0, angle]), refine);
}

/**
 * The shape enlarged by one factor, or by one for each axis, about the origin unless `about` is given.
 * A negative factor mirrors it. The result's distance is a true one in either case.
 */
export function scale(shape: ShapeLike, factor: number | Vector, options: { about?: Vector } = {}): Shape {
  return mapped(toShape('scale', shape), scaling(factor, options, 2), refine);
}

/** A stretched shape gets a true distance, and a picture that is turned by right angles can still fill a periodic box. */
const refine: Refine = (image, original, map) => {
  const { name, bounds, distance, traits } = image;
  if (Math.abs(map.factors[0]) !== Math.abs(map.factors[1]))
    return makeShape(name, bounds, distanceToContour(distance, sizeOf(bounds)), traits);
  const [cosine, sine] = map.turn;
  const tile = tileOf(original);
  if (!tile || cosine * sine !== 0) return image;
  return makeShape(name, bounds, distance, {
    ...traits,
    tile: {
      distance,
      bounds: map.imageOf(tile.bounds),
      pixels: sine === 0 ? tile.pixels : tile.pixels.toReversed(),
      repeated: () => mapped(tile.repeated(), map, refine),
    },
  });
};
