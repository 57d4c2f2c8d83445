import fc from 'fast-check';
import { polygon } from 'volume-penalization';
import { FormatError, parseOutline } from 'volume-penalization/io';
import { property } from '../helpers';

const stations = [0, 0.0125, 0.1, 0.25, 0.5, 0.75, 1];
const upper = [0, 0.02, 0.056, 0.077, 0.072, 0.045, 0.001].map((y, k) => [stations[k], y]);
const lower = [0, -0.016, -0.038, -0.042, -0.033, -0.018, -0.001].map((y, k) => [stations[k], y]);
const points = [...upper.toReversed(), ...lower.slice(1)];

const probes = [...points.map(([x, y]) => [x + 0.003, 0.9 * y]), [0.5, 0.02], [2, 1], [0.3, -0.5]];
const fingerprint = (shape) => probes.map(([x, y]) => shape.distance(x, y).toFixed(12));
const clean = fingerprint(polygon(points));
const lines = (list, separator = ' ', write = String) =>
  list.map((point) => point.map(write).join(separator)).join('\n');
const comma = (value) => String(value).replace('.', ',');

test.each([
  ['Selig', `NACA 2412\n${lines(points)}\n`],
  ['a title of digits', `2412\n${lines(points)}`],
  ['a title that starts with digits', `20-32C AIRFOIL\n${lines(points)}`],
  ['Lednicer', `WING\n  7.  7.\n\n${lines(upper)}\n\n${lines(lower)}\n`],
  ['Lednicer without its counts', `${lines(upper)}\n\n${lines(lower)}`],
  [
    'a header in another order',
    `y [m],x [m]\n${lines(
      points.map((p) => p.toReversed()),
      ',',
    )}`,
  ],
  [
    'named points',
    `name,x,y\n${lines(
      points.map((p, k) => [`P${k}`, ...p]),
      ',',
    )}`,
  ],
  ['a running number', lines(points.map((p, k) => [k + 1, ...p]))],
  [
    'a constant z',
    lines(
      points.map((p) => [...p, 0]),
      '\t',
    ),
  ],
  ['full-width digits', lines(points).replace('1', '\uff11')],
  ['a title that ends in a fraction', `Joukowski 0.12\n${lines(points)}`],
  ['quoted decimal commas', lines(points, ',', (value) => `"${comma(value)}"`)],
  ['blanks and decimal commas', lines(points, '  ', comma)],
  ['comments and a footer', `# made up\n${lines(points).replace('\n', ' ! tail\n% note\n')}\nEnd of data`],
])('%s gives the clean shape', (_, text) => expect(fingerprint(parseOutline(text))).toEqual(clean));

