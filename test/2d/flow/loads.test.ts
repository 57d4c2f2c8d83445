import {
  circle,
  ellipse,
  halfPlane,
  intersection,
  interval,
  outside,
  rectangle,
  RK4Stepper,
  solveSteady,
  SpectralNS2D,
  union,
} from 'volume-penalization';
import { box, expectClose, PI, solid, steady, warningsOf } from '../../helpers';

const nu = 0.1;
const wall = { nu, eta: 1e-3, profile: 'calibrated' };
const inOrder = (bodies, reversed) => (reversed ? bodies.toReversed() : bodies);

function loadAt(to, grid, penalties, options = {}) {
  const flow = new SpectralNS2D(grid, { nu: penalties[0].mask.nu, penalties, ...options });
  const state = flow.createState();
  new RK4Stepper(flow).advance(state, { to });
  return (body, about) => flow.load(state, body, about);
}

describe.each([0, 1])('walls along axis %i', (axis) => {
  const turned = (pair) => inOrder(pair, axis);
  const grid = box(...turned([32, 96]), ...turned([4, 3]));
  const side = (sign, options) =>
    solid(grid, halfPlane({ point: turned([0, sign]), normal: turned([0, -sign]) }), wall, options);

  test.each([false, true])('carry the shear of plane Couette flow, reversed: %p', (reversed) => {
    const [lid, floor] = [side(1, { target: turned([1, 0]) }), side(-1)];
    expect(
      warningsOf(() => {
        const { flow, state } = steady(grid, { nu, penalties: inOrder([lid, floor], reversed) });
        expectClose(flow.load(state, floor).force[axis], 0.2, 0.01);
        expectClose(flow.load(state, lid).force[axis], -0.2, 0.01);
        expectClose(flow.load(state, floor, { about: [0, 0] }).torque, axis ? -0.2 : 0.2, 0.01);
        expectClose(flow.probe(state).velocity(...turned([0, 0.5]))[axis], 0.75, 2e-3);
      }),
    ).toEqual([]);
  });

  test("carry the pressure gradient times the fluid's area, and under a force their share too", () => {
    const penalties = [side(1), side(-1)];
    const held = steady(grid, { nu, penalties, meanFlow: turned([1, 0]) });
    const gradient = held.flow.meanPressureGradient(held.state)[axis];
    expectClose(held.flow.load(held.state, penalties[0]).force[axis], -4 * gradient, 5e-3);
    const forced = steady(grid, { nu, penalties, force: turned([0.3, 0]) });
    expectClose(forced.flow.load(forced.state, penalties[1]).force[axis], 0.3 * 6, 5e-3);
  });
});

test.each([
  [1, 0],
  [0, 1],
])('Taylor-Couette torques are exact with spins %i and %i', (inside, around) => {
  const grid = box(128, 128, 2.5);
  const turning = (shape, spin) =>
    solid(grid, shape, { ...wall, eta: 5e-4 }, { target: (x, y) => [-spin * y, spin * x] });
  const penalties = [
    turning(circle({ radius: 0.4 }), inside),
    turning(outside(circle({ radius: 1 })), around),
  ];
  const { flow, state } = steady(grid, { nu, penalties });
  const torque = (-4 * PI * nu * (inside - around) * 0.16) / 0.84;
  expectClose(flow.load(state, penalties[0]).torque, torque, 0.01);
  expectClose(flow.load(state, penalties[1]).torque, -torque, 0.01);
});

test.each([false, true])('a half-buried bump has the finite-element drag, reversed: %p', (reversed) => {
  const grid = box(128, 96, 4, 3);
  const bodies = [circle({ center: [0, -1], radius: 0.5 }), outside(rectangle({ size: [100, 2] }))].map(
    (shape) => solid(grid, shape, wall),
  );
  const { flow, state } = steady(grid, {
    nu,
    penalties: inOrder(bodies, reversed),
    meanFlow: [0.5, 0],
    advection: false,
  });
  expectClose(flow.load(state, bodies[0]).force[0], 1.017, 0.03);
});

