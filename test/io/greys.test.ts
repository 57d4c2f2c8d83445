import { encode } from 'fast-png';
import { parseOutline, parsePng } from 'volume-penalization/io';
import { errorOf, random, warningsOf } from '../helpers';

describe('grey pictures', () => {
  const isDisc = (k) => Math.hypot((k % 64) - 20, Math.floor(k / 64) - 16) < 10;
  const png = (grey, depth = 8) =>
    encode({
      width: 64,
      height: 48,
      channels: 1,
      depth,
      data: (depth > 8 ? Uint16Array : Uint8Array).from({ length: 3072 }, (_, k) => grey(k)),
    });
  const wrong = ({ distance }) =>
    [...Array(3072).keys()].filter(
      (k) => distance((k % 64) + 0.5, 47.5 - Math.floor(k / 64)) < 0 !== isDisc(k),
    ).length;

  test.each([
    ['dim', 30, 110, 20, 8],
    ['washed out', 190, 235, 12, 8],
    ['12 bits in 16', 700, 3000, 600, 16],
  ])('a noisy %s picture is parted between its peaks', (_, dark, light, noise, depth) => {
    const next = random(4);
    const bytes = png(
      (k) => (k === 7 ? 2 ** depth - 1 : (isDisc(k) ? dark : light) + noise * (next() + next() - 1)),
      depth,
    );
    expect(warningsOf(() => expect(wrong(parsePng(bytes))).toBe(0))).toEqual([]);
  });

  test('a ramp has no peaks, and takes a threshold', () => {
    const ramp = png((k) => 2 * (k % 64));
    expect(warningsOf(() => parsePng(ramp))[0].message).toMatch(/no two peaks.*threshold/);
    expect(parsePng(ramp, { threshold: 41 }).bounds[0][1]).toBeCloseTo(21, 2);
  });

  test('pixels need not be square', () => {
    const { bounds, distance } = parsePng(
      png((k) => (isDisc(k) ? 0 : 255)),
      { width: 6.4, height: 9.6, corner: [1, 1] },
    );
    bounds.flat().forEach((end, k) => expect(end).toBeCloseTo([2.1, 4, 5.4, 9.2][k], 5));
    expect(distance(3.05, 9.7)).toBeCloseTo(0.5, 2);
  });
});

describe('outlines', () => {
  const lines = Array.from({ length: 21 }, (_, k) =>
    [(1 + Math.cos((k * Math.PI) / 10)) / 2, 0.06 * Math.sin((k * Math.PI) / 10)]
      .map((value) => value.toFixed(4))
      .join(' '),
  );

  test.each([0, 7, 20])('a stray point is named, as point %i', (k) => {
    expect(
      errorOf(() => parseOutline(['foil', ...lines.with(k, '10000 0.0000')].join('\n'))).message,
    ).toMatch(`line ${k + 2}, '10000 0.0000'`);
    expect(warningsOf(() => parseOutline(lines.with(k, '0.9 6.1').join('\n')))[0].message).toMatch(
      `line ${k + 1},`,
    );
  });

  test.each([
    '2024 revised',
    '12 percent thick',
    '0.12 is the thickness',
    '21 4 points were smoothed',
    '1985, NASA report',
  ])('"%s" is a closing note', (note) => {
    expect(parseOutline([...lines, note].join('\n')).bounds).toEqual([
      [0, 1],
      [-0.06, 0.06],
    ]);
  });
});
