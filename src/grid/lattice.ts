import type { BaseGrid } from '../axis/base-grid';

/** The nodes of a periodic grid as a network of neighbours. */
export class Lattice {
  /** More steps than are ever counted. */
  static readonly FAR = 255;
  /** Room for a list of nodes. `spread` uses it up. */
  readonly queue: Int32Array<ArrayBuffer>;

  /** For each axis and node: the weight of the node before it in a second difference. The one after has the rest of 2. */
  private readonly weights: Float64Array[];

  constructor(private readonly grid: BaseGrid) {
    this.queue = new Int32Array(grid.size);
    this.weights = grid.axes.map(({ nodes, count, length }) =>
      nodes.map((x, i) => {
        const [before, after] = [
          nodes[i - 1] ?? nodes[count - 1] - length,
          nodes[i + 1] ?? nodes[0] + length,
        ];
        return (2 * (after - x)) / (after - before);
      }),
    );
  }

  /** The neighbour along an axis, forwards (1) or backwards (-1). */
  next(node: number, axis: number, direction: number): number {
    return this.wraps(node, axis, direction)
      ? node - direction * (this.grid.shape[axis] - 1) * this.grid.strides[axis]
      : node + direction * this.grid.strides[axis];
  }

  /** Whether that neighbour lies across the periodic edge. */
  wraps(node: number, axis: number, direction: number): boolean {
    return this.grid.index(node, axis) === (direction > 0 ? this.grid.shape[axis] - 1 : 0);
  }

  /** The Laplacian from the nearest neighbours, in units of cells. It is zero for a linear field, on uneven nodes too. */
  laplacian(values: Float64Array, node: number): number {
    let sum = 0;
    for (let axis = 0; axis < this.grid.dimension; axis++) {
      const weight = this.weights[axis][this.grid.index(node, axis)];
      sum +=
        weight * (values[this.next(node, axis, -1)] - values[node]) +
        (2 - weight) * (values[this.next(node, axis, 1)] - values[node]);
    }
    return sum;
  }

  /** Gives each node whose label is negative that of the nearest node with one. */
  flood(labels: Int32Array): void {
    const { queue } = this;
    let end = 0;
    for (let node = 0; node < labels.length; node++) if (labels[node] >= 0) queue[end++] = node;
    for (let at = 0; at < end; at++) {
      for (let side = 0; side < 2 * this.grid.dimension; side++) {
        const other = this.next(queue[at], side >> 1, side & 1 ? 1 : -1);
        if (labels[other] < 0) labels[(queue[end++] = other)] = labels[queue[at]];
      }
    }
  }

  /** Given 0 at some nodes and `FAR` at the rest, counts the steps from the nearest 0, up to `most`. */
  spread(steps: Uint8Array, most: number): void {
    const { queue } = this;
    let end = 0;
    for (let node = 0; node < steps.length; node++) if (steps[node] === 0) queue[end++] = node;
    for (let at = 0; at < end && steps[queue[at]] < most; at++) {
      for (let side = 0; side < 2 * this.grid.dimension; side++) {
        const other = this.next(queue[at], side >> 1, side & 1 ? 1 : -1);
        if (steps[other] !== Lattice.FAR) continue;
        steps[other] = steps[queue[at]] + 1;
        queue[end++] = other;
      }
    }
  }
}
