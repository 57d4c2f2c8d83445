import type { Assembly } from '../../wasm/assembly';
import type { Code, Int, Pair } from '../../wasm/code';
import { type Complex, ELEMENT, loadComplex, storeComplex } from './complex';
import { MODE, type Transform } from './fft';
import { ARGUMENT, type Layout } from './layout';
import { gather, scatter } from './packing';

/** One pair of columns, ky and ky + 1, as a kernel sees it. */
interface Columns {
  /** Whether it is the pair that holds ky = 0. */
  readonly isFirst: Int;
  readonly ky: Pair;
  /** Kept spectra in the thread's scratch, one for each field. */
  readonly spectra: readonly Int[];
  /** Visits each kx >= 0, with its offset in a kept spectrum. Side 0 is +kx and side 1 is -kx. */
  eachMode(this: void, body: (kx: Pair, at: Int, source: Access, target: Access) => void): void;
  /** Transforms a field's spectrum along x and puts it in the mixed array, or the reverse. */
  send(this: void, field: number): void;
  fetch(this: void, field: number): void;
}

/** The present mode in a state. */
interface Access {
  read(side: number): Complex;
  write(side: number, value: Complex): void;
}

/** Writes the kernels that transform along x. Each takes `(first pair, end pair, scratch)`. */
export function writeColumnKernels(
  assembly: Assembly,
  layout: Layout,
  transform: Transform,
  advection: boolean,
): void {
  const kernel = columnKernel(assembly, layout, transform);
  // A gathered line is twice its value, and a forward transform is unscaled.
  const normalization = 1 / (2 * layout.nx * layout.ny);

  // psi = omega / k^2, u = i ky psi, v = -i kx psi
  kernel('velocityColumns', (code, { isFirst, ky, spectra, eachMode, send }) => {
    const [u, v, omega] = spectra;
    const floor = ky.times(ky).max(code.constant(1e-200));
    eachMode((kx, at, state) => {
      const inverse = code.constant(1).over(kx.times(kx).plus(floor));
      const [forU, forV] = [ky.times(inverse), kx.times(inverse)];
      const [minusU, minusV] = [forU.negated(), forV.negated()];
      for (const side of [0, 1]) {
        const w = state.read(side);
        storeComplex(code, u.plus(at), side * ELEMENT, { re: w.im.times(minusU), im: w.re.times(forU) });
        const [a, b] = side === 0 ? [forV, minusV] : [minusV, forV];
        storeComplex(code, v.plus(at), side * ELEMENT, { re: w.im.times(a), im: w.re.times(b) });
        if (advection) storeComplex(code, omega.plus(at), side * ELEMENT, w);
      }
    });
    code.when(isFirst, () => {
      code.store(u, 0, code.load(u).plus(code.load(ARGUMENT.meanX)));
      code.store(v, 0, code.load(v).plus(code.load(ARGUMENT.meanY)));
    });
    (advection ? [0, 1, 2] : [0, 1]).forEach(send);
  });

  // d omega / dt = i (kx fy - ky fx) - nu k^2 omega
  kernel('curlColumns', (code, { isFirst, ky, spectra, eachMode, fetch }) => {
    [0, 1].forEach(fetch);
    const scale = code.constant(normalization);
    code.when(isFirst, () => {
      code.store(ARGUMENT.forceX, 0, code.load(spectra[0]).times(scale));
      code.store(ARGUMENT.forceY, 0, code.load(spectra[1]).times(scale));
    });
    const [nu, scaledY] = [code.loadBoth(ARGUMENT.nu), ky.times(scale)];
    eachMode((kx, at, state, slope) => {
      const decay = nu.times(kx.times(kx).plus(ky.times(ky)));
      const scaledX = kx.times(scale);
      // Both sides are read before either is written: the slope may replace the state, and at kx = 0 they are one.
      const results = [scaledX, scaledX.negated()].map((signedX, side) => {
        const [fx, fy] = [0, 1].map((field) => loadComplex(code, spectra[field].plus(at), side * ELEMENT));
        const w = state.read(side);
        return {
          re: scaledY.times(fx.im).minus(signedX.times(fy.im)).minus(decay.times(w.re)),
          im: signedX.times(fy.re).minus(scaledY.times(fx.re)).minus(decay.times(w.im)),
        };
      });
      results.forEach((result, side) => slope.write(side, result));
    });
  });

  kernel('inverseColumns', (code, { spectra, eachMode, send }) => {
    eachMode((_, at, source) => {
      for (const side of [0, 1]) storeComplex(code, spectra[0].plus(at), side * ELEMENT, source.read(side));
    });
    send(0);
  });

  kernel('forwardColumns', (code, { spectra, eachMode, fetch }) => {
    fetch(0);
    const scale = code.constant(normalization);
    eachMode((_, at, _source, target) => {
      for (const side of [0, 1]) {
        const { re, im } = loadComplex(code, spectra[0].plus(at), side * ELEMENT);
        target.write(side, { re: re.times(scale), im: im.times(scale) });
      }
    });
  });
}

