import {
  circle,
  ellipse,
  ETDRK4Stepper,
  halfPlane,
  maxError,
  outside,
  plate,
  polygon,
  rectangle,
  RK4Stepper,
  solveSteady,
  SpectralNS2D,
  StabilizedStepper,
} from 'volume-penalization';
import { renderSvg } from 'volume-penalization/plot';
import { box, expectClose, PI, solid, steady, warningsOf } from '../../helpers';

const nu = 0.05;
const wall = { nu, eta: 4e-3, profile: 'matched' };
const grid = box(72, 72, 3);
const disc = circle({ radius: 0.5 });

function alone(shape, free, options = {}, velocity = undefined, mask = wall) {
  const body = solid(grid, shape, mask, { free });
  const flow = new SpectralNS2D(grid, { nu, penalties: [body], ...options });
  return { body, flow, state: flow.createState(velocity) };
}

test.each([0.5, 0.9, 1, 1.001, 3, 1000])(
  'a disc of density %f is stable, and ends up with the momentum that it shares',
  (density) => {
    const { body, flow, state } = alone(disc, { density, gravity: [0, -2] }, {}, (x, y) => [
      1 + Math.sin((2 * PI * y) / 3),
      Math.cos((2 * PI * x) / 3),
    ]);
    new RK4Stepper(flow).advance(state, { to: 0.75 });
    const { velocity, angularVelocity } = flow.pose(state, body);
    const excess = ((density - 1) * PI) / 4;
    const total = flow.meanVelocity(state).map((mean, axis) => 9 * mean + excess * velocity[axis]);
    expectClose(total[0], 9, 2e-3);
    expect(Math.abs(total[1] + 1.5 * excess)).toBeLessThan(0.01 + 1e-3 * excess);
    expect(Math.abs(angularVelocity)).toBeLessThan(2.1);
    // The state's own sum is kept to rounding.
    expectClose(9 * flow.meanVelocity(state)[0] + state.u.data.at(-3), 9, 1e-12);
  },
);

test.each([0.6, 1, 4])(
  "a free path at density %f, replayed as a motion, has the load that Newton's law asks for",
  (density) => {
    const shape = ellipse({ center: [0.1, 0], radii: [0.7, 0.5] });
    const firm = { ...wall, eta: 1.2e-3 };
    const options = {
      force: (x, y) => [Math.sin((2 * PI * y) / 3 + 0.5), Math.cos((2 * PI * x) / 3)],
      meanFlow: [0, 0],
    };
    const free = { density, gravity: [0, -2], stiffness: { x: 30, angle: 2 }, damping: { y: 1 } };
    const { body, flow, state } = alone(shape, free, options, undefined, firm);
    const dt = 0.002;
    const path = [flow.pose(state, body)];
    new RK4Stepper(flow).advance(state, {
      to: 0.21,
      dt: dt / 2,
      observers: () => path.push(flow.pose(state, body)),
    });
    const coordinates = ({ offset, angle, velocity, angularVelocity }) => [
      ...offset,
      angle,
      ...velocity,
      angularVelocity,
    ];
    const at = (t) => {
      const k = Math.min(Math.max(Math.round((2 * t) / dt), 1), path.length - 2);
      const [s, [a, b, c]] = [(2 * t) / dt - k, path.slice(k - 1, k + 2).map(coordinates)];
      return b.map((value, n) => value + (s * (c[n] - a[n])) / 2 + (s * s * (a[n] - 2 * value + c[n])) / 2);
    };
    const motion = (t, [x, y, angle, u, v, angularVelocity] = at(t)) => ({
      offset: [x, y],
      angle,
      velocity: [u, v],
      angularVelocity,
    });
    const driven = solid(grid, shape, firm, { motion });
    const replay = new SpectralNS2D(grid, { nu, penalties: [driven], ...options });
    const again = replay.createState();
    new RK4Stepper(replay).advance(again, { to: 0.2, dt });
    const { force, torque } = replay.load(again, driven);
    const [before, now, after] = [-1, 0, 1].map((side) => at(0.2 + (side * dt) / 2));
    const area = PI * 0.35;
    const outside = [-30 * now[0], -2 * (density - 1) * area - now[4], -2 * now[2]];
    const newton = [area, area, (area * 0.74) / 4].map(
      (inertia, k) => (density * inertia * (after[3 + k] - before[3 + k])) / dt - outside[k],
    );
    const size = Math.hypot(...newton);
    [...force, torque].forEach((value, k) => expect(Math.abs(value - newton[k])).toBeLessThan(0.01 * size));

    const own = flow.createState();
    new RK4Stepper(flow).advance(own, { to: 0.2, dt });
    expect(Math.abs(flow.load(own, body).force[1] - newton[1])).toBeLessThan(0.01 * size);
  },
);

