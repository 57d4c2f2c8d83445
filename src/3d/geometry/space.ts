import { refuse, triple } from '../../support/checks';
import type { Vector } from '../../support/vector';

/** `Math.hypot` is many times slower. */
export function norm(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}

/** One component of `a x b`. */
export function crossAlong(axis: number, a: ArrayLike<number>, b: ArrayLike<number>): number {
  const next = (axis + 1) % 3;
  const last = (axis + 2) % 3;
  return a[next] * b[last] - a[last] * b[next];
}

export function direction(who: string, name: string, value: Vector): number[] {
  const vector = triple(who, name, value);
  const length = Math.hypot(...vector);
  return length > 0
    ? vector.map((part) => part / length)
    : refuse(who, name, 'a direction, and so not zero', value);
}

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

/** The distance from a solid that is the product of two, from the distances in each. */
export function acrossBoth(a: number, b: number): number {
  return a > 0 && b > 0 ? Math.sqrt(a * a + b * b) : Math.max(a, b);
}
