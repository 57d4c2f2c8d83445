import type { Assembly } from '../../wasm/assembly';
import type { Code, Int, Pair } from '../../wasm/code';
import { ELEMENT } from './complex';
import type { Transform } from './fft';
import { ARGUMENT, KIND, type Layout, SPAN, VARYING } from './layout';

/** The drag, pushX and pushY at two of a block's rows. */
type Penalty = (half: number) => Pair[];

/** Writes the kernels that transform along y. Each takes `(first block, end block, scratch)`. */
export function writeRowKernels(
  assembly: Assembly,
  layout: Layout,
  transform: Transform,
  advection: boolean,
): void {
  const kernel = (name: string, body: (code: Code, fields: Int[], block: Int, scratch: Int) => void): Code =>
    assembly.routine(name, (code, first, end, scratch) => {
      code.loop(first, end, 1, (block) => {
        const start = block.times(layout.blockStride);
        const fields = [0, 1, 2].map((field) => start.plus(layout.mixed + field * layout.fieldStride));
        body(code, fields, block, scratch);
      });
    });

  const products = assembly.routine('products', (code, block, lines) =>
    writeProducts(code, layout, advection, block, lines),
  );

  // The physical fields exist only here, four rows at a time, while they are in cache.
  kernel('forceRows', (code, fields, block, scratch) => {
    const line = (field: number): Int => scratch.plus(field * layout.lineStride);
    for (const field of advection ? [2, 1, 0] : [1, 0])
      code.call(transform.inverse, fields[field], line(field));
    code.call(products, block, scratch);
    for (const field of [0, 1]) code.call(transform.forward, fields[field], line(field));
  });

  // A lone field needs only the first third of a block, so its values go in the rest.
  kernel('inverseRows', (code, fields) => code.call(transform.inverse, fields[0], fields[1]));
  kernel('forwardRows', (code, fields) => code.call(transform.forward, fields[0], fields[1]));
}

/** Replaces u and v by `f = (omega v, -omega u) + push - drag (u, v)`, and notes the block's advective rate. */
function writeProducts(code: Code, layout: Layout, advection: boolean, block: Int, lines: Int): void {
  const { lineStride } = layout;
  const kx = code.constant(layout.highestX).times(code.loadBoth(ARGUMENT.unitX));
  const ky = code.constant(layout.highestY).times(code.loadBoth(ARGUMENT.unitY));
  const rate = code.constant(0);

  const product = (at: Int, penalty?: Penalty): void => {
    const speeds = [0, 16].map((half) => {
      const [u, v] = [code.load(at, half), code.load(at, lineStride + half)];
      const [drag, pushX, pushY] = penalty?.(half) ?? [];
      let fx = penalty ? pushX.minus(drag.times(u)) : undefined;
      let fy = penalty ? pushY.minus(drag.times(v)) : undefined;
      if (advection) {
        const omega = code.load(at, 2 * lineStride + half);
        fx = fx?.plus(omega.times(v)) ?? omega.times(v);
        fy = fy?.minus(omega.times(u)) ?? omega.times(u).negated();
      }
      code.store(at, half, fx ?? code.constant(0));
      code.store(at, lineStride + half, fy ?? code.constant(0));
      return u.abs().times(kx).plus(v.abs().times(ky));
    });
    if (advection) code.assign(rate, rate.max(speeds[0].max(speeds[1])));
  };

  const span = block.times(layout.penaltyStride).plus(layout.penalty);
  code.loop(lines, lines.plus(layout.ny * ELEMENT), 0, (start) => {
    const end = lines.plus(code.loadInt(span, SPAN.end));
    const kind = code.loadInt(span, SPAN.kind);
    const uniform = [SPAN.drag, SPAN.pushX, SPAN.pushY].map((offset) => code.loadBoth(span, offset));
    code.assign(span, span.plus(SPAN.bytes));

    code.when(kind.equals(KIND.fluid), () => code.loop(start, end, ELEMENT, (at) => product(at)));
    code.when(kind.equals(KIND.uniform), () =>
      code.loop(start, end, ELEMENT, (at) => product(at, () => uniform)),
    );
    code.when(kind.equals(KIND.varying), () => {
      code.loop(start, end, ELEMENT, (at) => {
        product(at, (half) => [0, 1, 2].map((part) => code.load(span, part * ELEMENT + half)));
        code.assign(span, span.plus(VARYING));
      });
    });
    code.assign(start, end);
  });
  code.store(block.times(16), layout.rates, rate);
}
