import {
  add,
  type Complex,
  ELEMENT,
  loadComplex,
  scaled,
  storeComplex,
  subtract,
} from '../../../axis/fft/complex';
import { MODE, writeTransform } from '../../../axis/fft/fft';
import type { Dense } from '../../../support/dense';
import { isFastSize } from '../../../support/fast-size';
import type { Assembly } from '../../../wasm/assembly';
import type { Code } from '../../../wasm/code';
import { TILE, writeTile } from '../../../wasm/matrix-tile';
import { type AxisBasis, inFours, NORMAL, PLAIN } from '../axis-basis';

const { SQRT1_2 } = Math;

/**
 * The transforms along one axis, for each family. Each takes `(from, to, scratch)` and works on four lines at once: an element is four
 * numbers, one from each. The FFT sees those as two complex numbers, so four real lines cost one complex transform on two lanes.
 */
export interface Lines {
  readonly toNodes: readonly Code[];
  /** It may destroy its input. */
  readonly toModes: readonly Code[];
}

/** Below this many nodes a matrix is as fast as an FFT. */
const LEAST_FFT = 16;

export function writeLines(assembly: Assembly, basis: AxisBasis, name: string): Lines {
  const { axis, isMirrored } = basis;
  if (axis.uniform && !isMirrored && axis.count >= LEAST_FFT && isFastSize(axis.count))
    return writeFourier(assembly, basis, name);
  return {
    toNodes: [PLAIN, NORMAL].map((family) =>
      writeMatrix(assembly, basis.toNodes(family), `${name}ToNodes${family}`),
    ),
    toModes: [PLAIN, NORMAL].map((family) =>
      writeMatrix(assembly, basis.toModes(family), `${name}ToModes${family}`),
    ),
  };
}

/** A routine `(from, to)` that applies a matrix to four lines, and pads them with zeros. */
export function writeMatrix(assembly: Assembly, matrix: Dense, name: string): Code {
  const [rows, depth] = [inFours(matrix.length), matrix[0].length];
  const entries = new Float64Array(rows * depth);
  matrix.forEach((row, k) => entries.set(row, k * depth));
  const table = assembly.table(entries);
  return assembly.routine(name, (code, from, to) =>
    code.loop(0, rows, TILE, (row) =>
      writeTile(code, { start: row.times(8 * depth).plus(table), stride: 8 * depth }, from, depth, {
        start: to.plus(row.times(ELEMENT)),
        stride: ELEMENT,
      }),
    ),
  );
}

/** With `f = sqrt 2 (a cos + b sin)`, the two Fourier modes are `(a -+ i b) / sqrt 2`. In the normal family, a and b are slots 1 and -0. */
function writeFourier(
  assembly: Assembly,
  { axis: { count }, modes: { highest }, used, slots }: AxisBasis,
  name: string,
): Lines {
  const { inverse, forward } = writeTransform(assembly, count, highest, name);
  const end = (highest + 1) * MODE;
  return {
    toNodes: [PLAIN, NORMAL].map((family) =>
      assembly.routine(`${name}ToNodes${family}`, (code, from, to, spectrum) => {
        storeComplex(code, spectrum, 0, loadComplex(code, from, family * ELEMENT));
        code.loop(MODE, end, MODE, (at) => {
          const [a, b] = [family, 1 - family].map((slot) =>
            scaled(loadComplex(code, from.plus(at), slot * ELEMENT), SQRT1_2),
          );
          const turn = family === PLAIN ? -1 : 1;
          storeComplex(code, spectrum.plus(at), 0, add(a, b, turn));
          storeComplex(code, spectrum.plus(at), ELEMENT, add(a, b, -turn));
        });
        code.call(inverse, spectrum, to);
        for (let node = count; node < inFours(count); node++)
          storeComplex(code, to, node * ELEMENT, undefined);
      }),
    ),
    toModes: [PLAIN, NORMAL].map((family) =>
      assembly.routine(`${name}ToModes${family}`, (code, from, to, spectrum) => {
        code.call(forward, spectrum, from);
        storeComplex(code, to, family * ELEMENT, scaled(loadComplex(code, spectrum), 1 / count));
        storeComplex(code, to, (1 - family) * ELEMENT, undefined);
        code.loop(MODE, end, MODE, (at) => {
          const [rising, falling] = [0, ELEMENT].map(
            (offset) => scaled(loadComplex(code, spectrum.plus(at), offset), SQRT1_2 / count) as Complex,
          );
          storeComplex(code, to.plus(at), family * ELEMENT, add(rising, falling));
          storeComplex(
            code,
            to.plus(at),
            (1 - family) * ELEMENT,
            add(undefined, subtract(rising, falling), family === PLAIN ? 1 : -1),
          );
        });
        for (let slot = used; slot < slots; slot++) storeComplex(code, to, slot * ELEMENT, undefined);
      }),
    ),
  };
}
