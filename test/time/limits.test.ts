import { ETDRK4Stepper, RK4Stepper, SpectralNS2D, StabilityError } from 'volume-penalization';
import { box, expectClose, PI } from '../helpers';

const { cos, exp, sin } = Math;

test.each([
  [1, 0],
  [8, 0],
  [8, 1],
])('ETDRK4 follows advection on cells of %i to 1, along axis %i', (ratio, axis) => {
  const turned = (pair) => (axis ? pair.toReversed() : pair);
  const flow = new SpectralNS2D(box(64, 64, ...turned([2 * PI, (2 * PI) / ratio])), {
    nu: 0.01,
    meanFlow: turned([1, 0]),
  });
  const wave = (s, t) =>
    Array.from(
      { length: 20 },
      (_, m, k = m + 1) => 1e-3 * exp(-0.01 * k * k * t) * sin(k * (s - t) + m * m),
    ).reduce((a, b) => a + b);
  const state = flow.createState((...point) => turned([0, wave(point[axis], 0)]));
  new ETDRK4Stepper(flow).advance(state, { to: 3 });
  expect(Math.abs(flow.probe(state).velocity(1, 1)[1 - axis] - wave(1, 3))).toBeLessThan(1e-4);
});

test('a step in the corner between the two limits is refused', () => {
  const flow = new SpectralNS2D(box(32), { nu: 0.1, meanFlow: [1.5, 1.5] });
  expect(() => new RK4Stepper(flow).step(flow.createState(), 0.09)).toThrow(StabilityError);
});

describe.each([RK4Stepper, ETDRK4Stepper])('from rest, %p', (Stepper) => {
  const speedAt = (to, nu, pulse) => {
    const flow = new SpectralNS2D(box(32), { nu, forceAt: (t, x, y) => [pulse(t) * sin(y), 0] });
    const state = flow.createState();
    new Stepper(flow).advance(state, { to });
    return flow.probe(state).velocity(0, PI / 2)[0];
  };

  test('does not stride over a pulsing force', () =>
    expectClose(
      speedAt(2 * PI, 1e-4, (t) => sin(t) ** 2),
      PI,
      1e-3,
    ));

  test('needs no viscosity', () => expectClose(speedAt(1, 0, sin), 1 - cos(1), 1e-4));
});
