import ops from 'ndarray-ops';
import {
  circle,
  ellipse,
  inlet,
  maxError,
  observedOrder,
  outside,
  rectangle,
  RK4Stepper,
  SpectralNS2D,
} from 'volume-penalization';
import { box, busyFlow, expectClose, PI, solid, warningsOf } from '../../helpers';

const { cos, sin } = Math;
const wall = { nu: 0.02, eta: 0.02, profile: 'calibrated' };
const make = (grid, penalties, options = {}) =>
  new SpectralNS2D(grid, { nu: wall.nu, penalties, ...options });

describe('the unsteady term', () => {
  const grid = box(96);
  const firstLoad = (shape, options) => {
    const body = solid(grid, shape, wall, options);
    const flow = make(grid, [body]);
    return flow.load(flow.createState(), body);
  };

  test.each([[[0, 0]], [[PI, -PI]]])(
    'is mass times acceleration before any step, for a body at %j',
    (center) => {
      const motion = (t) => ({ offset: [1.5 * t * t, 1 - cos(t)], angle: 2 * t * t });
      const { force, torque } = firstLoad(ellipse({ center, radii: [1, 0.5] }), { motion });
      expectClose(force[0], 3 * 0.5 * PI, 3e-4);
      expectClose(force[1], 0.5 * PI, 3e-4);
      expectClose(torque, (4 * 0.5 * PI * 1.25) / 4, 1e-3);
    },
  );

  test('follows a target that changes in time', () => {
    expectClose(
      firstLoad(circle({ radius: 1 }), { targetAt: (t, x, y) => [-y * 3 * t, x * 3 * t] }).torque,
      1.5 * PI,
      1e-3,
    );
  });
});

test('derived velocities, supplied ones and a deforming shape give the same flow and load', () => {
  const grid = box(64);
  const pose = (t) => ({ offset: [sin(t), 0.5 * t], angle: t * t });
  const disc = (t) => circle({ center: pose(t).offset, radius: 1 });
  const [derived, ...others] = [
    { motion: pose },
    { motion: (t) => ({ ...pose(t), velocity: [cos(t), 0.5], angularVelocity: 2 * t }) },
    { shapeAt: disc, targetAt: (t, x, y) => [cos(t) - 2 * t * (y - 0.5 * t), 0.5 + 2 * t * (x - sin(t))] },
  ].map((options) => {
    const body = solid(grid, disc(0), wall, options);
    const flow = make(grid, [body]);
    const state = flow.createState();
    new RK4Stepper(flow).advance(state, { to: 0.5, dt: 0.02 });
    const { force, torque } = flow.load(state, body);
    return { u: state.u, load: [...force, torque] };
  });
  for (const { u, load } of others) {
    expect(maxError(u, derived.u)).toBeLessThan(1e-8);
    // The body's area comes from a quadrature whose cells differ between the cases.
    load.forEach((value, k) => expectClose(value, derived.load[k], 1e-4));
  }
});

test('stepping stays of order 4 with a moving smooth mask', () => {
  const [finest, ...rest] = [640, 40, 80].map((steps) => {
    const { flow, state } = busyFlow(box(32));
    new RK4Stepper(flow).advance(state, { to: 0.4, dt: 0.4 / steps });
    return state.u;
  });
  expectClose(
    observedOrder(
      [40, 80],
      rest.map((u) => maxError(u, finest)),
    ),
    4,
    0.06,
  );
});

test('asking changes nothing', () => {
  const [quiet, asked] = [false, true].map((ask) => {
    const { flow, state, paddle } = busyFlow(box(32));
    const observers = () =>
      ask && [flow.load({ ...state, t: 9 }, paddle), flow.pressure(state), flow.streamFunction(state)];
    new RK4Stepper(flow).advance(state, { to: 0.3, observers });
    return state.u.data;
  });
  expect(asked).toEqual(quiet);
});

