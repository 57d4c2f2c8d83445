import ndarray from 'ndarray';
import {
  circle,
  observedOrder,
  RK4Stepper,
  SpectralNS2D,
  StabilityError,
  StabilizedStepper,
} from 'volume-penalization';
import { between, box, expectClose, property, solid } from '../helpers';

const stateOf = (...values) => ({ t: 0, u: ndarray(Float64Array.from(values)) });

test.each([5, 20, 50, 95])('it is of second order where dt times the decay is %i', (decay) => {
  const errors = [10, 20, 40].map((steps) => {
    const state = stateOf(1);
    const rhs = (t, u, dudt, rates) => {
      dudt.set(0, -2 * t * u.get(0) ** 2);
      rates.penalty = decay * steps;
    };
    new StabilizedStepper(rhs).advance(state, { to: 1, dt: 1 / steps });
    return Math.abs(state.u.get(0) - 0.5);
  });
  expect(observedOrder([10, 20, 40], errors)).toBeGreaterThan(1.9);
});

test('no mix of decay and oscillation grows in a step that it accepts', () => {
  property(
    [between(0, 100), between(0, 1.99), between(0, 1), between(0, 1)],
    (penalty, advection, a, b) => {
      // In the fluid there is only the oscillation, and in the solid only the decay.
      const rhs = (t, u, dudt, rates) => {
        dudt.data.set([-b * advection * u.get(1), b * advection * u.get(0), -a * penalty * u.get(2)]);
        Object.assign(rates, { penalty, advection, penalizedAdvection: 0 });
      };
      const state = stateOf(1, 0, 1);
      new StabilizedStepper(rhs).step(state, 1);
      expect(Math.max(Math.hypot(state.u.get(0), state.u.get(1)), Math.abs(state.u.get(2)))).toBeLessThan(
        1 + 1e-9,
      );
    },
    300,
  );
});

test('a step past every region is refused', () => {
  const rhs = (t, u, dudt, rates) => void Object.assign(rates, { penalty: 200 });
  expect(() => new StabilizedStepper(rhs).step(stateOf(1), 1)).toThrow(StabilityError);
});

test("it follows a moving target in a user's own equation", () => {
  const state = stateOf(0);
  new StabilizedStepper((t, u, dudt, rates) => {
    dudt.set(0, 1e3 * (Math.sin(5 * t) - u.get(0)));
    rates.penalty = 1e3;
  }).advance(state, { to: 1.2 });
  expectClose(1e3 * (Math.sin(6) - state.u.get(0)), 5 * Math.cos(6), 0.01);
});

describe('beside RK4, from an impulsive start', () => {
  const grid = box(64, 64, 4);
  const compare = (nu, eta, to, options) =>
    [RK4Stepper, StabilizedStepper].map((Stepper) => {
      const body = solid(grid, circle({ radius: 0.5 }), { nu, eta, profile: 'matched' }, options);
      const flow = new SpectralNS2D(grid, { nu, penalties: [body], meanFlow: [1, 0.2] });
      const [counted, state] = [jest.spyOn(flow, 'rhs'), flow.createState()];
      new Stepper(flow).advance(state, { to });
      return { drag: flow.load(state, body).force[0], calls: counted.mock.calls.length };
    });

  test('it gives the load with a quarter of the right-hand sides', () => {
    const [plain, long] = compare(0.02, 2e-4, 0.5);
    expectClose(long.drag, plain.drag, 0.002);
    expect(long.calls).toBeLessThan(plain.calls / 4);
  });

  test.each([0.004, 0.02, 0.1])('it is right as early as t = %f', (to) => {
    const [plain, long] = compare(0.02, 2e-4, to);
    expectClose(long.drag, plain.drag, 0.002);
  });

  test.each([0.02, 2])('it is right on a moving body, nu = %f', (nu) => {
    const [plain, long] = compare(nu, 1e-3, 0.1, { motion: (t) => ({ offset: [Math.sin(3 * t) / 3, 0] }) });
    expectClose(long.drag, plain.drag, 0.002);
  });
});