function columnKernel(
  assembly: Assembly,
  layout: Layout,
  transform: Transform,
): (name: string, body: (code: Code, columns: Columns) => void) => void {
  const { highestX, highestY, lineStride, fieldStride } = layout;
  const lanes = assembly.table(Float64Array.of(0, 1));
  const send = assembly.routine('scatter', (code, line, column) => scatter(code, layout, line, column));
  const fetch = assembly.routine('gather', (code, line, column) => gather(code, layout, line, column));

  return (name, body) =>
    assembly.routine(name, (code, first, end, line) => {
      const spectra = [1, 2, 3].map((k) => line.plus(k * lineStride));
      code.loop(first, end, 1, (pair) => {
        const column = (field: number): Int => pair.times(2 * MODE).plus(layout.mixed + field * fieldStride);
        // With an odd number of columns the last lane is spare. It shares its neighbour's row and is written first.
        const rows = [pair.times(2), pair.times(2).plus(1).atMost(highestY)];
        const centres = rows.map((row) => row.times(16 * (2 * highestX + 1)).plus(16 * highestX));
        const origins = (argument: number): Int[] =>
          centres.map((centre) => centre.plus(code.loadInt(argument)));

        body(code, {
          spectra,
          isFirst: pair.equals(0),
          ky: rows[0].toPair().plus(code.load(lanes)).times(code.loadBoth(ARGUMENT.unitY)),
          eachMode: (visit) => {
            const [source, target] = [origins(ARGUMENT.source), origins(ARGUMENT.target)];
            const m = code.constant(0);
            code.loop(0, 16 * (highestX + 1), 16, (step) => {
              const kx = m.times(code.loadBoth(ARGUMENT.unitX));
              visit(kx, step.times(MODE / 16), access(code, source, step), access(code, target, step));
              code.assign(m, m.plus(code.constant(1)));
            });
          },
          send: (field) => {
            code.call(transform.inverse, spectra[field], line);
            code.call(send, line, column(field));
          },
          fetch: (field) => {
            code.call(fetch, line, column(field));
            code.call(transform.forward, spectra[field], line);
          },
        });
      });
    });
}

/** A state stores (re, im) for each ky; kernels want the two real parts together, and the two imaginary ones. */
function access(code: Code, origins: readonly Int[], step: Int): Access {
  const address = (lane: number, side: number): Int =>
    side ? origins[lane].minus(step) : origins[lane].plus(step);
  return {
    read: (side) => {
      const [a, b] = [0, 1].map((lane) => code.load(address(lane, side)));
      return { re: a.zip(b, 0), im: a.zip(b, 1) };
    },
    write: (side, { re, im }) => {
      for (const lane of [1, 0]) code.store(address(lane, side), 0, re.zip(im, lane));
    },
  };
}