describe('budgets', () => {
  const grid = box(64);
  const area = 4 * PI * PI;

  /** The change in a quantity over a run, and the integral of its rate by Simpson's rule. */
  function budget(flow, state, quantity, rate) {
    const [before, rates] = [quantity(), [rate()]];
    new RK4Stepper(flow).advance(state, { to: 0.4, dt: 0.002, observers: () => rates.push(rate()) });
    const integral = rates.reduce(
      (sum, value, k) => sum + (value * (k % 200 ? 2 + 2 * (k % 2) : 1) * 0.002) / 3,
      0,
    );
    return [quantity() - before, integral];
  }

  test('momentum closes, with overlapping bodies and a moving one', () => {
    const still = [-0.4, 0.4].map((y) => solid(grid, circle({ center: [-1.5, y], radius: 0.7 }), wall));
    const moving = solid(grid, circle({ center: [1.5, 0], radius: 0.8 }), wall, {
      motion: (t) => ({ offset: [t * t, 0] }),
    });
    const flow = make(grid, [...still, moving], { force: [0.3, 0] });
    const state = flow.createState(() => [1, 0]);
    // The fluid's own momentum leaves out what is inside the moving body.
    const momentum = () => area * flow.meanVelocity(state)[0] - 0.64 * PI * 2 * state.t;
    const [change, integral] = budget(flow, state, momentum, () =>
      flow.penalties.reduce((sum, body) => sum - flow.load(state, body).force[0], 0.3 * area),
    );
    expectClose(change, integral, 2e-4);
  });

  test('energy closes', () => {
    const body = solid(grid, circle({ radius: 1 }), wall, { target: (x, y) => [-y, x] });
    const flow = make(grid, [body]);
    const state = flow.createState((x, y) => [sin(y), cos(x)]);
    const [change, integral] = budget(
      flow,
      state,
      () => flow.energy(state),
      () => {
        const [velocity, push] = [flow.velocity(state), [grid.field(), grid.field()]];
        body.addTo(state.t, velocity, push);
        const work =
          (ops.sum(ops.muleq(push[0], velocity[0])) + ops.sum(ops.muleq(push[1], velocity[1]))) *
          (area / grid.size);
        return work - 2 * wall.nu * flow.enstrophy(state);
      },
    );
    expectClose(change, integral, 1e-5);
  });
});

describe('bodies that touch', () => {
  const grid = box(64, 64, 4);
  const walls = () => solid(grid, outside(rectangle({ size: [2, 2] })), wall);
  const lid = (width) =>
    solid(grid, rectangle({ center: [0, 1.4], size: [width, 0.8] }), wall, { target: [1, 0] });
  const codes = (action) => warningsOf(action).map(({ code }) => code);

  test('warn when they would pump, and not when they slide', () => {
    expect(codes(() => make(grid, [lid(2), walls()]))).toEqual(['pumping']);
    expect(codes(() => make(grid, [lid(4), walls()]))).toEqual([]);
    const roller = solid(grid, circle({ center: [1, 0], radius: 0.5 }), wall, {
      target: (x, y) => [-y, x - 1],
    });
    expect(codes(() => make(grid, [roller, walls()]))).toEqual([]);
  });

  test('warn when one runs into another', () => {
    const flow = make(grid, [
      solid(grid, circle({ radius: 0.5 }), wall, { motion: (t) => ({ offset: [t, 0] }) }),
      walls(),
    ]);
    const state = flow.createState();
    expect(codes(() => new RK4Stepper(flow).advance(state, { to: 0.4, dt: 0.01 }))).toEqual([]);
    expect(codes(() => new RK4Stepper(flow).advance(state, { to: 1, dt: 0.01 }))).toEqual(['pumping']);
  });

  test('do not add their drags', () => {
    const [once, twice] = [[walls()], [walls(), walls()]].map((penalties) => {
      const flow = make(grid, penalties);
      const state = flow.createState(() => [1, 0]);
      new RK4Stepper(flow).advance(state, { to: 0.2, dt: 0.02 });
      return state.u.data;
    });
    expect(twice).toEqual(once);
  });
});

test('an inlet gives its profile, whatever enters it', () => {
  const grid = box(128, 48, 12, 4);
  const profile = (y) => 1 + 0.3 * cos((PI * y) / 2);
  const flow = make(
    grid,
    [inlet(grid, { nu: wall.nu, eta: 0.01, from: -6, to: -3, velocity: (y) => [profile(y), 0] })],
    { meanFlow: [1, 0] },
  );
  const state = flow.createState((x, y) => [1, Math.exp(-((x - 4) ** 2) - y * y)]);
  new RK4Stepper(flow).advance(state, { to: 3 });
  for (const y of [-2, -0.7, 0, 1]) {
    const [u, v] = flow.probe(state).velocity(-3.5, y);
    expect(Math.hypot(u - profile(y), v)).toBeLessThan(0.01);
  }
});

test("a motion that throws leaves the state, and the run's later result, as they were", () => {
  const [plain, troubled] = [false, true].map((fails) => {
    const grid = box(32);
    const motion = (t) => (fails && t > 0.25 ? JSON.parse('{') : { offset: [t, 0] });
    const flow = make(grid, [solid(grid, circle({ radius: 1 }), wall, { motion })]);
    const [state, stepper] = [flow.createState(), new RK4Stepper(flow)];
    if (fails) expect(() => stepper.advance(state, { to: 0.5, dt: 0.02 })).toThrow(/JSON/);
    fails = false;
    stepper.advance(state, { to: 0.5, dt: 0.02 });
    return state.u.data;
  });
  expect(troubled).toEqual(plain);
});
