// Not tuples, so that a plain `const center = [0, 1]` is accepted. Lengths are checked at run time.

/** A point or a vector, as `[x, y]` or `[x, y, z]`. */
export type Vector = readonly number[];

/** The two ends of a range, as `[low, high]`. */
export type Range = readonly number[];

/** The cross product in the plane: the anticlockwise moment of a vector `(fx, fy)` at the end of an arm `(rx, ry)`. */
export function cross(rx: number, ry: number, fx: number, fy: number): number {
  return rx * fy - ry * fx;
}
