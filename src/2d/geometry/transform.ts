import { checkOptions, finite, pair, refuse } from '../../support/checks';
import type { Range, Vector } from '../../support/vector';
import { distanceToContour, sizeOf } from './level-set';
import { type Bounds, makeShape, type Shape, type ShapeLike, tileOf, toShape } from './shape';

const { abs, cos, max, min, sin } = Math;

/** The shape moved by `offset`. */
export function translate(shape: ShapeLike, offset: Vector): Shape {
  return mapped(toShape('translate', shape), [1, 0, 0, 1], [0, 0], pair('translate', 'offset', offset));
}

/** The shape turned anticlockwise by `angle` radians, about the origin unless `about` is given. */
export function rotate(shape: ShapeLike, angle: number, options: { about?: Vector } = {}): Shape {
  checkOptions('rotate', options, ['about']);
  finite('rotate', 'angle', angle);
  // Exact zeros at quarter turns keep a strip bounded across its width.
  const [c, s] = [cos(angle), sin(angle)].map((value) => (abs(value) < 1e-15 ? 0 : value));
  return mapped(
    toShape('rotate', shape),
    [c, -s, s, c],
    pair('rotate', 'about', options.about ?? [0, 0]),
    [0, 0],
  );
}

/**
 * The shape enlarged by one factor, or by one for each axis, about the origin unless `about` is given.
 * A negative factor mirrors it. The result's distance is a true one in either case.
 */
export function scale(shape: ShapeLike, factor: number | Vector, options: { about?: Vector } = {}): Shape {
  checkOptions('scale', options, ['about']);
  const [sx, sy] =
    typeof factor === 'number'
      ? [finite('scale', 'factor', factor), factor]
      : pair('scale', 'factor', factor);
  if (sx === 0 || sy === 0) refuse('scale', 'factor', 'other than zero', factor);
  return mapped(
    toShape('scale', shape),
    [sx, 0, 0, sy],
    pair('scale', 'about', options.about ?? [0, 0]),
    [0, 0],
  );
}

/** The image of a shape under `p -> about + offset + M (p - about)`, with M given by rows. */
function mapped(shape: Shape, matrix: readonly number[], about: Vector, offset: Vector): Shape {
  const [a, b, c, d] = matrix;
  const [ax, ay] = about;
  const [tx, ty] = [ax + offset[0], ay + offset[1]];
  const determinant = a * d - b * c;
  const [ia, ib, ic, id] = [d / determinant, -b / determinant, -c / determinant, a / determinant];
  const factor = b === 0 ? abs(a) : 1;
  const inner = shape.distance;
  const pulled = (x: number, y = 0): number =>
    factor * inner(ax + ia * (x - tx) + ib * (y - ty), ay + ic * (x - tx) + id * (y - ty));

  const spread = (weight: number, [low, high]: Range, from: number): Range =>
    weight === 0
      ? [0, 0]
      : [
          min(weight * (low - from), weight * (high - from)),
          max(weight * (low - from), weight * (high - from)),
        ];
  const image = (box: Bounds, origin: number, wx: number, wy: number): Range => {
    const [p, q] = [spread(wx, box[0], ax), spread(wy, box[1], ay)];
    return [origin + p[0] + q[0], origin + p[1] + q[1]];
  };
  const imageOf = (box: Bounds): Bounds => [image(box, tx, a, b), image(box, ty, c, d)];
  const bounds = imageOf(shape.bounds);
  const tile = a * b === 0 ? tileOf(shape) : undefined;

  const similar = abs(a) === abs(d);
  const { center, members, conservative } = shape.traits;
  return makeShape(shape.name, bounds, similar ? pulled : distanceToContour(pulled, sizeOf(bounds)), {
    ...shape.traits,
    conservative: conservative && similar,
    size: shape.traits.size * (b === 0 ? max(abs(a), abs(d)) : 1),
    center: [
      tx + a * (center[0] - ax) + b * (center[1] - ay),
      ty + c * (center[0] - ax) + d * (center[1] - ay),
    ],
    tile: tile && {
      distance: pulled,
      bounds: imageOf(tile.bounds),
      pixels: b === 0 ? tile.pixels : tile.pixels.toReversed(),
      repeated: () => mapped(tile.repeated(), matrix, about, offset),
    },
    members: members?.map((member) => mapped(member, matrix, about, offset)),
  });
}
