import { cellAt, spacingAt } from '../axis/axis';
import type { BaseGrid } from '../axis/base-grid';
import { linesFrom } from '../geometry/cells';
import type { Bounds } from '../support/bounds';
import type { Point } from '../support/vector';

const { ceil, exp, floor } = Math;

// Local operations on the values of a periodic grid.

const wrap = (index: number, count: number): number => index - count * floor(index / count);

/** The values, averaged with a Gaussian whose standard deviation is so many cells. */
export function smoothed({ shape, strides }: BaseGrid, values: Float64Array, cells: number): Float64Array {
  const radius = ceil(4 * cells);
  const bell = Array.from({ length: 2 * radius + 1 }, (_, k) => exp(-(((k - radius) / cells) ** 2) / 2));
  const total = bell.reduce((a, b) => a + b);
  return shape.reduce((before, count, axis) => {
    const [after, span] = [new Float64Array(values.length), count * strides[axis]];
    for (let start = 0; start < values.length; start += span)
      for (let k = 0; k < bell.length; k++) {
        const [weight, shift] = [bell[k] / total, wrap(k - radius, count) * strides[axis]];
        const turn = start + span - shift;
        for (let node = start; node < turn; node++) after[node] += weight * before[node + shift];
        for (let node = turn; node < start + span; node++)
          after[node] += weight * before[node + shift - span];
      }
    return after;
  }, values);
}

/** Interpolation at a point of any period, by a polynomial through an even number of nodes along each axis. */
export class Stencil {
  /** For each of three axes: the nodes' places in storage, and their weights. */
  private readonly offsets: Int32Array[];
  private readonly weights: Float64Array[];
  private readonly places: Float64Array;

  constructor(
    private readonly grid: BaseGrid,
    points = 2,
  ) {
    const counts = [0, 1, 2].map((axis) => (axis < grid.dimension ? points : 1));
    this.offsets = counts.map((count) => new Int32Array(count));
    this.weights = counts.map((count) => new Float64Array(count).fill(1));
    this.places = new Float64Array(points);
  }

  moveTo(point: Point): this {
    const { grid, places } = this;
    grid.axes.forEach((line, axis) => {
      const { nodes, count, length } = line;
      const x = point[axis] - length * floor((point[axis] - nodes[0]) / length);
      const first = floor(cellAt(line, x)) + 1 - places.length / 2;
      for (let k = 0; k < places.length; k++) {
        this.offsets[axis][k] = wrap(first + k, count) * grid.strides[axis];
        places[k] = nodes[wrap(first + k, count)] + length * floor((first + k) / count);
      }
      for (let k = 0; k < places.length; k++) {
        let weight = 1;
        for (let n = 0; n < places.length; n++)
          if (n !== k) weight *= (x - places[n]) / (places[k] - places[n]);
        this.weights[axis][k] = weight;
      }
    });
    return this;
  }

  interpolate(values: Float64Array): number {
    const [[is, js, ks], [a, b, c]] = [this.offsets, this.weights];
    let sum = 0;
    for (let i = 0; i < a.length; i++)
      for (let j = 0; j < b.length; j++) {
        let line = 0;
        for (let k = 0, start = is[i] + js[j]; k < c.length; k++) line += c[k] * values[start + ks[k]];
        sum += a[i] * b[j] * line;
      }
    return sum;
  }

  /** The transpose of `interpolate`: shares an amount among the nodes. */
  spread(amount: number, out: Float64Array): void {
    const [[is, js, ks], [a, b, c]] = [this.offsets, this.weights];
    for (let i = 0; i < a.length; i++)
      for (let j = 0; j < b.length; j++)
        for (let k = 0; k < c.length; k++) out[is[i] + js[j] + ks[k]] += amount * a[i] * b[j] * c[k];
  }
}

/** The integral over the box of what is given at each node. */
export function integral(grid: BaseGrid, integrand: (node: number, point: Point) => number): number {
  let sum = 0;
  grid.forEachNode((node, point) => (sum += grid.volume(node) * integrand(node, point)));
  return sum;
}

/** The grid's spacing along a direction, at a point. */
export function spacingAlong({ axes }: BaseGrid, point: Point, direction: Point): number {
  return Math.hypot(...axes.map((line, axis) => direction[axis] * spacingAt(line, point[axis])));
}

/** Lines over a box that are so many of the grid's own cells apart, wherever they lie. */
export function linesAlong({ axes }: BaseGrid, box: Bounds, cells: number): number[][] {
  return box.map(([low, high], axis) =>
    linesFrom(low, high, (place) => cells * spacingAt(axes[axis], place)),
  );
}
