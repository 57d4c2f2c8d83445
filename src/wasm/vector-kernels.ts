import type { Assembly } from './assembly';
import type { Code, Int, Pair } from './code';

/** Where the vector kernels find their arguments, as byte addresses. `weights` and `sum` are floats, the rest integers. */
export const VECTOR = {
  source: 0,
  target: 4,
  terms: 8,
  factors: 24,
  weights: 64,
  sum: 96,
  notFinite: 128,
  end: 192,
} as const;

/** The kernels' names, by their number of terms. Each takes `(first, end)`, counted in pairs of floats. */
export const COMBINE = ['', 'combine1', 'combine2', 'combine3', 'combine4'];
export const ADD_PRODUCTS = ['', 'addProducts1', 'addProducts2', 'addProducts3', 'addProducts4'];

/** Writes the kernels of `VectorMath`. */
export function writeVectorKernels(assembly: Assembly): void {
  for (let count = 1; count < COMBINE.length; count++) {
    writeSum(assembly, COMBINE[count], count, (code, k) => {
      const weight = code.loadBoth(VECTOR.weights + 8 * k);
      return () => weight;
    });
    writeSum(assembly, ADD_PRODUCTS[count], count, (code, k) => reader(code, VECTOR.factors + 4 * k));
  }

  assembly.routine('subtractLinear', (code, first, end) => {
    const target = code.loadInt(VECTOR.target);
    const [value, tendency, to, from] = [0, 1, 2, 3].map((k) => reader(code, VECTOR.terms + 4 * k));
    code.loop(first.times(16), end.times(16), 16, (at) => {
      const linear = value(at).plus(tendency(at).times(to(at).minus(from(at))));
      code.store(target.plus(at), 0, code.load(target.plus(at)).minus(linear));
    });
  });

  assembly.routine('dot', (code, first, end) => {
    const [weights, a, b] = [0, 1, 2].map((k) => reader(code, VECTOR.terms + 4 * k));
    const sum = code.constant(0);
    code.loop(first.times(16), end.times(16), 16, (at) => {
      code.assign(sum, sum.plus(weights(at).times(a(at)).times(b(at))));
    });
    code.store(VECTOR.sum, 0, sum);
  });
}

type Reader = (at: Int) => Pair;

/** Reads the vector whose address is the given argument. */
function reader(code: Code, argument: number): Reader {
  const address = code.loadInt(argument);
  return (at) => code.load(address.plus(at));
}

/** `target = source + sum(weight * term)`, which also notes whether any result is not finite. */
function writeSum(
  assembly: Assembly,
  name: string,
  count: number,
  weightOf: (code: Code, k: number) => Reader,
): void {
  assembly.routine(name, (code, first, end) => {
    const [source, target] = [reader(code, VECTOR.source), code.loadInt(VECTOR.target)];
    const terms = Array.from({ length: count }, (_, k) => [
      weightOf(code, k),
      reader(code, VECTOR.terms + 4 * k),
    ]);
    const faults = code.constant(0);
    code.loop(first.times(16), end.times(16), 16, (at) => {
      const change = terms.map(([weight, term]) => weight(at).times(term(at))).reduce((a, b) => a.plus(b));
      const value = source(at).plus(change);
      code.store(target.plus(at), 0, value);
      // x - x has no bit set unless x is NaN or infinite.
      code.assign(faults, faults.or(value.minus(value)));
    });
    code.when(faults.anyBit(), () => code.store(VECTOR.notFinite, 0, 1));
  });
}
