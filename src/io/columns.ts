import type { Vector } from '../support/vector';
import { failAt, type Row, type Table } from './table';

const WHO = 'parseOutline';

const ADVICE =
  'If commas are decimal marks, separate the columns with semicolons; otherwise add a header that names x and y.';

/** The x and y columns of the outline, or of each of its two surfaces. */
export function findColumns({ header, rows }: Table): Vector[] {
  const width = rows[0].values.length;
  const column = (k: number): number[] => rows.flatMap(({ values }) => values[k] ?? []);
  const isConstant = (k: number): boolean => rows.every(({ values }) => values[k] === rows[0].values[k]);
  const isIndex = rows.every(
    ({ values, startsBlock }, k) =>
      k === 0 || values[0] === rows[k - 1].values[0] + 1 || (startsBlock && values[0] === rows[0].values[0]),
  );
  // A table of data leaves the name of its running number blank.
  const names = header.length === width - 1 && width > 2 && isIndex ? ['', ...header] : header;
  const [xs, ys, zs] = ['x', 'y', 'z'].map((axis) => {
    const pattern = new RegExp(
      `^((upper|lower)[ _-]?)?${axis}(u|l|up|lo|upper|lower)?([^a-z]|$)${axis === 'y' ? '|^(upper|lower)$' : ''}`,
      'i',
    );
    return names.flatMap((name, k) => (pattern.test(name) ? k : []));
  });
  const fits =
    rows.every(({ values }) => values.length <= names.length) && (width === names.length || width > 2);

  // Where x runs one way only, a single column of y is no outline, and two are its upper and lower surfaces.
  const runsOneWay = (k: number): boolean =>
    [1, -1].some((sign) =>
      column(k).every(
        (x, n, all) => n === 0 || sign * (x - all[n - 1]) > -0.02 * Math.abs(all[all.length - 1] - all[0]),
      ),
    );
  const heights = ys.length > 0 ? ys : zs;
  if (fits && heights.length === 2 && xs.length > 0 && xs.length <= 2 && xs.every(runsOneWay))
    return heights.map((y, k) => [xs[k] ?? xs[0], y]);

  const named = [xs[0], ys[0], zs[0]].filter((k) => k !== undefined);
  const plane =
    named.length === 3 && named.filter(isConstant).length === 1
      ? named.filter((k) => !isConstant(k))
      : named.slice(0, 2);
  if (
    fits &&
    xs.length > 0 &&
    plane.length === 2 &&
    rows.every(({ values }) => values.length > Math.max(...plane))
  )
    return [plane];

  const uneven = rows.find(({ values }) => values.length !== width);
  if (uneven)
    failAt(
      WHO,
      uneven,
      `this has ${uneven.values.length} columns, and line ${rows[0].line} has ${width}. ${ADVICE}`,
    );
  if (width === 2) return [[0, 1]];
  if (width === 3 && isConstant(2)) return [[0, 1]];
  if (width === 3 && isIndex) return [[1, 2]];
  if (width === 3 && isConstant(1)) return [[0, 2]];
  return failAt(WHO, rows[0], `it is not clear which of ${width} columns are x and y. ${ADVICE}`);
}

/** The point in two columns of a row. */
export function pointOf(row: Row, [x, y]: Vector): Vector {
  const point = [row.values[x], row.values[y]];
  return point.every(Number.isFinite)
    ? point
    : failAt(WHO, row, 'x or y is not a finite number. Mend or remove this line.');
}
