import type { Range } from './vector';

/** A box as `[[xLow, xHigh], [yLow, yHigh]]`, with a third range in 3D. Ends may be infinite. */
export type Bounds = readonly Range[];

export function isFiniteRange(range: Range): boolean {
  // Destructuring would make an iterator, and this runs inside a step.
  return range[1] - range[0] < Infinity;
}

/** The smallest box that holds all the given ones. */
export function enclose(boxes: readonly Bounds[], dimension = 2): Bounds {
  return Array.from({ length: dimension }, (_, axis) => [
    boxes.reduce((low, box) => Math.min(low, box[axis][0]), Infinity),
    boxes.reduce((high, box) => Math.max(high, box[axis][1]), -Infinity),
  ]);
}
