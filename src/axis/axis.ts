import type { Range } from '../support/vector';
import type { IndexMap } from './index-map';
import type { Stretching } from './stretching';

/** One direction of a grid. */
export interface Axis {
  /** The number of nodes. */
  readonly count: number;
  /** `high - low`: the period, if the axis is periodic. */
  readonly length: number;
  readonly periodic: boolean;
  /** False if the nodes are clustered or graded. */
  readonly uniform: boolean;
  /** @internal */
  readonly nodes: Float64Array;
  /** @internal The local spacing dx/di at each node. */
  readonly widths: Float64Array;
  /** @internal d2i/dx2 at each node, which the chain rule needs for second derivatives. */
  readonly bends: Float64Array;
  /** @internal Only on a graded axis. */
  readonly map?: IndexMap;
}

/** What a grid of any dimension is made of. */
export interface Axes {
  readonly axes: readonly Axis[];
  readonly shape: readonly number[];
  readonly bounds: readonly Range[];
  /** The smallest along each axis. */
  readonly spacing: readonly number[];
}

export function createAxis(
  count: number,
  [low, high]: Range,
  periodic: boolean,
  stretching: Stretching,
): Axis {
  const cells = periodic ? count : count - 1;
  const start = stretching.map(low);
  const span = stretching.map(high) - start;
  const nodes = new Float64Array(count).map((_, i) => stretching.invert(start + (i * span) / cells));
  nodes[0] = low;
  if (!periodic) nodes[count - 1] = high;
  for (let i = 1; i < count; i++) {
    if (!(nodes[i] > nodes[i - 1])) {
      throw new RangeError(
        `Grid: ${count} nodes between ${low} and ${high} cannot be told apart in float64. ` +
          'Use fewer nodes, or bounds nearer to zero.',
      );
    }
  }
  const step = span / cells;
  return {
    count,
    length: high - low,
    periodic,
    uniform: stretching.isIdentity,
    nodes,
    widths: nodes.map((x) => step / stretching.density(x)),
    bends: nodes.map((x) => stretching.densitySlope(x) / step),
  };
}

/** The index of the node at or before a position, plus the fraction of the way to the next. It wraps, or else is clamped. */
export function cellAt({ nodes, count, length, periodic }: Axis, position: number): number {
  const x = periodic ? position - length * Math.floor((position - nodes[0]) / length) : position;
  let low = 0;
  for (let high = periodic ? count : count - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= x) low = middle;
    else high = middle;
  }
  const next = low + 1 < count ? nodes[low + 1] : nodes[0] + length;
  return low + Math.min(Math.max((x - nodes[low]) / (next - nodes[low]), 0), 1);
}

/** The exact index of any position along a periodic axis. */
export function indexAt(axis: Axis, position: number): number {
  const { nodes, count, length, map } = axis;
  if (!map) return (count * (position - nodes[0])) / length;
  const guess = cellAt(axis, position);
  const node = Math.min(Math.floor(guess), count - 1);
  return map.indexBeyond(
    node,
    (guess - node) * ((nodes[node + 1] ?? nodes[0] + length) - nodes[node]),
    guess,
  );
}

/** The spacing at a position. */
export function spacingAt(axis: Axis, position: number): number {
  const { widths, count, uniform } = axis;
  const index = uniform ? 0 : cellAt(axis, position);
  const node = Math.floor(index);
  return widths[node % count] + (index - node) * (widths[(node + 1) % count] - widths[node % count]);
}