test('parts that overlap and move as one have the load of their union', () => {
  const grid = box(96, 96, 4);
  const discs = [-0.2, 0.2].map((x) => circle({ center: [x, 0], radius: 0.6 }));
  const motion = (t) => ({ offset: [(t * t) / 2, 0], angle: t * t });
  const [parts, whole] = [discs, [union(discs)]].map((shapes) => {
    const bodies = shapes.map((shape) =>
      solid(grid, shape, { ...wall, nu: 0.02, eta: 2e-3 }, { motion, pivot: [0, 0] }),
    );
    const load = loadAt(0.1, grid, bodies, { meanFlow: [0, 0] });
    const loads = bodies.map((body) => load(body));
    return loads.reduce(([fx, sum], { force, torque }) => [fx + force[0], sum + torque], [0, 0]);
  });
  parts.forEach((value, k) => expectClose(value, whole[k], 0.01));
});

describe('a rod that orbits a pivot', () => {
  const grid = box(64, 64, 2.5);
  const rod = solid(
    grid,
    circle({ center: [0.4, 0], radius: 0.3 }),
    { nu: 1, eta: 2e-4, profile: 'calibrated' },
    {
      pivot: [0, 0],
      motion: (t) => ({ angle: 10 * t }),
    },
  );

  test('feels no radial force in Stokes flow', () => {
    const cup = solid(grid, outside(circle({ radius: 1 })), { nu: 1, eta: 2e-4, profile: 'calibrated' });
    const { flow, state } = steady(grid, { nu: 1, penalties: [rod, cup], advection: false });
    const { force } = flow.load(state, rod);
    expect(Math.abs(force[0] / force[1])).toBeLessThan(1e-3);
  });

  test('turns anticlockwise', () => {
    const chi = rod.sample(PI / 20);
    expect([chi.get(32, 42), chi.get(32, 22), chi.get(42, 32)].map(Math.round)).toEqual([1, 0, 0]);
  });

  test('in fluid that turns with it feels the centripetal force alone', () => {
    const flow = new SpectralNS2D(grid, { nu: 1, penalties: [rod] });
    const swirl = (x, y) => [-y, x].map((arm) => 10 * arm * Math.exp(-((Math.hypot(x, y) / 1.1) ** 30)));
    const [withIt, plain] = [true, false].map((advection) => {
      const other = new SpectralNS2D(grid, { nu: 1, penalties: [rod], advection });
      return other.load(flow.createState(swirl), rod).force[0];
    });
    expectClose(withIt - plain, -PI * 0.09 * 100 * 0.4, 2e-3);
  });
});

describe('torque', () => {
  const grid = box(48, 48, 4);
  const soft = { ...wall, eta: 5e-3 };

  test('is about the pivot, or about any point however far', () => {
    const shape = ellipse({ center: [0.5, 0.2], radii: [0.7, 0.4] });
    const [plain, pivoted] = [{}, { pivot: [-1, 1] }].map((options) => solid(grid, shape, soft, options));
    const [load, other] = [plain, pivoted].map((body) => loadAt(0.2, grid, [body], { meanFlow: [1, 0.5] }));
    const { force, torque } = load(plain);
    const about = (x, y) => torque + (0.5 - x) * force[1] - (0.2 - y) * force[0];
    expectClose(other(pivoted).torque, about(-1, 1), 1e-10);
    expectClose(load(plain, { about: [30, -7] }).torque, about(30, -7), 1e-10);
  });

  test('about the place where a wrapped body is seen is its own', () => {
    const disc = solid(grid, circle({ center: [1.5, 0], radius: 0.5 }), soft, {
      motion: (t) => ({ offset: [2 * t, 0] }),
    });
    const load = loadAt(0.5, grid, [disc], { meanFlow: [0, 1] });
    expect(load(disc, { about: [-1.5, 0] }).torque).toBeCloseTo(load(disc).torque, 9);
  });
});

