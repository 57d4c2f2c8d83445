import { isList, refuse } from '../support/checks';
import type { Vector } from '../support/vector';
import { namedEntries } from './names';

/**
 * Columns of equal length as CSV with a header row, such as `toCsv({ t, drag, lift })`. A list of records, such as a polar's `points`, gives a row each.
 * A vector becomes columns such as `torque.x`, and statistics columns such as `cd.mean`. A record's longer lists are left out.
 * Numbers keep every digit.
 * Text that a spreadsheet would run as a formula gets a leading apostrophe.
 */
export function toCsv(
  columns: Record<string, ArrayLike<number | string | Vector>> | readonly object[],
): string {
  const entries = namedEntries<ArrayLike<Cell | Vector>>(
    'toCsv',
    isList(columns) ? columnsOf(columns) : columns,
  ).flatMap(splitVectors);
  const [firstName, first] = entries[0];
  for (const [name, values] of entries) {
    if (typeof values !== 'object' || values?.length === undefined)
      refuse('toCsv', `column ${name}`, 'a list', values);
    if (values.length !== first.length) {
      throw new RangeError(
        `toCsv: ${name} has ${values.length} values but ${firstName} has ${first.length}. Make them equal.`,
      );
    }
  }
  const rows = Array.from(first, (_, k) => entries.map(([, values]) => values[k]));
  return [entries.map(([name]) => name), ...rows]
    .map((row) => `${row.map((value, k) => cell(value, entries[k][0])).join(',')}\n`)
    .join('');
}

/** A value that a record lacks leaves its cell empty. */
function columnsOf(rows: readonly object[]): Record<string, (number | string)[]> {
  const isRecord = (row: unknown): boolean => typeof row === 'object' && row !== null && !('length' in row);
  if (!rows.every(isRecord)) refuse('toCsv', 'a list', 'of records, such as { t, drag }', rows);
  const records = rows.map((row) => new Map(cellsOf(row, '')));
  const names = new Set(records.flatMap((record) => [...record.keys()]));
  return Object.fromEntries(
    [...names].map((name) => [name, records.map((record) => record.get(name) ?? '')]),
  );
}

type Cell = number | string;

const isShortList = (value: unknown): value is number[] =>
  Array.isArray(value) &&
  value.length <= 3 &&
  value.length > 0 &&
  value.every((part) => typeof part === 'number');

function cellsOf(record: object, prefix: string): [string, Cell][] {
  return Object.entries(record).flatMap(([key, value]: [string, unknown]): [string, Cell][] => {
    if (isShortList(value)) return value.map((part, axis) => [`${prefix}${key}.${'xyz'[axis]}`, part]);
    if (
      value === undefined ||
      typeof value === 'function' ||
      Array.isArray(value) ||
      ArrayBuffer.isView(value)
    )
      return [];
    if (typeof value === 'object' && value !== null && !prefix) return cellsOf(value, `${key}.`);
    return [[prefix + key, typeof value === 'boolean' ? String(value) : (value as Cell)]];
  });
}

function splitVectors([name, values]: [string, ArrayLike<Cell | Vector>]): [string, ArrayLike<Cell>][] {
  const first = values?.[0];
  if (!isShortList(first)) return [[name, values as ArrayLike<Cell>]];
  return first.map((_, axis) => [
    `${name}.${'xyz'[axis]}`,
    Array.from(values as ArrayLike<Vector>, (vector) => vector?.[axis]),
  ]);
}

function cell(value: Cell, name: string): string {
  if (typeof value === 'number') return String(value);
  if (typeof value !== 'string') refuse('toCsv', `each value of ${name}`, 'a number or text', value);
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
