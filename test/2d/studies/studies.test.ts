import {
  assess,
  circle,
  Grid,
  interval,
  MaskFunction,
  naca,
  outside,
  rectangle,
  rotate,
  union,
} from 'volume-penalization';
import { loadCheckpoint, saveCheckpoint } from 'volume-penalization/io';
import { channel, permeability, windTunnel } from 'volume-penalization/studies';
import { box, expectClose, PI, warningsOf } from '../../helpers';

// Neither is 1, so that a coefficient shows if one is left out of it.
const [L, U] = [0.4, 3];
const disc = circle({ radius: L / 2 });
const at = (reynolds, cells = undefined) => ({ nu: (U * L) / reynolds, speed: U, length: L, cells });
const codes = (action) => warningsOf(action).map(({ code }) => code);

describe('windTunnel', () => {
  test.each([
    [0.5, 2],
    [1e-5, 3e-3],
    [200, 40],
  ])('left alone is within 2 %%, at length %f and speed %f, and says what it chose', (length, speed) => {
    const log = jest.fn();
    const body = circle({ center: [7 * length, -3 * length], radius: length / 2 });
    const { cd, cl } = windTunnel(body, { nu: (speed * length) / 40, speed, length, log }).steady();
    expectClose(cd, 1.4972, 0.01);
    expect(cl).toBeCloseTo(0, 4);
    expect(log.mock.calls).toEqual([[expect.stringMatching(/Re 40, 18 cells per length/)]]);
  });

  test("a turning cylinder has Stokes's torque, and lifts away from the side that runs upstream", () => {
    const { cl, cm } = windTunnel(
      { shape: disc, target: (x, y) => [(-y * U) / L, (x * U) / L] },
      at(0.1, 16),
    ).steady();
    expectClose(cm, -2 * PI * 10, 0.01);
    expect(cl).toBeLessThan(0);
  });

  test('two bodies side by side have mirrored loads', () => {
    const pair = [-1, 1].map((y) => circle({ center: [0, y * L], radius: L / 2 }));
    const { bodies, cd } = windTunnel(pair, at(10, 12)).steady();
    expectClose(bodies[0].cl, -bodies[1].cl, 1e-3);
    expectClose(cd, 2 * bodies[0].cd, 1e-3);
  });

  test('a run at Re 20 settles on the steady drag', () => {
    const { outcome, cd, strouhal } = windTunnel(disc, at(20, 10)).run({
      tolerance: 0.004,
    });
    expect([outcome, strouhal]).toEqual(['steady', 0]);
    expectClose(cd.mean, 1.9989, 0.03);
  });

  test('a run at Re 100 sheds, and can be stopped, stored, aborted and resumed', async () => {
    const make = () => windTunnel(disc, at(100, 16));
    const first = make();
    expect(() => first.run({ observers: (_, { stop }) => stop() })).toThrow(/too soon/);
    expect(
      first.run({ observers: (state, { from, stop }) => state.t > from + (2 * L) / U && stop() }).outcome,
    ).toBe('stopped');
    const second = make();
    second.state = loadCheckpoint(second.flow, saveCheckpoint(first.flow, first.state));
    await expect(second.runAsync({ signal: AbortSignal.abort() })).rejects.toThrow();
    const { outcome, cd, cl, strouhal, from, to } = await second.runAsync({ tolerance: 0.004 });
    expect(outcome).toBe('periodic');
    expectClose(cd.mean, 1.319, 0.1);
    expectClose(strouhal, 0.1648, 0.04);
    expectClose(strouhal * (to - from), L / U, 1e-9);
    expectClose(cl.max / cl.rms, Math.SQRT2, 0.03);
  });

  test('a heaving body has the frequency of its motion, and a short run says that it is unsure', () => {
    const tunnel = windTunnel(
      {
        shape: disc,
        motion: (t) => ({ offset: [0, 0.1 * L * Math.sin((PI * t * U) / L)], angle: (0.2 * t * U) / L }),
      },
      at(20, 10),
    );
    expect(codes(() => expect(tunnel.run({ to: (2 * L) / U }).outcome).toBe('irregular'))).toEqual([
      'not-converged',
    ]);
    const { strouhal, history } = tunnel.run({ tolerance: 0.01 });
    expectClose(strouhal, 0.5, 0.01);
    expectClose(
      history.cm.at(-1),
      tunnel.flow.load(tunnel.state, tunnel.body).torque / ((U * L) ** 2 / 2),
      1e-9,
    );
    expect(() => tunnel.steady()).toThrow(/Use run/);
  });

  test('what it cannot do is refused or reported', () => {
    expect(() => windTunnel(disc, at(1e6)).run()).toThrow(/Re 1000000 .* needs more nodes/);
    expect(
      warningsOf(() => windTunnel(naca('0012'), { nu: 2e-4, speed: 2, length: 2, cells: 128 }))[0].message,
    ).toMatch(/too few .* Use 560 or more/);
    expect(() => windTunnel(interval(0, 1), at(1))).toThrow(/no bounds/);
    expect(() => windTunnel({ shape: disc, motion: (t) => ({ offset: [t, 0] }) }, at(1))).toThrow(
      /keeps moving away/,
    );
    expect(codes(() => windTunnel(disc, at(60, 12)).steady())).toEqual(['unstable']);
  });
});

