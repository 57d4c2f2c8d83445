import * as plane from 'volume-penalization';
import {
  ETDRK4Stepper,
  maxError,
  observedOrder,
  RK4Stepper,
  rmsError,
  solveSteady,
  StabilizedStepper,
} from 'volume-penalization';
import {
  box,
  cylinder,
  ellipsoid,
  extrude,
  Grid,
  halfSpace,
  outside,
  rotate,
  slice,
  SpectralNS3D,
  sphere,
  translate,
  union,
} from 'volume-penalization/3d';
import { beltrami, concentricSpheres, duct, pipe, stokesSphere } from 'volume-penalization/exact';
import { loadCheckpoint, saveCheckpoint } from 'volume-penalization/io';
import { expectClose, PI, warningsOf } from '../helpers';
import { cube, expectSame, solid, vectorError } from './helpers';

const { cos, sin } = Math;
const swirl = (x, y, z) => [
  sin(x) * cos(y) * cos(z) + 0.3,
  -cos(x) * sin(y) * cos(z) + 0.2 * sin(z + 1),
  0.4 * cos(x - 2 * y) - 0.1,
];
const graded = (spacing = 0.3) =>
  Grid.graded({
    bounds: [
      [-PI, PI],
      [-PI, PI],
      [-PI, PI],
    ],
    periodic: true,
    zones: [
      {
        bounds: [
          [0, 0.6],
          [-0.3, 0.3],
          [-PI, PI],
        ],
        spacing,
      },
    ],
  });

test('it matches the C baseline to nine digits', () => {
  const grid = cube(32);
  const ball = solid(grid, sphere({ center: [0.7, 0.2, -0.4], radius: 1 }), { nu: 0.01, eta: 0.01 });
  const flow = new SpectralNS3D(grid, { nu: 0.01, penalties: [ball] });
  const state = flow.createState((x, y, z) => [sin(x) * cos(y) * cos(z), -cos(x) * sin(y) * cos(z), 0]);
  new RK4Stepper(flow).advance(state, { to: 0.1, dt: 0.002 });
  expectClose(flow.energy(state) / (2 * PI) ** 3, 0.1185689838488, 1e-11);
});

test.each([RK4Stepper, ETDRK4Stepper, StabilizedStepper])(
  '%p carries a decaying Beltrami flow along a stream',
  (Stepper) => {
    const exact = beltrami({ nu: 0.03, wavenumber: 2, amplitudes: [0.5, 0.7, 0.2] });
    const grid = cube([16, 10, 18], [PI, PI, 2 * PI]);
    const stream = [0.4, -0.3, 0.2];
    const at = (t, x, y, z) => [t, x - stream[0] * t, y - stream[1] * t, z - stream[2] * t];
    const flow = new SpectralNS3D(grid, { nu: 0.03, meanFlow: stream });
    const state = flow.createState((x, y, z) => exact.velocity(0, x, y, z));
    new Stepper(flow).advance(state, { to: 0.5, dt: 0.01 });
    expect(
      vectorError(grid, flow.velocity(state), (...p) =>
        exact.velocity(...at(0.5, ...p)).map((u, k) => u + stream[k]),
      ),
    ).toBeLessThan(1e-5);
    expect(
      vectorError(grid, flow.vorticity(state), (...p) => exact.vorticity(...at(0.5, ...p))),
    ).toBeLessThan(2e-5);
    expect(
      maxError(
        flow.pressure(state),
        grid.sample((...p) => exact.pressure(...at(0.5, ...p))),
      ),
    ).toBeLessThan(1e-5);
    const probe = flow.probe(state);
    expectSame(
      [...probe.vorticity(0.3, 7, -1), probe.pressure(0.3, 7, -1)],
      [...exact.vorticity(...at(0.5, 0.3, 7, -1)), exact.pressure(...at(0.5, 0.3, 7, -1))],
      1e-4,
    );
    expectClose(flow.dissipation(state), 0.03 * 4 * 0.78 * Math.exp(-0.12) * 2 * PI ** 3, 1e-6);
  },
);

