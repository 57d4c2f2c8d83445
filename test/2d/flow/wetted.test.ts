import {
  circle,
  ellipse,
  halfPlane,
  outside,
  rectangle,
  RK4Stepper,
  rotate,
  SpectralNS2D,
  StabilizedStepper,
} from 'volume-penalization';
import { box, expectClose, PI, solid, steady } from '../../helpers';

const { cos, exp, hypot, log, sin } = Math;

test.each([false, true])(
  'a heater flush in an insulated wall gives all its heat (listed last: %s)',
  (last) => {
    const grid = box(96, 96, 4);
    const wall = (shape, T) =>
      solid(grid, shape, { nu: 0.1, eta: 5e-3, profile: 'matched' }, { scalars: { T } });
    const heater = wall(rectangle({ center: [1.4, 0.1], size: [0.8, 1.2] }), { flux: 3 });
    const tank = wall(outside(rectangle({ size: [2, 3] })), {});
    const flow = new SpectralNS2D(grid, {
      nu: 0.1,
      penalties: last ? [tank, heater] : [heater, tank],
      scalars: { T: { diffusivity: 0.1 } },
    });
    const state = flow.createState();
    new RK4Stepper(flow).advance(state, { to: 0.5 });
    expectClose(flow.flux(state, heater, 'T'), 3.6, 0.05);
    expectClose(flow.amount(state, 'T'), 1.8, 0.05);
  },
);

test.each([3, 100, 1e4])('a wall with a transfer coefficient of %f tends to a held one', (transfer) => {
  const grid = box(96, 96, 4);
  const wall = (shape, T) => solid(grid, shape, { nu: 2, eta: 1e-5, profile: 'matched' }, { scalars: { T } });
  const penalties = [
    wall(circle({ radius: 0.6 }), { transfer, value: 300 }),
    wall(outside(circle({ radius: 1.5 })), { value: 295 }),
  ];
  const { flow, state } = steady(grid, { nu: 2, penalties, scalars: { T: { diffusivity: 2 } } });
  const passed = (2 * PI * 5) / (log(2.5) / 2 + 1 / (0.6 * transfer));
  expectClose(flow.flux(state, penalties[0], 'T'), passed, 0.02);
  expectClose(flow.flux(state, penalties[1], 'T'), -passed, 0.02);
});

test.each([0, 1, 2])(
  'the shear of a turning wall does not depend on its target going on as r^%i',
  (power) => {
    const grid = box(128, 128, 2.4);
    const wall = { nu: 0.1, eta: 1e-4, profile: 'matched' };
    const rate = (r) => 3 * (Math.max(r, 0.3) / 0.5) ** (power - 1);
    const inner = solid(grid, circle({ radius: 0.5 }), wall, {
      target: (x, y) => [-y, x].map((arm) => arm * rate(hypot(x, y))),
    });
    const { flow, state } = steady(
      grid,
      { nu: 0.1, penalties: [inner, solid(grid, outside(circle({ radius: 1 })), wall)], advection: false },
      1e-3,
    );
    const shear = flow.surface(state, inner).reduce((sum, at) => sum + at.length * at.shear, 0) / PI;
    expectClose(shear, (-2 * 0.1 * 3) / 0.75, 0.05);
  },
);

test('the flux of a body that the stream carries a wave through is conduction alone', () => {
  const [grid, speed, diffusivity] = [box(96), 1.5, 0.2];
  const wave = (t, x) => exp(-diffusivity * t) * sin(x - speed * t);
  const belt = solid(
    grid,
    rectangle({ center: [0.9, 0], size: [1.6, 2] }),
    { nu: 0.2, eta: 2e-3, profile: 'matched' },
    { target: [speed, 0], scalars: { T: { valueAt: wave } } },
  );
  const flow = new SpectralNS2D(grid, {
    nu: 0.2,
    penalties: [belt],
    meanFlow: [speed, 0],
    scalars: { T: { diffusivity } },
  });
  const state = flow.createState(() => [speed, 0], { T: (x) => wave(0, x) });
  new RK4Stepper(flow).advance(state, { to: 0.1 });
  const content = 2 * exp(-0.1 * diffusivity) * (cos(0.1 - 0.15) - cos(1.7 - 0.15));
  expectClose(flow.flux(state, belt, 'T'), diffusivity * content, 0.03);
});

test('a tilted body in a stratified fluid at rest has the torque of the fluid that it displaces', () => {
  const [grid, lift] = [box(96), 3];
  const shape = rotate(ellipse({ radii: [1.4, 0.6] }), 0.6);
  const body = solid(
    grid,
    shape,
    { nu: 0.1, eta: 2e-3, profile: 'matched' },
    { scalars: { T: { value: (_, y) => sin(y) } } },
  );
  const flow = new SpectralNS2D(grid, {
    nu: 0.1,
    penalties: [body],
    scalars: { T: { diffusivity: 0.1, buoyancy: [0, lift] } },
  });
  const state = flow.createState(undefined, { T: (_, y) => sin(y) });
  const moments = box(600, 600, 3).sample((x, y) => (shape.distance(x, y) < 0 ? x * sin(y) : 0)).data;
  expectClose(flow.load(state, body).torque, (-lift * moments.reduce((a, b) => a + b)) / 200 ** 2, 0.02);
});

test('in a closed vessel, the reference of a buoyant scalar only sets a pressure', () => {
  const grid = box(54, 54, 1.6);
  const wall = (normal, T) =>
    solid(
      grid,
      halfPlane({ point: normal.map((part) => -part / 2), normal }),
      { nu: 0.71, eta: 5e-5, profile: 'matched' },
      { scalars: { T } },
    );
  const penalties = [
    wall([1, 0], { value: 303 }),
    wall([-1, 0], { value: 283 }),
    wall([0, 1], {}),
    wall([0, -1], {}),
  ];
  const [middle, none] = [293, 0].map((reference) => {
    const flow = new SpectralNS2D(grid, {
      nu: 0.71,
      penalties,
      scalars: { T: { diffusivity: 1, buoyancy: [0, 35.5], reference } },
    });
    const state = flow.createState(undefined, { T: (x) => 293 - 20 * Math.min(Math.max(x, -0.5), 0.5) });
    new StabilizedStepper(flow).advance(state, { to: 0.3 });
    return flow.flux(state, penalties[0], 'T') / 20;
  });
  // De Vahl Davis (1983), at Ra 1000.
  expectClose(none, 1.118, 0.02);
  expectClose(none, middle, 1e-3);
});

describe('role', () => {
  const grid = box(64, 64, 4);
  const bed = (role) =>
    solid(
      grid,
      circle({ center: [0.5, 0], radius: 0.8 }),
      { nu: 0.05, eta: 1, profile: 'erf', width: 0.2, shift: false },
      { role },
    );

  test('a porous bed lets dye through and keeps it, with no solid to compare with', () => {
    const flow = new SpectralNS2D(grid, {
      nu: 0.05,
      penalties: [bed('porous')],
      meanFlow: [1.3, 0],
      scalars: { c: { diffusivity: 0.05 } },
    });
    const state = flow.createState(undefined, { c: (x) => exp(-(((x + 0.8) / 0.3) ** 2)) });
    new RK4Stepper(flow).advance(state, { to: 1 });
    expectClose(flow.amount(state, 'c'), 4 * 0.3 * Math.sqrt(PI), 1e-3);
  });

  test('an unknown one is refused with the choices', () => {
    expect(() => bed('foam')).toThrow(/role.*'solid'.*'porous'.*'sponge'/);
  });
});
