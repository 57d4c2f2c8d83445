import {
  circle,
  CompactDerivative,
  ETDRK4Stepper,
  Grid,
  halfPlane,
  inlet,
  interval,
  maxError,
  observedOrder,
  outside,
  rectangle,
  RK4Stepper,
  solveSteady,
  SpectralNS2D,
  StabilizedStepper,
} from 'volume-penalization';
import { discDiffusion } from 'volume-penalization/exact';
import { loadCheckpoint, saveCheckpoint } from 'volume-penalization/io';
import { box, expectClose, gradedBox, PI, solid, steady, warningsOf } from '../../helpers';

const { cos, exp, log, sin } = Math;
const wall = { nu: 0.1, eta: 1e-3, profile: 'matched' };
const codes = (action) => warningsOf(action).map(({ code }) => code);

test.each([RK4Stepper, ETDRK4Stepper, StabilizedStepper])(
  'with %p, two scalars drift, diffuse and gain their sources',
  (Stepper) => {
    const scalars = { a: { diffusivity: 0.3, source: 2 }, b: { diffusivity: 0.01, sourceAt: (t) => cos(t) } };
    const flow = new SpectralNS2D(box(24, 16), { nu: 0.1, meanFlow: [1, -2], scalars, advection: false });
    const state = flow.createState(undefined, { a: (x) => sin(2 * x), b: (x, y) => cos(x + y) });
    new Stepper(flow).advance(state, { to: 1, maxDt: 0.01 });
    expect(
      maxError(
        flow.scalar(state, 'a'),
        flow.grid.sample((x) => 2 + exp(-1.2) * sin(2 * (x - 1))),
      ),
    ).toBeLessThan(1e-7);
    expectClose(flow.probe(state).scalar('b', 1, 2), sin(1) + exp(-0.02) * cos(4), 1e-7);
  },
);

test.each([0, 0.2])('decay in a disc with a transfer coefficient of %f is of second order', (transfer) => {
  const exact = discDiffusion({ diffusivity: 0.1, transfer });
  const sizes = [48, 96];
  const errors = sizes.map((n) => {
    const grid = box(n, n, 3);
    const tank = solid(
      grid,
      outside(circle({ radius: 1 })),
      { ...wall, eta: 0.01 },
      { scalars: { T: transfer ? { transfer, value: 0 } : {} } },
    );
    const flow = new SpectralNS2D(grid, { nu: 0.1, penalties: [tank], scalars: { T: { diffusivity: 0.1 } } });
    const state = flow.createState(undefined, {
      T: (x, y) => exact.value(0, x, y) * exp(-((Math.hypot(x, y) / 1.35) ** 20)),
    });
    const [early, late] = [1.5, 2].map(
      (to) => (new RK4Stepper(flow).advance(state, { to }), flow.probe(state).scalar('T', 0.5, 0.1)),
    );
    if (transfer) expectClose(flow.flux(state, tank, 'T'), -exact.rate * flow.amount(state, 'T'), 0.02);
    return Math.abs(log(early / late) / 0.5 / exact.rate - 1);
  });
  expect(errors[1]).toBeLessThan(3e-3);
  expect(observedOrder(sizes, errors)).toBeGreaterThan(1.8);
});

describe.each([0, 1])('a slab across axis %i', (axis) => {
  const turned = (pair) => (axis ? pair.toReversed() : pair);
  const grid = box(...turned([192, 8]), ...turned([3, 0.25]));
  const between = (low, high, T = {}) => {
    const penalties = [low, high].map((condition, k) =>
      solid(grid, halfPlane({ point: turned([2 * k - 1, 0]), normal: turned([1 - 2 * k, 0]) }), wall, {
        scalars: { T: condition },
      }),
    );
    const { flow, state } = steady(grid, { nu: 0.1, penalties, scalars: { T: { diffusivity: 0.5, ...T } } });
    return {
      flow,
      state,
      fluxes: penalties.map((body) => flow.flux(state, body, 'T') / 0.25),
      middle: flow.probe(state).scalar('T', 0, 0),
    };
  };

  test.each([
    ['two values', { value: 3 }, { value: 1 }, 0.5, 2],
    ['a flux and a value', { flux: 2 }, { value: 1 }, 2, 5],
    ['a transfer coefficient and a value', { transfer: 0.25, value: 5 }, { value: 1 }, 0.5, 2],
  ])('conducts between %s', (_, low, high, flux, middle) => {
    const result = between(low, high);
    expectClose(result.middle, middle, 2e-3);
    expectClose(result.fluxes[0], flux, 5e-3);
    expectClose(result.fluxes[1], -flux, 5e-3);
  });

  test("gives up the fluid's source, and not the solid's", () => {
    const { fluxes, middle } = between({}, { value: 0 }, { source: 1 });
    expectClose(middle, 3, 3e-3);
    expect(fluxes[0]).toBe(0);
    expectClose(fluxes[1], -2, 3e-3);
  });

  test('drives the exact flow between a hot wall and a cold one, whose loads leave out their own buoyancy', () => {
    const { flow, state } = between({ value: 1 }, { value: -1 }, { buoyancy: turned([0, 3]) });
    expectClose(flow.probe(state).velocity(...turned([-0.5, 0]))[1 - axis], (3 / 0.6) * 0.375, 5e-3);
    expectClose(flow.load(state, flow.penalties[0]).force[1 - axis], 0.25, 0.02);
  });
});

