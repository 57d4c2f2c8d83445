import {
  circle,
  CompactDerivative,
  ETDRK4Stepper,
  Grid,
  inlet,
  maxError,
  RK4Stepper,
  SpectralNS2D,
} from 'volume-penalization';
import { taylorGreen } from 'volume-penalization/exact';
import { box, busyFlow, expectClose, gradedBox, noise, PI, solid, steady, warningsOf } from '../../helpers';

const { abs, cos, exp, max, sin } = Math;
const ALONE = [-Infinity, Infinity];

describe('Grid.graded', () => {
  test.each([
    [true, 0.2],
    [false, 0.2],
    [true, 0.05],
    [true, 0.3],
  ])('keeps bounds, spacing and growth, periodic: %p, growth %f', (periodic, growth) => {
    const zones = [
      { bounds: [[-0.6, 0.6]], spacing: 1 / 32 },
      { bounds: [[0, 14]], spacing: 0.2 },
    ];
    const grid = Grid.graded({ bounds: [[-400, 200]], periodic, zones, growth });
    const nodes = [...grid.coordinates(), ...(periodic ? [200] : [])];
    const cells = nodes.slice(1).map((x, i) => x - nodes[i]);
    expect([nodes[0], nodes.at(-1)]).toEqual([-400, 200]);
    cells.forEach((h, i) => {
      const next = cells[i + 1] ?? (periodic ? cells[0] : h);
      expect(max(h / next, next / h)).toBeLessThan(1 + growth);
      for (const {
        bounds: [[low, high]],
        spacing,
      } of zones)
        if (nodes[i] >= low && nodes[i + 1] <= high) expect(h).toBeLessThan(1.03 * spacing);
    });
    expectClose(grid.spacing[0], 1 / 32, 2e-3);
  });

  test('leaves an axis alone, and is uniform where a zone spans it', () => {
    const zones = [
      {
        bounds: [
          [0, 2],
          [0, 1],
        ],
        spacing: 0.1,
      },
      { bounds: [ALONE, [0, 0]], spacing: 0.01 },
    ];
    const grid = Grid.graded({
      bounds: [
        [0, 2],
        [0, 1],
      ],
      periodic: true,
      zones,
    });
    expect([grid.shape[0], grid.axes[0].uniform, grid.axes[1].uniform]).toEqual([20, true, false]);
  });

  test.each([
    [{ zones: [{ bounds: [[0, 0.5]], spacing: 1e-9 }] }, /at most 1024/],
    [{ zones: [{ bounds: [[0, 0.5]], spacing: 4e-4 }] }, /need 1\d\d\d nodes/],
    [{ zones: [] }, /no zone gives a spacing along axis 0/],
    [{ zones: [{ bounds: [[2, 3]], spacing: 0.1 }] }, /within \[0, 1\]/],
    [{ zones: [{ bounds: [[0, 1]], spacing: -1 }] }, /spacing must be a positive/],
    [{ zones: [], growth: 2 }, /growth must be/],
  ])('refuses %j', (options, message) =>
    expect(() => Grid.graded({ bounds: [[0, 1]], ...options })).toThrow(message),
  );

  test.each([true, false])('serves compact derivatives, periodic: %p', (periodic) => {
    const grid = Grid.graded({
      bounds: [[-PI, PI]],
      periodic,
      growth: 0.05,
      zones: [
        { bounds: [[-PI, PI]], spacing: 0.04 },
        { bounds: [[1, 1]], spacing: 0.005 },
      ],
    });
    const second = new CompactDerivative(grid, { derivative: 2, order: 6 }).apply(grid.sample(sin));
    expect(
      maxError(
        second,
        grid.sample((x) => -sin(x)),
      ),
    ).toBeLessThan(1e-4);
  });
});

