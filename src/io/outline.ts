import { union } from '../2d/geometry/combine';
import { crossesItself, type FillRule, fromRings } from '../2d/geometry/polygon';
import type { Shape } from '../2d/geometry/shape';
import { boxAround, enclose } from '../support/bounds';
import { brief, checkOptions, show } from '../support/checks';
import type { Vector } from '../support/vector';
import { warn } from '../support/warnings';
import { type Bytes, FormatError, MEBIBYTE } from './bytes';
import { findColumns, pointOf } from './columns';
import { failAt, readTable, type Row } from './table';
import { readText } from './text';

const { abs, hypot, max, min } = Math;

const WHO = 'parseOutline';
const MOST_BYTES = 32 * MEBIBYTE;

/** The most points in any outline that is read from a file. */
export const MOST_POINTS = 250000;

/**
 * A shape from a list of points: a Selig, Lednicer or MSES airfoil file, or CSV or TSV, of up to 32 MiB and 250,000 points.
 * Several closed outlines in one file are joined. Titles, notes, headers, comments, any line ending, the usual encodings, decimal
 * commas and Fortran exponents are understood. Anything ambiguous is a {@link FormatError} that names the line.
 */
export function parseOutline(input: Bytes | string, options: { fillRule?: FillRule } = {}): Shape {
  checkOptions(WHO, options, ['fillRule']);
  const { header, rows: all } = readTable(WHO, readText(WHO, input, MOST_BYTES), MOST_POINTS);
  // MSES gives the bounds of its domain first, and ISES adds a fifth number.
  const rows =
    all.length > 3 &&
    all[0].values.length >= 4 &&
    all[0].values.length <= 5 &&
    all.slice(1).every(({ values }) => values.length === 2)
      ? all.slice(1)
      : all;
  if (rows.length < 3)
    throw new FormatError(
      `${WHO}: found ${rows.length} points, and an outline needs three. Pass the file's contents, with x and y on each line.`,
    );

  const columns = findColumns({ header, rows });
  const surfaces = columns.map((pair) =>
    rows
      .filter(({ values }) => columns.length === 1 || values.length > max(...pair))
      .map((row) => pointOf(row, pair)),
  );
  checkStrays(surfaces, rows);
  const rings =
    surfaces.length === 2 ? [turnFirst(surfaces.flat(), surfaces[0].length)] : findRings(surfaces[0], rows);
  if (
    options.fillRule === undefined &&
    rings.some((ring) => ring.length >= 8 && crossesItself(ring, ring.length / 6 + 2))
  )
    failAt(
      WHO,
      rows[0],
      'the outline from here on crosses itself many times, as points in no order do. List them in their order round the body, or give a fillRule if it is meant.',
    );

  const shapes = rings.map((ring) => outlineShape(WHO, 'outline', [ring], options.fillRule ?? 'evenodd'));
  const hasHole =
    shapes.length <= 1000 &&
    rings.some((ring, k) =>
      shapes.some((shape, other) => other !== k && ring.every(([x, y]) => shape.distance(x, y) < 0)),
    );
  return hasHole || shapes.length > 1000
    ? outlineShape(WHO, 'outline', rings, options.fillRule ?? 'evenodd')
    : union(shapes);
}

/** {@link fromRings}, with a degenerate outline reported as a fault of the file. */
export function outlineShape(who: string, name: string, rings: Vector[][], fillRule: FillRule): Shape {
  try {
    return fromRings(name, rings, fillRule);
  } catch (error) {
    throw error instanceof RangeError ? new FormatError(`${who}: ${error.message}`) : error;
  }
}

const apart = (a: Vector, b: Vector): number => hypot(a[0] - b[0], a[1] - b[1]);

/** How far beyond all the others, in their own size, a point must lie to be warned of, and to be refused. */
const [SUSPECT, ABSURD] = [1.5, 20];

/** Names a point that a slip of the keys has put far from the rest. A first line of whole numbers may be counts, and 999 999 is a mark. */
function checkStrays(surfaces: readonly Vector[][], rows: readonly Row[]): void {
  const all = surfaces.flatMap((points) => points.map((point, k) => ({ point, row: rows[k] })));
  const [upper, lower] = all[0].point;
  const isCount =
    Number.isInteger(upper) &&
    Number.isInteger(lower) &&
    upper >= 2 &&
    lower >= 0 &&
    upper + lower <= 2 * all.length;
  const points = all.slice(isCount ? 1 : 0).filter(({ point }) => !isMark(point));
  if (points.length < 8) return;
  const sorted = [0, 1].map((axis) => points.toSorted((a, b) => a.point[axis] - b.point[axis]));
  const core = sorted.map((list, axis) => [list[1].point[axis], list[list.length - 2].point[axis]]);
  const size = max(...core.map(([low, high]) => high - low));
  for (const { point, row } of new Set(sorted.flatMap((list) => [list[0], list[list.length - 1]]))) {
    const beyond = max(...core.map(([low, high], axis) => max(low - point[axis], point[axis] - high))) / size;
    const cause = `this point lies ${brief(beyond)} times the outline's size from all the others. Check its decimal point, or start the line with #.`;
    if (beyond > ABSURD) failAt(WHO, row, cause);
    if (beyond > SUSPECT) warn('assumed', `${WHO}: line ${row.line}, ${show(row.text)}: ${cause}`);
  }
}

