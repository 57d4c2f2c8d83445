import { ELEMENT } from '../../../../axis/fft/complex';
import type { Code, Int, Pair } from '../../../../wasm/code';
import { ARGUMENT, type Layout } from '../../../transforms/simd/layout';
import type { Contraction, Expansion, Pipeline } from '../../../transforms/simd/pipeline';
import { storeLines } from './node-store';
import { eachNode, HEADER } from './spans';

/** Where the viscosity is passed. */
export const NU = ARGUMENT.parameters;

/** `u = i ky psi` and `v = -i kx psi`, where `psi = omega / k^2`; and for advection, omega itself. */
export function velocity(advection: boolean): Expansion {
  return {
    name: 'velocityColumns',
    count: advection ? 3 : 2,
    write({ code, kx, ky, source }) {
      const inverse = code.constant(1).over(kx.times(kx).plus(ky.times(ky)).max(code.constant(1e-200)));
      const [forU, forV] = [ky.times(inverse), kx.times(inverse)];
      const [minusU, minusV] = [forU.negated(), forV.negated()];
      const omega = source();
      const u = omega.map(({ re, im }) => ({ re: im.times(minusU), im: re.times(forU) }));
      const v = omega.map(({ re, im }, side) => ({
        re: im.times(side ? minusV : forV),
        im: re.times(side ? forV : minusV),
      }));
      return advection ? [u, v, omega] : [u, v];
    },
  };
}

/** `d omega / dt = i (kx fy - ky fx) - nu k^2 omega` */
const CURL: Contraction = {
  name: 'curlColumns',
  count: 2,
  write({ code, kx, ky, source }, [fx, fy], scale) {
    const decay = code.loadBoth(NU).times(kx.times(kx).plus(ky.times(ky)));
    const [scaledX, scaledY] = [kx.times(scale), ky.times(scale)];
    return source().map((omega, side) => {
      const signedX = side ? scaledX.negated() : scaledX;
      return {
        re: scaledY.times(fx[side].im).minus(signedX.times(fy[side].im)).minus(decay.times(omega.re)),
        im: signedX.times(fy[side].re).minus(scaledY.times(fx[side].re)).minus(decay.times(omega.im)),
      };
    });
  },
};

/** Replaces u and v by `f = (omega v, -omega u) + push - drag (u, v)`, and notes the block's largest speeds. If it `carries` scalars, it keeps u and v for them. */
export function forcePipeline(expansion: Expansion, carries: boolean): Pipeline {
  const advection = expansion.count === 3;
  function atNodes(code: Code, layout: Layout, block: Int, lines: Int): void {
    const { lineStride, cutoffs } = layout;
    if (carries) storeLines(code, layout, block, lines, 2);
    const kx = [0, 16].map((half) => code.load(block.times(ELEMENT), cutoffs[0] + half));
    const [rate, squared, table] = [code.constant(0), code.constant(0), block.times(0)];
    eachNode(code, layout, block, lines, (at, penalty) => {
      const ky = code.loadBoth(table, cutoffs[1]);
      const speeds = [0, 16].map((half): Pair[] => {
        const [u, v] = [code.load(at, half), code.load(at, lineStride + half)];
        let [fx, fy] = penalty?.force(half, u, v) ?? [];
        if (advection) {
          const omega = code.load(at, 2 * lineStride + half);
          fx = fx?.plus(omega.times(v)) ?? omega.times(v);
          fy = fy?.minus(omega.times(u)) ?? omega.times(u).negated();
        }
        code.store(at, half, fx ?? code.constant(0));
        code.store(at, lineStride + half, fy ?? code.constant(0));
        return [
          u
            .abs()
            .times(kx[half / 16])
            .plus(v.abs().times(ky)),
          u.times(u).plus(v.times(v)),
        ];
      });
      if (!advection && !carries) return;
      [rate, squared].forEach((most, k) => code.assign(most, most.max(speeds[0][k].max(speeds[1][k]))));
      code.assign(table, table.plus(8));
    });
    const results = block.times(layout.extraStride);
    code.store(results, layout.extra + HEADER.rate, rate);
    code.store(results, layout.extra + HEADER.squared, squared);
  }
  return { name: 'forceRows', expansion, atNodes, contraction: CURL };
}

/** Takes only u and v to the nodes, in the blocks where free bodies will read them. The force pipeline can go on from its columns. */
export function velocityPipeline(expansion: Expansion): Pipeline {
  const needs = (code: Code, layout: Layout, block: Int): Int =>
    code.loadInt(block.times(layout.extraStride), layout.extra + HEADER.isWanted);
  return {
    name: 'velocityRows',
    expansion,
    fields: 2,
    needs,
    atNodes: (code, layout, block, lines) =>
      code.when(needs(code, layout, block), () => storeLines(code, layout, block, lines, 2)),
  };
}

/** Where the fields that a Jacobian is taken about are kept, relative to the same node of the first line. */
function keptFrom(layout: Layout, block: Int, lines: Int): Int {
  return block
    .times(3 * layout.ny * ELEMENT)
    .plus(layout.kept)
    .minus(lines);
}

/** Keeps u, v and omega at the nodes. */
export function keepPipeline(expansion: Expansion): Pipeline {
  function atNodes(code: Code, layout: Layout, block: Int, lines: Int): void {
    const kept = keptFrom(layout, block, lines);
    code.loop(lines, lines.plus(layout.ny * ELEMENT), 16, (at) => {
      for (let field = 0; field < expansion.count; field++)
        code.store(at.plus(kept), field * layout.ny * ELEMENT, code.load(at, field * layout.lineStride));
    });
  }
  return { name: 'keepRows', expansion, atNodes };
}

/** Replaces a change of u and v by the change of f, about the kept fields: `(W v + omega V, -W u - omega U) - drag (u, v)`. */
export function jacobianPipeline(expansion: Expansion): Pipeline {
  function atNodes(code: Code, layout: Layout, block: Int, lines: Int): void {
    const kept = keptFrom(layout, block, lines);
    eachNode(code, layout, block, lines, (at, penalty) => {
      for (const half of [0, 16]) {
        const [u, v] = [code.load(at, half), code.load(at, layout.lineStride + half)];
        let [fx, fy] = [code.constant(0), code.constant(0)];
        if (expansion.count === 3) {
          const omega = code.load(at, 2 * layout.lineStride + half);
          const [U, V, W] = [0, 1, 2].map((field) =>
            code.load(at.plus(kept), field * layout.ny * ELEMENT + half),
          );
          [fx, fy] = [W.times(v).plus(omega.times(V)), W.times(u).plus(omega.times(U)).negated()];
        }
        const resistance = penalty?.resistance(half, u, v);
        code.store(at, half, resistance ? fx.minus(resistance[0]) : fx);
        code.store(at, layout.lineStride + half, resistance ? fy.minus(resistance[1]) : fy);
      }
    });
  }
  return { name: 'jacobianRows', expansion, atNodes, contraction: CURL };
}
