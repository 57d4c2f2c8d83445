import {
  assess,
  circle,
  difference,
  fromDistance,
  fromLevelSet,
  Grid,
  halfPlane,
  inlet,
  MaskFunction,
  maxError,
  outside,
  recommend,
  rectangle,
  RK4Stepper,
  SpectralNS2D,
  translate,
  union,
} from 'volume-penalization';
import { parsePng } from 'volume-penalization/io';
import { encode } from 'fast-png';
import { box, expectClose, PI, solid, steady, warningsOf } from '../../helpers';

const nu = 0.1;
const wall = { nu, eta: 5e-3, profile: 'calibrated' };
const grid = box(48, 48, 4);
const disc = circle({ radius: 0.5 });
const codes = (action) => warningsOf(action).map(({ code }) => code);
const problems = (...all) => assess(...all).findings.flatMap(({ ok, check }) => (ok ? [] : check));

function forceAfter(span, options, start = 0) {
  const body = solid(grid, disc, wall, options);
  const flow = new SpectralNS2D(grid, { nu, penalties: [body], meanFlow: [0, 0] });
  const state = { ...flow.createState(), t: start };
  new RK4Stepper(flow).advance(state, { to: start + span });
  return flow.load(state, body).force[0];
}

describe('periodic copies', () => {
  test.each([0, 1])('a belt with a bump wraps along axis %i', (axis) => {
    const turned = (pair) => (axis ? pair.toReversed() : pair);
    const belt = union(
      halfPlane({ point: turned([0, -1.5]), normal: turned([0, 1]) }),
      circle({ center: turned([0, -1.5]), radius: 0.45 }),
    );
    const moving = solid(grid, belt, { nu, eta: 1e-3 }, { motion: (t) => ({ offset: turned([t, 0]) }) });
    for (const t of [2, 4])
      expect(
        maxError(moving.sample(t), solid(grid, translate(belt, turned([t, 0])), { nu, eta: 1e-3 }).sample()),
      ).toBe(0);
  });

  test("a user's own shape wraps as a circle does", () => {
    const [own, built] = [fromDistance((x, y) => Math.hypot(x, y) - 0.5), disc].map((shape) =>
      solid(grid, shape, wall, { motion: (t) => ({ offset: [t, -2 * t] }) }).sample(3),
    );
    expect(maxError(own, built)).toBeLessThan(1e-9);
  });

  test('a drum with a baffle turns about its own middle', () => {
    const drum = union(
      outside(circle({ center: [0.3, 0.2], radius: 1.4 })),
      rectangle({ center: [1.5, 0.2], size: [0.6, 0.3] }),
    );
    const [plain, told] = [{}, { pivot: [0.3, 0.2] }].map((pivot) =>
      solid(grid, drum, wall, { motion: (t) => ({ angle: t }), ...pivot }).sample(1),
    );
    expect(maxError(plain, told)).toBeLessThan(1e-12);
  });

  test('a plate whose copies fill its hole is reported', () => {
    expect(
      codes(() => solid(grid, difference(rectangle({ size: [6, 6] }), circle({ radius: 1.6 })), wall)),
    ).toEqual(['overlapping-copies']);
  });

  test('a picture that fills the box has solid corners', () => {
    const data = new Uint8Array(64 * 64).fill(255, 24 * 64, 40 * 64);
    const shape = parsePng(encode({ width: 64, height: 64, channels: 1, data }), {
      width: 4,
      corner: [-2, -2],
    });
    expect(new MaskFunction(shape, wall).sample(grid).get(0, 0)).toBe(1);
  });
});

