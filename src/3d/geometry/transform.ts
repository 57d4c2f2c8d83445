import { AffineMap, mapped, type Refine, scaling, turning } from '../../geometry/affine';
import { leavesOf } from '../../geometry/combine';
import { type BaseShape, type Distance, makeShape } from '../../geometry/shape';
import { type Bounds, middleOf } from '../../support/bounds';
import { checkOptions, finite, triple } from '../../support/checks';
import type { Vector } from '../../support/vector';
import { type Shape, type ShapeLike, toShape } from './shape';
import { direction } from './space';

const { max, min } = Math;

/** The shape moved by `offset`. */
export function translate(shape: ShapeLike, offset: Vector): Shape {
  return mapped(
    toShape('translate', shape),
    new AffineMap([], { offset: triple('translate', 'offset', offset) }),
    refine,
  );
}

/** The shape turned by `angle` radians, by the right-hand rule. The `axis` is z unless given, and passes through `about`, or the origin. */
export function rotate(
  shape: ShapeLike,
  angle: number,
  options: { axis?: Vector; about?: Vector } = {},
): Shape {
  checkOptions('rotate', options, ['axis', 'about']);
  const turn = direction('rotate', 'axis', options.axis ?? [0, 0, 1]).map(
    (part) => part * finite('rotate', 'angle', angle),
  );
  const about = triple('rotate', 'about', options.about ?? [0, 0, 0]);
  return mapped(toShape('rotate', shape), turning(about, turn), refine);
}

/**
 * The shape enlarged by one factor, or by one for each axis, about the origin unless `about` is given. A negative factor mirrors it. With
 * unequal factors its `distance` falls short of the true one, and masks correct that.
 */
export function scale(shape: ShapeLike, factor: number | Vector, options: { about?: Vector } = {}): Shape {
  return mapped(toShape('scale', shape), scaling(factor, options, 3), refine);
}

/** A solid's pivot is the middle of its bounds, so those are kept tight. */
const refine: Refine = (image, original, map) => {
  const { turn } = map;
  images.set(image.distance, [original, map]);
  const { name, distance, traits } = image;
  const isAskew = turn.filter((entry) => entry !== 0).length > 3;
  const bounds = isAskew && traits.conservative ? tightened(image) : image.bounds;
  return makeShape(name, bounds, distance, { ...traits, center: middleOf(bounds, traits.center) });
};

/** A turned box is loose. Seen from far along an axis, the distance tells how far the solid really reaches, to within `size^2 / far`. */
function tightened(shape: Shape): Bounds {
  const size = Math.hypot(...shape.bounds.map(([low, high]) => high - low));
  if (size === Infinity) return shape.bounds;
  const [center, far] = [middleOf(shape.bounds), 1e4 * size];
  return shape.bounds.map(([low, high], axis) => {
    const [below, above] = [-far, far].map((step) => {
      const [x, y, z] = center.map((place, k) => place + (k === axis ? step : 0));
      return far - shape.distance(x, y, z) + (size * size) / far;
    });
    return [max(low, center[axis] - below), min(high, center[axis] + above)];
  });
}

/** What each image was made from, by its distance. */
const images = /* @__PURE__ */ new WeakMap<Distance, [BaseShape, AffineMap]>();

/** The shapes that a union was made of, wherever it has since been put; or else the shape itself. */
export function termsOf(shape: BaseShape): BaseShape[] {
  return leavesOf([shape]).flatMap((leaf) => {
    const [original, map] = images.get(leaf.distance) ?? [];
    const terms = original ? termsOf(original) : [];
    return map && terms.length > 1 ? terms.map((term) => mapped(term, map, refine)) : leaf;
  });
}
