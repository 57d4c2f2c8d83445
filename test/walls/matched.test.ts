import fc from 'fast-check';
import {
  assess,
  capsule,
  circle,
  fromDistance,
  Grid,
  interval,
  MaskFunction,
  maxError,
  observedOrder,
  outside,
  plate,
  recommend,
  rectangle,
  RK4Stepper,
  rmsError,
  rotate,
  solveSteady,
  SpectralNS2D,
  translate,
  union,
} from 'volume-penalization';
import {
  between,
  box,
  couette,
  expectClose,
  gradedBox,
  PI,
  property,
  solid,
  steady,
  warningsOf,
} from '../helpers';

const matched = (layer, nu = 1) => ({ nu, eta: layer ** 2 / nu, profile: 'matched' });

/** The permeability of slits across a periodic box, over the cubic law's. The normal is given in whole periods. */
function slitRatio(grid, [p, q], width, layer, { offset = 0, profile = 'matched' } = {}) {
  const [kx, ky] = [p / grid.axes[0].length, q / grid.axes[1].length];
  const pitch = 1 / Math.hypot(kx, ky);
  const distance = (x, y, s = kx * x + ky * y - offset / pitch) =>
    width / 2 - pitch * Math.abs(s - Math.round(s));
  const along = [ky * pitch, -kx * pitch];
  const { flow, state } = steady(grid, {
    nu: 1,
    penalties: [solid(grid, distance, { ...matched(layer), profile })],
    force: along,
    advection: false,
  });
  const [u, v] = flow.meanVelocity(state);
  return (u * along[0] + v * along[1]) / (width ** 3 / 12 / pitch);
}

test.each([0, 0.25, 0.5, 0.8])(
  'a slit 12 cells wide is within 0.5 %%, with its walls at %f of a cell',
  (offset) => {
    expectClose(slitRatio(box(4, 32, 4, 32), [0, 1], 12, 0.03, { offset }), 1, 0.005);
    expectClose(slitRatio(box(32, 4, 32, 40), [1, 0], 12, 0.03, { offset }), 1, 0.005);
  },
);

test.each([
  [[1, 1], 64, 64],
  [[1, 2], 96, 96],
  [[1, 1], 64, 128],
])('an oblique slit %j on %i x %i is as good', (normal, nx, ny) => {
  expectClose(slitRatio(box(nx, ny, nx), normal, 20, 0.05), 1, 0.005);
});

test.each([0.01, 0.3, 1, 6])(
  'with a layer of %f cells, the centre of a channel has the right speed',
  (layer) => {
    const grid = box(4, 512, 4, 512);
    // The thinnest layer is so stiff that a solve to 1e-6 would be near the level of rounding.
    const bound = layer < 0.1 ? 3e-4 : 3e-5;
    const { flow, state } = steady(
      grid,
      {
        nu: 1,
        penalties: [solid(grid, outside(rectangle({ size: [1e4, 240.6] })), matched(layer))],
        force: [1, 0],
        advection: false,
      },
      bound / 30,
    );
    expectClose(flow.probe(state).velocity(0, 0)[0], 120.3 ** 2 / 2, bound);
  },
);

test('under a pressure gradient it is of third order, which the calibrated mask is not', () => {
  const sizes = [20, 40, 80, 160];
  const order = (profile) => {
    const error = (n) =>
      [0, 1, 2, 3, 4, 5].reduce(
        (sum, k) =>
          sum + slitRatio(box(4, n, 4 / n, 1), [0, 1], 0.5, 3 / n ** 1.5, { offset: k / 6 / n, profile }) - 1,
        0,
      ) / 6;
    return observedOrder(
      sizes,
      sizes.map((n) => Math.abs(error(n))),
    );
  };
  // Seepage is of order eta, so eta falls as h^3.
  expect(order('matched')).toBeGreaterThan(2.8);
  expect(order('calibrated')).toBeLessThan(order('matched') - 0.3);
});

test.each([
  [0.1, 24.831675, 2e-4],
  [0.5, 532.548118, 8e-4],
])('a square array at solid fraction %f has the drag %f', (fraction, drag, bound) => {
  const grid = box(128, 128, 1);
  const body = solid(grid, circle({ radius: Math.sqrt(fraction / PI) }), matched(0.1 / 128));
  const { flow, state } = steady(grid, { nu: 1, penalties: [body], meanFlow: [1, 0], advection: false });
  expectClose(flow.load(state, body).force[0], drag, bound);
});

test.each([
  ['calibrated', 0.5],
  ['matched', 0.005],
])('the %s mask serves central differences', (profile, slip) => {
  const grid = new Grid({ shape: [101], bounds: [[-50, 50]] });
  const errors = [40.1, 40.35, 40.6, 40.85].map((half) => {
    const wall = solid(grid, outside(interval(-half, half)), {
      ...matched(0.3),
      profile,
      scheme: 'central2',
    });
    const state = { t: 0, u: grid.field() };
    solveSteady((t, u, dudt) => {
      for (let i = 0; i <= 100; i++)
        dudt.set(i, i % 100 ? u.get(i - 1) - 2 * u.get(i) + u.get(i + 1) + 1 : 0);
      wall.addTo(t, u, dudt);
    }, state);
    return state.u.get(50) - half ** 2 / 2;
  });
  // A wall that was out by a fiftieth of a cell would add 0.8.
  expect(Math.abs(errors.reduce((a, b) => a + b) / 4)).toBeLessThan(slip);
});

