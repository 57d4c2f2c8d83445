import { isList, refuse } from '../support/checks';
import { namedEntries } from './names';

/**
 * Columns of equal length as CSV with a header row, such as `toCsv({ t, drag, lift })`. A list of records, such as a polar's `points`, gives a row each.
 * Numbers keep every digit.
 * Text that a spreadsheet would run as a formula gets a leading apostrophe.
 */
export function toCsv(columns: Record<string, ArrayLike<number | string>> | readonly object[]): string {
  const entries = namedEntries('toCsv', isList(columns) ? columnsOf(columns) : columns);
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
  return [entries.map(([name]) => name), ...rows].map((row) => `${row.map(cell).join(',')}\n`).join('');
}

/** A value that a record lacks leaves its cell empty. */
function columnsOf(rows: readonly object[]): Record<string, (number | string)[]> {
  const isRecord = (row: unknown): boolean => typeof row === 'object' && row !== null && !('length' in row);
  if (!rows.every(isRecord)) refuse('toCsv', 'a list', 'of records, such as { t, drag }', rows);
  const names = new Set(rows.flatMap((row) => Object.keys(row)));
  return Object.fromEntries(
    [...names].map((name) => [name, rows.map((row) => (row as Record<string, number | string>)[name] ?? '')]),
  );
}

function cell(value: number | string): string {
  if (typeof value === 'number') return String(value);
  if (typeof value !== 'string') refuse('toCsv', 'each value', 'a number or text', value);
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
