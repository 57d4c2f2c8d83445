import { callable, letters } from './checks';
import type { Point } from './vector';

// Users write functions of x and y, or of x, y and z. Code that serves both dimensions calls them in one form.

export type OfPlace<T> = (...place: number[]) => T;

export type OfTimeAndPlace<T> = (t: number, ...place: number[]) => T;

export type AtPoint<T> = (t: number, point: Point) => T;

export function ofPlace<T>(given: OfPlace<T>, dimension: number): AtPoint<T> {
  return dimension === 3 ? (_, p) => given(p[0], p[1], p[2]) : (_, p) => given(p[0], p[1]);
}

export function ofTimeAndPlace<T>(given: OfTimeAndPlace<T>, dimension: number): AtPoint<T> {
  return dimension === 3 ? (t, p) => given(t, p[0], p[1], p[2]) : (t, p) => given(t, p[0], p[1]);
}

/** Refuses an option that is given in both its forms, and a function of time that is given as one of place. */
export function checkOneForm(
  who: string,
  name: string,
  steady: unknown,
  varying: unknown,
  dimension: number,
): void {
  if (steady !== undefined && varying !== undefined)
    throw new TypeError(`${who}: give ${name} or ${name}At, not both.`);
  if (varying !== undefined) callable(who, `${name}At`, varying);
  if (typeof steady === 'function' && steady.length > dimension)
    throw new TypeError(
      `${who}: ${name} takes (${letters(dimension)}). For a function of (t, ${letters(dimension)}), use ${name}At.`,
    );
}