test("a channel's pressure drop is Poiseuille's, and what Faxén's law for a fixed disc adds", () => {
  const options = {
    ...at(0.1, 16),
    bounds: [
      [-8 * L, 8 * L],
      [-2 * L, 2 * L],
    ],
  };
  const { cd, pressureDrop } = channel(disc, options).steady();
  const k = 0.25;
  const force =
    (4 * PI * 10 * 1.5 * (1 - (k * k) / 2)) / (Math.log(1 / k) - 0.9157 + 1.7244 * k ** 2 - 1.7302 * k ** 4);
  expectClose(cd / 2, force, 0.03);
  // By reciprocity, the extra drop times the flux is the force times the speed that the disc blocks.
  expectClose(pressureDrop / U ** 2, (12 * 10 * 16) / 16 + ((cd / 2) * 1.5 * (1 - (k * k) / 2)) / 4, 0.01);
  expect(() =>
    channel(disc, {
      ...options,
      bounds: [
        [0, 8],
        [-2, 2],
      ],
    }),
  ).toThrow(/holds the bodies/);
});

describe('permeability', () => {
  const cell = (n, size = 1) => ({
    bounds: [
      [0, size],
      [0, size],
    ],
    shape: [n, n],
  });

  test.each([1, 1e-6])('of a square array, in a unit of %f', (size) => {
    const { tensor, porosity, sealed } = permeability(
      circle({ radius: size * Math.sqrt(0.3 / PI) }),
      cell(96, size),
    );
    for (const axis of [0, 1]) expectClose(tensor[axis][axis], size ** 2 / 102.881304, 0.002);
    expect(Math.abs(tensor[0][1] / tensor[0][0])).toBeLessThan(1e-4);
    expectClose(porosity, 0.7, 1e-3);
    expect(sealed).toEqual([false, false]);
  });

  test.each([0, 1])('of a slit along axis %i, which is sealed across', (axis) => {
    const slit = outside(rectangle({ center: [0.5, 0.503], size: axis ? [12 / 128, 9] : [9, 12 / 128] }));
    expect(
      codes(() => {
        const { tensor, sealed } = permeability(slit, cell(128));
        expectClose(tensor[axis][axis], (12 / 128) ** 3 / 12, 0.007);
        expect([tensor[1 - axis][1 - axis], sealed[1 - axis], sealed[axis]]).toEqual([0, true, false]);
      }),
    ).toEqual(['sealed']);
  });

  test('of tilted grains is symmetric, and leans their way', () => {
    const { tensor } = permeability(rotate(rectangle({ size: [0.7, 0.2] }), 0.6), cell(64));
    expect(tensor[0][1]).toBeGreaterThan(0);
    expectClose(tensor[0][1], tensor[1][0], 1e-3);
  });

  test('reports narrow throats, and a closed sample', () => {
    expect(codes(() => permeability(circle({ radius: 0.47 }), cell(48)))).toEqual(['under-resolved']);
    expect(
      codes(() =>
        expect(permeability(union(circle({ radius: 0.6 })), cell(48)).tensor.flat()).toEqual([0, 0, 0, 0]),
      ),
    ).toEqual(['sealed']);
  });
});

test('assess estimates the blockage of a box when it is asked to', () => {
  const mask = new MaskFunction(disc, { nu: (U * L) / 100, eta: 1e-4, profile: 'calibrated' });
  const wide = Grid.graded({
    bounds: [
      [-500, 500],
      [-500, 500],
    ],
    periodic: true,
    zones: [{ bounds: disc.bounds, spacing: L / 16 }],
  });
  const [narrow, open] = [box(256, 256, 16 * L), wide].map((grid) =>
    assess(grid, mask, { speed: U, length: L, openStream: true }).findings.at(-1),
  );
  // A box of 16 diameters adds 6 % at Re 100.
  expect([narrow.ok, open.ok, narrow.message]).toEqual([
    false,
    true,
    expect.stringMatching(/adds about 5\.\d+ %/),
  ]);
});
