import { circle, RK4Stepper, setWarningHandler, solveSteady } from 'volume-penalization';
import {
  box,
  cylinder,
  difference,
  disc,
  extrude,
  halfSpace,
  outside,
  rotate,
  SpectralNS3D,
  sphere,
  translate,
  union,
} from 'volume-penalization/3d';
import { concentricSpheres } from 'volume-penalization/exact';
import { ForceRecorder, RunningMean } from 'volume-penalization/studies';
import { expectClose, PI, warningsOf } from '../helpers';
import { cube, expectSame, solid } from './helpers';

setWarningHandler(() => {});

/** Some bodies after a short run, or in their steady flow if it has no end. */
function flowPast(grid, list, { nu, eta, to, ...options }) {
  const bodies = list.map(({ shape, ...own }) => solid(grid, shape, { nu, eta, profile: 'matched' }, own));
  const flow = new SpectralNS3D(grid, { nu, penalties: bodies, threads: 1, ...options });
  const state = flow.createState();
  if (to) new RK4Stepper(flow).advance(state, { to });
  else solveSteady(flow, state, { tolerance: 1e-4 });
  return { flow, state, bodies, loads: bodies.map((body) => flow.load(state, body)) };
}

const along = (axis, size) => [0, 0, 0].with(axis, size);
const summed = (surface) =>
  [0, 1, 2].map((axis) =>
    surface.reduce(
      (sum, { area, shear, pressure, normal }) => sum + area * (shear[axis] - pressure * normal[axis]),
      0,
    ),
  );

test.each([0, 2])('the wall of a pipe along axis %i carries the drop in pressure over the fluid', (axis) => {
  const shape = outside(cylinder({ from: along(axis, -5), to: along(axis, 5), radius: 0.5 }));
  const { flow, state, bodies, loads } = flowPast(cube([32, 32, 32].with(axis, 8), [2, 2, 2]), [{ shape }], {
    nu: 1,
    eta: 2e-5,
    meanFlow: along(axis, PI / 16),
  });
  const drop = -flow.meanPressureGradient(state)[axis];
  expectClose(drop, 32, 0.02);
  expectClose(loads[0].force[axis], (drop * PI) / 2, 0.015);
  const surface = flow.surface(state, bodies[0]);
  expectClose(
    surface.reduce((sum, { area }) => sum + area, 0),
    2 * PI,
    0.005,
  );
  expectClose(summed(surface)[axis], loads[0].force[axis], 0.05);
});

test('a turning container and the ball in it have the opposite torques of concentric spheres', () => {
  const middle = [0.1, -0.2, 0.15];
  const list = [
    { shape: sphere({ center: middle, radius: 0.5 }) },
    {
      shape: outside(sphere({ center: middle, radius: 1.2 })),
      target: (_, y, z) => [0, middle[2] - z, y - middle[1]],
    },
  ];
  const { loads } = flowPast(cube(40, [4, 4, 4]), list, { nu: 1, eta: 0.001, advection: false });
  const exact = concentricSpheres({ r1: 0.5, r2: 1.2, omega1: 0, omega2: 1 }).torque(1);
  expectSame(loads[0].torque, [exact, 0, 0], 0.03);
  expectSame(loads[1].torque, [-exact, 0, 0], 0.05);
});

test('a container turns about its own middle', () => {
  const shape = outside(sphere({ center: [0.4, 0, 0], radius: 1.4 }));
  const tank = solid(
    cube(24, [4, 4, 4]),
    shape,
    { nu: 0.1, eta: 0.01, profile: 'erf' },
    { motion: (t) => ({ angle: [0, t, t] }) },
  );
  expectSame([...tank.sample(1).data], [...tank.sample(0).data], 1e-9);
});

