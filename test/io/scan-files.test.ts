import { deflateSync, gzipSync } from 'node:zlib';
import { encode } from 'fast-png';
import { parseOutline, parseStl, readScan } from 'volume-penalization/io';
import { expectClose } from '../helpers';
import { collectWarnings } from '../scan/samples';
import { tiff } from './tiffs';

const warnings = collectWarnings();
const voxels = Buffer.from(Array.from({ length: 512 }, (_, k) => ((k * k) % 7 < 2 ? 0 : 9)));
const POROSITY = voxels.filter((value) => value === 0).length / 512;
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const nrrd = (more) => `NRRD0004\ntype: uchar\ndimension: 3\nsizes: 8 8 8\n${more}\n\n`;
const meta = (more = '') =>
  `NDims = 3\nDimSize = 8 8 8\nElementType = MET_UCHAR\n${more}ElementDataFile = LOCAL\n`;
const page = { 256: 8, 257: 8, data: voxels.subarray(0, 64) };
const stack = (tags, count = 2) => tiff([{ ...page, ...tags }, ...Array(count - 1).fill(page)]);
const png = (row, more = {}) =>
  encode({ width: row.length, height: 1, channels: 1, depth: 8, data: Uint8Array.from(row), ...more });

test.each([
  ['a last line break', joined(nrrd('encoding: raw'), voxels, '\r\n')],
  ['bare returns', joined(nrrd('encoding: raw').replaceAll('\n', '\r'), voxels)],
  ['bare returns in a MetaImage', joined(meta().replaceAll('\n', '\r'), voxels)],
  ['a byte-order mark', joined(`\ufeff${nrrd('encoding: raw')}`, voxels)],
  [
    'two gzip members and padding',
    joined(
      nrrd('encoding: gzip'),
      gzipSync(voxels.subarray(0, 99)),
      gzipSync(voxels.subarray(99)),
      Buffer.alloc(40),
    ),
  ],
  [
    'a skip from the end of gzip',
    joined(nrrd('encoding: gzip\nbyte skip: -1'), gzipSync(joined(Buffer.alloc(352), voxels))),
  ],
  ['a HeaderSize from the start', joined(meta('HeaderSize = 256\n').padEnd(256, '\0'), voxels)],
  ['gzipped raw voxels', gzipSync(voxels)],
  [
    'one directory that is marked truncated',
    tiff([{ ...page, 270: '{"shape": [8, 8, 8], "truncated": true}', data: voxels }]),
  ],
  ['an ImageDepth', tiff([{ ...page, 32997: 8, data: voxels }])],
])('a file with %s is read', async (_, file) => {
  expect((await readScan(file, { shape: [8, 8, 8] })).porosity).toBe(POROSITY);
});

test.each([
  ['gzip', gzipSync(voxels), (data) => joined(nrrd('encoding: gzip'), data)],
  ['zlib', deflateSync(voxels), (data) => joined(meta('CompressedData = True\n'), data)],
  ['a TIFF', deflateSync(voxels), (data) => tiff([{ 256: 8, 257: 64, 259: 8, data }])],
])('no damaged bit of %s gives another rock', async (_, packed, fileOf) => {
  const outcomes = new Set();
  for (let bit = 0; bit < 8 * packed.length; bit++) {
    const damaged = Buffer.from(packed);
    damaged[bit >> 3] ^= 1 << (bit & 7);
    outcomes.add(
      await readScan(fileOf(damaged)).then(
        ({ porosity }) => porosity,
        ({ name }) => name,
      ),
    );
  }
  outcomes.delete(POROSITY);
  expect([...outcomes]).toEqual(['FormatError']);
});

test('fax runs may end a row with a multiple of 64, and must end it exactly', async () => {
  const bits = (text) =>
    Buffer.from(
      text
        .replaceAll(' ', '')
        .padEnd(32, '0')
        .match(/.{8}/g)
        .map((byte) => parseInt(byte, 2)),
    );
  // Two white pixels, then 64 and 0 black ones.
  const row = bits('0111 0000001111 0000110111').subarray(0, 3);
  const fax = (width) => tiff([{ 256: width, 257: 2, 258: 1, 259: 2, data: joined(row, row) }]);
  expect((await readScan(fax(66))).porosity).toBe(2 / 66);
  await expect(readScan(fax(65))).rejects.toThrow(/row does not fit/);
});

test('the old LZW, with its lowest bit first, is read', async () => {
  const data = Buffer.alloc(6);
  // Clear, 0, 9, the string 0 9, and the end.
  data.writeUIntLE(
    [256, 0, 9, 258, 257].reduce((sum, code, k) => sum + code * 512 ** k, 0),
    0,
    6,
  );
  expect((await readScan(tiff([{ 256: 4, 257: 1, 259: 5, data }]))).porosity).toBe(0.5);
});

const pixels = '<Pixels SizeZ="6"/>';

