import { Matrix, solve } from 'ml-matrix';
import { permeability, permeabilityTensor, Scan, tortuosity } from 'volume-penalization/scan';
import { expectClose, PI } from '../helpers';
import { collectWarnings, grains, scanOf } from './samples';

const warnings = collectWarnings();
const tight = { tolerance: 1e-5 };
const MICRON = 1e-6;
const cube = (side) => [0, 1, 2].map(() => [0, side]);

describe('creeping flow', () => {
  test.each(['x', 'y', 'z'])('a square duct along %s is of second order', async (axis) => {
    const errors = [];
    for (const n of [8, 16, 32]) {
      const shape = ['x', 'y', 'z'].map((name) => (name === axis ? 5 : n));
      const { value, millidarcy } = await permeability(
        scanOf(shape, () => 0, { voxel: (40 * MICRON) / n }),
        { axis, ...tight },
      );
      errors.push(value / (0.0351443 * (40 * MICRON) ** 2) - 1);
      expectClose(millidarcy, value / 9.869233e-16, 1e-12);
    }
    expect(Math.log2(errors[1] / errors[2])).toBeCloseTo(2, 1);
    expect(errors[2]).toBeLessThan(0.004);
  });

  test('oblong voxels give the same duct, and refine splits them', async () => {
    const duct = scanOf([3, 16, 48], () => 0, { voxel: [7, 3, 1] });
    const [coarse, fine] = [
      await permeability(duct, tight),
      await permeability(duct, { refine: 2, ...tight }),
    ];
    expectClose((4 * fine.value - coarse.value) / 3, 0.0351443 * 48 ** 2, 3e-4);
  });

  test('mirrored sides have no friction, so one wall makes half a channel', async () => {
    const { value } = await permeability(
      scanOf([4, 33, 3], (x, y) => y === 0),
      { boundary: 'mirrored', ...tight },
    );
    // The sixth is the scheme's own error, in closed form.
    expectClose(value, (32 / 33) * (32 ** 2 / 3 + 1 / 6), 2e-5);
  });

  test('a pipe with its true wall is of second order, and its throat is its diameter', async () => {
    const radius = 0.37e-3;
    const errors = [];
    for (const n of [12, 24, 48]) {
      const pipe = Scan.fromShape((x, y) => radius - Math.hypot(x - 0.512e-3, y - 0.479e-3), {
        bounds: cube(1e-3),
        shape: [n, n, 4],
      });
      const { value, throatWidth, porosity } = await permeability(pipe, { axis: 'z', ...tight });
      errors.push(Math.abs(value / ((PI * radius ** 4) / 8e-6) - 1));
      expectClose(throatWidth, 2 * radius, 0.02);
      expectClose(porosity, PI * 0.37 ** 2, 0.005);
      expectClose(pipe.porosity, porosity, 1e-6);
    }
    expect(Math.log2(errors[0] / errors[2]) / 2).toBeGreaterThan(1.7);
    expect(errors[2]).toBeLessThan(1e-3);
  });

  const spheres = (fraction, n) => {
    const radius = 2 * Math.cbrt((3 * fraction) / (4 * PI));
    return [
      Scan.fromShape((x, y, z) => Math.hypot(x - 1, y - 1, z - 1) - radius, {
        bounds: cube(2),
        shape: [n, n, n],
      }),
      radius,
    ];
  };

  test.each([
    [0.064, 2.81],
    [0.216, 7.442],
    [0.5236, 42.1],
  ])('cubic spheres at %f match Zick and Homsy', async (fraction, drag) => {
    const errors = [];
    for (const [n, boundary] of [
      [16, 'periodic'],
      [64, 'mirrored'],
    ]) {
      const [array, radius] = spheres(fraction, n);
      errors.push(
        Math.abs(
          (await permeability(array, { boundary })).value / ((2 * radius ** 2) / (9 * fraction * drag)) - 1,
        ),
      );
    }
    expect(errors[1]).toBeLessThan(0.005);
    expect(Math.log2(errors[0] / errors[1]) / 2).toBeGreaterThan(1.7);
  });

  test.each([
    [0.1, 0.8571],
    [0.3, 0.6057],
  ])('insulating spheres at %f conduct as Rayleigh says', async (fraction, expected) => {
    const errors = [];
    for (const n of [12, 48])
      errors.push(
        Math.abs(
          (await tortuosity(spheres(fraction, n)[0], { boundary: 'periodic', ...tight }))
            .effectiveDiffusivity - expected,
        ),
      );
    expect(errors[1]).toBeLessThan(4e-4);
    expect(errors[0] / errors[1]).toBeGreaterThan(9);
  });

  test('slanted slots have the tensor of a plane channel', async () => {
    const slots = (x, y) => (0.3 - Math.abs(((x + 2 * y + 8) % 1) - 0.5)) / Math.sqrt(5);
    const { value } = await permeabilityTensor(
      Scan.fromShape(slots, { bounds: cube(1), shape: [48, 80, 1] }),
    );
    const along = (0.6 * (0.6 / Math.sqrt(5)) ** 2) / 12;
    const expected = [
      [0.8, -0.4, 0],
      [-0.4, 0.2, 0],
      [0, 0, 1],
    ];
    value.forEach((row, i) =>
      row.forEach((entry, j) => expect(Math.abs(entry / along - expected[i][j])).toBeLessThan(0.01)),
    );
  });

  test('a random sample matches a dense direct solve', async () => {
    const shape = [5, 4, 4];
    const solid = grains(shape, 5, { radius: 1, porosity: 0.7 });
    const voxels = [...Array(80).keys()].map((v) => [v % 5, Math.floor(v / 5) % 4, Math.floor(v / 20)]);
    const moved = (place, axis, by) => place.map((i, k) => (k === axis ? (i + by + shape[k]) % shape[k] : i));
    const solids = (place, axis) => solid(...place) + solid(...moved(place, axis, -1));
    const unknowns = [0, 1, 2, 3].flatMap((axis) =>
      voxels
        .filter((place) => (axis < 3 ? !solids(place, axis) : !solid(...place)))
        .map((place) => [axis, place]),
    );
    const index = (axis, place) => unknowns.findIndex((other) => String(other) === String([axis, place]));
    const matrix = Matrix.eye(unknowns.length).mul(1e-11);
    const add = (i, j, value) => matrix.set(i, j, matrix.get(i, j) + value);
    unknowns.forEach(([axis, place], i) => {
      if (axis === 3) return;
      for (const [cell, sign] of [
        [place, 1],
        [moved(place, axis, -1), -1],
      ])
        for (const pair of [
          [i, index(3, cell)],
          [index(3, cell), i],
        ])
          add(...pair, sign);
      for (const across of [0, 1, 2])
        for (const other of [-1, 1].map((by) => moved(place, across, by))) {
          add(i, i, across !== axis && solids(other, axis) === 2 ? 2 : 1);
          if (!solids(other, axis)) add(i, index(axis, other), -1);
        }
    });
    const flow = solve(matrix, Matrix.columnVector(unknowns.map(([axis]) => +(axis === 1)))).to1DArray();
    const mean = [0, 1, 2].map(
      (axis) => flow.reduce((sum, u, i) => sum + (unknowns[i][0] === axis ? u : 0), 0) / 80,
    );
    const { column } = await permeability(scanOf(shape, solid), {
      axis: 'y',
      boundary: 'periodic',
      ...tight,
    });
    expect(mean[1]).toBeGreaterThan(0.01);
    column.forEach((entry, axis) => expect(Math.abs(entry - mean[axis])).toBeLessThan(2e-5 * mean[1]));
  });
});