test('a ball that is spun up has one torque, whether by a motion or by a target, and it is that of Stokes layer', () => {
  const [nu, t, shape] = [0.2, 0.3, sphere({ radius: 1 })];
  const [byMotion, byTarget] = [
    { motion: (t) => ({ angle: [0, (t * t) / 2, 0] }) },
    { targetAt: (t, x, _, z) => [t * z, 0, -t * x] },
  ].map(
    (way) => flowPast(cube(40, [4, 4, 4]), [{ shape, ...way }], { nu, eta: 0.004, to: t }).loads[0].torque[1],
  );
  expectClose(byTarget, byMotion, 0.01);
  // The series in sqrt(nu t) of `-8 pi nu (1 + q^2 / (3 (1 + q))) Omega`, where `q^2 = s / nu`.
  const root = Math.sqrt((nu * t) / PI);
  expectClose(
    byMotion,
    ((-8 * PI) / 3) * (2 * root + 2 * nu * t + (4 / 3) * nu * t * root - (nu * t) ** 2 / 2),
    0.04,
  );
});

test('a tilted disc displaces nothing, so it is loaded alike if it or the stream accelerates', () => {
  const [grid, shape, fluid] = [
    cube(32, [3, 3, 3]),
    disc({ radius: 0.8, normal: [1, 1, 0] }),
    { nu: 0.01, eta: 0.002, to: 0.06 },
  ];
  const moved = flowPast(grid, [{ shape, motion: (t) => ({ offset: [0, 0, (t * t) / 2] }) }], {
    ...fluid,
    meanFlow: [0, 0, 0],
  });
  const passed = flowPast(grid, [{ shape }], { ...fluid, meanFlow: (t) => [0, 0, -t] });
  expectClose(moved.loads[0].force[2], passed.loads[0].force[2], 0.03);
});

test('an endless cylinder has no torque across its axis', () => {
  const [{ force, torque }] = flowPast(
    cube([32, 32, 8], [3, 3, 1]),
    [{ shape: extrude(circle({ radius: 0.5 })) }],
    { nu: 0.1, eta: 0.005, to: 0.3, meanFlow: [1, 0, 0] },
  ).loads;
  expect(Math.hypot(...torque)).toBeLessThan(1e-3 * force[0]);
});

test('two balls that overlap each have half of their union, and are pressed together or apart alike', () => {
  const balls = [-0.5, 0.5].map((z) => sphere({ center: [0, 0, z], radius: 0.7 }));
  const [list, joined] = [balls, [union(balls)]].map(
    (shapes) =>
      flowPast(
        cube(32, [4, 4, 4]),
        shapes.map((shape) => ({ shape })),
        { nu: 1, eta: 0.002, meanFlow: [1, 0, 0], advection: false },
      ).loads,
  );
  for (const { force } of list) expectSame(force, [joined[0].force[0] / 2, 0, 0], 0.01);
});

test('a floor and the bump on it together carry the drop in pressure over the passage', () => {
  const list = [
    { shape: box({ center: [0, -1.5, 0], size: [9, 1, 9] }) },
    { shape: sphere({ center: [0.3, -1, 0], radius: 1.2 }) },
  ];
  const { flow, state, loads } = flowPast(
    cube(32, [4, 4, 4]),
    [list[0], { shape: difference(list[1].shape, halfSpace({ point: [0, -1.5, 0], normal: [0, 1, 0] })) }],
    { nu: 1, eta: 5e-4, meanFlow: [0, 0, 1] },
  );
  expectClose(loads[0].force[2] + loads[1].force[2], -flow.meanPressureGradient(state)[2] * 48, 0.01);
});

test('a bump has the same load on a half space as on a slab', () => {
  const [onHalf, onSlab] = [
    halfSpace({ point: [0, 0, -1.2], normal: [0, 0, 1] }),
    box({ center: [0, 0, -1.6], size: [5, 5, 0.8] }),
  ].map(
    (shape) =>
      flowPast(cube(32, [4, 4, 4]), [{ shape }, { shape: sphere({ center: [0, 0, -1.2], radius: 0.7 }) }], {
        nu: 1,
        eta: 1e-3,
        meanFlow: [1, 0, 0],
      }).loads[1].force,
  );
  expectSame(onHalf, onSlab, 0.03);
});