test('so does any mix of separator, notation, line ending and encoding', () => {
  const notations = [
    String,
    (v) => v.toExponential(5).replace('e', 'D'),
    (v) => v.toFixed(5).replace(/^(-?)0\./, '$1.'),
  ];
  const encodings = [
    (text) => text,
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\ufeff${text}`),
    (text) => Buffer.from(text, 'latin1'),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    (text) => Buffer.from(text, 'utf16le'),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  ];
  const choices = [
    [' ', ',', ', ', '\t', ';', ' ; '],
    notations,
    ['\n', '\r\n', '\r', '\n\n'],
    encodings,
    ['', 'Flügel, 12 %\n', 'x;y\n'],
    [true, false],
  ];
  property(
    choices.map((list) => fc.constantFrom(...list)),
    (separator, notation, ending, encode, top, commas) => {
      const write = (value) => (commas && /[;\t]/.test(separator) ? comma(notation(value)) : notation(value));
      expect(
        fingerprint(parseOutline(encode((top + lines(points, separator, write)).replaceAll('\n', ending)))),
      ).toEqual(clean);
    },
    400,
  );
});

test('whole numbers that only look like counts are points', () => {
  expect(parseOutline('2,2\n0,2\n0,0\n1,-1\n2,0').distance(1.75, 1.5)).toBe(-0.25);
});

test.each([
  [lines(points, ',', comma), /line \d+.*semicolons/],
  [`W\n${lines(points).replace('0.072', '0.07x2')}`, /line 4.*not a finite number/],
  [`W\n${lines(points).replace('0.5 0.072', '0.5')}`, /line 4.*two numbers/],
  [`W\n${lines(points)}\n1.0 oops`, /line 15.*two numbers/],
  [`W\n9. 7.\n${lines(upper)}\n${lines(lower)}`, /line 2.*counts/],
  [`${lines(points)}\nFlap\n${lines(points)}`, /line 14.*between two lists/],
  ['1.234;2\n3,5;1\n0;0', /line 2.*thousands/],
  ['1 2 3\n4 5 6\n9 1 2', /which of 3 columns/],
  [`x,y\nn/a,0.001\n${lines(points, ',')}`, /line 2.*point with a fault/],
  ['wing.dat', /found 0 points/],
  ['0 0\n1 1\n2 2', /one line/],
  [Uint8Array.of(80, 75, 3, 4, 0, 0, 0, 9), /not text/],
  [new Uint8Array(2 ** 25 + 1), /over the limit/],
])('bad file %# is refused with its cause', (input, message) =>
  expect(() => parseOutline(input)).toThrow(message),
);

test('junk gives a shape with finite distances or a FormatError', () => {
  const piece = fc.constantFrom(
    '1',
    '0.5',
    '-',
    ',',
    ';',
    ' ',
    '\n',
    '\n',
    '"',
    'e',
    '9e999',
    '#',
    'x',
    '3 4\n',
    '0 1\n',
    '2 0\n',
  );
  property(
    [fc.array(piece, { maxLength: 40, size: 'max' })],
    (pieces) => {
      let outcome;
      try {
        outcome = Number.isFinite(parseOutline(pieces.join('')).distance(0.3, 0.4));
      } catch (error) {
        outcome = error instanceof FormatError;
      }
      expect(outcome).toBe(true);
    },
    2000,
  );
});

describe('files as public collections hold them', () => {
  const surfaces = (row) =>
    lines(
      stations.map((x, k) => row(x, upper[k][1], lower[k][1])),
      ',',
    );
  test.each([
    ['notes after the points', `WING\n${lines(points)}\n\nThickness 12 % at 30 % chord\nDrawn in 1932`],
    ['the bounds of an MSES domain', `WING\n-2 3 -2.5 3\n${lines(points)}`],
    ['a count of all points', `WING\n${points.length}\n${lines(points)}`],
    ['x and both surfaces', `x,yu,yl\n${surfaces((x, u, l) => [x, u, l])}`],
    ['both surfaces in full', `xu,yu,xl,yl\n${surfaces((x, u, l) => [x, u, x, l])}`],
    [
      'an unnamed index',
      `,x,y\n${lines(
        points.map((p, k) => [k, ...p]),
        ',',
      )}`,
    ],
    [
      'x, 0 and z',
      lines(
        points.map(([x, y]) => [x, 0, y]),
        ',',
      ),
    ],
  ])('%s', (_, text) => expect(fingerprint(parseOutline(text))).toEqual(clean));

  test.each(['\n', '\n\n', '\n999 999\n', '\nFlap\n'])(
    'two closed bodies parted by %j have no wall between them',
    (mark) => {
      const flap = points.map(([x, y]) => [1.2 + 0.3 * x, 0.3 * y - 0.2]);
      const { distance } = parseOutline(`${lines(points)}${mark}${lines(flap)}`);
      for (const [x, y] of [
        [1.25, -0.1],
        [1.3, -0.195],
        [0.5, 0],
      ])
        expect(distance(x, y)).toBeCloseTo(
          Math.min(polygon(points).distance(x, y), polygon(flap).distance(x, y)),
          12,
        );
    },
  );

  test('a stray point after counted surfaces, and points in no order, are refused by their line', () => {
    expect(() => parseOutline(`WING\n7 7\n${lines(upper)}\n${lines(lower)}\n30 0.05`)).toThrow(
      /line 17.*from all the others/,
    );
    const ring = Array.from({ length: 60 }, (_, k) => [Math.cos(0.1 * k + 0.03), Math.sin(0.1 * k + 0.03)]);
    expect(() => parseOutline(lines(ring.sort(([a], [b]) => a - b)))).toThrow(/line 1.*no order/);
  });
});

test("an accountant's brackets for a minus sign are refused", () => {
  expect(() => parseOutline(lines(points, ',', (value) => (value < 0 ? `(${-value})` : `${value}`)))).toThrow(
    /line 8.*minus sign/,
  );
});
