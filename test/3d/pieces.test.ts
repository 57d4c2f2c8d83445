import ops from 'ndarray-ops';
import { maxError, RK4Stepper, rmsError, solveSteady } from 'volume-penalization';
import {
  assess,
  box,
  CompactDerivative,
  inlet,
  MaskFunction,
  outside,
  PenalizedOperator,
  recommend,
  SpectralNS3D,
  sphere,
} from 'volume-penalization/3d';
import { expectClose, PI, random } from '../helpers';
import { cube, expectSame, solid } from './helpers';

const { cos, exp, hypot, log2, sin } = Math;

test.each([0, 1, 2])('a compact derivative along axis %i is of fourth order', (axis) => {
  const [coarse, fine] = [12, 24].map((count) => {
    const grid = cube([6, 8, 10].with(axis, count));
    const wave = (f) =>
      grid.sample(
        (...place) => f(2 * place[axis]) * (2 + cos(place[(axis + 1) % 3]) + sin(place[(axis + 2) % 3])),
      );
    return maxError(
      new CompactDerivative(grid, { axis }).apply(wave(sin)),
      wave((x) => 2 * cos(x)),
    );
  });
  expectClose(log2(coarse / fine), 4, 0.05);
});

test("a user's own finite differences, with the mask and the penalty, converge at second order or better in a ball", () => {
  const [nu, radius, end] = [1, 2, 0.1];
  const exact = (t) => (x, y, z) => {
    const phase = (PI * hypot(x - 0.11, y, z + 0.07)) / radius;
    return phase < PI ? (exp(-nu * (PI / radius) ** 2 * t) * sin(phase)) / phase : 0;
  };
  const [coarse, fine] = [20, 40].map((count) => {
    const grid = cube(count, [5.4, 5.4, 5.4]);
    const { eta } = recommend(grid, { nu, speed: 1, length: radius });
    const mask = new MaskFunction(outside(sphere({ center: [0.11, 0, -0.07], radius })), {
      nu,
      eta,
      profile: 'matched',
    });
    const [penalty, part] = [new PenalizedOperator(grid, mask), grid.field()];
    const second = [0, 1, 2].map((axis) => new CompactDerivative(grid, { axis, derivative: 2 }));
    const state = { t: 0, u: grid.sample(exact(0)) };
    new RK4Stepper((t, u, dudt, rates) => {
      ops.assigns(dudt, 0);
      for (const derivative of second) ops.addeq(dudt, ops.mulseq(derivative.apply(u, part), nu));
      penalty.addTo(t, u, dudt);
      rates.diffusion = 3 * nu * second[0].spectralRadius;
      rates.penalty = 1 / eta;
    }).advance(state, { to: end });
    return rmsError(state.u, grid.sample(exact(end)), {
      where: grid.region((x, y, z) => hypot(x, y, z) < 1.5),
    });
  });
  expect(log2(coarse / fine)).toBeGreaterThan(2);
  expect(fine).toBeLessThan(1e-3);
});

test('the recommended step is stable, and assess passes that set-up and flags a thin wall', () => {
  const [grid, scales] = [cube(32, [4, 4, 4]), { speed: 1, length: 2 }];
  const { eta, dt, profile } = recommend(grid, { nu: 0.5, ...scales });
  const ball = solid(grid, sphere({ radius: 1 }), { nu: 0.5, eta, profile });
  const flow = new SpectralNS3D(grid, { nu: 0.5, penalties: [ball], meanFlow: [0, 1, 0] });
  const state = flow.createState();
  new RK4Stepper(flow).advance(state, { to: 100 * dt, dt });
  expect(flow.energy(state)).toBeLessThan(64);
  expect(assess(grid, ball.mask, { ...scales, dt }).findings.filter(({ ok }) => !ok)).toEqual([]);
  expect(
    assess(grid, new MaskFunction(box({ size: [2, 2, 0.05] }), { nu: 0.5, eta, profile: 'erf' }), scales).ok,
  ).toBe(false);
});

test('an inlet gives its profile to the stream that leaves it', () => {
  const grid = cube([64, 8, 8], [16, 2 * PI, 2 * PI]);
  const velocity = (y, z) => [1 + 0.1 * cos(y) + 0.2 * sin(z), 0, 0];
  const layer = inlet(grid, { nu: 0.01, eta: 0.05, from: -6, to: 0, velocity });
  const flow = new SpectralNS3D(grid, { nu: 0.01, penalties: [layer], meanFlow: [1, 0, 0] });
  const state = flow.createState();
  solveSteady(flow, state, { tolerance: 1e-3 });
  expectSame(flow.probe(state).velocity(0, 0.3, 1.2), velocity(0.3, 1.2), 0.01);
});

test.each([
  ['simd', []],
  ['simd', ['y']],
  ['portable', ['y', 'z']],
])('the Jacobian on the %s back end, with mirrors %j, is the limit of differences', (backend, mirrors) => {
  const grid = cube(16);
  const ball = solid(grid, sphere({ radius: 1.5 }), { nu: 0.2, eta: 0.05 }, { target: [0.3, 0, 0] });
  const flow = new SpectralNS3D(grid, { nu: 0.2, penalties: [ball], force: [1, 0, 0], backend, mirrors });
  const next = random(5);
  const [base, change] = [0, 1].map(() => {
    const [a, b] = [next(), next()];
    return flow.createState((x, y, z) => [a + cos(y) * cos(z), b * sin(x) * sin(y), a * cos(2 * x) * sin(z)])
      .u;
  });
  const [product, ahead, behind] = [0, 1, 2].map(() => flow.createState().u);
  flow.linearize(0, base)(change, product);
  [ahead, behind].forEach((out, k) =>
    flow.steadyRhs(0, (k ? ops.sub : ops.add)(flow.createState().u, base, change), out),
  );
  // The equations are quadratic, so central differences are exact.
  expectSame([...product.data], [...ops.mulseq(ops.subeq(ahead, behind), 0.5).data], 1e-10);
});