test('with a margin, the fluid region shows the true order', () => {
  const errors = [128, 256].map((n) => {
    const { flow, state, inner, outer, exact } = couette(box(n), {
      profile: 'matched',
      eta: 4 / n ** 2 / 0.01,
    });
    solveSteady(flow, state);
    const where = [inner, outer].map(({ mask }) => mask.fluid(flow.grid, { margin: 0.2 }));
    return rmsError(
      flow.velocity(state)[0],
      flow.grid.sample((x, y) => exact.velocity(x, y)[0]),
      { where },
    );
  });
  expect(observedOrder([128, 256], errors)).toBeGreaterThan(1.9);
});

test('no shape, however small, thin or crowded, lets energy grow', () => {
  const grid = box(32, 32, 32);
  const part = fc.tuple(
    between(-3, 3),
    between(-3, 3),
    between(-3, 1),
    between(-3, 0.5),
    between(0, PI),
    fc.boolean(),
  );
  property(
    [fc.array(part, { minLength: 1, maxLength: 6 }), between(-3, 0.3), fc.boolean()],
    (parts, layer, joined) => {
      const shapes = parts.map(([x, y, length, radius, angle, flat]) => {
        const ends = [
          [0, 0],
          [10 ** length, 0],
        ];
        return translate(
          rotate(flat ? plate(ends) : capsule({ from: ends[0], to: ends[1], radius: 10 ** radius }), angle),
          [x, y],
        );
      });
      warningsOf(() => {
        const penalties = (joined ? [union(shapes)] : shapes).map((shape) =>
          solid(grid, shape, matched(10 ** layer)),
        );
        // The operator is symmetric, so it is positive if a uniform force along every direction meets resistance.
        for (const force of [
          [1, 0],
          [0, 1],
          [1, 1],
          [1, -1],
        ]) {
          const { flow, state } = steady(grid, { nu: 1, penalties, force, advection: false }, 1e-3);
          const [u, v] = flow.meanVelocity(state);
          expect(u * force[0] + v * force[1]).toBeGreaterThan(0);
          expect(flow.dissipation(state)).toBeGreaterThan(0);
        }
      });
    },
  );
});

test.each([
  ['oblong', box(64, 40)],
  ['graded', gradedBox([0, 0], 0.08)],
])("on %s cells, a turning disc's closed form gives the mask of its plain distance", (_, grid) => {
  const disc = circle({ center: [0.3, -0.2], radius: 0.8 });
  const [closed, plain] = [disc, fromDistance(disc.distance, { bounds: disc.bounds })].map((shape) => {
    const [ones, drag] = [grid.sample(() => 1), [grid.field(), grid.field()]];
    const options = { pivot: [0, 0], motion: () => ({ offset: [0.1, 0.2], angle: 1 }) };
    solid(grid, shape, { nu: 1e-3, eta: 1, profile: 'matched' }, options).addTo(0, [ones, ones], drag);
    return drag[0];
  });
  expect(Math.min(...plain.data)).toBeCloseTo(-1, 3);
  expect(maxError(closed, plain)).toBeLessThan(1e-4);
});

test("a towed body's drag matches a fixed one's", () => {
  const grid = box(160, 160, 3);
  property(
    [between(0.5, 0.7), between(0, 2 * PI), between(0, 1)],
    (radius, angle, x) => {
      const stream = [Math.cos(angle), Math.sin(angle)];
      const [towed, fixed] = [1, 0].map((speed) => {
        const motion = (t) => ({ offset: stream.map((part) => -speed * part * t) });
        const body = solid(
          grid,
          circle({ center: [x, 0], radius }),
          { nu: 0.025, eta: 2e-3, profile: 'matched' },
          { motion },
        );
        const flow = new SpectralNS2D(grid, {
          nu: 0.025,
          penalties: [body],
          meanFlow: stream.map((part) => (1 - speed) * part),
        });
        const state = flow.createState();
        new RK4Stepper(flow).advance(state, { to: 0.1, dt: 1e-3 });
        return Math.hypot(...flow.load(state, body).force);
      });
      expectClose(towed, fixed, 1e-4);
    },
    4,
  );
});

