import ndarray from 'ndarray';
import { slice } from 'volume-penalization/3d';
import { fromNpz, toNpz, toVti } from 'volume-penalization/io';
import { renderPng } from 'volume-penalization/plot';
import { permeability, Scan, tortuosity } from 'volume-penalization/scan';
import { expectClose } from '../helpers';
import { collectWarnings, grains, scanOf, valuesOf } from './samples';

const warnings = collectWarnings();
const shape = [22, 19, 25];
const label = grains(shape, 11, { microporous: true });
const options = { voxel: [2e-6, 3e-6, 2.5e-6], phases: { 2: { permeability: 1e-14, diffusivity: 0.05 } } };
const rock = scanOf(shape, label, options);
const both = async (scan, how) => [
  (await permeability(scan, how)).value,
  (await tortuosity(scan, how)).value,
];
const same = (actual, expected, tolerance = 1e-4) =>
  actual.forEach((value, k) => expectClose(value, expected[k], tolerance));

describe.each(['sealed', 'mirrored', 'periodic'])('with %s boundaries', (boundary) => {
  const how = { boundary, tolerance: 2e-5 };

  test('the order of the axes, a mirror and the unit change nothing', async () => {
    const expected = await both(rock, how);
    const turned = scanOf([19, 25, 22], (y, z, x) => label(x, y, z), {
      ...options,
      voxel: [3e-6, 2.5e-6, 2e-6],
    });
    same(await both(turned, { ...how, axis: 'z' }), expected);
    same(
      await both(
        scanOf(shape, (x, y, z) => label(21 - x, y, 24 - z), options),
        how,
      ),
      expected,
    );
    const inMicrons = scanOf(shape, label, {
      voxel: [2, 3, 2.5],
      phases: { 2: { permeability: 1e-2, diffusivity: 0.05 } },
    });
    same(await both(inMicrons, how), [1e12 * expected[0], expected[1]]);
  });

  test.each(['y', 'z'])('nor does the number of threads, along %s', async (axis) => {
    const plain = scanOf(shape, grains(shape, 3, { porosity: 0.25, radius: 2.5 }));
    const [one, three] = [
      await permeability(plain, { ...how, axis, threads: 1 }),
      await permeability(plain, { ...how, axis, threads: 3 }),
    ];
    same([three.value, three.connectedPorosity], [one.value, one.connectedPorosity]);
    expect(one.connectedPorosity).toBeLessThan(one.porosity);
    same(await both(rock, { ...how, axis, threads: 2 }), await both(rock, { ...how, axis, threads: 1 }));
  });
});

test('a mirrored sample is a periodic one made of its images, which may be shifted', async () => {
  const small = [9, 8, 7];
  const inner = grains(small, 4, { radius: 2 });
  const fold = (i, n) => Math.min(i % (2 * n), 2 * n - 1 - (i % (2 * n)));
  const images = scanOf([18, 16, 14], (x, y, z) => inner(fold(x + 5, 9), fold(y + 3, 8), fold(z + 2, 7)));
  same(
    await both(images, { boundary: 'periodic' }),
    await both(scanOf(small, inner), { boundary: 'mirrored' }),
    1e-3,
  );
});

test('iterations do not grow with the scan, and the error that is reported holds', async () => {
  for (const n of [24, 72]) {
    const sample = scanOf([n, n, n], grains([n, n, n], n, { porosity: 0.25, radius: 4 }));
    const [quick, exact] = [await permeability(sample), await permeability(sample, { tolerance: 1e-6 })];
    expectClose(quick.value, exact.value, quick.error);
    expect(quick.iterations).toBeLessThan(28);
    expect((await tortuosity(sample)).iterations).toBeLessThan(12);
  }
});

describe('paths', () => {
  test('a sample with none gives 0 and says so', async () => {
    const blocked = scanOf([6, 5, 5], (x) => x === 3);
    const [flow, diffusion] = [await permeability(blocked, { fields: true }), await tortuosity(blocked)];
    expect([
      flow.value,
      flow.connectedPorosity,
      flow.hasPath,
      diffusion.effectiveDiffusivity,
      diffusion.value,
    ]).toEqual([0, 0, false, 0, Infinity]);
    expect(String(flow)).toMatch(/no path/);
    expect(warnings.map(({ code }) => code)).toEqual(['sealed', 'sealed']);
    expect((await permeability(blocked, { axis: 'y' })).connectedPorosity).toBeCloseTo(5 / 6, 12);
  });

  test.each([1, 3])('a periodic pore must wind round the box, on %i threads', async (threads) => {
    // A staircase that touches both ends, and meets itself only if it is as wide as the box.
    const stairs = (width) =>
      scanOf([width, 3, 8], (x, y, z) => !(y === 1 && (x === z || x === (z + 1) % width)));
    const how = { axis: 'z', boundary: 'periodic', threads };
    expect((await permeability(stairs(12), how)).hasPath).toBe(false);
    expect((await permeability(stairs(12), { ...how, boundary: 'sealed' })).hasPath).toBe(true);
    const { column } = await permeability(stairs(8), how);
    expectClose(column[0], column[2], 1e-3);
  });

  test('nothing but fluid, with no walls, is refused', async () => {
    await expect(
      permeability(
        scanOf([4, 4, 8], () => 0),
        { boundary: 'periodic', threads: 2 },
      ),
    ).rejects.toThrow(/infinite/);
  });
});