test('the Q criterion of a Taylor-Green vortex is exact', () => {
  const grid = cube(8);
  const flow = new SpectralNS3D(grid, { nu: 1 });
  const q = flow.qCriterion(
    flow.createState((x, y, z) => [sin(x) * cos(y) * cos(z), -cos(x) * sin(y) * cos(z), 0]),
  );
  expect(
    maxError(
      q,
      grid.sample((x, y, z) => cos(z) ** 2 * ((sin(x) * sin(y)) ** 2 - (cos(x) * cos(y)) ** 2)),
    ),
  ).toBeLessThan(1e-13);
});

describe.each([
  ['FFTs', () => cube([20, 18, 24])],
  ['odd sizes', () => cube([7, 13, 11])],
  ['graded axes', graded],
])('on %s', (_, makeGrid) => {
  const run = (options) => {
    const grid = makeGrid();
    const wall = { nu: 0.05, eta: 0.02, profile: 'matched' };
    const motion = (t) => ({ offset: [0.3 * t, 0, sin(t)], angle: [t, 0.5 * t * t, 0.2] });
    const penalties = [
      solid(grid, box({ size: [1.5, 0, 1.2] }), wall, { motion }),
      solid(grid, halfSpace({ point: [0, 2.4, 0], normal: [0, -1, 0] }), wall, {
        target: [0.1, 0, 0.2],
        strength: (x) => 0.5 + 0.3 * sin(x),
      }),
    ];
    const flow = new SpectralNS3D(grid, {
      nu: 0.05,
      penalties,
      forceAt: (t, x, y) => [t * sin(y), 0.1, cos(x)],
      ...options,
    });
    const state = flow.createState(swirl);
    new RK4Stepper(flow).advance(state, { to: 0.03, dt: 0.01 });
    return { flow, state, values: [...state.u.data] };
  };

  test('the back ends agree, threads change no bit, and a checkpoint goes between them', () => {
    const [plain, one, three] = [
      { backend: 'portable' },
      { backend: 'simd', threads: 1 },
      { threads: 3 },
    ].map(run);
    expectSame(one.values, plain.values, 1e-12);
    expectSame(three.values, one.values, 0);
    expectSame(
      [...loadCheckpoint(plain.flow, saveCheckpoint(one.flow, one.state)).u.data],
      one.values,
      1e-12,
    );
  });
});

test('a graded grid converges on a Beltrami flow, and resamples it', () => {
  const exact = beltrami({ nu: 0.1 });
  const [coarse, fine] = [graded(0.2), cube(12)].map((grid) => new SpectralNS3D(grid, { nu: 0.1 }));
  const state = coarse.createState((...p) => exact.velocity(0, ...p));
  new RK4Stepper(coarse).advance(state, { to: 0.3 });
  expect(
    vectorError(fine.grid, fine.velocity(fine.resample(state, coarse)), (...p) => exact.velocity(0.3, ...p)),
  ).toBeLessThan(1e-3);
  expect(() => loadCheckpoint(fine, saveCheckpoint(coarse, state))).toThrow(/flow is on 12 x 12 x 12/);
});

test('mirrors give the flow of the whole box, and refuse bodies that lack them', () => {
  const grid = cube([16, 20, 24]);
  const wall = { nu: 0.1, eta: 0.02, profile: 'matched' };
  const penalties = [solid(grid, ellipsoid({ center: [0.3, 0, 0], radii: [0.8, 1.4, 1.1] }), wall)];
  const [whole, quarter] = [[], ['y', 'z']].map((mirrors) => {
    const flow = new SpectralNS3D(grid, { nu: 0.1, penalties, meanFlow: [0.7, 0, 0], mirrors });
    const state = flow.createState();
    new RK4Stepper(flow).advance(state, { to: 0.1, dt: 0.01 });
    return [
      ...flow.velocity(state)[1].data,
      ...flow.vorticity(state)[0].data,
      ...flow.load(state, penalties[0]).force,
      flow.energy(state),
    ];
  });
  expectSame(quarter, whole, 1e-9);
  expect(() => new SpectralNS3D(grid, { nu: 0.1, penalties, mirrors: ['x'] })).toThrow(/not symmetric/);
});

