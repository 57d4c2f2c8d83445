import { refuse, triple } from '../../support/checks';
import type { Vector } from '../../support/vector';

export function direction(who: string, name: string, value: Vector): number[] {
  const parts = triple(who, name, value);
  const length = Math.hypot(...parts);
  return length > 0
    ? parts.map((part) => part / length)
    : refuse(who, name, 'a direction, and so not zero', value);
}

/** The distance from a solid that is the product of two, from the distances in each. */
export function acrossBoth(a: number, b: number): number {
  return a > 0 && b > 0 ? Math.sqrt(a * a + b * b) : Math.max(a, b);
}
