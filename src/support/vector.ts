// Not tuples, so that a plain `const center = [0, 1]` is accepted. Lengths are checked at run time.

/** A point or a vector, as `[x, y]` or `[x, y, z]`. */
export type Vector = readonly number[];

/** The two ends of a range, as `[low, high]`. */
export type Range = readonly number[];

/** The cross product in the plane: the anticlockwise moment of a vector `(fx, fy)` at the end of an arm `(rx, ry)`. */
export function cross(rx: number, ry: number, fx: number, fy: number): number {
  return rx * fy - ry * fx;
}

/** `[x, y, z]` in any dimension, with 0 along the axes that a grid lacks. Code that serves every dimension passes these. */
export type Point = ArrayLike<number>;

export function createPoint(parts: ArrayLike<number> = []): Float64Array {
  const point = new Float64Array(3);
  point.set(parts);
  return point;
}

/** The unit vector along each axis. */
export const AXES: readonly Point[] = /* @__PURE__ */ [0, 1, 2].map((axis) =>
  createPoint().fill(1, axis, axis + 1),
);

/** `Math.hypot` is many times slower. */
export function norm(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}

export function lengthOf(a: Point): number {
  return norm(a[0], a[1], a[2]);
}

export function inner(a: Point, b: Point): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** One component of `a x b`. */
export function crossAlong(axis: number, a: Point, b: Point): number {
  const next = (axis + 1) % 3;
  const last = (axis + 2) % 3;
  return a[next] * b[last] - a[last] * b[next];
}

/** `from + way direction` */
export function along(from: Point, way: number, direction: Point): number[] {
  return [from[0] + way * direction[0], from[1] + way * direction[1], from[2] + way * direction[2]];
}

/** Unit vectors square to a normal and to each other: one in the plane, turned anticlockwise from it, or two in space. */
export function tangentsOf(normal: Point, dimension: number): number[][] {
  if (dimension < 3) return [[-normal[1], normal[0], 0]];
  const sizes = Array.from(normal, Math.abs);
  const axis = sizes.indexOf(Math.min(...sizes));
  const size = Math.sqrt(1 - normal[axis] ** 2);
  const first = sizes.map((_, k) => (Number(k === axis) - normal[axis] * normal[k]) / size);
  return [first, sizes.map((_, k) => crossAlong(k, normal, first))];
}