test.each(['sharp', 'erf', 'calibrated', 'matched'])(
  'an extruded body gives the 2D result, with the %s mask',
  (profile) => {
    const section = plane.union(
      plane.circle({ center: [-1, 0.4], radius: 0.9 }),
      plane.rotate(plane.ellipse({ center: [1.7, 0], radii: [0.8, 0.15] }), -0.5),
    );
    const wall = { nu: 0.05, eta: 0.03, profile };
    const flat = new plane.Grid({
      shape: [48, 40],
      bounds: [
        [-PI, PI],
        [-PI, PI],
      ],
      periodic: true,
    });
    const deep = cube([48, 40, 4], [2 * PI, 2 * PI, 0.5]);
    const [two, three] = [
      new plane.SpectralNS2D(flat, {
        nu: 0.05,
        meanFlow: [0.8, 0.1],
        penalties: [new plane.PenalizedOperator(flat, new plane.MaskFunction(section, wall))],
      }),
      new SpectralNS3D(deep, {
        nu: 0.05,
        meanFlow: [0.8, 0.1, 0],
        penalties: [solid(deep, extrude(section), wall)],
      }),
    ].map((flow) => {
      const state = flow.createState();
      new RK4Stepper(flow).advance(state, { to: 0.3, dt: 0.01 });
      return {
        u: flow.velocity(state)[0],
        p: flow.pressure(state),
        ...flow.load(state, flow.penalties[0], { about: flow.grid.shape.map(() => 0) }),
      };
    });
    for (const name of ['u', 'p'])
      expect(maxError(slice(deep, three[name], { z: 0.1 }).field, two[name])).toBeLessThan(1e-4);
    expectSame(
      [three.force[0], three.force[1], three.torque[2]].map((value) => value / 0.5),
      [...two.force, two.torque],
      1e-4,
    );
  },
);

