import { capsule, circle, translate, union } from 'volume-penalization';
import { fromArray } from 'volume-penalization/io';
import { box, expectClose, solid, steady } from '../../helpers';

const grid = box(64, 64, 6);
const wall = { nu: 2, eta: 1e-4, profile: 'matched' };
const disc = (x, y, radius = 0.8) => circle({ center: [x, y], radius });
const grainAt = (ci, cj) => {
  const gap = (at, center) => ((at + 0.5 - center + 96) % 64) - 32;
  const line = (pixel) => Array.from({ length: 64 }, (_, k) => pixel(k));
  return translate(
    fromArray(
      line((i) => line((j) => Math.hypot(gap(i, ci), gap(j, cj)) < 13)),
      { width: 6 },
    ),
    [-3, -3],
  );
};

test.each([
  ['grains a period apart', union(disc(-2.9, -1.5), disc(2.8, 1.5))],
  ['a grain on the edge of a picture', grainAt(0, 30)],
  ['a grain in the corner of a picture', grainAt(1, 62)],
  ['a fibre that is longer than the box', capsule({ from: [-3.4, -1.5], to: [3.4, 1.5], radius: 0.4 })],
])('the load and the surface of %s balance the pressure gradient', (_, shape) => {
  const body = solid(grid, shape, wall);
  const { flow, state } = steady(
    grid,
    { nu: 2, penalties: [body], meanFlow: [0.3, 0.2], advection: false },
    1e-3,
  );
  for (const axis of [0, 1]) {
    const push = -36 * flow.meanPressureGradient(state)[axis];
    expectClose(flow.load(state, body).force[axis], push, 0.02);
    const stresses = flow
      .surface(state, body)
      .map((at) => at.length * (at.shear * at.tangent[axis] - at.pressure * at.normal[axis]));
    expectClose(
      stresses.reduce((a, b) => a + b),
      push,
      0.2,
    );
  }
});

const pair = [disc(-2.9, -1.5, 1), disc(2.9, 1.5, 0.5)];

test('a union that spans the period has the torque of its parts', () => {
  const [joined, listed] = [[union(pair)], pair].map((shapes) => {
    const penalties = shapes.map((shape) => solid(grid, shape, wall));
    const { flow, state } = steady(grid, { nu: 2, penalties, force: [0, 3], advection: false }, 1e-3);
    return penalties.reduce((sum, body) => sum + flow.load(state, body, { about: [1, 0] }).torque, 0);
  });
  expectClose(joined, listed, 0.01);
});

test('and turns as one rigid body, also where it crosses the edge', () => {
  const body = solid(grid, union(pair), wall, { motion: (t) => ({ angle: 2 * t }), pivot: [0, 0] });
  const slope = [grid.field(), grid.field()];
  body.addTo(0, [grid.field(), grid.field()], slope);
  // This node stands for x = -3.1875.
  expectClose(slope[1].get(62, 16) * wall.eta, 2 * -3.1875, 1e-3);
});