test('a hot disc in fluid as hot as itself feels only the pressure that holds the fluid up', () => {
  const grid = box(48, 48, 4);
  const disc = solid(grid, circle({ radius: 0.8 }), wall, { scalars: { T: { value: 2 } } });
  const flow = new SpectralNS2D(grid, {
    nu: 0.1,
    penalties: [disc],
    meanFlow: [0, 0],
    scalars: { T: { diffusivity: 0.1, buoyancy: [0, 5], reference: 1 } },
  });
  const state = flow.createState(undefined, { T: 2 });
  expectClose(flow.meanPressureGradient(state)[1], 5, 1e-9);
  expectClose(flow.load(state, disc).force[1], -5 * PI * 0.64, 3e-3);
});

test('a wall whose value changes with time has the flux of an oscillating layer', () => {
  const grid = box(4, 192, 0.1, 5);
  const floor = solid(grid, outside(rectangle({ size: [99, 4] })), wall, {
    scalars: { T: { valueAt: (t) => cos(4 * t) } },
  });
  const flow = new SpectralNS2D(grid, {
    nu: 0.1,
    penalties: [floor],
    scalars: { T: { diffusivity: 0.125 } },
  });
  const state = flow.createState(undefined, {
    T: (x, y, d = 4 * Math.max(2 - Math.abs(y), 0)) => exp(-d) * cos(d),
  });
  new StabilizedStepper(flow).advance(state, { to: 0.5 });
  expectClose(flow.flux(state, floor, 'T') / 0.2, 0.5 * (cos(2) - sin(2)), 0.01);
});

describe.each([
  ['uniform', box(54, 48)],
  ['graded', gradedBox([0, 0.5], 0.08, 0.12)],
])('with everything at once on a %s grid', (_, grid) => {
  const make = (options, on = grid) => {
    const soft = { nu: 0.05, eta: 0.02, profile: 'matched' };
    const penalties = [
      solid(on, circle({ center: [-1.5, 0], radius: 0.9 }), soft, {
        free: { density: 2, gravity: [0, -3] },
        scalars: { T: { valueAt: (t, x) => 1 + t * x } },
      }),
      solid(on, circle({ center: [1.5, 1], radius: 1 }), soft, {
        motion: (t) => ({ angle: t }),
        scalars: { T: { transfer: 1, value: 2, fluxAt: (t) => t } },
      }),
    ];
    return new SpectralNS2D(on, {
      nu: 0.05,
      penalties,
      meanFlow: [0.5, 0],
      scalars: { T: { diffusivity: 0.1, buoyancy: [0.3, 1] }, dye: { diffusivity: 0.05 } },
      ...options,
    });
  };
  const run = (flow, to, state = flow.createState(undefined, { dye: cos })) => (
    new RK4Stepper(flow).advance(state, { to, dt: 0.01 }),
    state
  );

  test('the back ends agree, and threads change no bit', () => {
    const [plain, one, two] = [{ backend: 'portable' }, { threads: 1 }, { threads: 2 }].map(
      (options) => run(make(options), 0.1).u,
    );
    expect(maxError(one, plain)).toBeLessThan(1e-10);
    expect(two.data).toEqual(one.data);
  });

  test('a checkpoint resumes, and a finer grid takes the state', () => {
    const [flow, other, fine] = [make(), make(), make({}, box(128))];
    const state = run(flow, 0.1);
    const [resumed, carried] = [
      loadCheckpoint(other, saveCheckpoint(flow, state)),
      fine.resample(state, flow),
    ];
    expectClose(fine.probe(carried).scalar('T', 0, 0.4), flow.probe(state).scalar('T', 0, 0.4), 0.01);
    expect(fine.pose(carried, fine.penalties[0]).offset).toEqual(flow.pose(state, flow.penalties[0]).offset);
    expect(maxError(run(other, 0.2, resumed).u, run(flow, 0.2, state).u)).toBeLessThanOrEqual(
      grid.axes[0].uniform ? 0 : 1e-12,
    );
    expect(() => loadCheckpoint(new SpectralNS2D(grid, { nu: 1 }), saveCheckpoint(flow, state))).toThrow(
      /holds .*scalar T.*free body 0/,
    );
  });
});

