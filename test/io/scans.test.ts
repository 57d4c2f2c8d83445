import { crc32, deflateSync } from 'node:zlib';
import fc from 'fast-check';
import ndarray from 'ndarray';
import { circle, Grid, MaskFunction, maxError, union } from 'volume-penalization';
import { FormatError, fromArray, parsePng, parseTiff } from 'volume-penalization/io';

import { permeability } from 'volume-penalization/studies';
import { box, expectClose, PI, property, random } from '../helpers';

const range = (n) => Array.from({ length: n }, (_, k) => k);
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

function packed(values, depth) {
  const bits = values.map((value) => value.toString(2).padStart(depth, '0')).join('');
  return (bits.match(/.{1,8}/g) ?? []).map((byte) => parseInt(byte.padEnd(8, '0'), 2));
}

/** Grey pictures from rows of values, the top row first. */
function png(rows, depth, interlaced) {
  const data = (interlaced ? ADAM7 : [[0, 0, 1, 1]]).flatMap(([x0, y0, dx, dy]) =>
    rows
      .filter((row, y) => y % dy === y0 && row.length > x0)
      .flatMap((row) => [
        0,
        ...packed(
          row.filter((_, x) => x % dx === x0),
          depth,
        ),
      ]),
  );
  const header = [...packed([rows[0].length, rows.length], 32), depth, 0, 0, 0, +interlaced];
  const chunks = [
    ['IHDR', header],
    ['IDAT', deflateSync(Buffer.from(data))],
    ['IEND', []],
  ].flatMap(([name, body]) => {
    const named = Buffer.from([...Buffer.from(name), ...body]);
    return [...packed([body.length], 32), ...named, ...packed([crc32(named)], 32)];
  });
  return Uint8Array.from([...Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...chunks]);
}

function tiff(rows, depth, photometric = 1) {
  const data = rows.flatMap((row) => packed(row, depth));
  const tags = {
    256: rows[0].length,
    257: rows.length,
    258: depth,
    259: 1,
    262: photometric,
    273: 122,
    277: 1,
    278: rows.length,
    279: data.length,
  };
  const entries = Object.entries(tags).flatMap(([tag, value]) => packed([+tag, 3, 0, 1, value, 0], 16));
  return Uint8Array.from([77, 77, 0, 42, 0, 0, 0, 8, 0, 9, ...entries, 0, 0, 0, 0, ...data]);
}

test('every kind of scan is solid at its darker pixels, and an array where it is not zero', () => {
  property(
    [fc.integer({ min: 2, max: 19 }), fc.integer({ min: 1, max: 19 }), fc.nat(999), fc.boolean()],
    (width, height, seed, invert) => {
      const next = random(seed);
      const solid = range(width).map((i) =>
        range(height).map((j) => (i < 2 && j === 0 ? i === 0 : next() < 0.5)),
      );
      const rows = (dark, light) =>
        range(height).map((row) => solid.map((column) => (column[height - 1 - row] ? dark : light)));
      const shapes = [
        parsePng(png(rows(0, 1), 1, true), { invert }),
        parsePng(png(rows(0, 1), 8, false), { invert }),
        parsePng(png(rows(40000, 50000), 16, true), { invert }),
        parseTiff(tiff(rows(0, 1), 1), { invert }),
        parseTiff(tiff(rows(1, 2), 8), { invert }),
        parseTiff(tiff(rows(255, 0), 8, 0), { invert }),
        parseTiff(tiff(rows(7, 300), 16), { invert }),
        fromArray(solid, { invert }),
        fromArray(
          ndarray(
            Int8Array.from(solid.flat(), (is) => -3 * is),
            [width, height],
          ),
          { invert },
        ),
      ];
      for (const { distance } of shapes)
        expect(
          solid.map((column, i) => column.map((_, j) => distance(i + 0.5, j + 0.5) < 0 !== invert)),
        ).toEqual(solid);
    },
  );
});

test('a TIFF that is cut or changed gives a shape or a FormatError', () => {
  const bytes = tiff(
    [
      [0, 9, 9],
      [9, 0, 9],
    ],
    8,
  );
  for (let at = 0; at < bytes.length; at++) {
    expect(() => parseTiff(bytes.subarray(0, at))).toThrow(FormatError);
    let outcome;
    try {
      outcome = Number.isFinite(
        parseTiff(bytes.map((byte, k) => (k === at ? byte ^ 5 : byte))).distance(1, 1),
      );
    } catch (error) {
      outcome = error instanceof FormatError;
    }
    expect(outcome).toBe(true);
  }
});

test('an array that is ragged, flat or not finite is refused', () => {
  for (const array of [[[1, 0], [1]], ndarray([1, 0]), undefined])
    expect(() => fromArray(array)).toThrow(/two dimensions/);
  expect(() => fromArray([[1, NaN]])).toThrow(/\[0, 1\]/);
});

describe('a picture that fills a periodic box', () => {
  const n = 96;
  /** A disc that takes a tenth of the box, moved round it by whole pixels. */
  const disc = (by) =>
    fromArray(
      range(n).map((i) =>
        range(n).map(
          (j) => Math.hypot(((i + by) % n) - 47.5, ((j + by) % n) - 47.5) < n * Math.sqrt(0.1 / PI),
        ),
      ),
      { width: 1 },
    );

  test('joins its own edges and corners', () => {
    const grid = new Grid({
      shape: [n, n],
      bounds: [
        [0, 1],
        [0, 1],
      ],
      periodic: true,
    });
    const [whole, quartered] = [0, n / 2].map((by) =>
      new MaskFunction(disc(by), { nu: 1, eta: 1e-4, profile: 'erf' }).sample(grid),
    );
    for (const i of range(n))
      for (const j of range(n))
        expect(quartered.get(i, j)).toBeCloseTo(whole.get((i + n / 2) % n, (j + n / 2) % n), 9);
  });

  test('gives its permeability directly', () => {
    // The drag of a square array at this solid fraction, by Sangani and Acrivos (1982), is 24.83 mu U.
    expectClose(permeability(disc(n / 2)).tensor[0][0], 1 / 24.83, 0.02);
    expect(() => permeability(circle({ radius: 1 }))).toThrow(/bounds/);
  });
});

test('shapes joined one at a time give the mask of their list', () => {
  const next = random(3);
  const discs = range(300).map(() => circle({ center: [6 * next() - 3, 6 * next() - 3], radius: 0.1 }));
  const [list, chain] = [union(discs), discs.reduce((a, b) => union(a, b))].map((shape) =>
    new MaskFunction(shape, { nu: 1, eta: 1e-3, profile: 'erf' }).sample(box(64)),
  );
  expect(maxError(chain, list)).toBe(0);
});