test.each([RK4Stepper, ETDRK4Stepper, StabilizedStepper])(
  'with %p, a heavy body on a spring has its own period, and keeps its fixed directions',
  (Stepper) => {
    const mass = (1e4 * PI) / 4;
    const { body, flow, state } = alone(
      disc,
      { density: 1e4, stiffness: { y: 400 * mass }, velocity: [1, 1], fixed: ['x', 'angle'] },
      { meanFlow: [0.1, 0] },
    );
    new Stepper(flow).advance(state, { to: 0.25 });
    const { offset, angle } = flow.pose(state, body);
    expectClose(offset[1], Math.sin(5) / 20, 2e-3);
    expect([offset[0], angle]).toEqual([0, 0]);
  },
);

test('a body on a spring in a steady stream stands where the drag holds it', () => {
  const { body, flow, state } = alone(
    disc,
    { density: 2, stiffness: { x: 5 }, fixed: ['y', 'angle'] },
    { meanFlow: [0.5, 0] },
  );
  solveSteady(flow, state, { tolerance: 1e-4 });
  const fixed = steady(grid, { nu, penalties: [solid(grid, disc, wall)], meanFlow: [0.5, 0] });
  expectClose(
    5 * flow.pose(state, body).offset[0],
    fixed.flow.load(fixed.state, fixed.flow.penalties[0]).force[0],
    2e-3,
  );
});

test('a disc comes to rest on a floor, and two discs do not pass through each other', () => {
  const walls = solid(grid, outside(rectangle({ size: [99, 2.4] })), wall);
  const discs = [-0.6, 0.4].map((y) =>
    solid(grid, circle({ center: [0, y], radius: 0.4 }), wall, {
      free: { density: 4, gravity: [0, -10], fixed: ['x'] },
    }),
  );
  const flow = new SpectralNS2D(grid, { nu, penalties: [walls, ...discs] });
  const state = flow.createState();
  expect(warningsOf(() => new RK4Stepper(flow).advance(state, { to: 2.5 }))).toEqual([]);
  const [low, high] = discs.map((body) => flow.pose(state, body));
  for (const gap of [0.2 + low.offset[1], 0.2 + high.offset[1] - low.offset[1]])
    expect(gap > 0 && gap < 1.5 / 24).toBe(true);
  expect(Math.abs(high.velocity[1])).toBeLessThan(1e-3);
});

test('a free body turns about its centroid, and is placed by its pose', () => {
  const { body, flow, state } = alone(
    polygon([
      [0, 0],
      [1.5, 0],
      [0, 1.2],
    ]),
    { density: 2 },
  );
  const turned = solid(
    grid,
    polygon([
      [1, 0.8],
      [-0.5, 0.8],
      [1, -0.4],
    ]),
    wall,
  );
  expect(maxError(body.sample({ angle: PI }), turned.sample())).toBeLessThan(1e-3);
  expect(() => body.sample(1)).toThrow(/flow\.pose/);
  expect(() => body.addTo(0, [grid.field(), grid.field()], [grid.field(), grid.field()])).toThrow(
    /flow\.pose/,
  );
  expect(() => renderSvg(grid, grid.field(), { bodies: body })).toThrow(/flow\.pose/);
  const picture = (bodies) => renderSvg(grid, grid.field(), { bodies });
  expect(picture({ body, pose: flow.pose(state, body) })).toBe(picture(body.mask));
});

test('what cannot be right is refused with its cause', () => {
  expect(() => alone(disc, { density: -1 })).toThrow(/density must be a positive/);
  expect(() => alone(disc, { density: 0.05 })).toThrow(/density above 0\.\d+ only/);
  expect(() => alone(halfPlane({ normal: [0, 1] }), { density: 2 })).toThrow(/unbounded/);
  expect(() =>
    alone(
      plate([
        [0, 0],
        [1, 0.3],
      ]),
      { density: 2 },
    ),
  ).toThrow(/no area/);
  expect(() => alone(disc, { density: 2, fixed: ['z'] })).toThrow(/one of 'x', 'y', 'angle'/);
  expect(() => solid(grid, disc, wall, { free: { density: 2 }, target: [1, 0] })).toThrow(/takes no target/);
});
