import { fastSize } from '../support/fast-size';
import type { Range } from '../support/vector';

const { abs, ceil, exp, log, max, min, round } = Math;

/** The most nodes along a graded axis. Setting up a flow on it costs the cube of this. */
export const MOST_GRADED_NODES = 1024;

/** A stretch of one axis, and the spacing wanted there. */
export interface Stretch {
  readonly range: Range;
  readonly spacing: number;
}

/** In nodes: the standard deviation over which the logarithm of the spacing is smoothed. */
const SMOOTHING = 3;

/** In cells: how far a stretch is widened, so that smoothing leaves its spacing within 2 %. */
const PADDING = 4.5;

/**
 * The lengths of the cells along a periodic axis, from its low end: as wanted within each stretch, and growing
 * smoothly by at most `growth` each between them. Their number suits the fast transform, and the nodes that this adds
 * go into a gentler growth.
 *
 * @returns Only the number of cells needed, if that is more than `most`; or NaN if rounding keeps the cells from their stretches.
 */
export function gradeCells(
  length: number,
  stretches: readonly Stretch[],
  growth: number,
  most: number,
): Float64Array | number {
  const wantedAt =
    (slope: number, origin = 0) =>
    (x: number): number => {
      let least = Infinity;
      for (const { range, spacing } of stretches) {
        const offset = x - ((range[0] + range[1]) / 2 - origin);
        const gap = abs(offset - length * round(offset / length)) - (range[1] - range[0]) / 2;
        least = min(least, spacing + slope * max(gap - PADDING * spacing, 0));
      }
      return min(least, length / 8);
    };
  // Smoothing steepens the first cells of a rise by a few per cent.
  let slope = 0.96 * log(1 + growth);
  const nodes = [0];
  for (const wanted = wantedAt(slope); nodes[nodes.length - 1] < length;) {
    const x = nodes[nodes.length - 1];
    if (nodes.push(x + wanted(x + wanted(x) / 2)) > 64 * most) return Infinity;
  }
  if (nodes.length > 1.1 * most) return nodes.length;
  nodes[nodes.length - 1] = length;

  let fit = equidistribute(nodes, nodes.length - 1, wantedAt(slope), 1e-3);
  const count = fastSize(ceil(fit.needed));
  if (count > most) return count;
  for (
    let pass = 0, least = slope / 2, sensitivity = -0.6;
    pass < 5 && abs(fit.needed / count - 1) > 1e-4;
    pass++
  ) {
    const next = max(slope * (count / fit.needed) ** (1 / sensitivity), least);
    if (next === slope) break;
    const refit = equidistribute(fit.nodes, count, wantedAt(next), 1e-5);
    sensitivity = min(log(refit.needed / fit.needed) / log(next / slope), -0.05);
    [slope, fit] = [next, refit];
  }
  fit = equidistribute(fit.nodes, count, wantedAt(slope), 1e-12);
  if (!hasDrifted(fit)) return fit.cells;

  // In a very wide box, the rounding of the finest cells' places upsets the largest cells. It vanishes if places are measured from there.
  const { range } = stretches.reduce((a, b) => (b.spacing < a.spacing ? b : a));
  const origin = (range[0] + range[1]) / 2;
  fit = equidistribute(
    fit.nodes.map((x) => x - origin),
    count,
    wantedAt(slope, origin),
    0,
  );
  return hasDrifted(fit) ? NaN : fit.cells;
}

interface Fit {
  readonly nodes: number[];
  /** Smooth, unlike the differences of the nodes. */
  readonly cells: Float64Array;
  /** How many cells would give just the wanted spacing. */
  readonly needed: number;
}

/** Whether the cells, laid end to end, miss the nodes by more than a stretch's padding allows for. */
function hasDrifted({ nodes, cells }: Fit): boolean {
  let place = nodes[0];
  return cells.some((cell, i) => abs((place += cell) - nodes[i + 1]) > cell);
}

/** Moves nodes until each cell holds an equal part of the smoothed density (de Boor 1973). A tolerance of 0 goes on for as long as that helps. */
function equidistribute(
  nodes: number[],
  count: number,
  wanted: (x: number) => number,
  tolerance: number,
): Fit {
  const [low, high] = [nodes[0], nodes[nodes.length - 1]];
  const length = high - low;
  for (let iteration = 0; ; iteration++) {
    const old = nodes;
    const lengths = smooth(
      new Float64Array(old.length - 1).map((_, i) => log(wanted((old[i] + old[i + 1]) / 2))),
    ).map(exp);
    const parts = lengths.map((cell, i) => (old[i + 1] - old[i]) / cell);
    const needed = parts.reduce((a, b) => a + b);
    const allowed = tolerance && max(tolerance, (1e-15 * length) / min(...lengths));
    const settled = parts.every((part) => abs((part * count) / needed - 1) < allowed);
    if (parts.length === count && (settled || iteration === 500)) {
      const total = lengths.reduce((a, b) => a + b);
      return { nodes, needed, cells: lengths.map((cell) => (cell * length) / total) };
    }
    nodes = [low];
    for (let k = 1, i = 0, passed = 0; k < count; k++) {
      const goal = (k * needed) / count;
      while (passed + parts[i] < goal) passed += parts[i++];
      nodes.push(old[i] + (goal - passed) * lengths[i]);
    }
    nodes.push(high);
  }
}

/** The Gaussian is kept down to rounding, or the spacing would have a floor in its spectrum. */
function smooth(values: Float64Array): Float64Array {
  const radius = 9 * SMOOTHING;
  const weights = new Float64Array(2 * radius + 1).map((_, k) => exp(-(((k - radius) / SMOOTHING) ** 2) / 2));
  const total = weights.reduce((a, b) => a + b);
  const n = values.length;
  return values.map((_, i) => {
    let sum = 0;
    for (let k = 0; k < weights.length; k++) sum += weights[k] * values[(i + k + radius * (n - 1)) % n];
    return sum / total;
  });
}
