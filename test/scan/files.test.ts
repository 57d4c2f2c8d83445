import {
  closeSync,
  ftruncateSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { gzipSync, zlibSync } from 'fflate';
import ndarray from 'ndarray';
import { readScan, toNpy } from 'volume-penalization/io';
import { permeability } from 'volume-penalization/scan';
import { collectWarnings, grains, valuesOf } from './samples';

collectWarnings();
const shape = [9, 7, 12];
const values = valuesOf(shape, grains(shape, 8, { radius: 2, porosity: 0.6 }));
const layer = (z) => values.subarray(63 * z, 63 * z + 63);
const text = (lines) => Buffer.from(`${lines.join('\n')}\n`);
const wide = Buffer.from(Uint16Array.from(values, (value) => 300 + 900 * value).buffer).swap16();

let root;
beforeAll(() => (root = mkdtempSync(join(tmpdir(), 'scans-'))));
afterAll(() => rmSync(root, { recursive: true }));

function save(name, ...parts) {
  mkdirSync(join(root, name, '..'), { recursive: true });
  writeFileSync(join(root, name), Buffer.concat(parts));
  return join(root, name);
}

function expectSample(scan) {
  expect(scan.shape).toEqual(shape);
  for (let z = 0; z < 12; z++)
    expect([...scan.contents.kinds(z, [0, 9], [0, 7])]).toEqual([...layer(z)].map((value) => 1 - value));
}

/** As ImageJ writes a very large stack: one directory, tagged WhiteIsZero, and then every slice. */
function imageJ(description, data = values, [width, height] = shape) {
  const tags = [
    [256, 4, 1, width],
    [257, 4, 1, height],
    [258, 3, 1, 8],
    [262, 3, 1, 0],
    [270, 2, description.length, 128],
    [273, 4, 1, 256],
    [282, 5, 1, 120],
  ];
  const head = Buffer.alloc(256);
  head.write('II*\0\x08\0\0\0\x07');
  tags.forEach(([tag, type, count, value], k) =>
    [tag + 65536 * type, count, value].forEach((word, i) => head.writeUInt32LE(word, 10 + 12 * k + 4 * i)),
  );
  head.writeUInt32LE(1, 120);
  head.writeUInt32LE(4, 124);
  head.write(description, 128);
  return Buffer.concat([head, data]);
}

test("ImageJ's stack keeps its stored values and its calibration", async () => {
  const file = imageJ('ImageJ=1.54\nimages=12\nunit=\\u00B5m\nspacing=2.5\n');
  for (const input of [file, save('stack.tif', file), new File([file], 'stack.tif')]) {
    const scan = await readScan(input);
    expectSample(scan);
    expect(scan.voxel.map((side) => +(side * 1e6).toFixed(9))).toEqual([4, 4, 2.5]);
  }
  expect((await readScan(file, { voxel: 3e-6 })).voxel).toEqual([3e-6, 3e-6, 3e-6]);
  await expect(readScan(file.subarray(0, 900))).rejects.toThrow(/cut short.*12 slices/);
  await expect(readScan(imageJ('images=12\nchannels=2\nslices=6'))).rejects.toThrow(/hyperstack/);
});

test('a folder of slices is read in natural order, and must be one whole series', async () => {
  const png = (z, width = 9) =>
    encode({ width, height: 63 / width, data: layer(z).map((value) => 255 * value), channels: 1 });
  for (let z = 0; z < 12; z++) save(`slices/rock${z + 1}.png`, png(z));
  for (const name of ['._rock1.png', 'notes.txt']) save(`slices/${name}`, text(['no picture']));
  const open = () => readScan(join(root, 'slices'));
  expectSample(await open());
  const preview = save('slices/rock_spr.png', png(0));
  await expect(open()).rejects.toThrow(/rock_spr.png is not named as the slices are/);
  rmSync(preview);
  const odd = save('slices/rock5.png', png(4, 21));
  await expect(open()).rejects.toThrow(/9 x 7 pixels, but rock5.png is 21 x 3/);
  rmSync(odd);
  await expect(open()).rejects.toThrow(/missing between rock4.png and rock6.png/);
});

test('a raw file needs its shape, and says what would fit', async () => {
  expectSample(await readScan(save('a.raw', values), { shape }));
  expectSample(
    await readScan(save('b.raw', Buffer.alloc(5), wide), {
      shape,
      dtype: 'uint16',
      littleEndian: false,
      offset: 5,
      threshold: 700,
    }),
  );
  await expect(readScan(wide, { shape })).rejects.toThrow(/1512 bytes.*need 756.*dtype 'uint16'/);
  await expect(readScan(new Uint8Array(27000))).rejects.toThrow(/perhaps 30 x 30 x 30/);
  await expect(readScan(join(root, 'absent.tif'))).rejects.toThrow(/does not exist/);
});

test('NumPy arrays are indexed z, y, x unless axes says otherwise', async () => {
  const stack = ndarray(Float64Array.from(values), [12, 7, 9]);
  expectSample(await readScan(toNpy(stack)));
  expectSample(await readScan(toNpy(stack.transpose(2, 1, 0)), { axes: 'xyz' }));
  expect((await readScan(toNpy(stack.pick(0)))).shape).toEqual([stack.shape[2], stack.shape[1], 1]);
  await expect(readScan(toNpy(stack.pick(0, 0)))).rejects.toThrow(/three axes/);
});

test('NRRD and MetaImage, attached or not, compressed or not', async () => {
  const nrrd = [
    'NRRD0004',
    '# a note: with a colon',
    'dimension: 3',
    'sizes: 9 7 12',
    'space directions: (0,2,0) (2,0,0) (0,0,-3)',
    'space units: "mm" "mm" "mm"',
  ];
  const attached = await readScan(
    save(
      'a.nrrd',
      text([...nrrd, 'type: unsigned short', 'endian: big', 'encoding: gzip', '']),
      gzipSync(wide),
    ),
    { pore: 300 },
  );
  expectSample(attached);
  expect([attached.voxel, attached.inMetres]).toEqual([[0.002, 0.002, 0.003], true]);
  save('data file.bin', Buffer.alloc(3), values);
  expectSample(
    await readScan(
      save(
        'a.nhdr',
        text([...nrrd, 'type: uint8_t', 'encoding: raw', 'byte skip: -1', 'data file: data file.bin']),
      ),
    ),
  );

  const meta = [
    'ObjectType = Image',
    'NDims = 3',
    'DimSize = 9 7 12',
    'ElementSpacing = 2 2 3',
    'ElementType = MET_UCHAR',
  ];
  const header = text(
    [...meta, 'HeaderSize = 3', 'ElementDataFile = data file.bin'].map((line) => `${line}\r`),
  );
  const detached = await readScan(save('a.mhd', header));
  expectSample(detached);
  expect(String(await permeability(detached))).toMatch(/the file's unit squared/);
  expectSample(
    await readScan(
      save('a.mha', text([...meta, 'CompressedData = True', 'ElementDataFile = LOCAL']), zlibSync(values)),
    ),
  );
  await expect(readScan(header)).rejects.toThrow(/in another file, data file.bin/);
  await expect(readScan(text([...nrrd, 'type: uchar', 'encoding: bzip2', '']))).rejects.toThrow(/'bzip2'/);
});

test('a crop of a huge file reads little of it, and still meets a third label', async () => {
  const path = save('huge.raw', Uint8Array.of(0, 0, 0, 2));
  const file = openSync(path, 'r+');
  ftruncateSync(file, 1000 * 1000 * 3000);
  writeSync(file, Uint8Array.of(1), 0, 1, 1500 * 1e6 + 2002);
  closeSync(file);
  const huge = await readScan(path, { shape: [1000, 1000, 3000] });
  expect(
    huge.crop([
      [0, 4],
      [0, 5],
      [1499, 1504],
    ]).porosity,
  ).toBe(0.99);
  expect(
    () =>
      huge.crop([
        [0, 4],
        [0, 4],
        [0, 4],
      ]).porosity,
  ).toThrow(/values 0, 1, 2/);
  await expect(permeability(huge)).rejects.toThrow(/would need/);
});