describe('sponges and porous beds', () => {
  const grid = box(48, 48, 6);
  const soft = { nu: 0.05, eta: 0.02, profile: 'calibrated' };
  const disc = solid(grid, circle({ radius: 0.7 }), soft);
  const drag = (...penalties) => loadAt(0.5, grid, penalties, { force: [1, 0] })(disc).force[0];
  const sponge = (strength) =>
    solid(grid, interval(-1.5, 1.5), soft, { strength: () => strength, target: [1, 0] });

  test('take nothing from a wall when they are weak', () => {
    expectClose(drag(disc, sponge(0)), drag(disc), 1e-9);
    expectClose(
      drag(solid(grid, interval(-1.5, 1.5), { nu: 0.05, eta: 1e6, shift: false }), disc),
      drag(disc),
      1e-3,
    );
  });

  test('give way to a solid wherever they are listed', () => {
    expect(drag(sponge(0.5), disc)).toBe(drag(disc, sponge(0.5)));
  });

  test('relax the flow at the rate strength / eta', () => {
    const everywhere = solid(grid, interval(-30, 30), soft, { strength: () => 0.1, target: [1, 0] });
    const flow = new SpectralNS2D(grid, { nu: 0.05, penalties: [everywhere] });
    const state = flow.createState();
    new RK4Stepper(flow).advance(state, { to: 0.2, dt: 0.005 });
    expectClose(flow.meanVelocity(state)[0], 1 - Math.exp(-1), 1e-7);
  });
});

test.each([true, false])(
  'a body that slides and turns has the inertia of its motion, advection: %p',
  (advection) => {
    const grid = box(64, 64, 4);
    const motion = (t) => ({ offset: [t, 2 * t], angle: 3 * t });
    const body = solid(
      grid,
      circle({ center: [0.3, 0.4], radius: 0.5 }),
      { ...wall, eta: 1e9, shift: false, profile: 'sharp' },
      { motion, pivot: [0, 0] },
    );
    const flow = new SpectralNS2D(grid, { nu, penalties: [body], advection });
    const { force } = flow.load(flow.createState(), body);
    (advection ? [-9 * 0.3, -9 * 0.4] : [3 * 2, -3 * 1]).forEach((value, axis) =>
      expectClose(force[axis], (value * PI) / 4, 1e-3),
    );
  },
);

test.each([0, 1])('the halves of a turning drum each carry half of its torque, cut along axis %i', (axis) => {
  const grid = box(96, 96, 2.5);
  const spin = (x, y) => [-y, x];
  const halves = [1, -1].map((side) =>
    solid(
      grid,
      intersection(outside(circle({ radius: 1 })), halfPlane({ normal: inOrder([side, 0], axis) })),
      wall,
      { target: spin },
    ),
  );
  const { flow, state } = steady(grid, {
    nu,
    penalties: [...halves, solid(grid, circle({ radius: 0.4 }), wall)],
    advection: false,
  });
  const { force, torque } = flow.load(state, halves[0], { about: [0, 0] });
  const whole = (-4 * PI * nu * 0.16) / 0.84;
  expectClose(torque, whole / 2, 0.02);
  expectClose(force[1 - axis], ((axis ? 1 : -1) * whole) / PI, 0.05);
});

test('the pressure on a disc in Stokes flow makes half of its drag', () => {
  // In a dilute array the surface pressure is -F cos(theta) / (2 pi a), and it falls as 1 / r.
  const grid = box(192, 192, 12);
  const disc = solid(grid, circle({ radius: 0.5 }), { ...wall, eta: 2e-3 });
  const flow = new SpectralNS2D(grid, { nu, penalties: [disc], meanFlow: [1, 0], advection: false });
  const state = flow.createState();
  solveSteady(flow, state, { tolerance: 1e-4 });
  const { pressure } = flow.probe(state);
  expectClose(pressure(-1, 0) - pressure(1, 0), flow.load(state, disc).force[0] / PI, 0.04);
});
