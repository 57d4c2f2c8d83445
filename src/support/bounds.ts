import type { Point, Range, Vector } from './vector';

/** A box as `[[xLow, xHigh], [yLow, yHigh]]`, with a third range in 3D. Ends may be infinite. */
export type Bounds = readonly Range[];

export function isFiniteRange(range: Range): boolean {
  // Destructuring would make an iterator, and this runs inside a step.
  return range[1] - range[0] < Infinity;
}

/** The smallest box that holds all the given ones. */
export function enclose(boxes: readonly Bounds[], dimension = boxes[0]?.length ?? 2): Bounds {
  return Array.from({ length: dimension }, (_, axis) => [
    boxes.reduce((low, box) => Math.min(low, box[axis][0]), Infinity),
    boxes.reduce((high, box) => Math.max(high, box[axis][1]), -Infinity),
  ]);
}

export function everywhere(dimension: number): Bounds {
  return Array.from({ length: dimension }, () => [-Infinity, Infinity]);
}

/** @param halves - Half of each side. Default none. */
export function boxAround(center: Vector, ...halves: number[]): Bounds {
  return center.map((middle, axis) => [middle - (halves[axis] ?? 0), middle + (halves[axis] ?? 0)]);
}

/** The part of space that all the boxes hold. If there is none, it has a side of no length. */
export function commonPart(...boxes: Bounds[]): Bounds {
  return boxes[0].map((_, axis) => {
    const low = boxes.reduce((most, box) => Math.max(most, box[axis][0]), -Infinity);
    const high = boxes.reduce((least, box) => Math.min(least, box[axis][1]), Infinity);
    return [low, Math.max(low, high)];
  });
}

export function sidesOf(box: Bounds): number[] {
  return box.map(([low, high]) => high - low);
}

/** @param otherwise - For the axes along which the box has no end. Default 0. */
export function middleOf(box: Bounds, otherwise: Vector = []): number[] {
  return box.map((range, axis) =>
    isFiniteRange(range) ? (range[0] + range[1]) / 2 : (otherwise[axis] ?? 0),
  );
}

/** A box holds its low edges, and not its high ones. */
export function contains(box: Bounds, point: Point): boolean {
  for (let axis = 0; axis < box.length; axis++)
    if (!(point[axis] >= box[axis][0] && point[axis] < box[axis][1])) return false;
  return true;
}

/** How far a point lies outside a box, along the axis where that is most. It is negative inside. */
export function gapTo(box: Bounds, x: number, y: number, z: number): number {
  const gap = Math.max(box[0][0] - x, x - box[0][1], box[1][0] - y, y - box[1][1]);
  return box.length > 2 ? Math.max(gap, box[2][0] - z, z - box[2][1]) : gap;
}

/** Whether two boxes come within `margin` of each other. */
export function meet(a: Bounds, b: Bounds, margin = 0): boolean {
  return a.every((range, axis) => range[0] <= b[axis][1] + margin && b[axis][0] <= range[1] + margin);
}
