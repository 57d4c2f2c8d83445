import { inlet, rectangle, SpectralNS2D, Grid, solveSteady, halfPlane, union } from 'volume-penalization';
import { expectClose, PI, solid } from '../helpers';

test("dye behind a firm inlet converges in few products, and mixes at Graetz's rate", () => {
  const [nu, speed, w, diffusivity] = [1e-6, 2e-3, 1e-4, 4e-9];
  const grid = new Grid({
    shape: [192, 48],
    bounds: [
      [0, 12 * w],
      [-w, w],
    ],
    periodic: true,
  });
  const walls = solid(grid, rectangle({ center: [6 * w, w], size: [12 * w, w] }), {
    nu,
    eta: 1e-7,
    profile: 'matched',
  });
  const velocity = (y) => [Math.max(0, 1.5 * speed * (1 - ((2 * y) / w) ** 2)), 0];
  const feed = inlet(grid, {
    nu,
    eta: 1e-6,
    from: w,
    to: 2.5 * w,
    velocity,
    scalars: { c: { value: (_, y) => Math.sin((PI * y) / w) } },
  });
  const flow = new SpectralNS2D(grid, {
    nu,
    penalties: [walls, feed],
    meanFlow: [speed / 2, 0],
    scalars: { c: { diffusivity } },
  });
  const state = flow.createState();
  expect(solveSteady(flow, state, { tolerance: 1e-3 }).evaluations).toBeLessThan(1500);
  const [near, far] = [6, 9].map((x) => flow.probe(state).scalar('c', x * w, w / 4));
  expectClose(Math.log(near / far) / (3 * w), (13.66 * diffusivity) / (speed * w * w), 0.02);
});

test.each([0, 1])("walls along axis %i of a graded grid give Poiseuille's flow in a few products", (axis) => {
  const turned = (pair) => (axis ? pair.toReversed() : pair);
  const zones = [
    {
      bounds: turned([
        [-3, 3],
        [-1.4, 1.4],
      ]),
      spacing: turned([0.5, 0.1]),
    },
    {
      bounds: turned([
        [-Infinity, Infinity],
        [1, 1],
      ]),
      spacing: 0.04,
    },
  ];
  const grid = Grid.graded({
    bounds: turned([
      [-3, 3],
      [-1.5, 1.5],
    ]),
    periodic: true,
    zones,
  });
  const shape = union(
    [-1, 1].map((side) => halfPlane({ point: turned([0, side]), normal: turned([0, -side]) })),
  );
  const flow = new SpectralNS2D(grid, {
    nu: 0.05,
    penalties: [solid(grid, shape, { nu: 0.05, eta: 2e-4, profile: 'matched' })],
    meanFlow: turned([2, 0]),
  });
  const state = flow.createState();
  expect(solveSteady(flow, state, { tolerance: 1e-4 }).evaluations).toBeLessThan(80);
  expectClose(flow.probe(state).velocity(0, 0)[axis], 4.5, 0.005);
});
