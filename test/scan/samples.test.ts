import { sphere } from 'volume-penalization/3d';
import { conductivity, permeability, Scan, tortuosity } from 'volume-penalization/scan';
import { expectClose, PI } from '../helpers';
import { collectWarnings, grains, scanOf, valuesOf } from './samples';

const warnings = collectWarnings();
const said = () => warnings.map(({ message }) => message).join();
const quiet = { threads: 1, progress: false };
const lattice = (...place) => Number(Math.hypot(...place.map((at) => (at % 12) - 5.5)) < 6.8);

describe('a sample that does not fill its box', () => {
  const shape = [72, 72, 24];
  const isBeyond = (x, y) => Math.hypot(x - 35.5, y - 35.5) > 36;

  test('has the results of its material, whether it is cut out or labelled', async () => {
    const whole = scanOf(shape, lattice);
    const cores = [
      whole.cylinder(),
      scanOf(shape, (x, y, z) => (isBeyond(x, y) ? 7 : lattice(x, y, z)), { outside: 7 }),
    ];
    for (const solve of [permeability, tortuosity]) {
      const [rock, cut, labelled] = await Promise.all(
        [whole, ...cores].map((scan) => solve(scan, { ...quiet, axis: 'z' })),
      );
      expectClose(cut.value, rock.value, 0.12);
      expectClose(labelled.value, cut.value, 1e-9);
      expectClose(cut.porosity, rock.porosity, 0.04);
      expectClose(cores[0].porosity, cut.porosity, 1e-12);
    }
    expect(said()).not.toMatch(/beside the sample|section/);
  });

  test.each(['x', 'y', 'z'])('an empty core along %s is a pipe', async (axis) => {
    const open = Scan.fromShape(() => 1, {
      bounds: [0, 1, 2].map(() => [1, 3]),
      shape: [24, 24, 24],
    }).cylinder({ axis, radius: 10.5, center: [11, 12.5] });
    const { value, porosity } = await permeability(open, { ...quiet, axis });
    expectClose(value, (10.5 / 12) ** 2 / 8, 0.02);
    expectClose(porosity, 1, 0.005);
  });

  test('is warned of if its air is taken as pore, or if it is solved across', async () => {
    await tortuosity(
      scanOf(shape, (x, y, z) => !isBeyond(x, y) && lattice(x, y, z)),
      { ...quiet, axis: 'z' },
    );
    expect(said()).toMatch(/open space.*outside/);
    await tortuosity(scanOf(shape, lattice).cylinder(), quiet);
    expect(said()).toMatch(/section changes/);
  });

  test('is warned of if its cylinder holds a ring of air', async () => {
    await tortuosity(
      scanOf(shape, (x, y, z) => Math.hypot(x - 37, y - 35) < 33 && lattice(x, y, z)).cylinder(),
      { ...quiet, axis: 'z' },
    );
    expect(said()).toMatch(/open space/);
  });

  test('is round, though its voxels are oblong', () => {
    const half = scanOf([80, 40, 1], (x) => x < 20, { voxel: [1, 2, 1] }).cylinder();
    expectClose(1 - half.porosity, 1 / 3 - Math.sqrt(3) / (4 * PI), 0.02);
  });

  test('refuses a radius in metres', () => {
    expect(() => scanOf(shape, lattice, { voxel: 1e-6 }).cylinder({ radius: 2e-5 })).toThrow(
      /radius must be in voxels/,
    );
  });
});

