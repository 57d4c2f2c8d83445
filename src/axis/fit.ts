import { brief } from '../support/checks';
import type { Range } from '../support/vector';
import type { Stretching } from './stretching';

const { abs, max, round } = Math;

/**
 * Where a wall falls between the nodes of a 1D grid, in the names of Iwakami et al.: on the first solid
 * node (A), midway between nodes (B), or on the last fluid node (C).
 */
export type WallPlacement = 'A' | 'B' | 'C';

/** An edge of a 1D mask. */
export interface Wall {
  readonly position: number;
  /** +1 if the solid lies at larger x, -1 if at smaller. */
  readonly side: 1 | -1;
}

/** Far above rounding and far below any error of the method, so that a node on a wall has a certain side. */
const NUDGE = 1e-11;

/** Bounds close to the given ones whose nodes meet every wall as `type` asks. */
export function fitBounds(
  walls: readonly Wall[],
  type: WallPlacement,
  { count, periodic, bounds }: { count: number; periodic: boolean; bounds: Range },
  stretching: Stretching,
): Range {
  if (walls.length === 0) {
    throw new RangeError(
      `Grid.fitted: the mask has no wall between ${bounds.join(' and ')}. Widen the bounds.`,
    );
  }
  const nudge = { A: NUDGE, B: 0, C: -NUDGE }[type] * max(abs(bounds[0]), abs(bounds[1]));
  const marks = walls.map(({ position, side }) => stretching.map(position + side * nudge));
  const [low, high] = bounds.map((x) => stretching.map(x));
  const gap = marks[marks.length - 1] - marks[0];

  // An even number of cells between the outer walls keeps a symmetric problem symmetric.
  const nominal = (high - low) / count;
  const between = 2 * round(gap / (2 * nominal));
  const step = walls.length > 1 ? gap / between : nominal;
  if (!Number.isFinite(step)) {
    throw new RangeError(
      `Grid.fitted: the walls are only ${brief(gap)} apart, under one cell. Use more nodes.`,
    );
  }
  const cellsTo = (mark: number): number => (mark - marks[0]) / step;
  if (marks.length > 2 && (type !== 'B' || marks.some((s) => abs(cellsTo(s) - round(cellsTo(s))) > 1e-6))) {
    throw new RangeError(
      `Grid.fitted: one spacing cannot place all ${walls.length} walls as Type ${type}. ` +
        "Use a plain Grid with a mask of profile 'calibrated', which needs no fitting.",
    );
  }

  const cells = periodic ? count : count - 1;
  const phase = type === 'B' ? 0.5 : 0;
  const before = round(cells / 2 - cellsTo((low + high) / 2) - phase + 1e-6) + phase;
  if (before < 0 || before + round(gap / step) > cells) {
    throw new RangeError('Grid.fitted: a wall lies within a cell of the bounds. Widen the bounds.');
  }
  const start = marks[0] - before * step;
  return [stretching.invert(start), stretching.invert(start + cells * step)];
}
