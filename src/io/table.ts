import { show } from '../support/checks';
import { checkLimit, FormatError } from './bytes';

/** One line of numbers. */
export interface Row {
  readonly line: number;
  readonly text: string;
  /** NaN where a cell is not a number. */
  readonly values: number[];
  /** Whether an empty line, a comment or words part it from the row above; and the line of words, if that is no header. */
  readonly startsBlock: boolean;
  readonly follows?: { readonly line: number; readonly text: string };
}

/** The numbers in a text file, and the cells of the last line of words above them. */
export interface Table {
  readonly header: string[];
  readonly rows: Row[];
}

const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/i;
const FRACTION = /^[+-]?\d*[.,]\d+([ed][+-]?\d+)?$/i;
/** Meant as a number, whether or not it is one. */
const NUMBER_LIKE = /^(\(?[+-]?[.,]?\d|[+-]?(nan|inf|infinity)$|#[A-Z/0]+[!?]?$|\*+$)/i;
const COMMENT = /(^|\s)(#|\/\/|!).*|^%.*|\s%\s.*/;
const PROSE = /\p{L}{2}\s+\p{L}{2}|\d\s+\p{L}{4}/u;
const LONGEST_LINE = 10000;

export function failAt(who: string, { line, text }: { line: number; text: string }, cause: string): never {
  throw new FormatError(`${who}: line ${line}, ${show(text)}: ${cause}`);
}

/**
 * Finds the rows of numbers in a file, by these rules:
 *
 * 1. A row starts with two numbers, or with a label that a header names. A number may stand in brackets, and a row with dots in
 *    place of a value is left out.
 * 2. Any other line is words. The last such line above the rows is their header.
 * 3. Words that look like a row with a fault in it are refused. See `isDamaged`.
 */
export function readTable(who: string, content: string, mostRows: number): Table {
  const rows: Row[] = [];
  let header: string[] = [];
  let suspect: Row | undefined;
  let words: Row | undefined;
  const marks = new Set<string>();

  for (const { line, text } of linesOf(who, content, mostRows)) {
    // A spreadsheet's #REF! or #N/A is a lost value and not a comment.
    const lost = /^"?#(N\/A|[A-Z/0]+[!?])/.test(text);
    const cells = split(lost ? text : text.replace(/^"(?=[#%!]|\/\/)/, '').replace(COMMENT, ''));
    if (
      cells.length === 0 ||
      (cells.length > 1 && NUMBER.test(cells[0]) && cells.slice(1).every((cell) => /^\.{2,}$/.test(cell)))
    )
      continue;
    const last = rows.at(-1);
    const row = {
      line,
      text,
      values: cells.map(toNumber),
      startsBlock: last !== undefined && line > last.line + 1,
      follows: words,
    };
    const labelled =
      row.values.filter(Number.isFinite).length >= 2 &&
      header.length === cells.length &&
      header.some((cell) => /^x\b/i.test(cell));
    const isNote =
      last !== undefined &&
      (cells.length > last.values.length || PROSE.test(cells.slice(0, 2).join())) &&
      row.values.some(Number.isNaN) &&
      (row.startsBlock || words !== undefined || isRemark(cells, last));
    if (isNote || !(labelled || (NUMBER_LIKE.test(cells[0]) && NUMBER_LIKE.test(cells[1] ?? '')))) {
      if (isDamaged(cells, row, last))
        failAt(who, row, 'a point needs two numbers, x and y. Mend or remove this line.');
      if (last && cells.join() !== header.join()) words ??= row;
      if (last) continue;
      // Just above the points, a line with a fraction in it may be a damaged point. A Selig title is not.
      const isTitle = (header.length === 0 && !/[,;\t]/.test(text)) || /[:=]/.test(text);
      suspect = !isTitle && cells.length <= 3 && cells.some((cell) => FRACTION.test(cell)) ? row : undefined;
      header = cells;
      continue;
    }
    if (suspect)
      failAt(who, suspect, 'this looks like a point with a fault in it. Mend it, or start the line with #.');
    for (const cell of cells) if (NUMBER.test(cell)) marks.add(/[.,]/.exec(cell)?.[0] ?? '');
    if (marks.has('.') && marks.has(','))
      failAt(
        who,
        row,
        'both points and commas stand in numbers, so one may mark thousands. Use one decimal mark only.',
      );
    checkLimit(who, 'the number of points', rows.push(row), mostRows);
    words = undefined;
  }
  const bracketed = rows.find(({ text }) => /\([\d.,]+\)/.test(text) && !/^\(.*\),?$/.test(text));
  if (bracketed && !rows.some(({ values }) => values.some((value) => value < 0)))
    failAt(
      who,
      bracketed,
      'no number in the file has a minus sign, so these brackets may stand for one. Write the sign, or remove them.',
    );
  return { header, rows };
}

/** Above the rows, that is a short line that starts with a fraction. Right below one, it is a line no wider with a number first or a fraction second. */
function isDamaged(cells: readonly string[], { startsBlock, text }: Row, last?: Row): boolean {
  if (!last || startsBlock)
    return cells.length <= 2 && FRACTION.test(cells[0]) && !/[a-z]{3}/i.test(last ? text : '');
  return (
    cells.length <= last.values.length &&
    !/[:=]/.test(text) &&
    !(cells.slice(1).some(isWord) && (cells.length > 2 || !FRACTION.test(cells[0]))) &&
    (NUMBER.test(cells[0]) || cells.slice(0, 2).some((cell) => /^[+-]?\d*[.,]\d/.test(cell)))
  );
}

const isWord = (cell: string): boolean =>
  /^\W*\p{L}{3}/u.test(cell) && !/^\W*(nan|inf|null|none|error|value|ref)/i.test(cell);

/** Words after two whole numbers, below points that have fractions: a date or a count, and no point with a label. */
function isRemark(cells: readonly string[], last: Row): boolean {
  return (
    cells.some(isWord) &&
    !cells.slice(0, 2).some((cell) => FRACTION.test(cell) || /^[+-]?[01]$/.test(cell)) &&
    /\d[.,]\d/.test(last.text) &&
    !last.values.some(Number.isNaN)
  );
}

/** The lines that hold anything, trimmed. They are counted before any is read, so that a file of too many is refused at once. */
function linesOf(who: string, content: string, mostRows: number): { line: number; text: string }[] {
  const lines: { line: number; text: string }[] = [];
  for (let at = 0, start = 0, line = 1, isBlank = true, numbered = 0; at <= content.length; at++) {
    const code = at < content.length ? content.charCodeAt(at) : 10;
    if (code !== 10 && code !== 13 && code !== 12 && code !== 0x2028 && code !== 0x2029) {
      isBlank &&= code <= 32;
      continue;
    }
    if (!isBlank) {
      const text = content.slice(start, at).trim();
      if (at - start > LONGEST_LINE)
        failAt(who, { line, text }, 'this is too long. Put one point on each line.');
      // A few notes may start with a number too.
      if (/^["([]?[+-]?[.,]?\d/.test(text) && ++numbered > mostRows + 1000)
        checkLimit(who, 'the number of points, so far,', numbered, mostRows);
      checkLimit(who, 'the number of lines, so far,', lines.push({ line, text }), 3 * mostRows);
    }
    if (code !== 10 || content.charCodeAt(at - 1) !== 13) line++;
    start = at + 1;
    isBlank = true;
  }
  return lines;
}

function toNumber(cell: string): number {
  return NUMBER.test(cell) ? Number(cell.replace(',', '.').replace(/d/i, 'e')) : NaN;
}

/** Cuts a line at the strongest separator in it. A comma is one only where it cannot be a decimal mark. */
function split(line: string): string[] {
  const text = line
    .normalize('NFKC')
    .replace(/[\u2212\u2013]/g, '-')
    .replace(/[^\S\t]+/g, ' ')
    .replace(/\(([+-]?[\d.]+)\)/g, '$1')
    .replace(/^[([](.*)[)\]],?$/, '$1')
    .trim();
  const words = text.split(' ');
  let cells: string[];
  if (/[;|]/.test(text)) cells = text.split(/[;|]/);
  else if (text.includes('\t') && !/,\s|\s,\D/.test(text)) cells = text.split(/\t+/).flatMap(splitNumbers);
  else if (
    !text.includes(',') ||
    (words.length > 1 && words.every((word) => /^[^.,]+(,[^.,]+)?$/.test(word) && NUMBER.test(word)))
  )
    cells = words;
  else cells = text.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/);

  cells = cells.map((cell) => cell.trim().replace(/^=?["']\s*|\s*["']$/g, ''));
  // Spreadsheets pad rows with empty cells on either side.
  while (cells.at(-1) === '') cells.pop();
  while (cells[0] === '') cells.shift();
  // A blank-separated line that went through a spreadsheet comes back as one cell.
  return cells.length === 1 ? splitNumbers(cells[0]) : cells;
}

function splitNumbers(cell: string): string[] {
  const words = cell.trim().split(/\s+/);
  return words.every((word) => NUMBER.test(word)) ? words : [cell];
}
