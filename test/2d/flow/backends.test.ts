import { circle, maxError, RK4Stepper, SpectralNS2D } from 'volume-penalization';
import { box, busyFlow, couette, noise, solid, warningsOf } from '../../helpers';

const relativeGap = (a, b) =>
  maxError(a, b) / b.data.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

// Between them these use every radix in the first pass and in a later one, spare rows, and a spare lane.
test.each([
  [4, 4],
  [6, 10],
  [8, 32],
  [30, 18],
  [50, 54],
  [64, 48],
  [90, 20],
  [128, 6],
  [4, 1024],
  [750, 4],
  [2048, 4],
])('the back ends agree on %i x %i', (nx, ny) => {
  const grid = box(nx, ny, 5, 7);
  const start = [noise(grid, 1), noise(grid, 2)];
  const wall = { nu: 0.03, eta: 0.1 };
  const penalties = [
    solid(grid, circle({ radius: 1.4 }), wall, { target: (x, y) => [-y, x] }),
    solid(grid, circle({ center: [2.4, 3.4], radius: 1.3 }), wall, { target: [1, 2] }),
  ];
  for (const advection of [true, false]) {
    const [fast, plain] = ['simd', 'portable'].map((backend) => {
      const flow = new SpectralNS2D(grid, { nu: 0.03, penalties, advection, backend });
      const state = flow.createState(start);
      const [slope, rates] = [flow.createState().u, {}];
      flow.rhs(0, state.u, slope, rates);
      return { rates, fields: [slope, ...flow.velocity(state), flow.vorticity(state), flow.pressure(state)] };
    });
    fast.fields.forEach((field, k) => expect(relativeGap(field, plain.fields[k])).toBeLessThan(1e-10));
    expect(fast.rates.advection).toBeCloseTo(plain.rates.advection, 7);
  }
});

test('they agree over a run with a moving body and a force field', () => {
  const [fast, plain] = ['simd', 'portable'].map((backend) => {
    const { flow, state } = busyFlow(box(54, 40), { backend });
    new RK4Stepper(flow).advance(state, { to: 1 });
    return state.u;
  });
  expect(maxError(fast, plain)).toBeLessThan(1e-11);
});

test('a slow size falls back, says so once, and names a fast one', () => {
  const make = (backend) => new SpectralNS2D(box(14, 63), { nu: 1, backend });
  const warnings = warningsOf(() =>
    expect([make().backend, make().backend]).toEqual(['portable', 'portable']),
  );
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/nearest fast size is 16 x 64/),
  ]);
  expect(() => make('simd')).toThrow(/16 x 64/);
});

test('without WebAssembly it falls back too', () => {
  const saved = globalThis.WebAssembly;
  globalThis.WebAssembly = undefined;
  try {
    expect(
      warningsOf(() => expect(new SpectralNS2D(box(16), { nu: 1 }).backend).toBe('portable'))[0].message,
    ).toMatch(/WebAssembly/);
  } finally {
    globalThis.WebAssembly = saved;
  }
});

describe('shared working memory', () => {
  const alone = () => {
    const { flow, state } = busyFlow(box(48));
    new RK4Stepper(flow).advance(state, { to: 0.2, dt: 0.02 });
    return state.u.data;
  };

  test('flows that take turns, or run inside each other, do not disturb each other', () => {
    const other = couette(box(96));
    const inside = new RK4Stepper(other.flow);
    const { flow, state } = busyFlow(box(48));
    const spare = flow.createState();
    const nested = {
      workspace: flow.workspace,
      rhs(...all) {
        inside.step(other.state);
        new RK4Stepper(flow).step(spare);
        flow.pressure(spare);
        flow.rhs(...all);
      },
    };
    const observers = () => (inside.step(other.state), flow.dispose());
    new RK4Stepper(nested).advance(state, { to: 0.2, dt: 0.02, observers });
    expect(state.u.data).toEqual(alone());
  });

  test('a flow wrapped in a plain function gives the same bits', () => {
    const { flow, state } = busyFlow(box(48));
    new RK4Stepper((t, u, dudt) => flow.rhs(t, u, dudt)).advance(state, { to: 0.2, dt: 0.02 });
    expect(state.u.data).toEqual(alone());
  });

  test('fields handed out are never changed', () => {
    const { flow, state } = couette(box(32));
    const [u] = flow.velocity(state);
    const before = u.data.slice();
    new RK4Stepper(flow).step(state);
    couette(box(256)).flow.velocity(couette(box(256)).state);
    expect(u.data).toEqual(before);
  });
});