/** MSES parts its elements by a line of 999 999. */
const isMark = ([x, y]: Vector): boolean => x === 999 && y === 999;

/** The outlines in a list of points. Its blocks are separate bodies if closing each is much shorter than joining them. */
function findRings(points: Vector[], rows: readonly Row[]): Vector[][] {
  const counted = readCounts(points, rows[0]);
  if (counted) return [counted];
  const restart = findRestart(points);
  if (min(restart, points.length - restart) >= 5) return [turnFirst(points, restart)];

  // With no mark at all, a body ends where it is back at its first point.
  const [marked, closed] = [true, false].map((byMarks) => {
    const blocks: Vector[][] = [[]];
    let reach = 0;
    points.forEach((point, k) => {
      const block = blocks[blocks.length - 1];
      const isBack =
        block.length > 3 &&
        apart(block[0], block[block.length - 1]) <= 0.02 * reach &&
        apart(point, block[0]) > 0.05 * reach &&
        apart(point, block[block.length - 1]) > 2 * apart(block[0], block[1]);
      if (isMark(point) || (byMarks ? rows[k].startsBlock : isBack)) {
        blocks.push([]);
        reach = 0;
      }
      if (isMark(point)) return;
      blocks[blocks.length - 1].push(point);
      reach = max(reach, apart(blocks[blocks.length - 1][0], point));
    });
    return blocks.filter((block) => block.length > 0);
  });
  const areBodies = (blocks: Vector[][]): boolean => {
    const [closing, joining] = [0, 1].map((step) =>
      blocks.reduce(
        (sum, block, k) => sum + apart(block[block.length - 1], blocks[(k + step) % blocks.length][0]),
        0,
      ),
    );
    return blocks.every((block) => block.length >= 3) && closing < joining / 2;
  };
  const bodies = [marked, closed].find(areBodies);
  if (bodies) return bodies;
  const broken = rows.find((row, k) => row.follows ?? isMark(points[k]));
  if (broken)
    failAt(
      WHO,
      broken.follows ?? broken,
      'this stands between two lists of points that are not closed outlines. Mend it, or start this line with #.',
    );
  return [points];
}

/**
 * The outline, if the first line counts points. A Lednicer file counts its two surfaces, and lists each from the leading edge.
 * Some other files count the whole.
 */
function readCounts([[upper, lower], ...rest]: Vector[], row: Row): Vector[] | undefined {
  if (!Number.isInteger(upper) || !Number.isInteger(lower) || upper < 2 || lower < 0) return undefined;
  const [xs, ys] = enclose(rest.map((point) => boxAround(point)));
  const size = max(xs[1] - xs[0], ys[1] - ys[0]);
  // Judged by the first surface alone, which a stray point at the end does not stretch.
  const chord = upper < rest.length && lower >= 2 ? apart(rest[upper - 1], rest[0]) : 0;
  const restarts =
    chord > 0 &&
    apart(rest[upper], rest[0]) < chord / 10 &&
    rest.slice(0, upper).every((point) => apart(point, rest[0]) < 2 * chord);
  if (restarts && upper + lower === rest.length) return turnFirst(rest, upper);
  const isFar =
    rest.length >= 8 && max(xs[0] - upper, upper - xs[1], ys[0] - lower, lower - ys[1]) > 3 * size;
  if (isFar && upper === rest.length && lower < 2) return rest;
  if (rest.length >= 8 && (restarts || isFar || (lower >= 2 && findRestart(rest) > 0)))
    failAt(
      WHO,
      row,
      `these look like counts of points, but do not fit the ${rest.length} that follow. Mend them, or start the line with #.`,
    );
  return undefined;
}

/** Where x jumps back to begin a second run from the same leading edge; 0 unless that happens exactly once. */
function findRestart(points: readonly Vector[]): number {
  const span = points[points.length - 1][0] - points[0][0];
  // A cambered nose steps back a little, and one surface may stop short.
  const jumps = points.flatMap(([x], k) => (k > 0 && (x - points[k - 1][0]) / span < -0.02 ? [k] : []));
  const sameChord = (k: number): boolean => abs((points[k - 1][0] - points[k][0]) / span - 1) < 0.35;
  const meets = (k: number): boolean =>
    abs(points[k][1] - points[0][1]) < abs(span) / 10 && abs(points[k][0] - points[0][0]) < abs(span) / 20;
  return span !== 0 && jumps.length === 1 && sameChord(jumps[0]) && meets(jumps[0]) ? jumps[0] : 0;
}

function turnFirst(points: readonly Vector[], count: number): Vector[] {
  return [...points.slice(0, count).reverse(), ...points.slice(count)];
}