describe('microporous phases', () => {
  const voxel = 2 * MICRON;

  test.each([1e-2, 1e-5, 1e-8])('layers across the flow add in series, at a share of %f', async (share) => {
    const phases = { 2: { permeability: share * voxel ** 2, diffusivity: share, porosity: 0.25 } };
    const layers = scanOf([4, 5, 20], (x, y, z) => (z >= 6 && z < 11 ? 2 : 0), { voxel, phases });
    for (const boundary of ['mirrored', 'periodic']) {
      const flow = await permeability(layers, { axis: 'z', boundary });
      expectClose(flow.value, 4 * share * voxel ** 2, Math.max(flow.error, 1e-3));
      expect(flow.error).toBeLessThan(0.01);
      const { formationFactor, value } = await tortuosity(layers, { axis: 'z', boundary });
      expectClose(formationFactor, 0.75 + 0.25 / share, 1e-3);
      expectClose(value, formationFactor * 0.8125, 1e-9);
    }
  });

  test.each([9, 1, 0.1, 1e-3, 1e-6])(
    "layers along the flow follow Brinkman's solution, at k = %f voxels^2",
    async (k) => {
      const [a, b, e] = [16, 8, Math.sqrt(k)];
      const slip = k + (a * e) / Math.tanh(b / e);
      const exact = (a ** 3 / 3 + a * slip + k * b + a * k) / (a + b);
      const phases = { 2: { permeability: k * voxel ** 2, diffusivity: 0.2 } };
      const layers = scanOf([2, 48, 1], (x, y) => (y < 16 ? 2 : 0), { voxel, phases });
      expectClose((await permeability(layers, { boundary: 'periodic' })).value, exact * voxel ** 2, 0.006);
      expectClose((await tortuosity(layers)).effectiveDiffusivity, (2 + 0.2) / 3, 1e-4);
    },
  );

  test('tight grains tend to solid ones, in as few iterations', async () => {
    const shape = [28, 24, 26];
    const label = grains(shape, 2, { microporous: true });
    const [tightGrains, solid] = await Promise.all(
      [1e-7, 0].map((k) => permeability(scanOf(shape, label, { phases: { 2: { permeability: k } } }))),
    );
    expectClose(tightGrains.value, solid.value, 0.01);
    expect(tightGrains.iterations).toBeLessThan(1.6 * solid.iterations);
  });

  test('a phase must say what is asked of it, in the unit of the scan', async () => {
    const sample = scanOf([4, 4, 4], (x) => x % 3, { phases: { 2: { permeability: 1e-15 } } });
    await expect(tortuosity(sample)).rejects.toThrow(/phases\[2\] has no diffusivity/);
    await expect(permeability(sample)).rejects.toThrow(/not in metres. Pass voxel/);
    expect(warnings).toEqual([]);
  });
});
