import fc from 'fast-check';
import ops from 'ndarray-ops';
import {
  circle,
  CompactDerivative,
  Grid,
  interval,
  MaskFunction,
  outside,
  PenalizedOperator,
  RK4Stepper,
  rmsError,
  setWarningHandler,
  solveSteady,
  SpectralNS2D,
} from 'volume-penalization';
import { taylorCouette } from 'volume-penalization/exact';

export const { PI } = Math;

export function property(arbitraries, check, numRuns = 30) {
  fc.assert(
    fc.property(...(arbitraries as [never]), (...values) => void check(...values)),
    { seed: 20121022, numRuns },
  );
}

export const between = (min, max) =>
  fc.double({ min, max, noNaN: true }).map((x) => (Math.abs(x) < 1e-9 && min <= 0 ? 0 : x));

/** Evenly spread numbers in [0, 1), the same on every run. */
export function random(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export function expectClose(actual, expected, relative) {
  if (!(Math.abs(actual - expected) <= relative * Math.abs(expected))) {
    throw new Error(`Expected ${expected} within a relative ${relative}, but got ${actual}`);
  }
}

export function warningsOf(action) {
  const warnings = [];
  const previous = setWarningHandler((warning) => warnings.push(warning));
  try {
    action();
  } finally {
    setWarningHandler(previous);
  }
  return warnings;
}

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error');
}

export const box = (nx, ny = nx, width = 2 * PI, height = width) =>
  new Grid({
    shape: [nx, ny],
    bounds: [
      [-width / 2, width / 2],
      [-height / 2, height / 2],
    ],
    periodic: true,
  });

export function noise(grid, seed) {
  const next = random(seed);
  return grid.sample(() => next() - 0.5);
}

export const solid = (grid, shape, wall, options = {}) =>
  new PenalizedOperator(grid, new MaskFunction(shape, wall), options);

/** A flow and its steady state, found from rest. */
export function steady(grid, options, tolerance = 1e-6) {
  const flow = new SpectralNS2D(grid, options);
  const state = flow.createState();
  return { flow, state, ...solveSteady(flow, state, { tolerance }) };
}

export const slabMask = (options) => new MaskFunction(outside(interval(-PI, PI)), { nu: 0.1, ...options });

/** The error at t = 1 of the paper's 1D problems. */
export function slabError(grid, mask, exact, { advect = false, order = 4, where = mask.fluid(grid) } = {}) {
  const penalty = new PenalizedOperator(grid, mask);
  const [dx, dxx] = [1, 2].map((derivative) => new CompactDerivative(grid, { derivative, order }));
  const slope = grid.field();
  const state = { t: 0, u: grid.sample((x) => exact.u(0, x)) };
  new RK4Stepper((t, u, dudt, rates) => {
    ops.mulseq(dxx.apply(u, dudt), mask.nu);
    if (advect) ops.subeq(dudt, ops.muleq(dx.apply(u, slope), u));
    penalty.addTo(t, u, dudt);
    rates.diffusion = mask.nu * dxx.spectralRadius;
    rates.penalty = 1 / mask.eta;
  }).advance(state, { to: 1, maxDt: 1e-3 });
  return rmsError(
    state.u,
    grid.sample((x) => exact.u(1, x)),
    { where },
  );
}

/** The paper's Taylor-Couette flow, started from the exact solution. */
export function couette(grid, mask = {}, options = {}) {
  const [nu, r1, r2] = [1e-2, 0.4 * PI, 0.8 * PI];
  const wall = { nu, eta: 1e-2, ...mask };
  const inner = solid(grid, circle({ radius: r1 }), wall, { target: (x, y) => [-y, x] });
  const outer = solid(grid, outside(circle({ radius: r2 })), wall);
  const flow = new SpectralNS2D(grid, { nu, penalties: [inner, outer], ...options });
  const exact = taylorCouette({ r1, r2 });
  const state = flow.createState(exact.velocity);
  const error = (where) => {
    const [u, v] = flow.velocity(state).map(({ data }) => data);
    let node = 0;
    const swirl = grid.sample((x, y) => (x * v[node] - y * u[node++]) / (Math.hypot(x, y) || 1));
    return rmsError(
      swirl,
      grid.sample((x, y) => exact.azimuthal(Math.hypot(x, y))),
      { where },
    );
  };
  return {
    flow,
    state,
    inner,
    outer,
    exact,
    error: () => error([inner.mask.fluid(grid), outer.mask.fluid(grid)]),
    midGapError: () =>
      error(grid.region((x, y) => Math.hypot(x, y) >= 0.5 * PI && Math.hypot(x, y) <= 0.7 * PI)),
  };
}

/** A flow with everything that changes in time. */
export function busyFlow(grid, options = {}) {
  const wall = { nu: 0.02, eta: 0.02, profile: 'calibrated' };
  const paddle = solid(grid, circle({ center: [2.5, 0.3], radius: 0.9 }), wall, {
    motion: (t) => ({ offset: [0.8 * Math.sin(2 * t), 0.3 * t], angle: t * t }),
  });
  const post = solid(grid, circle({ center: [-0.5, -1], radius: 0.7 }), wall);
  const flow = new SpectralNS2D(grid, {
    nu: 0.02,
    penalties: [paddle, post],
    force: (x, y) => [Math.sin(y), 0.1],
    ...options,
  });
  return { flow, paddle, post, state: flow.createState((x, y) => [Math.cos(y), Math.sin(x)]) };
}

/** The box of `box`, graded about one point. An axis whose coordinate is undefined stays uniform. */
export const gradedBox = (at, fine, coarse = 0.4, growth = 0.2) =>
  Grid.graded({
    bounds: box(4).bounds,
    periodic: true,
    growth,
    zones: [
      { bounds: box(4).bounds, spacing: coarse },
      { bounds: at.map((x) => (x === undefined ? [-Infinity, Infinity] : [x, x])), spacing: fine },
    ],
  });