describe('walls', () => {
  test('between concentric spheres, the shifted wall is of second order or better, and the plain one of first', () => {
    const exact = concentricSpheres({ r1: 0.6, r2: 1.4, omega1: 3 });
    const sizes = [20, 40];
    const errorsFor = (options) =>
      sizes.map((n) => {
        const grid = cube(n, [3.2, 3.2, 3.2]);
        const wall = { nu: 0.2, eta: (0.8 / n) ** 2 / 0.2, ...options };
        const inner = solid(grid, sphere({ radius: 0.6 }), wall, {
          motion: (t) => ({ angle: [0, 0, 3 * t] }),
        });
        const flow = new SpectralNS3D(grid, {
          nu: 0.2,
          advection: false,
          mirrors: ['z'],
          penalties: [inner, solid(grid, outside(sphere({ radius: 1.4 })), wall)],
        });
        const state = flow.createState();
        solveSteady(flow, state, { tolerance: 1e-4 });
        const where = grid.region((...p) => Math.abs(Math.hypot(...p) - 1) < 0.15);
        const error = rmsError(
          flow.velocity(state)[0],
          grid.sample((...p) => exact.velocity(...p)[0]),
          { where },
        );
        return [error, Math.abs(flow.load(state, inner).torque[2] / exact.torque(0.2) - 1)];
      });
    const [matched, plain] = [
      errorsFor({ profile: 'matched' }),
      errorsFor({ profile: 'calibrated', shift: false }),
    ];
    expect(
      observedOrder(
        sizes,
        matched.map(([error]) => error),
      ),
    ).toBeGreaterThan(1.8);
    expect(matched[1][1]).toBeLessThan(0.01);
    expect(
      observedOrder(
        sizes,
        plain.map(([, torque]) => torque),
      ),
    ).toBeLessThan(1.4);
  });

  test.each([
    [0.064, 2.81],
    [0.216, 7.442],
  ])('an array of spheres at %f has the drag of Zick and Homsy', (fraction, drag) => {
    const [grid, radius] = [cube(48, [2, 2, 2]), 2 * Math.cbrt((3 * fraction) / (4 * PI))];
    const ball = solid(grid, sphere({ center: [0.9, 0, 0], radius }), {
      nu: 0.3,
      eta: (0.1 / 24) ** 2 / 0.3,
      profile: 'matched',
    });
    const flow = new SpectralNS3D(grid, {
      nu: 0.3,
      advection: false,
      meanFlow: [0.7, 0, 0],
      mirrors: ['y', 'z'],
      penalties: [ball],
    });
    const state = flow.createState();
    solveSteady(flow, state, { tolerance: 1e-3 });
    const [force] = flow.load(state, ball).force;
    expectClose(force, drag * stokesSphere({ nu: 0.3, radius, speed: 0.7 }).drag, 0.005);
    expectClose(-8 * flow.meanPressureGradient(state)[0], force, 1e-6);
  });

  test.each([
    [
      'pipe',
      pipe({ nu: 0.2, radius: 0.8, force: 3 }),
      cylinder({ from: [-9, 0, 0], to: [9, 0, 0], radius: 0.8 }),
    ],
    ['duct', duct({ nu: 0.2, size: [1.6, 1.1], force: 3 }), box({ size: [9, 1.6, 1.1] })],
  ])('a %s carries its exact flow', (_, exact, bore) => {
    const grid = cube([2, 64, 64], [0.1, 2, 2]);
    const flow = new SpectralNS3D(grid, {
      nu: 0.2,
      force: [3, 0, 0],
      penalties: [solid(grid, outside(bore), { nu: 0.2, eta: 4e-5, profile: 'matched' })],
    });
    const state = flow.createState();
    solveSteady(flow, state, { tolerance: 1e-4 });
    expectClose(4 * flow.meanVelocity(state)[0], exact.flux, 0.003);
    expectClose(flow.probe(state).velocity(0, 0.4, -0.3)[0], exact.velocity(0, 0.4, -0.3)[0], 0.003);
  });
});

test("Stokes' solution has no divergence, and balances its pressure", () => {
  const { velocity, pressure } = stokesSphere({ nu: 0.3, radius: 0.7, speed: 2 });
  const around = (f, axis) =>
    [-1e-3, 0, 1e-3].map((step) => f(...[0.9, -0.5, 0.6].map((place, k) => place + (k === axis ? step : 0))));
  const slope = (f, axis) => around(f, axis).reduce((sum, value, k) => sum + (k - 1) * value * 500, 0);
  const laplacian = (f) =>
    [0, 1, 2]
      .flatMap((axis) => around(f, axis))
      .reduce((sum, value, k) => sum + (k % 3 === 1 ? -2 : 1) * value * 1e6, 0);
  const parts = [0, 1, 2].map(
    (axis) =>
      (...p) =>
        velocity(...p)[axis],
  );
  expect(parts.reduce((sum, part, axis) => sum + slope(part, axis), 0)).toBeCloseTo(0, 5);
  parts.forEach((part, axis) => expectClose(0.3 * laplacian(part), slope(pressure, axis), 1e-4));
  expect(Math.hypot(...velocity(0, 0.42, 0.56))).toBeLessThan(1e-14);
});

