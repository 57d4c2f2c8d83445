import { explained, option } from './wording';

/** A short, readable form of whatever a user passed, for error messages. */
export function show(value: unknown): string {
  if (typeof value === 'string') return `'${value.length > 60 ? `${value.slice(0, 60)}...` : value}'`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) {
    return `[${value.slice(0, 6).map(show).join(', ')}${value.length > 6 ? ', ...' : ''}]`;
  }
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** Three significant digits, for numbers that a message computes. */
export function brief(value: number): string {
  return String(Number(value.toPrecision(3)));
}

/** Throws "who: name must be wanted, but got value". */
export function refuse(who: string, name: string, wanted: string, value: unknown): never {
  const Kind = typeof value === 'number' ? RangeError : TypeError;
  throw explained(new Kind(`${who}: ${option(name)} must be ${wanted}, but got ${show(value)}.`));
}

/** A misspelt option would otherwise leave its default in force without a word. */
export function checkOptions(who: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    refuse(who, 'the options', `an object with ${known.join(', ')}`, options);
  }
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) {
      throw new TypeError(`${who}: unknown option '${key}'. The options are ${known.join(', ')}.`);
    }
  }
}

export function finite(who: string, name: string, value: unknown): number {
  return typeof value === 'number' && Number.isFinite(value)
    ? value
    : refuse(who, name, 'a finite number', value);
}

export function positive(who: string, name: string, value: unknown): number {
  return typeof value === 'number' && value > 0 && value < Infinity
    ? value
    : refuse(who, name, 'a positive finite number', value);
}

export function nonNegative(who: string, name: string, value: unknown): number {
  return typeof value === 'number' && value >= 0 && value < Infinity
    ? value
    : refuse(who, name, 'a finite number, zero or more', value);
}

export function integer(who: string, name: string, value: unknown, least: number, most = Infinity): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most < Infinity ? `from ${least} to ${most}` : `of at least ${least}`;
  return refuse(who, name, `a whole number ${range}`, value);
}

export function oneOf<T>(who: string, name: string, value: unknown, choices: readonly T[]): T {
  return choices.includes(value as T)
    ? (value as T)
    : refuse(who, name, `one of ${choices.map(show).join(', ')}`, value);
}

export function flag(who: string, name: string, value: unknown): boolean {
  return oneOf(who, name, value, [true, false]);
}

export function callable<T>(who: string, name: string, value: T): T {
  return typeof value === 'function' ? value : refuse(who, name, 'a function', value);
}

export function isPair(value: unknown): value is readonly [number, number] {
  const list = value as ArrayLike<unknown> | null | undefined;
  return list?.length === 2 && Number.isFinite(list[0]) && Number.isFinite(list[1]);
}

/** Returns a copy, so that the user's later edits change nothing here. */
export function pair(who: string, name: string, value: unknown): [number, number] {
  return isPair(value) ? [value[0], value[1]] : refuse(who, name, 'a pair of finite numbers', value);
}

export function isList<T>(value: T | readonly T[]): value is readonly T[] {
  return Array.isArray(value);
}

/** One item or several, as a list. */
export function listOf<T>(value: T | readonly T[]): readonly T[] {
  return isList(value) ? value : [value];
}

/** Rounded down to two digits, so that the number in a message can be copied as it stands. */
export function roundDown(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return Number((Math.floor(value / unit) * unit).toPrecision(2));
}

export function isTriple(value: unknown): value is readonly [number, number, number] {
  const list = value as ArrayLike<unknown> | null | undefined;
  return (
    list?.length === 3 && Number.isFinite(list[0]) && Number.isFinite(list[1]) && Number.isFinite(list[2])
  );
}

/** Returns a copy, as `pair` does. */
export function triple(who: string, name: string, value: unknown): [number, number, number] {
  return isTriple(value) ? [value[0], value[1], value[2]] : refuse(who, name, 'three finite numbers', value);
}

export function isVector(value: unknown, dimension: number): value is readonly number[] {
  return dimension === 3 ? isTriple(value) : isPair(value);
}

/** What a message calls a vector. */
export function vectorName(dimension: number): string {
  return dimension === 3 ? 'three finite numbers' : 'a pair of finite numbers';
}

/** A `pair` or a `triple`. */
export function vector(who: string, name: string, value: unknown, dimension: number): number[] {
  return dimension === 3 ? triple(who, name, value) : pair(who, name, value);
}

/** The first of some letters, one for each axis, as in `x, y` or `u, v, w`. */
export function letters(dimension: number, all = 'xyz'): string {
  return [...all.slice(0, dimension)].join(', ');
}

/** A place for a message, as `(1, 2)`. */
export function showPlace(
  point: ArrayLike<number>,
  dimension: number,
  format: (at: number) => string = String,
): string {
  return `(${Array.from(point, format).slice(0, dimension).join(', ')})`;
}