describe('functions of time', () => {
  test('a velocity is found whatever eta is', () => {
    const screen = solid(
      grid,
      circle({ radius: 1 }),
      { nu, eta: 1, shift: false },
      { motion: (t) => ({ offset: [Math.sin(2 * PI * t) / (2 * PI), 0] }) },
    );
    const [u, v, du, dv] = [0, 1, 2, 3].map(() => grid.field());
    screen.addTo(3, [u, v], [du, dv]);
    expectClose(du.get(24, 24), 1, 1e-7);
  });

  test.each([1e-4, 1, 1e5])('a mean flow at %f radians per unit time has its pressure gradient', (f) => {
    const flow = new SpectralNS2D(grid, { nu, meanFlow: (t) => [0, Math.sin(f * t)] });
    expectClose(flow.meanPressureGradient({ ...flow.createState(), t: (4 * PI) / f })[1], -f, 1e-6);
  });

  test.each([
    [(s) => Math.max(s, 0), 0.001],
    [(s) => s ** 2.5, 0.01],
  ])('a start is the same at any time, case %#', (path, span) => {
    const [late, early] = [1, 0].map((start) =>
      forceAfter(span, { motion: (t) => ({ offset: [path(t - start), 0] }) }, start),
    );
    expectClose(late, early, 1e-3);
  });

  test('a motion from a table is reported, with velocity as the remedy', () => {
    const table = (t, k = Math.floor(100 * t)) => (k * k + (2 * k + 1) * (100 * t - k)) / 1e4;
    expect(warningsOf(() => forceAfter(0.1, { motion: (t) => ({ offset: [table(t), 0] }) }))).toEqual([
      { code: 'rough-motion', message: expect.stringMatching(/velocity/) },
    ]);
  });

  test('a target is asked again in a new run', () => {
    let spin;
    const body = solid(grid, disc, wall, { targetAt: (t, x, y) => [-spin * y, spin * x] });
    const [one, two] = [1, 2].map((value) => {
      spin = value;
      const { flow, state } = steady(grid, { nu, penalties: [body], advection: false });
      return flow.load(state, body).torque;
    });
    expectClose(two, 2 * one, 1e-5);
  });

  test('a held mean flow stays in the state', () => {
    const held = new SpectralNS2D(grid, { nu, meanFlow: (t) => [t, -t] });
    const state = held.createState();
    new RK4Stepper(held).advance(state, { to: 0.5 });
    expect(new SpectralNS2D(grid, { nu }).meanVelocity(state)).toEqual([0.5, -0.5]);
  });
});

describe('functions that are not distances', () => {
  test.each([1e-7, 1, 1e6])('give the mask of the true shape in a unit of %f', (unit) => {
    const mask = (shape) =>
      new MaskFunction(shape, { ...wall, nu: nu * unit * unit }).sample(box(48, 48, 4 * unit));
    const r = (x, y) => Math.hypot(x, y) / unit;
    for (const shape of [
      fromLevelSet((x, y) => r(x, y) ** 4 - 1),
      (x, y) => r(x, y) ** 2 - 1,
      (x, y) => 0.1 * unit * (r(x, y) - 1),
    ])
      expect(maxError(mask(shape), mask(circle({ radius: unit })))).toBeLessThan(1e-4);
  });

  test.each([0.02, 0.1])('a phase field of width %f gives the distance', (width) => {
    const { distance } = fromLevelSet((x, y) => Math.tanh((Math.hypot(x, y) - 1) / width));
    for (const d of [-0.15, -0.04, 0.01, 0.15]) expectClose(distance(0.6 * (1 + d), 0.8 * (1 + d)), d, 0.01);
  });
});

describe('a set-up that cannot mean what it says is reported', () => {
  test('a shape that moves with no velocity', () => {
    expect(codes(() => forceAfter(0.05, { shapeAt: (t) => translate(disc, [t, 0]) }))).toEqual([
      'no-velocity',
    ]);
  });

  test('an inlet at odds with the mean flow', () => {
    const walls = solid(grid, outside(rectangle({ size: [100, 2] })), wall);
    const stream = inlet(grid, {
      nu,
      eta: wall.eta,
      from: -2,
      to: -1,
      velocity: (y) => [Math.max(0, 1.5 * (1 - y * y)), 0],
    });
    const make = (speed) =>
      codes(() => new SpectralNS2D(grid, { nu, penalties: [walls, stream], meanFlow: [speed, 0] }));
    expect([make(1), make(0.5)]).toEqual([['mean-flow'], []]);
  });

  test('a sealed direction', () => {
    const penalties = [solid(grid, rectangle({ size: [0.6, 4] }), wall)];
    const make = (options) => codes(() => new SpectralNS2D(grid, { nu, penalties, ...options }));
    expect([{ meanFlow: [1, 0] }, { force: [1, 0] }, { meanFlow: [0, 1] }].map(make)).toEqual([
      ['sealed'],
      ['sealed'],
      [],
    ]);
  });

  test('seepage that swamps the flux through a slit', () => {
    const cell = new Grid({
      shape: [128, 128],
      bounds: [
        [0, 1],
        [0, 1],
      ],
      periodic: true,
    });
    const scales = { speed: 1, length: 1 / 16 };
    const { eta } = recommend(cell, { nu: 1, ...scales });
    const slit = (eta) =>
      new MaskFunction(outside(rectangle({ center: [0.5, 0.5], size: [100, 1 / 16] })), {
        ...wall,
        nu: 1,
        eta,
      });
    expect([problems(cell, slit(eta), scales), problems(cell, slit(eta / 30), scales)]).toEqual([
      ['seepage'],
      [],
    ]);
  });

  test.each([[[1e-6, 1]], [[1, 1e-6]]])('a plate of size %j', (size) => {
    expect(problems(grid, new MaskFunction(rectangle({ size }), wall), { speed: 1, length: 1 })).toContain(
      'thickness',
    );
  });
});