test('a result prints its boundary, axis, units and convergence, and narrow throats are warned of', async () => {
  expect(String(await permeability(rock, { axis: 'y' }))).toMatch(
    /along y, sealed: .* m\^2 \(.* millidarcy\)\n.*converged to .* in \d+ iterations/,
  );
  expect(warnings[0].message).toMatch(/voxels wide.*refine: 2/);
  warnings.length = 0;
  expect(String(await permeability(scanOf([3, 12, 12], () => 0)))).toMatch(/voxels\^2/);
  expect(warnings).toEqual([]);
  expect((await permeability(rock, { maxIterations: 9 })).converged).toBe(false);
  expect(warnings[0].message).toMatch(/Raise maxIterations/);
});

test('fields carry the flow through every plane, and go to files and pictures', async () => {
  const part = rock.crop([
    [2, 20],
    [0, 19],
    [3, 25],
  ]);
  const { grid, fields, value } = await permeability(part, { axis: 'z', fields: true, threads: 2 });
  expectClose(grid.coordinates(2)[0], 3.5 * 2.5e-6, 1e-12);
  for (const z of [0, 10, 11, 21]) {
    const plane = slice(grid, fields.w, { z: grid.coordinates(2)[z] });
    expectClose(plane.field.data.reduce((a, b) => a + b) / (18 * 19), value, 3e-3);
    expect(renderPng(plane.grid, plane.field).length).toBeGreaterThan(1000);
  }
  expect(fromNpz(toNpz(fields)).pressure.get(3, 4, 5)).toBe(fields.pressure.get(3, 4, 5));
  expect(toVti(grid, { velocity: [fields.u, fields.v, fields.w] })).toMatch(/WholeExtent="0 17 0 18 0 21"/);

  const duct = scanOf([10, 3, 1], () => 0, { voxel: 0.5 });
  expectClose((await permeability(duct, { fields: true })).fields.pressure.get(2, 1, 0), 3.75, 1e-3);
  const layered = scanOf([10, 3, 1], (x) => (x < 5 ? 0 : 2), { phases: { 2: { diffusivity: 0.25 } } });
  expectClose((await tortuosity(layered, { fields: true })).fields.concentration.get(2, 1, 0), 0.9, 1e-3);
});

test('a solve reports its progress and can be aborted', async () => {
  const controller = new AbortController();
  const seen = [];
  const onProgress = ({ iterations }) => seen.push(iterations) === 3 && controller.abort(new Error('enough'));
  await expect(permeability(rock, { onProgress, signal: controller.signal, threads: 2 })).rejects.toThrow(
    'enough',
  );
  expect(seen).toEqual([1, 2, 3]);
});

test('a scan too large for the memory is refused at once, with what it would need', async () => {
  const huge = Scan.fromShape((x) => x - 0.5, {
    bounds: [
      [0, 1],
      [0, 1],
      [0, 1],
    ],
    shape: [8000, 8000, 8000],
  });
  await expect(permeability(huge)).rejects.toThrow(/would need 6\d{4} GB.*Crop the scan/);
  await expect(tortuosity(rock, { refine: 4, memory: 1e7 })).rejects.toThrow(/there is 0.01 GB/);
});

describe('labels', () => {
  const make = (values, how) => Scan.fromArray(values, { shape: [values.length, 1, 1], ...how });

  test('an ndarray is indexed x, y, z, and is copied', async () => {
    const values = valuesOf(shape, label);
    const scan = Scan.fromArray(ndarray(values, [25, 19, 22]).transpose(2, 1, 0), options);
    values.fill(0);
    same(await both(scan), await both(rock), 1e-12);
  });

  test('the lower of two is pore, unless another is named or there is a threshold', () => {
    expect(
      [make([7, 7, 7, 200]), make([7, 7, 7, 200], { pore: 200 }), make([0, 0]), make([1, 1])].map(
        ({ porosity }) => porosity,
      ),
    ).toEqual([0.75, 0.25, 1, 0]);
    expect(make([-0.5, 0.25, 3, 9], { threshold: 3.5 }).porosity).toBe(0.75);
    expect(make([-0.5, 0.25, 3, 9], { threshold: 3.5, invert: true }).porosity).toBe(0.25);
    expect(make([0, 1, 2, 3], { pore: [0, 3], solid: [1, 2] }).porosity).toBe(0.5);
    expect(warnings).toEqual([]);
    expect(make([0, 1, 2, 3], { pore: 1 }).porosity).toBe(0.25);
    expect(warnings[0].message).toMatch(/0, 2, 3 are all taken as solid/);
  });

  test.each([
    [[0, 1, 2], {}, /values 0, 1, 2.*Pass pore/],
    [[0, 255], { pore: 1 }, /values 0, 255/],
    [[...Array(40).keys()], {}, /grey scan.*threshold/],
    [[0, NaN], { threshold: 1 }, /NaN/],
    [[0, 1], { pore: 0, phases: { 0: {} } }, /named twice/],
    [[0, 1], { shape: [3, 1, 1] }, /3 voxels, but there are 2/],
    [[0, 1], { voxel: -1 }, /voxel must be/],
  ])('%j with %j is refused', (values, how, message) => expect(() => make(values, how)).toThrow(message));
});