test('a pipe under a force has no torque', () => {
  const [{ force, torque }] = flowPast(
    cube([8, 24, 24], [2, 2, 2]),
    [{ shape: outside(cylinder({ from: [-5, 0, 0], to: [5, 0, 0], radius: 0.5 })) }],
    { nu: 1, eta: 1e-3, force: [1, 0, 0] },
  ).loads;
  expectClose(force[0], 8, 1e-3);
  expect(Math.hypot(...torque)).toBeLessThan(1e-2);
});

test('a body whose axis of turning changes has the velocity of its own points', () => {
  const [grid, t, place] = [cube(16, [4, 4, 4]), 0.8, [0.25, -0.5, 0.25]];
  const angleAt = (time) => [1 + time, time * time, -0.5];
  const ball = solid(
    grid,
    sphere({ radius: 1.5 }),
    { nu: 1, eta: 1, shift: false },
    { motion: (time) => ({ angle: angleAt(time) }) },
  );
  const [still, pull] = [0, 1].map(() => [0, 1, 2].map(() => grid.field()));
  ball.addTo(t, still, pull);
  // A small ball marks the point of the body that is at the place now.
  const turned = (shape, time, sense) =>
    rotate(shape, sense * Math.hypot(...angleAt(time)), { axis: angleAt(time) });
  const marker = turned(sphere({ center: place, radius: 1 }), t, -1);
  const squareTo = (time, axis, side) =>
    (turned(marker, time, 1).distance(...along(axis, 9 * side)) + 1) ** 2;
  const placeAt = (time, axis) => (squareTo(time, axis, -1) - squareTo(time, axis, 1)) / 36;
  expectSame(
    pull.map((part) => part.get(9, 6, 9)),
    [0, 1, 2].map((axis) => (placeAt(t + 1e-4, axis) - placeAt(t - 1e-4, axis)) / 2e-4),
    1e-4,
  );
});

test('the stresses on a sphere add up to its load, and a third of that is pressure', () => {
  const { flow, state, bodies, loads } = flowPast(cube(60, [6, 6, 6]), [{ shape: sphere({ radius: 1 }) }], {
    nu: 1,
    eta: 2e-4,
    meanFlow: [0, 1, 0],
    advection: false,
    mirrors: ['z'],
  });
  const surface = flow.surface(state, bodies[0]);
  expectSame(summed(surface), loads[0].force, 0.05);
  expectClose(
    summed(surface.map((point) => ({ ...point, shear: [0, 0, 0] })))[1],
    loads[0].force[1] / 3,
    0.08,
  );
});

test('the stresses on a tilted disc add up to its load', () => {
  const { flow, state, bodies, loads } = flowPast(
    cube(32, [4, 4, 4]),
    [{ shape: disc({ radius: 1, normal: [1, 2, 0] }) }],
    { nu: 1, eta: 5e-4, meanFlow: [1, 0, 0] },
  );
  expectSame(summed(flow.surface(state, bodies[0])), loads[0].force, 0.01);
});

test('the gradient that accelerates an empty box is -dU/dt', () => {
  const flow = new SpectralNS3D(cube(8), { nu: 1, meanFlow: (t) => [t, -2 * t, t * t] });
  expectSame(flow.meanPressureGradient({ ...flow.createState(), t: 1.5 }), [-1, 2, -3], 1e-5);
});

test('a steady flow dissipates the work of the pressure, much of it in the penalty', () => {
  const { flow, state } = flowPast(cube(24, [4, 4, 4]), [{ shape: sphere({ radius: 1 }) }], {
    nu: 1,
    eta: 0.01,
    meanFlow: [0, 0, 1],
  });
  expectClose(flow.dissipation(state), -64 * flow.meanPressureGradient(state)[2], 1e-3);
  expect(flow.dissipation(state)).toBeGreaterThan(1.05 * 2 * flow.enstrophy(state));
});

