import { circle, halfPlane, outside, plate, SpectralNS2D } from 'volume-penalization';
import { box, expectClose, PI, solid, steady } from '../../helpers';

const wall = { nu: 0.1, eta: 1e-4, profile: 'matched' };
const total = (points, value) => points.reduce((sum, point) => sum + point.length * value(point), 0);

describe('Taylor-Couette flow', () => {
  const grid = box(128, 128, 2.4);
  const penalties = [
    solid(grid, circle({ radius: 0.5 }), wall, { target: (x, y) => [-y, x] }),
    solid(grid, outside(circle({ radius: 1 })), wall),
  ];
  const { flow, state } = steady(grid, { nu: 0.1, penalties });
  const torque = (4 * PI * 0.1) / 3;

  test.each([
    [0, 0.5],
    [1, 1],
  ])('has its exact shear all round body %i', (k, radius) => {
    const points = flow.surface(state, penalties[k]);
    expectClose(
      total(points, () => 1),
      2 * PI * radius,
      1e-3,
    );
    expectClose(
      total(points, ({ shear }) => shear),
      -torque / radius,
      0.01,
    );
    points.forEach(({ position: [x, y], tangent, shear }, n) => {
      expectClose(shear, -torque / (2 * PI * radius ** 2), 0.06);
      const [nextX, nextY] = points[(n + 1) % points.length].position;
      const ahead = (nextX - x) * tangent[0] + (nextY - y) * tangent[1];
      expect(ahead > 0 && ahead < grid.spacing[0]).toBe(true);
    });
  });

  test('dissipates the work of its torque', () => expectClose(flow.dissipation(state), torque, 0.002));
});

test('a channel wall has the shear and the falling pressure of Poiseuille flow, and none under a bump', () => {
  const grid = box(64, 96, 4, 3);
  const penalties = [-1, 1].map((side) =>
    solid(grid, halfPlane({ point: [0, side], normal: [0, -side] }), wall),
  );
  const { flow, state } = steady(grid, { nu: 0.1, penalties, meanFlow: [2 / 3, 0] });
  for (const { position, shear, pressure } of flow.surface(state, penalties[0])) {
    expectClose(shear, -0.3, 0.03);
    expect(pressure).toBeCloseTo(-0.3 * position[0], 1);
  }
  const bumpy = new SpectralNS2D(grid, {
    nu: 0.1,
    penalties: [...penalties, solid(grid, circle({ center: [0, -1], radius: 0.5 }), wall)],
  });
  expectClose(
    total(bumpy.surface(state, penalties[0]), () => 1),
    3,
    1e-3,
  );
});

test('a plate has two faces', () => {
  const grid = box(64, 64, 4);
  const body = solid(
    grid,
    plate([
      [0, -0.5],
      [0.1, 0.5],
    ]),
    wall,
  );
  const { flow, state } = steady(grid, { nu: 0.1, penalties: [body], meanFlow: [1, 0], advection: false });
  const points = flow.surface(state, body);
  expectClose(
    total(points, () => 1),
    2 * Math.hypot(0.1, 1),
    0.02,
  );
  expect(total(points, ({ pressure, normal }) => -pressure * normal[0])).toBeGreaterThan(
    flow.load(state, body).force[0] / 2,
  );
});
