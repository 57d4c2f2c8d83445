import { type Complex, ELEMENT, loadComplex, storeComplex, transposed } from '../../../axis/fft/complex';
import { MODE } from '../../../axis/fft/fft';
import type { Code, Int } from '../../../wasm/code';
import { BLOCK, type Layout } from './layout';

// Between the two passes, data is turned from columns (lanes are two ky) to rows (lanes are two x). On the way,
// two real rows A and B become one complex row, whose modes are Z(k) = A(k) + i B(k) and Z(-k) = A*(k) + i B*(k).

/** Moves a transformed pair of columns from `line` into one field of the mixed array, at `column`. */
export function scatter(code: Code, layout: Layout, line: Int, column: Int): void {
  for (let row = layout.nx; row % BLOCK; row++) storeComplex(code, line, row * ELEMENT, undefined);
  eachBlock(code, layout, line, column, (rows, modes) => {
    const [rising, falling]: Complex[][] = [[], []];
    for (const lane of [0, 1]) {
      const a = loadComplex(code, rows, lane * ELEMENT);
      const b = loadComplex(code, rows, (lane + 2) * ELEMENT);
      rising.push({ re: a.re.minus(b.im), im: a.im.plus(b.re) });
      falling.push({ re: a.re.plus(b.im), im: b.re.minus(a.im) });
    }
    [rising, falling].forEach(([first, second], side) => {
      transposed(first, second).forEach((z, k) => storeComplex(code, modes, k * MODE + side * ELEMENT, z));
    });
  });
}

/** The reverse of {@link scatter}, except that it leaves twice the values. */
export function gather(code: Code, layout: Layout, line: Int, column: Int): void {
  eachBlock(code, layout, line, column, (rows, modes) => {
    const [rising, falling] = [0, ELEMENT].map((side) =>
      transposed(loadComplex(code, modes, side), loadComplex(code, modes, MODE + side)),
    );
    for (const lane of [0, 1]) {
      const [p, m] = [rising[lane], falling[lane]];
      storeComplex(code, rows, lane * ELEMENT, { re: p.re.plus(m.re), im: p.im.minus(m.im) });
      storeComplex(code, rows, (lane + 2) * ELEMENT, { re: p.im.plus(m.im), im: m.re.minus(p.re) });
    }
  });
}

function eachBlock(
  code: Code,
  layout: Layout,
  line: Int,
  column: Int,
  body: (rows: Int, modes: Int) => void,
): void {
  const modes = column.plus(0);
  code.loop(line, line.plus(layout.nx * ELEMENT), BLOCK * ELEMENT, (rows) => {
    body(rows, modes);
    code.assign(modes, modes.plus(layout.blockStride));
  });
}
