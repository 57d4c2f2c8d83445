import type { Assembly } from '../../wasm/assembly';
import type { Code, Int } from '../../wasm/code';
import { butterfly } from './butterflies';
import { type Complex, ELEMENT, loadComplex, storeComplex, turned } from './complex';

const { cos, PI, sin } = Math;

/** A kept spectrum stores mode +k at `k * MODE` and mode -k one element later. The dropped modes have no place. */
export const MODE = 2 * ELEMENT;

/** Unscaled transforms of two lines at once. Each routine takes `(spectrum, values)`. */
export interface LineTransform {
  /** From a kept spectrum to n values, with `exp(+i...)`. */
  readonly inverse: Code;
  /** From n values, which it destroys, to a kept spectrum, with `exp(-i...)`. */
  readonly forward: Code;
}

/** The radix of each pass, or undefined if n has a prime factor above 5. */
function radices(n: number): number[] | undefined {
  const [twos, threes, fives] = [2, 3, 5].map((prime) => {
    let count = 0;
    for (; n % prime === 0; n /= prime) count++;
    return count;
  });
  if (n > 1) return undefined;
  const repeat = (radix: number, count: number): number[] => Array<number>(count).fill(radix);
  // Radix 8 runs out of registers, so it only mops up an odd power of two, in the pass that has no twiddles.
  const eights = twos >= 3 ? twos % 2 : 0;
  const rest = twos - 3 * eights;
  return [
    ...repeat(8, eights),
    ...repeat(4, rest >> 1),
    ...repeat(2, rest % 2),
    ...repeat(5, fives),
    ...repeat(3, threes),
  ];
}

/**
 * Writes Cooley-Tukey transforms of length n that work in place: decimation in time for the inverse, and the same
 * passes backwards for the forward one. The reordering happens in the pass that touches the spectrum.
 */
export function writeTransform(assembly: Assembly, n: number, highest: number, name = ''): LineTransform {
  const [first, ...later] = radices(n) as number[];
  const order = assembly.table(digitReversal(later).map((block) => block * first * ELEMENT));
  let span = first;
  const passes = later.map((radix) => {
    const pass = { radix, span, twiddles: assembly.table(twiddles(radix, span)) };
    span *= radix;
    return pass;
  });
  const edge = { n, highest, radix: first, order };

  return {
    inverse: assembly.routine(`${name}inverse${n}`, (code, spectrum, values) => {
      spectrumPass(code, edge, spectrum, values, 1);
      for (const pass of passes) twiddlePass(code, n, pass, values, 1);
    }),
    forward: assembly.routine(`${name}forward${n}`, (code, spectrum, values) => {
      for (const pass of [...passes].reverse()) twiddlePass(code, n, pass, values, -1);
      spectrumPass(code, edge, spectrum, values, -1);
      storeComplex(code, spectrum, ELEMENT, loadComplex(code, spectrum));
    }),
  };
}

/** Butterfly j joins the modes j, j + n / radix, ... to one block of values, and skips those that are dropped. */
function spectrumPass(
  code: Code,
  { n, highest, radix, order }: { n: number; highest: number; radix: number; order: number },
  spectrum: Int,
  values: Int,
  sign: number,
): void {
  const count = n / radix;
  // Which legs are dropped changes at two values of j, so each stretch between them gets its own loop.
  const breaks = [...new Set([0, (highest + 1) % count, (n - highest) % count, count])].sort((a, b) => a - b);
  breaks.slice(1).forEach((to, stretch) => {
    const from = breaks[stretch];
    code.loop(from, to, 1, (j) => {
      const block = values.plus(code.loadInt(j.times(4), order));
      const rising = spectrum.plus(j.times(MODE));
      const falling = spectrum.plus(count * MODE).minus(j.times(MODE));
      const legs = Array.from({ length: radix }, (_, q): [Int, number] | undefined => {
        if (from + q * count <= highest) return [rising, q * count * MODE];
        return from + q * count >= n - highest
          ? [falling, (n - (q + 1) * count) * MODE + ELEMENT]
          : undefined;
      });
      if (sign > 0) {
        const modes = legs.map((leg) => leg && loadComplex(code, ...leg));
        butterfly(modes, sign).forEach((value, q) => storeComplex(code, block, q * ELEMENT, value));
      } else {
        const modes = butterfly(
          legs.map((_, q) => loadComplex(code, block, q * ELEMENT)),
          sign,
        );
        legs.forEach((leg, q) => leg && storeComplex(code, ...leg, modes[q]));
      }
    });
  });
}

/** Joins `radix` neighbouring transforms of length `span` into one, or splits one into them. */
function twiddlePass(
  code: Code,
  n: number,
  { radix, span, twiddles }: { radix: number; span: number; twiddles: number },
  values: Int,
  sign: number,
): void {
  const leg = span * ELEMENT;
  code.loop(values, values.plus(n * ELEMENT), radix * leg, (group) => {
    const table = group.times(0);
    code.loop(group, group.plus(leg), ELEMENT, (at) => {
      const twiddle = (value: Complex, q: number): Complex => {
        const offset = twiddles + 16 * (q - 1);
        return q === 0
          ? value
          : turned(value, code.loadBoth(table, offset), code.loadBoth(table, offset + 8), sign);
      };
      const inputs = Array.from({ length: radix }, (_, q) => {
        const value = loadComplex(code, at, q * leg);
        return sign > 0 ? twiddle(value, q) : value;
      });
      butterfly(inputs, sign).forEach((value, q) => {
        storeComplex(code, at, q * leg, sign > 0 ? value : twiddle(value as Complex, q));
      });
      code.assign(table, table.plus(16 * (radix - 1)));
    });
  });
}

/** The cosine and sine of `2 pi p q / (radix span)`, for each place p in the span and each leg q from 1. */
function twiddles(radix: number, span: number): Float64Array {
  return new Float64Array(2 * span * (radix - 1)).map((_, k) => {
    const [p, q] = [Math.floor((k >> 1) / (radix - 1)), ((k >> 1) % (radix - 1)) + 1];
    return (k % 2 ? sin : cos)((2 * PI * p * q) / (radix * span));
  });
}

/** Where each first-pass butterfly's block lies, given the radices of the later passes. */
function digitReversal(later: readonly number[]): Int32Array {
  return new Int32Array(later.reduce((product, radix) => product * radix, 1)).map((_, j) => {
    let block = 0;
    for (let pass = later.length - 1; pass >= 0; pass--) {
      block = block * later[pass] + (j % later[pass]);
      j = Math.floor(j / later[pass]);
    }
    return block;
  });
}
