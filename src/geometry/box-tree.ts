import type { Bounds } from '../support/bounds';

const { max, min, sqrt } = Math;

const LEAF = 4;

/** How far an item is from a point. */
type Measure = (item: number, x: number, y: number, z: number) => number;

/**
 * A fixed hierarchy of bounding boxes, for finding the nearest of many things without visiting them all.
 * Node k has children 2k and 2k + 1, which share its items by halves.
 */
export class BoxTree {
  private readonly items: Uint32Array;
  private readonly boxes: Float64Array;

  /** Numbers in a box. */
  private readonly width: number;

  /** @param extents - The low and the high end along each axis, for each item. All are finite. */
  constructor(extents: Float64Array, dimension = 2) {
    this.width = 2 * dimension;
    this.items = new Uint32Array(extents.length / this.width).map((_, item) => item);
    this.boxes = new Float64Array(this.width * (this.items.length + 2));
    this.build(extents, 1, 0, this.items.length);
  }

  /** The least measure of any item, given that outside an item's box it is at least the distance to the box. */
  least(measure: Measure, x: number, y: number, z = 0): number {
    return this.descend(1, 0, this.items.length, x, y, z, measure, Infinity);
  }

  /** Visits at least every item whose box meets `region`. */
  search(region: Bounds, visit: (item: number) => void, node = 1, start = 0, end = this.items.length): void {
    const { boxes } = this;
    const at = this.width * node;
    if (boxes[at] > region[0][1] || boxes[at + 1] < region[0][0]) return;
    if (boxes[at + 2] > region[1][1] || boxes[at + 3] < region[1][0]) return;
    if (this.width > 4 && (boxes[at + 4] > region[2][1] || boxes[at + 5] < region[2][0])) return;
    if (end - start <= LEAF) {
      for (let k = start; k < end; k++) visit(this.items[k]);
      return;
    }
    const middle = (start + end) >> 1;
    this.search(region, visit, 2 * node, start, middle);
    this.search(region, visit, 2 * node + 1, middle, end);
  }

  private descend(
    node: number,
    start: number,
    end: number,
    x: number,
    y: number,
    z: number,
    measure: Measure,
    best: number,
  ): number {
    if (end - start <= LEAF) {
      for (let k = start; k < end; k++) best = min(best, measure(this.items[k], x, y, z));
      return best;
    }
    const middle = (start + end) >> 1;
    const left = this.gap(2 * node, x, y, z);
    const right = this.gap(2 * node + 1, x, y, z);
    const leftFirst = left <= right;
    // A box that holds the point is always opened, because a signed measure can fall below zero there.
    if (leftFirst && left <= max(best, 0))
      best = this.descend(2 * node, start, middle, x, y, z, measure, best);
    if (right <= max(best, 0)) best = this.descend(2 * node + 1, middle, end, x, y, z, measure, best);
    if (!leftFirst && left <= max(best, 0))
      best = this.descend(2 * node, start, middle, x, y, z, measure, best);
    return best;
  }

  private gap(node: number, x: number, y: number, z: number): number {
    const { boxes, width } = this;
    const at = width * node;
    const dx = max(boxes[at] - x, x - boxes[at + 1], 0);
    const dy = max(boxes[at + 2] - y, y - boxes[at + 3], 0);
    const dz = width > 4 ? max(boxes[at + 4] - z, z - boxes[at + 5], 0) : 0;
    return sqrt(dx * dx + dy * dy + dz * dz);
  }

  private build(extents: Float64Array, node: number, start: number, end: number): void {
    const { width } = this;
    const items = this.items.subarray(start, end);
    const box = this.boxes.subarray(width * node, width * (node + 1));
    let longest = 0;
    for (let low = 0; low < width; low += 2) {
      box[low] = items.reduce((least, item) => min(least, extents[width * item + low]), Infinity);
      box[low + 1] = items.reduce((most, item) => max(most, extents[width * item + low + 1]), -Infinity);
      if (box[low + 1] - box[low] > box[longest + 1] - box[longest]) longest = low;
    }
    if (items.length <= LEAF) return;
    const placeOf = (item: number): number =>
      extents[width * item + longest] + extents[width * item + longest + 1];
    items.sort((a, b) => placeOf(a) - placeOf(b));
    this.build(extents, 2 * node, start, (start + end) >> 1);
    this.build(extents, 2 * node + 1, (start + end) >> 1, end);
  }
}
