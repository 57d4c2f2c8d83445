import fc from 'fast-check';
import { zipSync } from 'fflate';
import ndarray from 'ndarray';
import { Grid, maxError } from 'volume-penalization';
import { FormatError, fromNpy, fromNpz, toCsv, toNpy, toNpz, toPvd, toVti } from 'volume-penalization/io';
import { box, errorOf, noise, property, warningsOf } from '../helpers';

// .ci/system/formats.py holds these files against real NumPy and VTK.

function npy(header, data = []) {
  return Uint8Array.from([
    ...Buffer.from('\x93NUMPY\x01\0', 'latin1'),
    header.length,
    0,
    ...Buffer.from(header),
    ...data,
  ]);
}

test('any view survives .npy and .npz', () => {
  property(
    [fc.integer({ min: 2, max: 9 }), fc.integer({ min: 2, max: 9 }), fc.boolean()],
    (nx, ny, compress) => {
      const field = noise(box(nx, ny), nx).transpose(1, 0).step(-1, 1);
      expect(maxError(fromNpy(toNpy(field)), field)).toBe(0);
      expect(maxError(fromNpy(toNpy(field, { dtype: 'float32' }).buffer), field)).toBeLessThan(2 ** -25);
      const named = fromNpz(toNpz({ ω: field, ['__proto__']: field.pick(0) }, { compress }));
      expect(Object.keys(named)).toEqual(['ω', '__proto__']);
      expect(maxError(named.ω, field)).toBe(0);
    },
  );
});

test('big-endian float32 in Fortran order is read', () => {
  const data = Buffer.from(Float32Array.of(1, 4, 2, 5, 3, 6).buffer).swap32();
  const field = fromNpy(npy("{'descr': '>f4', 'fortran_order': True, 'shape': (2, 3), }", data));
  expect([field.shape, [...field.data]]).toEqual([
    [2, 3],
    [1, 2, 3, 4, 5, 6],
  ]);
});

test.each([
  ["{'descr': '<U8', 'fortran_order': False, 'shape': (1,), }", /astype/],
  ["{'descr': '<f8', 'fortran_order': False, 'shape': (99999, 99999), }", /over the limit/],
  ["{'descr': '<f8', 'fortran_order': False, 'shape': (3,), }", /needs 24 bytes/],
  ["{'descr': '<f8', 'shape': (3,), }", /header/],
])('the header %s is refused', (header, message) => expect(() => fromNpy(npy(header))).toThrow(message));

test('a cut file is always refused, and a changed byte never gives other numbers from an .npz', () => {
  const field = noise(box(5, 3), 1);
  for (const [bytes, read] of [
    [toNpy(field), fromNpy],
    [toNpz({ field }), fromNpz],
    [toNpz({ field }, { compress: true }), fromNpz],
  ]) {
    for (let length = 0; length < bytes.length; length++)
      expect(errorOf(() => read(bytes.subarray(0, length)))).toBeInstanceOf(FormatError);
    property(
      [fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 })],
      (at, flip) => {
        const damaged = bytes.map((byte, k) => (k === at ? byte ^ flip : byte));
        let result;
        try {
          result = read(damaged);
        } catch (error) {
          return expect(error).toBeInstanceOf(FormatError);
        }
        if (read === fromNpz) expect(Object.values(result).map(({ data }) => data)).toEqual([field.data]);
      },
      400,
    );
  }
});

test('an archive that declares a huge size is refused unopened', () => {
  const bytes = Buffer.from(toNpz({ u: noise(box(4), 1) }));
  bytes.writeUInt32LE(4e9, bytes.indexOf('PK\x01\x02') + 24);
  expect(() => fromNpz(bytes)).toThrow(/over the limit/);
});

test('.vti has x fastest, and keeps names as text', () => {
  const grid = new Grid({
    shape: [3, 2],
    bounds: [
      [1, 2],
      [0, 4],
    ],
  });
  const xml = toVti(grid, { '<u> & "v"': grid.sample((x, y) => x + y) });
  expect(xml).toContain('WholeExtent="0 2 0 1 0 0" Origin="1 0 0" Spacing="0.5 4 1"');
  expect(xml).toContain('Name="&lt;u&gt; &amp; &quot;v&quot;"');
  const data = Uint8Array.from(Buffer.from(/binary">(.*)</.exec(xml)[1], 'base64').subarray(4));
  expect([...new Float64Array(data.buffer)]).toEqual([1, 1.5, 2, 5, 5.5, 6]);
  expect(toPvd([{ t: 0.5, file: 'a&b.vti' }])).toContain('timestep="0.5" part="0" file="a&amp;b.vti"');
  expect(() => toVti(grid, { u: ndarray(new Float64Array(6), [2, 3]) })).toThrow(/2 x 3/);
});

test('CSV keeps every digit, and keeps names as text', () => {
  expect(toCsv({ 't, "s"': [0.1 + 0.2, -1], '=1+1': Float64Array.of(NaN, 2) })).toBe(
    `"t, ""s""",'=1+1\n0.30000000000000004,NaN\n-1,2\n`,
  );
  expect(() => toCsv({ t: [1, 2], drag: [1] })).toThrow(/drag has 1 values but t has 2/);
});

test.each([
  ['|b1', [1, 0], [1, 0]],
  ['|u1', [255, 3], [255, 3]],
  ['>i2', [255, 254, 1, 0], [-2, 256]],
  ['<i8', [...new Uint8Array(BigInt64Array.of(-5n, 2n ** 40n).buffer)], [-5, 2 ** 40]],
])('values of type %s are read as numbers, and so is a single one', (descr, bytes, values) => {
  const read = (shape, data) =>
    fromNpy(npy(`{'descr': '${descr}', 'fortran_order': False, 'shape': ${shape}, }`, data));
  expect([...read('(2,)', bytes).data]).toEqual(values);
  expect([...read('()', bytes.slice(0, bytes.length / 2)).data]).toEqual([values[0]]);
});

test('an entry that cannot be read is named, and the rest of the archive is kept', () => {
  const text = npy("{'descr': '<U1', 'fortran_order': False, 'shape': (1,), }", [65, 0, 0, 0]);
  const field = noise(box(4), 1);
  let arrays;
  const warnings = warningsOf(() => (arrays = fromNpz(zipSync({ 'note.npy': text, 'u.npy': toNpy(field) }))));
  expect(warnings).toMatchObject([{ code: 'skipped', message: expect.stringContaining('note.npy') }]);
  expect(Object.keys(arrays)).toEqual(['u']);
  expect(maxError(arrays.u, field)).toBe(0);
});
