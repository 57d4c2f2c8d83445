import { ELEMENT, loadComplex, storeComplex } from '../../../axis/fft/complex';
import { type LineTransform, MODE } from '../../../axis/fft/fft';
import type { Assembly } from '../../../wasm/assembly';
import type { Code, Int } from '../../../wasm/code';
import { ARGUMENT, type Layout } from './layout';
import { gather, scatter } from './packing';
import type { Contraction, Expansion, Mode, Sides } from './pipeline';

/** The present modes in some array. `step` is 16 times the number of the mode along x. */
export interface Access {
  read(step: Int): Sides;
  write(step: Int, value: Sides): void;
}

/** One pair of columns, ky and ky + 1, as a kernel sees it. */
export class Columns {
  /** Kept spectra in the thread's scratch, one for each field. */
  private readonly spectra: Int[];

  constructor(
    readonly code: Code,
    readonly pair: Int,
    private readonly line: Int,
    private readonly writer: ColumnWriter,
  ) {
    this.spectra = [1, 2, 3].map((k) => line.plus(k * writer.layout.lineStride));
  }

  access(field: number): Access {
    const at = (step: Int): Int => this.spectra[field].plus(step.times(MODE / 16));
    return {
      read: (step) => [0, ELEMENT].map((side) => loadComplex(this.code, at(step), side)),
      write: (step, sides) =>
        sides.forEach((value, side) => storeComplex(this.code, at(step), side * ELEMENT, value)),
    };
  }

  /** The address of the real parts of mode zero, with the mean in the first lane. */
  zero(field: number): Int {
    return this.spectra[field];
  }

  eachStep(body: (step: Int) => void): void {
    this.code.loop(0, 16 * (this.writer.layout.highestX + 1), 16, body);
  }

  /** Makes the fields' spectra from the source. */
  expand(expansion: Expansion): void {
    const { code } = this;
    const targets = upTo(expansion.count).map((field) => this.access(field));
    this.eachMode((mode, step) =>
      expansion.write(mode).forEach((sides, field) => targets[field].write(step, sides)),
    );
    code.when(this.pair.equals(0), () => {
      for (const field of upTo(expansion.count)) {
        const zero = this.zero(field);
        code.store(zero, 0, code.load(zero).plus(code.load(ARGUMENT.meansIn + 16 * field)));
      }
    });
  }

  /** Makes the target from the fields' spectra. */
  contract(contraction: Contraction): void {
    const { code } = this;
    const { nx, ny } = this.writer.layout;
    // A gathered line is twice its value, and a forward transform is unscaled.
    const scale = code.constant(1 / (2 * nx * ny));
    code.when(this.pair.equals(0), () => {
      for (const field of upTo(contraction.count))
        code.store(ARGUMENT.meansOut + 16 * field, 0, code.load(this.zero(field)).times(scale));
    });
    const sources = upTo(contraction.count).map((field) => this.access(field));
    const target = this.spectrumAt(ARGUMENT.target);
    // Both sides are read before either is written: the target may be the source, and at kx = 0 they are one.
    this.eachMode((mode, step) =>
      target.write(
        step,
        contraction.write(
          mode,
          sources.map((source) => source.read(step)),
          scale,
        ),
      ),
    );
  }

  /** Transforms a field's kept spectrum along x, and puts it in the mixed array. */
  send(field: number): void {
    this.code.call(this.writer.transform.inverse, this.spectra[field], this.line);
    this.code.call(this.writer.scatter, this.line, this.column(field));
  }

  /** The reverse of `send`. */
  fetch(field: number): void {
    this.code.call(this.writer.gather, this.line, this.column(field));
    this.code.call(this.writer.transform.forward, this.spectra[field], this.line);
  }

  /** With an odd number of columns, the last lane holds whatever was in memory. A product must not meet that. */
  clearSpareLane(field: number): void {
    const { pairs, highestY } = this.writer.layout;
    if (highestY % 2 === 1) return;
    const [access, zero] = [this.access(field), this.code.constant(0)];
    this.code.when(this.pair.equals(pairs - 1), () =>
      this.eachStep((step) =>
        access.write(
          step,
          access.read(step).map(({ re, im }) => ({ re: re.zip(zero, 0), im: im.zip(zero, 0) })),
        ),
      ),
    );
  }

  private column(field: number): Int {
    const { mixed, fieldStride } = this.writer.layout;
    return this.pair.times(2 * MODE).plus(mixed + field * fieldStride);
  }

  private eachMode(visit: (mode: Mode, step: Int) => void): void {
    const { code } = this;
    const { wavenumbers } = this.writer.layout;
    const ky = code.load(this.pair.times(16), wavenumbers[1]);
    const source = this.spectrumAt(ARGUMENT.source);
    const table = this.pair.times(0);
    this.eachStep((step) => {
      visit({ code, kx: code.loadBoth(table, wavenumbers[0]), ky, source: () => source.read(step) }, step);
      code.assign(table, table.plus(8));
    });
  }

  /** A spectrum stores (re, im) for each ky; kernels want the two real parts together, and the two imaginary ones. */
  private spectrumAt(argument: number): Access {
    const { code, pair } = this;
    const { highestX, highestY } = this.writer.layout;
    // With an odd number of columns the last lane is spare. It shares its neighbour's row and is written first.
    const origins = [pair.times(2), pair.times(2).plus(1).atMost(highestY)].map((row) =>
      row
        .times(16 * (2 * highestX + 1))
        .plus(16 * highestX)
        .plus(code.loadInt(argument)),
    );
    const address = (step: Int, lane: number, side: number): Int =>
      side ? origins[lane].minus(step) : origins[lane].plus(step);
    return {
      read: (step) =>
        [0, 1].map((side) => {
          const [a, b] = [0, 1].map((lane) => code.load(address(step, lane, side)));
          return { re: a.zip(b, 0), im: a.zip(b, 1) };
        }),
      write: (step, sides) =>
        sides.forEach(({ re, im }, side) => {
          for (const lane of [1, 0]) code.store(address(step, lane, side), 0, re.zip(im, lane));
        }),
    };
  }
}

/** Writes the kernels that work along x. Each takes `(first pair, end pair, scratch)`. */
export class ColumnWriter {
  readonly scatter: Code;
  readonly gather: Code;

  constructor(
    readonly assembly: Assembly,
    readonly layout: Layout,
    readonly transform: LineTransform,
  ) {
    this.scatter = assembly.routine('scatter', (code, line, column) => scatter(code, layout, line, column));
    this.gather = assembly.routine('gather', (code, line, column) => gather(code, layout, line, column));
  }

  kernel(name: string, body: (columns: Columns) => void): void {
    this.assembly.routine(name, (code, first, end, line) => {
      code.loop(first, end, 1, (pair) => body(new Columns(code, pair, line, this)));
    });
  }
}

export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, k) => k);
}