test('an inlet brings in its own value, or else the reference', () => {
  const grid = box(96, 8, 12, 1);
  const stream = inlet(grid, {
    nu: 0.1,
    eta: 0.02,
    from: -6,
    to: -3,
    velocity: [1, 0],
    scalars: { a: { value: 4 } },
  });
  const flow = new SpectralNS2D(grid, {
    nu: 0.1,
    penalties: [stream],
    meanFlow: [1, 0],
    scalars: { a: { diffusivity: 0.1 }, b: { diffusivity: 0.1, reference: 7, source: 1 } },
  });
  const state = flow.createState();
  solveSteady(flow, state);
  expectClose(flow.probe(state).scalar('a', 0, 0), 4, 1e-4);
  expectClose(flow.probe(state).scalar('b', 0, 0), 10, 0.01);
  expectClose(flow.flux(state, stream, 'b'), -12, 1e-4);
});

test("a user's own solver gets the same wall conditions", () => {
  const grid = new Grid({ shape: [121], bounds: [[-1.5, 1.5]] });
  const walls = [
    [interval(-9, -1), { flux: 2 }],
    [interval(1, 9), { value: 1 }],
  ].map(([shape, T]) => solid(grid, shape, wall, { scalars: { T } }));
  const [dx, dxx] = [1, 2].map((derivative) => new CompactDerivative(grid, { derivative }));
  const state = { t: 0, u: grid.field() };
  solveSteady((t, values, dTdt) => {
    dxx.apply(values, dTdt).data.forEach((value, i, all) => (all[i] = 0.5 * value));
    for (const each of walls)
      each.addScalarTo(t, { name: 'T', diffusivity: 0.5, values, gradient: [dx.apply(values)] }, dTdt);
    dTdt.set(0, 1e3 * (values.get(1) - values.get(0)));
  }, state);
  expectClose(state.u.get(60), 5, 3e-3);
});

test('what cannot be right is refused or reported with its cause', () => {
  const grid = box(48, 48, 4);
  const disc = (T, radius = 0.8) => solid(grid, circle({ radius }), wall, { scalars: T });
  const make = (penalties, T = { diffusivity: 0.1 }) =>
    new SpectralNS2D(grid, { nu: 0.1, penalties, scalars: { T } });
  expect(() => make([disc({ t: { value: 1 } })])).toThrow(/no scalar called 't'.*\['T'\]/);
  expect(() => make([]).createState(undefined, { dye: 1 })).toThrow(/no scalar called 'dye'/);
  expect(() => make([], { diffusivity: -1 })).toThrow(/diffusivity must be a positive/);
  expect(() => disc({ T: { value: 1, flux: 1 } })).toThrow(/both a value and a flux/);
  expect(() => disc({ T: { transfer: 1 } })).toThrow(/needs the value/);
  expect(() => disc({ T: { value: (t, x, y) => t + x + y } })).toThrow(/valueAt/);
  const read = (flow, T) => codes(() => flow.scalar(flow.createState(undefined, { T }), 'T'));
  expect(read(make([disc({}, 0.25)]), 0)).toEqual(['thin-wall']);
  expect(read(make([]), (x) => Number(x > 0))).toEqual(['under-resolved']);
  const hot = make([disc({ T: { value: 1 } })]);
  expect(codes(() => new RK4Stepper(hot).advance(hot.createState(), { to: 0.5 }))).toEqual([]);
});
