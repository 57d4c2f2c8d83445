import type { Bounds } from '../2d/geometry/shape';

const { max, min, sqrt } = Math;

const LEAF = 4;

/**
 * A fixed hierarchy of bounding boxes, for finding the nearest of many things without visiting them all.
 * Node k has children 2k and 2k + 1, which share its items by halves.
 */
export class BoxTree {
  private readonly items: Uint32Array;
  private readonly boxes: Float64Array;

  /** @param extents - `xLow, xHigh, yLow, yHigh` for each item, all finite. */
  constructor(extents: Float64Array) {
    this.items = new Uint32Array(extents.length / 4).map((_, item) => item);
    this.boxes = new Float64Array(4 * (this.items.length + 2));
    this.build(extents, 1, 0, this.items.length);
  }

  /** The least `measure(item, x, y)`, given that outside an item's box it is at least the distance to the box. */
  least(x: number, y: number, measure: (item: number, x: number, y: number) => number): number {
    return this.descend(1, 0, this.items.length, x, y, measure, Infinity);
  }

  /** Visits at least every item whose box meets `region`. */
  search(region: Bounds, visit: (item: number) => void, node = 1, start = 0, end = this.items.length): void {
    const { boxes } = this;
    const at = 4 * node;
    if (boxes[at] > region[0][1] || boxes[at + 1] < region[0][0]) return;
    if (boxes[at + 2] > region[1][1] || boxes[at + 3] < region[1][0]) return;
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
    measure: (item: number, x: number, y: number) => number,
    best: number,
  ): number {
    if (end - start <= LEAF) {
      for (let k = start; k < end; k++) best = min(best, measure(this.items[k], x, y));
      return best;
    }
    const middle = (start + end) >> 1;
    const left = this.gap(2 * node, x, y);
    const right = this.gap(2 * node + 1, x, y);
    const leftFirst = left <= right;
    // A box that holds the point is always opened, because a signed measure can fall below zero there.
    if (leftFirst && left <= max(best, 0)) best = this.descend(2 * node, start, middle, x, y, measure, best);
    if (right <= max(best, 0)) best = this.descend(2 * node + 1, middle, end, x, y, measure, best);
    if (!leftFirst && left <= max(best, 0)) best = this.descend(2 * node, start, middle, x, y, measure, best);
    return best;
  }

  private gap(node: number, x: number, y: number): number {
    const { boxes } = this;
    const dx = max(boxes[4 * node] - x, x - boxes[4 * node + 1], 0);
    const dy = max(boxes[4 * node + 2] - y, y - boxes[4 * node + 3], 0);
    return sqrt(dx * dx + dy * dy);
  }

  private build(extents: Float64Array, node: number, start: number, end: number): void {
    const items = this.items.subarray(start, end);
    const box = [Infinity, -Infinity, Infinity, -Infinity];
    for (const item of items) {
      for (let side = 0; side < 4; side++)
        box[side] = (side % 2 ? max : min)(box[side], extents[4 * item + side]);
    }
    this.boxes.set(box, 4 * node);
    if (items.length <= LEAF) return;
    const side = box[1] - box[0] >= box[3] - box[2] ? 0 : 2;
    const middleOf = (item: number): number => extents[4 * item + side] + extents[4 * item + side + 1];
    items.sort((a, b) => middleOf(a) - middleOf(b));
    this.build(extents, 2 * node, start, (start + end) >> 1);
    this.build(extents, 2 * node + 1, (start + end) >> 1, end);
  }
}
