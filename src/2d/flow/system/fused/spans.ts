import { ELEMENT } from '../../../../axis/fft/complex';
import type { Code, Int, Pair } from '../../../../wasm/code';
import type { Layout } from '../../../transforms/simd/layout';

// How the penalty is laid out for the kernels, in bytes. Each block of rows has its results, then runs along y.

/** `isWanted` is an integer: whether a free body will read the block's velocity. */
export const HEADER = { rate: 0, squared: 16, isWanted: 32, bytes: 64 } as const;

/** A span starts with where it ends, its kind, and the drag and push if they are uniform. */
export const SPAN = { end: 0, kind: 4, drag: 8, pushX: 16, pushY: 24, bytes: 32 } as const;
export const KIND = { fluid: 0, uniform: 1, varying: 2, thin: 3 } as const;

/** A varying span goes on with drag, pushX and pushY for the four rows, at each of its columns. */
export const VARYING = 3 * ELEMENT;

/** A thin span has a tensor for its drag: that is the xx part, and the yy and xy parts follow. */
export const THIN = 5 * ELEMENT;

/** Enough for the worst case. */
export function bytesPerBlock(ny: number): number {
  return HEADER.bytes + SPAN.bytes + ny * THIN;
}

/** The penalty at one column of a block. `half` is 0 for its first two rows, and 16 for the others. */
export interface NodePenalty {
  /** `push - drag (u, v)` */
  force(half: number, u: Pair, v: Pair): Pair[];
  /** `drag (u, v)` */
  resistance(half: number, u: Pair, v: Pair): Pair[];
}

/** Writes a loop over a block's columns. In plain fluid there is no penalty to read. */
export function eachNode(
  code: Code,
  layout: Layout,
  block: Int,
  lines: Int,
  visit: (at: Int, penalty?: NodePenalty) => void,
): void {
  const span = block.times(layout.extraStride).plus(layout.extra + HEADER.bytes);
  const penalty = (read: (part: number, half: number) => Pair, isTensor = false): NodePenalty => {
    const resistance = (half: number, u: Pair, v: Pair): Pair[] => {
      const drag = read(0, half);
      if (!isTensor) return [drag.times(u), drag.times(v)];
      const mixed = read(4, half);
      return [drag.times(u).plusProduct(mixed, v), read(3, half).times(v).plusProduct(mixed, u)];
    };
    return {
      resistance,
      force: (half, u, v) => resistance(half, u, v).map((part, axis) => read(1 + axis, half).minus(part)),
    };
  };
  code.loop(lines, lines.plus(layout.ny * ELEMENT), 0, (start) => {
    const end = lines.plus(code.loadInt(span, SPAN.end));
    const kind = code.loadInt(span, SPAN.kind);
    const uniform = [SPAN.drag, SPAN.pushX, SPAN.pushY].map((offset) => code.loadBoth(span, offset));
    code.assign(span, span.plus(SPAN.bytes));
    const each = (which: number, body: (at: Int) => void): void =>
      code.when(kind.equals(which), () => code.loop(start, end, ELEMENT, body));

    each(KIND.fluid, (at) => visit(at));
    each(KIND.uniform, (at) =>
      visit(
        at,
        penalty((part) => uniform[part]),
      ),
    );
    for (const [which, bytes] of [
      [KIND.varying, VARYING],
      [KIND.thin, THIN],
    ]) {
      each(which, (at) => {
        visit(
          at,
          penalty((part, half) => code.load(span, part * ELEMENT + half), which === KIND.thin),
        );
        code.assign(span, span.plus(bytes));
      });
    }
    code.assign(start, end);
  });
}
