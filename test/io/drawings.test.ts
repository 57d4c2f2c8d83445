import { crc32, deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { FormatError, parsePng, parseSvgPath } from 'volume-penalization/io';
import { between, errorOf, property } from '../helpers';

describe('SVG paths', () => {
  const ring = (sweep) => `M2 0A2 2 0 1 0-2 0a2 2 0 104 0zM1 0A1 1 0 1 ${sweep}-1 0A1 1 0 1 ${sweep} 1 0Z`;

  test('arcs and holes give a ring, by either fill rule', () => {
    for (const { distance } of [parseSvgPath(ring(1)), parseSvgPath(ring(0), { fillRule: 'evenodd' })]) {
      property([between(-3, 3), between(-3, 3)], (x, y) =>
        expect(Math.abs(distance(x, y) - Math.abs(Math.hypot(x, y) - 1.5) + 0.5)).toBeLessThan(1e-3),
      );
    }
    expect(parseSvgPath(ring(0)).distance(0, 0)).toBeLessThan(0);
  });

  test('y is turned up, and curves follow their formulas', () => {
    expect(parseSvgPath('m1 1h2v3H1z').bounds).toEqual([
      [1, 3],
      [-4, -1],
    ]);
    const { distance } = parseSvgPath('M-1 -1Q0 1 1 -1');
    for (const x of [-0.7, 0, 0.4]) expect(Math.abs(distance(x, x * x))).toBeLessThan(1e-4);
  });

  test('junk gives a shape or a FormatError', () => {
    expect(() => parseSvgPath('<svg/>')).toThrow(/d attribute/);
    const piece = fc.constantFrom(
      ...'MmLlZzHVCQSTA',
      '1 2',
      '3 -1',
      '0 0',
      '1e300 1',
      '5 5 0 1 1 2 2',
      ' ',
      ',',
    );
    property(
      [fc.array(piece, { maxLength: 14 })],
      (pieces) => {
        let outcome;
        try {
          outcome = Number.isFinite(parseSvgPath(`M0 0L4 1 2 3${pieces.join(' ')}`).distance(1, 1));
        } catch (error) {
          outcome = error instanceof FormatError;
        }
        expect(outcome).toBe(true);
      },
      1000,
    );
  });
});

describe('PNG pictures', () => {
  const [width, height] = [45, 30];

  function chunk(type, data) {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), Buffer.from(data), Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  }

  /** A disc of radius 9.3 at (15.2, 18.6) from the lower left. `samples` turns its coverage into a pixel. */
  function picture({ type, depth = 8, samples, extra = [], claimed = [width, height] }) {
    const rows = Array.from({ length: height }, (_, row) => {
      const bits = Array.from({ length: width }, (_, column) => {
        const cover = Math.min(
          Math.max(9.8 - Math.hypot(column + 0.5 - 15.2, height - row - 0.5 - 18.6), 0),
          1,
        );
        return samples(cover)
          .map((value) =>
            Math.round(value * (2 ** depth - 1))
              .toString(2)
              .padStart(depth, '0'),
          )
          .join('');
      }).join('');
      return [0, ...bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2))];
    });
    const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, type, 0, 0, 0]);
    claimed.forEach((size, k) => header.writeUInt32BE(size, 4 * k));
    const parts = [['IHDR', header], ...extra, ['IDAT', deflateSync(Buffer.from(rows.flat()))], ['IEND', []]];
    return Buffer.concat([
      Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
      ...parts.map(([name, data]) => chunk(name, data)),
    ]);
  }

  const grey = { type: 0, samples: (cover) => [1 - cover] };
  test.each([
    ['grey', grey, 0.1],
    ['16-bit grey', { ...grey, depth: 16 }, 0.1],
    ['4-bit grey', { ...grey, depth: 4 }, 0.13],
    ['1-bit grey', { ...grey, depth: 1 }, 0.5],
    ['colour', { type: 2, samples: (cover) => [1 - cover, 1 - cover, 1 - cover] }, 0.1],
    ['black on transparent', { type: 6, samples: (cover) => [0, 0, 0, cover] }, 0.1],
    ['white on transparent', { type: 4, samples: (cover) => [1, cover] }, 0.1],
    [
      'a palette',
      { type: 3, depth: 1, samples: (cover) => [cover], extra: [['PLTE', [255, 255, 255, 0, 0, 0]]] },
      0.5,
    ],
    [
      'a transparent palette',
      {
        type: 3,
        depth: 1,
        samples: (cover) => [cover],
        extra: [
          ['PLTE', [0, 0, 0, 0, 0, 0]],
          ['tRNS', [0]],
        ],
      },
      0.5,
    ],
  ])('%s gives the disc to a fraction of a pixel', (_, format, pixels) => {
    const { distance } = parsePng(picture(format), { width: 4.5, corner: [1, 2] });
    for (let angle = 0; angle < 6.3; angle += 0.1) {
      expect(Math.abs(distance(2.52 + 0.93 * Math.cos(angle), 3.86 + 0.93 * Math.sin(angle)))).toBeLessThan(
        0.1 * pixels + 1e-12,
      );
    }
    expect(distance(2.52, 3.86)).toBeLessThan(-0.85);
  });

  test('a header that is huge or untrue, a blank picture and any cut are refused', () => {
    expect(() => parsePng(picture({ ...grey, claimed: [1e5, 1e5] }))).toThrow(/over the limit/);
    expect(() => parsePng(picture({ ...grey, claimed: [4, 4] }))).toThrow(/more pixels/);
    expect(() => parsePng(picture({ ...grey, claimed: [45, 31] }))).toThrow(/fewer pixels/);
    expect(() => parsePng(picture({ type: 0, samples: () => [1] }))).toThrow(/no pixel is solid/);
    const bytes = picture(grey);
    property(
      [fc.nat(bytes.length - 1)],
      (at) => {
        expect(errorOf(() => parsePng(bytes.subarray(0, at)))).toBeInstanceOf(FormatError);
        expect(errorOf(() => parsePng(bytes.map((byte, k) => (k === at ? byte ^ 4 : byte))))).toBeInstanceOf(
          FormatError,
        );
      },
      200,
    );
  });
});