describe('a result does not depend on how the problem is written', () => {
  /** Axis k of the scene is the grid's axis `order[k]`. */
  function loads({ order = [0, 1, 2], unit = 1, flip = 1, shift = 0, arrange = (list) => list } = {}) {
    const put = (vector) => [0, 1, 2].map((axis) => vector[order.indexOf(axis)]);
    const place = ([x, y, z]) => put([(x + shift) * unit, flip * y * unit, z * unit]);
    const [grid, nu] = [cube(put([24, 20, 18]), put([6, 5, 5].map((side) => side * unit))), 0.08 * unit ** 2];
    const shapes = [
      sphere({ center: place([0.2, 0.31, 0.1]), radius: 0.9 * unit }),
      cylinder({ from: place([0.5, 0.4, 0.2]), to: place([1.6, 1.1, -0.4]), radius: 0.35 * unit }),
    ];
    const penalties = arrange(shapes).map((shape) =>
      solid(grid, shape, { nu, eta: 0.02, profile: 'matched' }),
    );
    const flow = new SpectralNS3D(grid, {
      nu,
      penalties,
      meanFlow: put([0.9, 0.2 * flip, -0.1].map((u) => u * unit)),
    });
    const state = flow.createState();
    new RK4Stepper(flow).advance(state, { to: 0.1, dt: 0.01 });
    const all = [];
    warningsOf(() =>
      all.push(...penalties.map((body) => flow.load(state, body, { about: place([0, 0, 0]) }))),
    );
    const total = (name, power) =>
      order.map((axis) => all.reduce((sum, load) => sum + load[name][axis], 0) / unit ** power);
    return [
      ...total('force', 4).map((f, k) => (k === 1 ? flip : 1) * f),
      ...total('torque', 5).map((m, k) => (k === 1 ? 1 : flip) * m),
    ];
  }

  test.each([
    ['the axes', { order: [2, 0, 1] }, 1e-6],
    ['the unit', { unit: 1e-5 }, 1e-6],
    ['a mirror', { flip: -1 }, 1e-6],
    ['the periodic edge', { shift: 2.5 }, 1e-6],
    ['the order of bodies', { arrange: (list) => list.toReversed() }, 1e-9],
    ['a union', { arrange: (list) => [union(list)] }, 0.01],
  ])('%s', (_, writing, tolerance) => expectSame(loads(writing), loads(), tolerance));

  test('a towed body feels what a fixed one does, and the buoyancy of an accelerating frame', () => {
    const [grid, shape] = [cube(32), rotate(ellipsoid({ radii: [1.4, 1, 1.1] }), 0.5, { axis: [1, 1, 1] })];
    const wall = { nu: 0.1, eta: 0.01, profile: 'calibrated' };
    const [fixed, towed] = [
      [{}, (t) => [2 * t, 0, t]],
      [{ motion: (t) => ({ offset: [-t * t, 0, (-t * t) / 2] }) }, [0, 0, 0]],
    ].map(([options, meanFlow]) => {
      const flow = new SpectralNS3D(grid, {
        nu: 0.1,
        meanFlow,
        penalties: [solid(grid, translate(shape, [-2.5, 0, 0]), wall, options)],
      });
      const state = flow.createState();
      new RK4Stepper(flow).advance(state, { to: 0.2 });
      return flow.load(state, flow.penalties[0]);
    });
    const volume = (4 / 3) * PI * 1.4 * 1.1;
    expectSame(
      [...towed.force.map((f, k) => f + volume * [2, 0, 1][k]), ...towed.torque],
      [...fixed.force, ...fixed.torque],
      0.005,
    );
  });
});

test('what only 2D has, and a grid that is too large, are refused by name', () => {
  const grid = cube(8);
  expect(() => new SpectralNS3D(grid, { nu: 1, scalars: {} })).toThrow(/scalars are only in 2D/);
  expect(() => solid(grid, sphere({ radius: 1 }), { nu: 1, eta: 1 }, { free: { density: 2 } })).toThrow(
    /free bodies are only in 2D/,
  );
  expect(() => solid(grid, plane.circle({ radius: 1 }), { nu: 1, eta: 1 })).toThrow(/extrude or revolve/);
  expect(() => new plane.SpectralNS2D(grid, { nu: 1 })).toThrow(/volume-penalization\/3d/);
  let fits;
  try {
    new SpectralNS3D(cube(512), { nu: 1 });
  } catch (error) {
    fits = /that fits is about (\d+) x/.exec(error.message)[1];
  }
  expect(+fits).toBeGreaterThan(256);
});