describe('porous beds', () => {
  const [grid, wall] = [cube([8, 8, 64], [1, 1, 8]), { nu: 0.1, eta: 1, shift: false }];
  const slab = (z, thickness) => translate(box({ size: [9, 9, thickness] }), [0, 0, z + 1 / 16]);

  test("that overlap pass Darcy's flow through their union", () => {
    const penalties = [slab(-0.5, 3), slab(0.5, 3)].map((shape) =>
      solid(grid, shape, wall, { role: 'porous' }),
    );
    const flow = new SpectralNS3D(grid, { nu: 0.1, penalties, force: [0, 0, 1] });
    const state = flow.createState();
    solveSteady(flow, state);
    expectClose(flow.meanVelocity(state)[2], 8 / 4, 1e-3);
  });

  test('do not act inside a solid, however dense they are', () => {
    const rod = solid(grid, slab(0, 4), { nu: 0.1, eta: 0.01 }, { target: [1, 0, 0] });
    const bed = solid(grid, slab(0, 2), { ...wall, eta: 0.002 }, { role: 'porous' });
    const flow = new SpectralNS3D(grid, { nu: 0.1, penalties: [bed, rod] });
    const state = flow.createState();
    solveSteady(flow, state);
    expectClose(flow.probe(state).velocity(0, 0, 0)[0], 1, 1e-4);
    expect(Math.abs(flow.load(state, bed).force[0])).toBeLessThan(1e-6);
  });
});

test.each(['targetAt', 'forceAt'])('%s is asked afresh in each solve', (name) => {
  let amplitude;
  const [grid, drive] = [cube(12, [4, 4, 4]), { [name]: () => [amplitude, 0, 0] }];
  const ball = solid(grid, sphere({ radius: 1 }), { nu: 0.5, eta: 0.01 }, name === 'targetAt' ? drive : {});
  const flow = new SpectralNS3D(grid, {
    nu: 0.5,
    advection: false,
    penalties: [ball],
    ...(name === 'forceAt' && drive),
  });
  const [first, second] = [1, 2].map((value) => {
    amplitude = value;
    const state = flow.createState();
    solveSteady(flow, state, { tolerance: 1e-6 });
    return flow.meanVelocity(state)[0];
  });
  expectClose(second, 2 * first, 1e-3);
});

test.each([
  ['a spin as a target', { target: (x, y) => [-2 * y, 2 * x, 0] }, {}],
  ['a spin as a motion', { motion: (t) => ({ angle: [0, 0, 2 * t] }) }, {}],
  ['a heave', { motion: (t) => ({ offset: [0, t, 0] }) }, {}],
  ['a sheared force', {}, { force: (_, y) => [Math.sin((2 * PI * y) / 3), 0, 0] }],
])('%s breaks a mirror in y, and not one in z', (_, body, drive) => {
  const complaints = (mirrors) => {
    try {
      const run = () =>
        flowPast(cube(20, [3, 3, 3]), [{ shape: sphere({ radius: 0.7 }), ...body }], {
          nu: 0.1,
          eta: 0.01,
          to: 0.1,
          mirrors,
          ...drive,
        });
      return warningsOf(run)
        .map(({ message }) => message)
        .join();
    } catch (error) {
      return error.message;
    }
  };
  expect(complaints(['y'])).toMatch(/mirror/);
  expect(complaints(['z'])).not.toMatch(/mirror/);
});

test('a recorder has all six parts of a load, and a running mean takes a whole velocity', () => {
  const grid = cube(16, [4, 4, 4]);
  const ball = solid(grid, sphere({ radius: 1 }), { nu: 1, eta: 0.02 }, { target: (_, y, z) => [0, -z, y] });
  const flow = new SpectralNS3D(grid, { nu: 1, penalties: [ball], meanFlow: (t) => [0, 0, t] });
  const [state, recorder, mean] = [
    flow.createState(),
    new ForceRecorder(flow, ball),
    new RunningMean((now) => flow.velocity(now)),
  ];
  new RK4Stepper(flow).advance(state, { to: 0.2, observers: [recorder.observe, mean.observe] });
  const { fx, fy, fz, torque } = recorder.history;
  expect({ force: [fx, fy, fz].map((values) => values.at(-1)), torque: torque.at(-1) }).toEqual(
    flow.load(state, ball),
  );
  expectClose(mean.mean()[2].data.reduce((a, b) => a + b) / 16 ** 3, (recorder.history.t[0] + 0.2) / 2, 1e-9);
});