describe('conductivity', () => {
  const values = { 0: 0.026, 1: 400, 5: 1.4 };
  const layers = (across) =>
    scanOf([12, 12, 12], (...place) => [0, 5, 1, 1][Math.floor(place[across] / 3)], {
      solid: [1, 5],
      voxel: [1e-6, 2e-6, 3e-6],
    });

  test.each([0, 1, 2])(
    'of layers across axis %i is their harmonic mean, with one flux, and along them their mean',
    async (across) => {
      const series = await conductivity(layers(across), {
        ...quiet,
        axis: 'xyz'[across],
        values,
        fields: true,
        tolerance: 1e-4,
      });
      expectClose(series.value, 4 / (1 / 0.026 + 1 / 1.4 + 2 / 400), 1e-3);
      for (const at of [0, 4, 11])
        expectClose(series.fields.flux[across].get(at, at, at), series.value, at > 5 ? 0.05 : 0.005);
      const next = (across + 1) % 3;
      const parallel = await conductivity(layers(across), {
        ...quiet,
        axis: 'xyz'[next],
        values,
        fields: true,
      });
      expectClose(parallel.value, (0.026 + 1.4 + 800) / 4, 1e-4);
      expectClose(parallel.fields.flux[next].get(4, 4, 4), 1.4, 1e-3);
      expectClose(parallel.fields.temperature.get(4, 4, 4), 7.5 * (next + 1) * 1e-6, 1e-3);
    },
  );

  test.each([0, 0.1, 10, 1e4])(
    "of an array of spheres that conduct %d times as well tends to Rayleigh's",
    async (ratio) => {
      const f = (4 / 3) * PI * 0.35 ** 3;
      const exact =
        1 +
        (3 * f) / ((ratio + 2) / (ratio - 1) - f - (1.569 * (ratio - 1) * f ** (10 / 3)) / (ratio + 4 / 3));
      const cell = Scan.fromShape(sphere({ radius: 0.35 }), {
        bounds: [0, 1, 2].map(() => [-0.5, 0.5]),
        shape: [20, 20, 20],
      });
      const errorAt = async (refine) =>
        Math.abs(
          (
            await conductivity(cell, {
              ...quiet,
              values: { pore: 1, solid: ratio },
              refine,
              boundary: 'periodic',
            })
          ).value /
            exact -
            1,
        );
      const [coarse, fine] = [await errorAt(1), await errorAt(3)];
      expect(fine).toBeLessThan(Math.min(0.02, coarse));
    },
  );

  test('is the same on two threads and in other units, and its mean flux is its value', async () => {
    const shape = [20, 16, 36];
    const scan = scanOf(shape, grains(shape, 3)).cylinder();
    const one = await conductivity(scan, { ...quiet, axis: 'z', values });
    const two = await conductivity(scan, {
      ...quiet,
      axis: 'z',
      values: { 0: 0.026e-20, 1: 400e-20 },
      threads: 2,
      fields: true,
    });
    expectClose(two.value, 1e-20 * one.value, 2e-3);
    const total = (field) => field.data.reduce((a, b) => a + b);
    expectClose(total(two.fields.flux[2]) / total(two.fields.conducts), two.value, 5e-3);
  });

  test('names a label that has no value', async () => {
    await expect(conductivity(layers(0), { ...quiet, values: { 0: 1, 1: 2 } })).rejects.toThrow(
      /none for the label 5/,
    );
  });
});

describe('phases', () => {
  const halves = (low, options) =>
    Scan.fromArray(
      valuesOf([8, 8, 8], (_, y) => (y < 4 ? low : 2)),
      { shape: [8, 8, 8], ...options },
    );

  test.each([0, 1])('the value %i is pore beside a higher phase', async (pore) => {
    const { effectiveDiffusivity, value } = await tortuosity(
      halves(pore, { phases: { 2: { diffusivity: 0.1, porosity: 0.3 } } }),
      quiet,
    );
    expectClose(effectiveDiffusivity, 0.55, 1e-4);
    expectClose(value, 0.65 / 0.55, 1e-4);
  });

  test.each([0.5, 20])('straight layers of diffusivity %d have a tortuosity of 1', async (diffusivity) => {
    expectClose((await tortuosity(halves(0, { phases: { 2: { diffusivity } } }), quiet)).value, 1, 1e-4);
  });

  test('only the ratios of diffusivities matter', async () => {
    const phases = { 0: { diffusivity: 2e-16 }, 2: { diffusivity: 1e-16 } };
    expectClose((await tortuosity(halves(0, { phases }), quiet)).effectiveDiffusivity, 1.5e-16, 1e-4);
  });
});

test('numbered grains are solid, however many', async () => {
  const scan = Scan.fromArray(
    Uint16Array.from({ length: 1200 }, (_, v) => (v < 900 ? v + 1 : 0)),
    { shape: [30, 10, 4], pore: 0 },
  );
  expect(scan.porosity).toBe(0.25);
  expectClose((await conductivity(scan, { ...quiet, values: { pore: 1, solid: 5 } })).value, 4, 1e-4);
});

test('a tortuosity counts closed pores too', async () => {
  const scan = scanOf([8, 8, 8], (x, y) => !(y < 2 || (y === 5 && x > 0)));
  expectClose((await tortuosity(scan, quiet)).value, (2 + 7 / 8) / 2, 1e-4);
});

test('the pressure falls fastest in the throat', async () => {
  const { fields } = await permeability(
    scanOf([30, 8, 8], (x, y) => x >= 20 && y > 1),
    { ...quiet, fields: true },
  );
  expect(fields.pressure.get(15, 1, 4)).toBeGreaterThan(27);
  expect(fields.pressure.get(15, 1, 4)).toBeLessThan(30);
});

test.each([1, 2, 3])('a crack of %i voxels is warned of with the size of its error', async (gap) => {
  const { value } = await permeability(
    scanOf([4, 16, 4], (_, y) => y < 5 || y >= 5 + gap),
    { ...quiet, boundary: 'mirrored' },
  );
  expectClose(Number(/(\d+) %/.exec(said())[1]) / 100, value / (gap ** 3 / 12 / 16) - 1, 0.25);
});

test('side walls that set the result are warned of', async () => {
  await permeability(
    scanOf([16, 16, 1], (_, y) => y < 4),
    quiet,
  );
  expect(said()).toMatch(/one slice.*mirrored/);
  await permeability(
    scanOf([24, 24, 24], (x, y, z) => Math.hypot(x - 12, y - 12, z - 12) < 4),
    quiet,
  );
  expect(said()).toMatch(/walls at its sides/);
});