test('Taylor-Green flow converges faster than any power', () => {
  const exact = taylorGreen({ nu: 0.05 });
  const errors = [1, 2, 4].map((fineness) => {
    const grid = gradedBox([1, -2], 0.2 / fineness, 0.4 / fineness, 0.3 / fineness);
    const flow = new SpectralNS2D(grid, { nu: 0.05 });
    const state = flow.createState((x, y) => exact.velocity(0, x, y));
    new RK4Stepper(flow).advance(state, { to: 0.1, maxDt: 0.005 });
    const { velocity, pressure } = flow.probe(state);
    const off = [
      velocity(0.3, 2.9)[1] - exact.velocity(0.1, 0.3, 2.9)[1],
      pressure(7, 1) - exact.pressure(0.1, 7, 1),
    ];
    return max(
      maxError(
        flow.vorticity(state),
        grid.sample((x, y) => exact.vorticity(0.1, x, y)),
      ),
      ...off.map(abs),
    );
  });
  expect(errors[2]).toBeLessThan(1e-9);
  expect(errors[1] / errors[2]).toBeGreaterThan(2 ** 6);
});

test('energy is kept without viscosity or damping', () => {
  const flow = new SpectralNS2D(gradedBox([1, 0], 0.1), { nu: 0, wakeDamping: false });
  const state = flow.createState((x, y) => [0.5 + sin(2 * y) + cos(x + y), cos(3 * x) - cos(x + y)]);
  const before = flow.energy(state);
  expectClose(before, 2 * PI * PI * 2.25, 1e-4);
  new RK4Stepper(flow).advance(state, { to: 1, dt: 1e-3 });
  expectClose(flow.energy(state), before, 1e-10);
});

test('a constant spacing agrees with the uniform grid to rounding', () => {
  const zones = [
    [-PI, 0],
    [0, PI],
  ].map((range) => ({ bounds: [range, range], spacing: (2 * PI) / 47.5 }));
  const graded = Grid.graded({ bounds: box(48).bounds, periodic: true, zones });
  expect(graded.axes[0].uniform).toBe(false);
  const [a, b] = [graded, box(48)].map((grid) => {
    const { flow, state } = busyFlow(grid, {
      penalties: [solid(grid, circle({ radius: 1 }), { nu: 0.02, eta: 0.02, profile: 'erf' })],
    });
    new RK4Stepper(flow).advance(state, { to: 0.2, dt: 0.01 });
    return flow.vorticity(state);
  });
  expect(maxError(a, b)).toBeLessThan(1e-10);
});

describe.each([[[1, -2]], [[0, 0]], [[undefined, 1]], [[0, undefined]]])('graded about %j', (at) => {
  const grid = gradedBox(at, 0.1, 0.25);

  test('the SIMD products agree with plain loops, and with themselves on any number of threads', () => {
    const [plain, one, three] = [{ backend: 'portable' }, { threads: 1 }, { threads: 3 }].map((options) => {
      const { flow, state } = busyFlow(grid, { meanFlow: [1, -2], ...options });
      new ETDRK4Stepper(flow).advance(state, { to: 0.1 });
      return flow.pressure(state);
    });
    expect(maxError(one, plain)).toBeLessThan(1e-9);
    expect(three.data).toEqual(one.data);
  });

  test.each(['simd', 'portable'])('the %s Jacobian is that of the right-hand side', (backend) => {
    const { flow, state } = busyFlow(grid, { backend });
    const change = flow.createState([noise(grid, 1), noise(grid, 2)]).u;
    const [exact, ahead, behind] = [0, 1, 2].map(() => flow.createState().u);
    flow.linearize(0.3, state.u)(change, exact);
    [ahead, behind].forEach((out, side) => {
      out.data.set(state.u.data.map((value, k) => value + (side ? -0.5 : 0.5) * change.data[k]));
      flow.steadyRhs(0.3, out, out);
    });
    expect(max(...exact.data.map((value, k) => abs(value - ahead.data[k] + behind.data[k])))).toBeLessThan(
      1e-10,
    );
  });

  test('a state goes to a uniform grid and back', () => {
    const velocity = (x, y) => [1 + sin(y), cos(x)];
    const [graded, uniform] = [grid, box(32)].map((on) => new SpectralNS2D(on, { nu: 1 }));
    const there = uniform.resample(graded.createState(velocity), graded);
    expect(maxError(there.u, uniform.createState(velocity).u)).toBeLessThan(1e-4);
    expect(maxError(graded.velocity(graded.resample(there, uniform))[1], grid.sample(cos))).toBeLessThan(
      1e-3,
    );
  });
});