describe('thin parts', () => {
  const grid = box(96, 96, 6);
  const wall = matched(0.06 / 16);
  const across = (angle, shift) =>
    translate(
      rotate(
        plate([
          [0, -0.5],
          [0, 0],
          [0, 0.5],
        ]),
        angle,
      ),
      shift.map((cells) => cells / 16),
    );

  test('a plate blocks the flow at any angle and any place in a cell', () => {
    // Broadside on, a plate of length L has the Stokes drag of a disc of radius sqrt(e) L / 4, which Sangani and Acrivos give.
    const fraction = (PI * Math.E) / 16 / 36;
    const expected = (4 * PI) / (-Math.log(fraction) / 2 - 0.738 + fraction);
    property(
      [between(0, PI), between(0, 1), between(0, 1)],
      (angle, dx, dy) => {
        const [body, meanFlow] = [
          solid(grid, across(angle, [dx, dy]), wall),
          [Math.cos(angle), Math.sin(angle)],
        ];
        const { flow, state } = steady(grid, { nu: 1, penalties: [body], meanFlow, advection: false }, 1e-3);
        expectClose(Math.hypot(...flow.load(state, body).force), expected, 0.03);
      },
      8,
    );
  });

  test("both back ends and a user's own solver get the same drag across it", () => {
    const body = solid(grid, across(0.3, [0.2, 0]), wall, {
      motion: (t) => ({ offset: [t, 0], angle: 2 * t }),
    });
    const [fast, plain] = ['simd', 'portable'].map((backend) => {
      const flow = new SpectralNS2D(grid, { nu: 1, penalties: [body], backend, advection: false });
      const [state, slope] = [flow.createState((x) => [2, Math.sin((PI * x) / 3)]), flow.createState()];
      flow.rhs(0, state.u, slope.u);
      const push = [grid.field(), grid.field()];
      body.addTo(0, flow.velocity(state), push);
      expectClose(push[0].data.reduce((a, b) => a + b) / grid.size, flow.meanVelocity(slope)[0], 1e-9);
      return slope.u;
    });
    expect(maxError(fast, plain)).toBeLessThan(1e-7);
  });

  test('a towed plate has the drag of a fixed one', () => {
    const [towed, fixed] = [-1, 0].map((speed) => {
      const body = solid(grid, across(0.4, [0, 0]), matched(0.1 / 16, 0.05), {
        motion: (t) => ({ offset: [speed * t, 0] }),
      });
      const flow = new SpectralNS2D(grid, { nu: 0.05, penalties: [body], meanFlow: [1 + speed, 0] });
      const state = flow.createState();
      new RK4Stepper(flow).advance(state, { to: 0.5 });
      return flow.load(state, body).force[0];
    });
    expectClose(towed, fixed, 0.04);
  });

  test('a thick body has no drag across it, except at its corners', () => {
    const slab = rotate(rectangle({ size: [1, 0.6] }), 0.3);
    // A corner's drag runs inward along its bisector, until the mask is full.
    const away = grid.region((x, y) => {
      const along = Math.abs(x * Math.cos(0.3) + y * Math.sin(0.3)) - 0.5;
      const across = Math.abs(y * Math.cos(0.3) - x * Math.sin(0.3)) - 0.3;
      return Math.abs(along - across) > (Math.min(along, across) > 0 ? 4 : 2) * grid.spacing[0];
    });
    const [round, square] = [circle({ radius: 0.5 }), slab].map((shape) => {
      const push = [grid.field(), grid.field()];
      solid(grid, shape, wall).addTo(0, [grid.sample(() => 1), grid.field()], push);
      return push[1];
    });
    expect(maxError(round, grid.field())).toBe(0);
    expect(maxError(square, grid.field(), { where: away })).toBe(0);
    expect(maxError(square, grid.field())).toBeGreaterThan(0);
  });

  test('a plate needs two points, and the matched mask', () => {
    expect(() =>
      plate([
        [1, 1],
        [1, 1],
      ]),
    ).toThrow(/two or more that differ/);
    expect(
      warningsOf(() => solid(grid, across(0, [0, 0]), { ...wall, profile: 'calibrated' }))[0].message,
    ).toMatch(/'matched'/);
    expect(() => new MaskFunction(circle({ radius: 1 }), { ...wall, shift: false })).toThrow(
      /left out for the 'matched'/,
    );
  });
});

test.each(['rk4', 'stabilized', 'steady'])(
  'recommend holds the seepage that is accepted, for %s',
  (method) => {
    const [grid, scales] = [box(64, 64, 4), { speed: 1, length: 1 }];
    const { eta, profile, seepage } = recommend(grid, {
      nu: 0.05,
      ...scales,
      profile: 'matched',
      method,
      seepage: 0.005,
    });
    const [drag, tight] = [eta, eta / 10].map((each) => {
      const body = solid(grid, circle({ radius: 0.5 }), { nu: 0.05, eta: each, profile });
      const { flow, state } = steady(grid, { nu: 0.05, penalties: [body], meanFlow: [1, 0] });
      return flow.load(state, body).force[0];
    });
    expect(seepage).toBeLessThanOrEqual(0.005);
    expect(Math.abs(drag / tight - 1)).toBeLessThan(0.005);
    expectClose(
      assess(grid, new MaskFunction(circle({ radius: 0.5 }), { nu: 0.05, eta, profile }), scales).seepage,
      seepage,
      0.2,
    );
  },
);