test.each([
  [stack({ 270: `<OME>${pixels}${pixels}</OME>` }, 12), /2 separate images/],
  [stack({ 270: `<OME>${pixels}</OME>` }, 3), /has 6 slices, and holds fewer/],
  [stack({ 270: '{"shape": [2, 6, 8, 8]}' }, 12), /three axes/],
  [joined([0x89], 'HDF\r\n\x1a\n', voxels.subarray(8)), /HDF5.*h5py/],
  [joined('# AmiraMesh BINARY', voxels.subarray(18)), /Avizo.*TIFF/],
  [joined(voxels.subarray(0, 128), 'DICM', voxels.subarray(132)), /DICOM.*Fiji/],
  [joined('# vtk DataFile', voxels.subarray(14)), /VTK.*ParaView/],
])('file %# is refused for what it is', async (file, message) => {
  await expect(readScan(file, { shape: [8, 8, 8] })).rejects.toThrow(message);
});

test.each([
  [
    'ImageJ, per centimetre',
    stack({ 270: 'ImageJ=1\nunit=um\nspacing=3', 282: [2000, 1], 283: [2500, 1], 296: 3 }),
    [5e-6, 4e-6, 3e-6],
  ],
  [
    'ImageJ, with no spacing',
    stack({ 270: 'ImageJ=1\nunit=micron', 282: [4, 1], 283: [4, 1] }),
    [2.5e-7, 2.5e-7, 1e-6],
  ],
  [
    'ImageJ, in angstroms',
    stack({ 270: 'ImageJ=1\nunit=\\u00C5\nspacing=2', 282: [1, 2], 283: [1, 2] }),
    [2e-10, 2e-10, 2e-10],
  ],
  [
    "ImageJ, at a printer's resolution",
    stack({ 270: 'ImageJ=1\nunit=inch', 282: [300, 1], 283: [300, 1] }),
    [1, 1, 1],
  ],
  [
    'the first of two descriptions',
    stack({ 270: ['<Pixels PhysicalSizeX="2" PhysicalSizeXUnit="&#181;m"/>', '{"shape": [2, 8, 8]}'] }),
    [2e-6, 2e-6, 2e-6],
  ],
  ['a MetaImage', joined(meta('DistanceUnits = mm\nElementSpacing = 1 2 3\n'), voxels), [1e-3, 2e-3, 3e-3]],
])("the voxel's size is read from %s", async (_, file, sides) => {
  (await readScan(file)).voxel.forEach((side, axis) => expectClose(side, sides[axis], 1e-9));
});

test('one colour is one label', async () => {
  const blueAndWhite = png([0, 0, 255, ...Array(9).fill(255)], { width: 4, channels: 3 });
  expect((await readScan(blueAndWhite)).porosity).toBe(0.25);
  const [pore, grain] = [
    [20, 20, 60],
    [200, 160, 90],
  ];
  const slices = [
    png([0, 1, 1, 1], { palette: [pore, grain] }),
    png([0, 0, 0, 0], { palette: [grain] }),
    png([1, 1, 0, 0], { palette: [grain, pore] }),
  ];
  expect((await readScan(slices.map((bytes, z) => new File([bytes], `${z}.png`)))).porosity).toBe(3 / 12);
});

test.each([
  [(z) => (z === 5 ? [] : [`rock_z${z}_ch00`]), /missing between rock_z4/],
  [(z) => [`rock_z${z}_ch0`, `rock_z${z}_ch1`], /two series/],
  [(z) => [`mask${z}`, `rock${z}`], /two series/],
])('series %# is refused', async (namesOf, message) => {
  const files = [...Array(12).keys()].flatMap(namesOf).map((name) => new File([png([0, 1])], `${name}.png`));
  await expect(readScan(files)).rejects.toThrow(message);
});

test('a size that is assumed is warned of', async () => {
  await readScan(stack({ 270: 'ImageJ=1\nunit=mm', 282: [200, 1], 283: [200, 1] }));
  expect(warnings[0].message).toMatch(/no distance between its slices.*1 mm.*voxel/);
});

test('a white value 0 and a mask in alpha are warned of', async () => {
  await readScan(
    png([0, 1], {
      palette: [
        [255, 255, 255],
        [0, 0, 0],
      ],
    }),
  );
  await readScan(png([0, 0, 0, 255], { width: 2, channels: 2 }));
  expect(warnings.map(({ message }) => message).join()).toMatch(/lighter colour.*transparent/);
});

test('an STL may be named solid, and a note after an outline may begin with a number', () => {
  const facet = 'facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex 0 1 0\nendloop\nendfacet';
  expect(parseStl(`solid my solid\n${facet}\nendsolid my solid\n`).bounds[0]).toEqual([0, 2]);
  expect(
    parseOutline('Wedge\n1.0 0.0\n0.0 0.1\n0.0 -0.1\n\nFor Reynolds numbers of\n200,000 or less.\n')
      .bounds[0],
  ).toEqual([0, 1]);
});
