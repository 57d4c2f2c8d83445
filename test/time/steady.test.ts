import ndarray from 'ndarray';
import ops from 'ndarray-ops';
import {
  CompactDerivative,
  ConvergenceError,
  ETDRK4Stepper,
  Grid,
  maxError,
  PenalizedOperator,
  solveSteady,
} from 'volume-penalization';
import { box, couette, errorOf, expectClose, PI, slabMask } from '../helpers';

test.each([
  [{ shift: false }, 6.332e-3, 4.119e-3],
  [{ shift: true }, 2.711e-3, 1.402e-3],
  [{ profile: 'erf' }, 2.473e-3, 1.312e-3],
])('Taylor-Couette with %j matches the steady table within 1500 right-hand sides', (mask, error, midGap) => {
  const run = couette(box(128), mask);
  const counted = jest.spyOn(run.flow, 'steadyRhs');
  const linearize = run.flow.linearize.bind(run.flow);
  let products = 0;
  run.flow.linearize = (...at) => {
    const product = linearize(...at);
    return (...all) => (products++, product(...all));
  };
  const { evaluations } = solveSteady(run.flow, run.state);
  expect(counted).toHaveBeenCalledTimes(evaluations - products);
  expect(evaluations).toBeLessThanOrEqual(1500);
  expectClose(run.error(), error, 5e-4);
  expectClose(run.midGapError(), midGap, 5e-4);
});

test('a first guess with a small residual does not pass for the answer', () => {
  // A slow mode with an error of 1 % leaves a residual of only 5e-8 beside the penalty's rate.
  const diagonal = ndarray(Float64Array.of(-1e-2, -1, -1e3));
  const rhs = (t, u, dudt, rates) => {
    for (let k = 0; k < 3; k++) dudt.set(k, (diagonal.get(k) - k * 5e3) * (u.get(k) - 1));
    rates.penalty = 1e4;
  };
  const state = { t: 0, u: ndarray(Float64Array.of(1.01, 1.0001, 1.0001)) };
  solveSteady({ rhs, diagonal }, state, { tolerance: 1e-4 });
  expectClose(state.u.get(0), 1, 1e-4);
});

test('it converges from rest, with progress, to a state that ETDRK4 keeps', () => {
  const run = couette(box(128));
  run.state.u = run.flow.createState().u;
  const residuals = [];
  solveSteady(run.flow, run.state, { onProgress: ({ residual }) => residuals.push(residual) });
  expectClose(run.error(), 2.711e-3, 5e-4);
  expect(residuals.at(-1)).toBeLessThan(1e-6 * residuals[0]);
  const before = run.error();
  new ETDRK4Stepper(run.flow).advance(run.state, { to: 1 });
  expectClose(run.error(), before, 1e-5);
});

test("it solves a user's plain function", () => {
  const mask = slabMask({ eta: 1e-3, profile: 'calibrated' });
  const grid = new Grid({ shape: [200], bounds: [[-4, 4]] });
  const [dxx, penalty] = [new CompactDerivative(grid, { derivative: 2 }), new PenalizedOperator(grid, mask)];
  const state = { t: 0, u: grid.field() };
  solveSteady(
    (t, u, dudt) => penalty.addTo(t, u, ops.addseq(ops.mulseq(dxx.apply(u, dudt), 0.1), 0.2)),
    state,
  );
  expect(
    maxError(
      state.u,
      grid.sample((x) => PI * PI - x * x),
      { where: grid.region((x) => Math.abs(x) < 3) },
    ),
  ).toBeLessThan(2e-3);
});

test.each([1e-12, 1, 1e12])('the answer does not depend on the unit of time, %f', (unit) => {
  const state = { t: 0, u: ndarray(Float64Array.of(10)) };
  solveSteady((t, u, dudt) => dudt.set(0, -unit * Math.atan(u.get(0) - 2)), state);
  expectClose(state.u.get(0), 2, 1e-8);
});

test('when there is no steady state, or no budget, it says so and changes nothing', () => {
  const state = { t: 0, u: ndarray(Float64Array.of(0.5)) };
  const error = errorOf(() => solveSteady((t, u, dudt) => dudt.set(0, 1 + u.get(0) ** 2), state));
  expect(error).toBeInstanceOf(ConvergenceError);
  expect(error.message).toMatch(/residual is \d/);
  expect(state.u.get(0)).toBe(0.5);

  const run = couette(box(64));
  const before = run.state.u.data.slice();
  expect(() => solveSteady(run.flow, run.state, { maxEvaluations: 50 })).toThrow(ConvergenceError);
  expect(run.state.u.data).toEqual(before);
});
