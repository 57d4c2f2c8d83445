import type { Bounds } from '../support/bounds';
import { checkOptions, finite, refuse, vector } from '../support/checks';
import { createPoint, norm, type Point, type Vector } from '../support/vector';
import { type BaseShape, type Distance, makeShape } from './shape';

const { abs, max, min } = Math;

/** Writes, by rows, the matrix of a turn about a vector by its length (Rodrigues). */
export function rotationMatrix(
  x: number,
  y: number,
  z: number,
  out: Float64Array = new Float64Array(9),
): Float64Array {
  const angle = norm(x, y, z);
  const sine = angle > 0 ? Math.sin(angle) / angle : 1;
  const bend = angle > 0 ? 2 * (Math.sin(angle / 2) / angle) ** 2 : 0;
  out[0] = 1 - bend * (y * y + z * z);
  out[1] = bend * x * y - sine * z;
  out[2] = bend * x * z + sine * y;
  out[3] = bend * x * y + sine * z;
  out[4] = 1 - bend * (x * x + z * z);
  out[5] = bend * y * z - sine * x;
  out[6] = bend * x * z - sine * y;
  out[7] = bend * y * z + sine * x;
  out[8] = 1 - bend * (x * x + y * y);
  return out;
}

/** `p -> to + R S (p - from)`, for a rotation R and a diagonal S. In the plane, z is left alone. R and `to` may be changed at any time. */
export class AffineMap {
  /** R, by rows. */
  readonly turn = rotationMatrix(0, 0, 0);
  readonly from: Float64Array;
  readonly to: Float64Array;
  readonly factors = new Float64Array(3).fill(1);

  constructor(
    about: Vector,
    { turn, factors, offset }: { turn?: ArrayLike<number>; factors?: Vector; offset?: Vector } = {},
  ) {
    this.from = createPoint(about);
    this.to = this.from.map((place, axis) => place + (offset?.[axis] ?? 0));
    this.turn.set(turn ?? []);
    this.factors.set(factors ?? []);
  }

  /** One coordinate of a point's image. */
  imageAlong(axis: number, point: Point): number {
    let place = this.to[axis];
    for (let own = 0; own < point.length; own++)
      place += this.entry(axis, own) * (point[own] - this.from[own]);
    return place;
  }

  /** Writes a box that holds the image of another. */
  imageOf(box: Bounds, out = box.map(() => [0, 0])): Bounds {
    for (let axis = 0; axis < box.length; axis++) {
      out[axis][0] = out[axis][1] = this.to[axis];
      for (let own = 0; own < box.length; own++) {
        const entry = this.entry(axis, own);
        for (let end = 0; end < 2 && entry !== 0; end++)
          out[axis][end] += entry * (box[own][entry > 0 ? end : 1 - end] - this.from[own]);
      }
    }
    return out;
  }

  /** The distance to a shape's image. Under unequal factors it falls short. */
  pulledBack({ distance, bounds }: BaseShape): Distance {
    const { turn: m, from, to, factors } = this;
    const stretch = min(...factors.slice(0, bounds.length).map(abs));
    const [sx, sy, sz] = factors.map((factor) => 1 / factor);
    if (bounds.length < 3)
      return (x, y = 0) => {
        x -= to[0];
        y -= to[1];
        return (
          stretch * distance(from[0] + sx * (m[0] * x + m[3] * y), from[1] + sy * (m[1] * x + m[4] * y), 0)
        );
      };
    return (x, y = 0, z = 0) => {
      x -= to[0];
      y -= to[1];
      z -= to[2];
      return (
        stretch *
        distance(
          from[0] + sx * (m[0] * x + m[3] * y + m[6] * z),
          from[1] + sy * (m[1] * x + m[4] * y + m[7] * z),
          from[2] + sz * (m[2] * x + m[5] * y + m[8] * z),
        )
      );
    };
  }

  private entry(row: number, column: number): number {
    return this.turn[3 * row + column] * this.factors[column];
  }
}

/** What one dimension adds to the image of a shape. */
export type Refine = (image: BaseShape, original: BaseShape, map: AffineMap) => BaseShape;

export function mapped(shape: BaseShape, map: AffineMap, refine?: Refine): BaseShape {
  const { center, members, conservative, size } = shape.traits;
  const factors = shape.bounds.map((_, axis) => abs(map.factors[axis]));
  const image = makeShape(shape.name, map.imageOf(shape.bounds), map.pulledBack(shape), {
    ...shape.traits,
    conservative: conservative && min(...factors) === max(...factors),
    size: size * max(...factors),
    center: center.map((_, axis) => map.imageAlong(axis, center)),
    members: members?.map((member) => mapped(member, map, refine)),
  });
  return refine ? refine(image, shape, map) : image;
}

/** The map of a turn about a vector, by its length. Exact zeros at quarter turns keep an endless shape bounded across its length. */
export function turning(about: Vector, [x, y, z]: Vector): AffineMap {
  return new AffineMap(about, {
    turn: rotationMatrix(x, y, z).map((entry) => (abs(entry) < 1e-15 ? 0 : entry)),
  });
}

/** The map of a user's call to `scale`. */
export function scaling(factor: number | Vector, options: { about?: Vector }, dimension: number): AffineMap {
  checkOptions('scale', options, ['about']);
  const zeros = Array<number>(dimension).fill(0);
  const factors =
    typeof factor === 'number'
      ? zeros.map(() => finite('scale', 'factor', factor))
      : vector('scale', 'factor', factor, dimension);
  if (factors.includes(0)) refuse('scale', 'factor', 'other than zero', factor);
  return new AffineMap(vector('scale', 'about', options.about ?? zeros, dimension), { factors });
}