test.each([
  [1, 0],
  [-1, 0],
  [0, -1],
])('a vortex leaves with the stream (%i, %i) and sends nothing back', (u, v) => {
  const grid = Grid.graded({
    bounds: [
      [-200, 200],
      [-200, 200],
    ],
    periodic: true,
    zones: [
      {
        bounds: [
          [-1, 1],
          [-1, 1],
        ],
        spacing: 0.15,
      },
    ],
  });
  const [damped, free] = [true, false].map((wakeDamping) => {
    const flow = new SpectralNS2D(grid, { nu: 1e-4, meanFlow: [u, v], wakeDamping });
    const state = flow.createState((x, y) => [-y, x].map((arm) => 0.2 * arm * exp(-4 * (x * x + y * y))));
    new RK4Stepper(flow).advance(state, { to: 20 });
    return maxError(flow.vorticity(state), grid.field(), { where: grid.region((x, y) => x * u + y * v < 1) });
  });
  expect(damped).toBeLessThan(0.02 * free);
});

describe('an unbounded stream', () => {
  const stream = (reynolds, cells, reach = 3) => {
    const zones = [
      {
        bounds: [
          [-0.5, 0.5],
          [-0.5, 0.5],
        ],
        spacing: 1 / cells,
      },
      {
        bounds: [
          [0, reach],
          [-1, 1],
        ],
        spacing: 0.2,
      },
    ];
    const grid = Grid.graded({
      bounds: [
        [-4000, 2000],
        [-2000, 2000],
      ],
      periodic: true,
      zones,
    });
    const nu = 1 / reynolds;
    const body = solid(grid, circle({ radius: 0.5 }), {
      nu,
      eta: (0.06 / cells) ** 2 / nu,
      profile: 'calibrated',
    });
    const penalties = [body, inlet(grid, { nu, eta: 200, from: -3900, to: -1500, velocity: [1, 0] })];
    const { flow, state, evaluations } = steady(grid, { nu, penalties, meanFlow: [1, 0] });
    return { evaluations, drag: 2 * flow.load(state, body).force[0] };
  };

  test.each([
    [20, 1.9989],
    [40, 1.4972],
  ])('gives the drag of a cylinder at Re %i in under 3000 products', (reynolds, published) => {
    const { evaluations, drag } = stream(reynolds, 32);
    expect(evaluations).toBeLessThan(3000);
    expectClose(drag, published, 0.004);
  });

  test('converges at Re 1', () => expect(stream(1, 32).evaluations).toBeLessThan(3000));

  // Fornberg (1985) gives 1.060.
  test('has its unstable steady wake at Re 100', () => expectClose(stream(100, 20, 8).drag, 1.06, 0.03));
});

test('a body in coarse cells is reported, and one that moves into them', () => {
  const grid = Grid.graded({
    bounds: [
      [-50, 50],
      [-50, 50],
    ],
    periodic: true,
    zones: [
      {
        bounds: [
          [-1, 1],
          [-1, 1],
        ],
        spacing: 1 / 16,
      },
    ],
  });
  const wall = { nu: 0.1, eta: 0.01, profile: 'calibrated' };
  const codes = (action) => warningsOf(action).map(({ code }) => code);
  expect(codes(() => solid(grid, circle({ center: [0, 3], radius: 0.5 }), wall))).toEqual(['coarse-cells']);
  const moving = solid(grid, circle({ radius: 0.5 }), wall, { motion: (t) => ({ offset: [t, 0] }) });
  expect([0.5, 2, 3].map((t) => codes(() => moving.sample(t)))).toEqual([[], ['coarse-cells'], []]);
});
