import { Assembly } from '../../wasm/assembly';
import { canRunSimd, tryMemory } from '../../wasm/availability';
import type { Code, Int } from '../../wasm/code';
import type { Sweeps } from './sweeps';

/** Shorter lines gain nothing, and longer ones do not fit. */
const [SHORTEST, LONGEST] = [32, 2 ** 16];

/** Addresses in floats: the stencil, then rho, rho^2, rho^4 and rho^8; and three lines, with zeros before each. */
const [STENCIL, POWERS, TABLES] = [0, 5, 16];
const [F, R, Y] = [0, 1, 2].map((line) => 64 + line * (LONGEST + 168));

interface Machine {
  readonly floats: Float64Array;
  readonly kernels: Record<'stencil3' | 'stencil5' | 'sweeps', (end: number) => void>;
}

let machine: Machine | undefined;

/** {@link Sweeps} in WebAssembly, where that pays. */
export function simdSweeps(stencil: Float64Array, rho: number, count: number): Sweeps | undefined {
  if (count < SHORTEST || count > LONGEST || !canRunSimd()) return undefined;
  if (!(machine ??= build())) return undefined;
  const { floats, kernels } = machine;
  const weights = Float64Array.of(...stencil, ...[1, 2, 4, 8].map((power) => rho ** power));
  const result = floats.subarray(F, F + count);
  const padded = 8 * Math.ceil(count / 8);
  const applyStencil = stencil[0] === 0 ? kernels.stencil3 : kernels.stencil5;
  return (f, out, second, penultimate) => {
    floats.set(weights, STENCIL);
    floats.set(f, F);
    applyStencil(8 * padded);
    for (let i = count - 1; i < padded; i++) floats[R + i] = 0;
    floats[R] = floats[Y + padded] = 0;
    floats[R + 1] = second;
    floats[R + count - 2] = penultimate;
    kernels.sweeps(8 * padded);
    out.set(result);
  };
}

function build(): Machine | undefined {
  const assembly = new Assembly(8 * TABLES);
  assembly.routine('stencil3', (code, end) => weigh(code, end, [-1, 0, 1]));
  assembly.routine('stencil5', (code, end) => weigh(code, end, [-2, -1, 0, 1, 2]));
  assembly.routine('sweeps', (code, end) => {
    sweep(code, end, R, Y, 1);
    sweep(code, end, Y, F, -1);
  });
  const { binary, tables } = assembly.finish(false);
  const memory = tryMemory(8 * (Y + LONGEST + 4));
  if (!memory) return undefined;
  new Uint8Array(memory.buffer).set(tables, 8 * TABLES);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory } });
  return { floats: new Float64Array(memory.buffer), kernels: exports as Machine['kernels'] };
}

function weigh(code: Code, end: Int, neighbours: readonly number[]): void {
  const weights = neighbours.map((k) => code.loadBoth(8 * (STENCIL + 2 + k)));
  code.loop(0, end, 64, (at) => {
    for (const node of [0, 2, 4, 6]) {
      const terms = neighbours.map((k, term) => weights[term].times(code.load(at, 8 * (F + node + k))));
      code.store(
        at,
        8 * (R + node),
        terms.reduce((a, b) => a.plus(b)),
      );
    }
  });
}

/**
 * Runs `y[i] = r[i] + rho y[i-1]` by recursive doubling, so that a node waits only for the one eight places back:
 * `a[i] = r[i] + rho r[i-1]`, `b[i] = a[i] + rho^2 a[i-2]`, `c[i] = b[i] + rho^4 b[i-4]`, `y[i] = c[i] + rho^8 y[i-8]`.
 */
function sweep(code: Code, end: Int, from: number, to: number, direction: number): void {
  const [rho, rho2, rho4, rho8] = [0, 1, 2, 3].map((k) => code.loadBoth(8 * (POWERS + k)));
  const [earlierA, ...earlierB] = [0, 1, 2].map(() => code.constant(0));
  const nodes = direction > 0 ? [0, 2, 4, 6] : [6, 4, 2, 0];
  const y = nodes.map(() => code.constant(0));
  code.loop(0, end, 64, (done) => {
    const at = direction > 0 ? done : end.minus(done).minus(64);
    nodes.forEach((node, k) => {
      const a = code
        .load(at, 8 * (from + node))
        .plus(rho.times(code.load(at, 8 * (from + node - direction))));
      const b = a.plus(rho2.times(earlierA));
      const c = b.plus(rho4.times(earlierB[k % 2]));
      code.assign(earlierA, a);
      code.assign(earlierB[k % 2], b);
      code.assign(y[k], c.plus(rho8.times(y[k])));
      code.store(at, 8 * (to + node), y[k]);
    });
  });
}
