import type { Code, Int, Pair } from '../../wasm/code';

/** Two complex numbers, one in each lane, from two different grid lines. In memory: both real parts, then both imaginary. */
export interface Complex {
  readonly re: Pair;
  readonly im: Pair;
}

/** Undefined stands for a zero that is known while the kernel is written, and so costs nothing. */
export type MaybeComplex = Complex | undefined;

/** Bytes in a {@link Complex}. */
export const ELEMENT = 32;

export function loadComplex(code: Code, address: Int, offset = 0): Complex {
  return { re: code.load(address, offset), im: code.load(address, offset + 16) };
}

export function storeComplex(code: Code, address: Int, offset: number, value: MaybeComplex): void {
  code.store(address, offset, value?.re ?? code.constant(0));
  code.store(address, offset + 16, value?.im ?? code.constant(0));
}

/** `a + i^turns b`. A quarter turn only swaps the parts, so it is free. */
export function add(a: MaybeComplex, b: MaybeComplex, turns = 0): MaybeComplex {
  if (!b) return a;
  const quarter = turns & 3;
  const [re, im] = quarter % 2 ? [b.im, b.re] : [b.re, b.im];
  const join = (left: Pair | undefined, right: Pair, negative: boolean): Pair =>
    negative ? (left?.minus(right) ?? right.negated()) : (left?.plus(right) ?? right);
  return { re: join(a?.re, re, quarter === 1 || quarter === 2), im: join(a?.im, im, quarter >= 2) };
}

export function subtract(a: MaybeComplex, b: MaybeComplex): MaybeComplex {
  return add(a, b, 2);
}

export function scaled(a: MaybeComplex, factor: number): MaybeComplex {
  if (!a) return a;
  const both = a.re.code.constant(factor);
  return { re: a.re.times(both), im: a.im.times(both) };
}

/** `a (cos + sign i sin)` */
export function turned({ re, im }: Complex, cos: Pair, sin: Pair, sign: number): Complex {
  return sign > 0
    ? { re: re.times(cos).minusProduct(im, sin), im: im.times(cos).plusProduct(re, sin) }
    : { re: re.times(cos).plusProduct(im, sin), im: im.times(cos).minusProduct(re, sin) };
}

/** Turns two values that each hold lanes (a, b) into one for a and one for b. It is its own inverse. */
export function transposed(first: Complex, second: Complex): Complex[] {
  return [0, 1].map((lane) => ({ re: first.re.zip(second.re, lane), im: first.im.zip(second.im, lane) }));
}
