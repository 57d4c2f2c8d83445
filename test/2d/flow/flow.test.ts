import fc from 'fast-check';
import ops from 'ndarray-ops';
import {
  circle,
  ETDRK4Stepper,
  Grid,
  maxError,
  RK4Stepper,
  SpectralNS2D,
  StabilityError,
} from 'volume-penalization';
import { taylorGreen } from 'volume-penalization/exact';
import { box, couette, errorOf, expectClose, noise, PI, property, solid } from '../../helpers';

const { cos, sin } = Math;
const size = fc.constantFrom(6, 8, 10, 12, 16, 18, 20, 24, 30);
const seed = fc.nat(1e6);

describe.each(['simd', 'portable'])('on the %s back end', (backend) => {
  test('a drifting Taylor-Green flow has its exact velocity, vorticity, pressure and energy', () => {
    const grid = box(24, 16);
    const exact = taylorGreen({ nu: 0.05, amplitude: 1.5 });
    const flow = new SpectralNS2D(grid, { nu: 0.05, backend });
    const state = flow.createState((x, y) =>
      exact.velocity(0, x, y).map((value, k) => value + [0.7, -0.2][k]),
    );
    new RK4Stepper(flow).advance(state, { to: 1, dt: 0.005 });
    const at = (f) => grid.sample((x, y) => f(1, x - 0.7, y + 0.2));
    expect(
      maxError(
        flow.velocity(state)[0],
        at((...p) => exact.velocity(...p)[0] + 0.7),
      ),
    ).toBeLessThan(1e-10);
    expect(maxError(flow.vorticity(state), at(exact.vorticity))).toBeLessThan(1e-10);
    expect(maxError(flow.pressure(state), at(exact.pressure))).toBeLessThan(1e-10);
    const squared = (1.5 * Math.exp(-0.1)) ** 2;
    expectClose(flow.energy(state), 4 * PI * PI * (squared / 4 + 0.53 / 2), 1e-10);
    expectClose(flow.enstrophy(state), 2 * PI * PI * squared, 1e-10);

    const probe = flow.probe(state);
    new RK4Stepper(flow).step(state);
    const point = [1, 0.123 - 0.7, 7.9 + 0.2];
    expect(probe.velocity(0.123, 7.9)[1]).toBeCloseTo(exact.velocity(...point)[1] - 0.2, 9);
    expect(probe.vorticity(0.123, 7.9)).toBeCloseTo(exact.vorticity(...point), 9);
    expect(probe.pressure(0.123, 7.9)).toBeCloseTo(exact.pressure(...point), 9);
    expect(
      (probe.streamFunction(0.123, 7.9 + 1e-5) - probe.streamFunction(0.123, 7.9 - 1e-5)) / 2e-5,
    ).toBeCloseTo(probe.velocity(0.123, 7.9)[0], 8);
  });

  test('a new state is the projection and truncation that a direct DFT gives', () => {
    property(
      [size, size, seed],
      (nx, ny, s) => {
        const grid = box(nx, ny, 3, 5);
        const given = [noise(grid, s), noise(grid, s + 1)];
        const expected = [grid.field(), grid.field()];
        const kept = (n) => Array.from({ length: n }, (_, m) => m - n / 2).filter((m) => 3 * Math.abs(m) < n);
        for (const mx of kept(nx)) {
          for (const my of kept(ny)) {
            const k = [(2 * PI * mx) / 3, (2 * PI * my) / 5];
            for (const wave of [cos, sin].map((f) => grid.sample((x, y) => f(k[0] * x + k[1] * y)).data)) {
              const c = given.map(
                ({ data }) => data.reduce((sum, value, node) => sum + value * wave[node], 0) / grid.size,
              );
              const along = (c[0] * k[0] + c[1] * k[1]) / (k[0] ** 2 + k[1] ** 2 || 1);
              expected.forEach(({ data }, axis) =>
                wave.forEach((value, node) => (data[node] += (c[axis] - along * k[axis]) * value)),
              );
            }
          }
        }
        const flow = new SpectralNS2D(grid, { nu: 1, backend });
        flow
          .velocity(flow.createState(given))
          .forEach((field, axis) => expect(maxError(field, expected[axis])).toBeLessThan(1e-13));
      },
      12,
    );
  });
});

describe('properties', () => {
  function run(grid, velocity, center, steps = 5) {
    const penalties = [
      solid(grid, circle({ center, radius: 1.2 }), { nu: 0.01, eta: 0.05, profile: 'calibrated' }),
    ];
    const flow = new SpectralNS2D(grid, { nu: 0.01, penalties });
    const state = flow.createState(velocity);
    const energies = [flow.energy(state)];
    new RK4Stepper(flow).advance(state, {
      to: steps * 0.02,
      dt: 0.02,
      observers: () => energies.push(flow.energy(state)),
    });
    return { flow, state, energies, velocity: flow.velocity(state) };
  }
  const larger = fc.constantFrom(24, 30, 32, 36);

  test('no divergence, and no growth of energy without forcing', () => {
    property(
      [larger, larger, seed],
      (nx, ny, s) => {
        const grid = box(nx, ny);
        const { flow, state, energies } = run(grid, [noise(grid, s), noise(grid, s + 1)], [0.3, 1]);
        energies.slice(1).forEach((energy, k) => expect(energy).toBeLessThan(energies[k]));
        const { velocity } = flow.probe(state);
        const [x, y, h] = [sin(s), cos(s), 1e-6];
        expect(
          Math.abs(
            velocity(x + h, y)[0] - velocity(x - h, y)[0] + velocity(x, y + h)[1] - velocity(x, y - h)[1],
          ) / h,
        ).toBeLessThan(1e-7);
      },
      8,
    );
  });

  test('translation by whole cells, and swapping the axes, change nothing', () => {
    property(
      [larger, larger, seed, fc.nat(40), fc.nat(40)],
      (nx, ny, s, di, dj) => {
        const grid = box(nx, ny);
        const start = [noise(grid, s), noise(grid, s + 1)];
        const { velocity } = run(grid, start, [0.3, 1]);
        const roll = (field) => {
          const rolled = grid.field();
          for (let i = 0; i < nx; i++)
            for (let j = 0; j < ny; j++) rolled.set((i + di) % nx, (j + dj) % ny, field.get(i, j));
          return rolled;
        };
        const moved = run(grid, start.map(roll), [
          0.3 + di * grid.spacing[0],
          1 + dj * grid.spacing[1],
        ]).velocity;
        const swap = (fields) => fields.map((field) => field.transpose(1, 0)).reverse();
        const swapped = swap(run(box(ny, nx), swap(start), [1, 0.3]).velocity);
        for (const axis of [0, 1]) {
          expect(maxError(moved[axis], roll(velocity[axis]))).toBeLessThan(1e-10);
          expect(maxError(swapped[axis], velocity[axis])).toBeLessThan(1e-10);
        }
      },
      8,
    );
  });
});

test('the pressure between the cylinders is the exact one', () => {
  const { flow, state, exact } = couette(box(256), { profile: 'calibrated' });
  new RK4Stepper(flow).advance(state, { to: 0.2 });
  const { pressure } = flow.probe(state);
  expectClose(pressure(0, 2.3) - pressure(1.5, 0), exact.pressure(0, 2.3) - exact.pressure(1.5, 0), 2e-3);
});

describe('driving', () => {
  const grid = box(16);

  test('a uniform force accelerates a free mean flow', () => {
    const flow = new SpectralNS2D(grid, { nu: 0.1, force: [2, -1] });
    const state = flow.createState();
    new RK4Stepper(flow).advance(state, { to: 3 });
    expect(flow.meanVelocity(state).map((value) => +value.toFixed(12))).toEqual([6, -3]);
  });

  test('a mean flow that follows time carries a wave, by its pressure gradient', () => {
    const flow = new SpectralNS2D(grid, { nu: 0, meanFlow: (t) => [cos(t), 0] });
    const state = flow.createState((x) => [0, sin(x)]);
    new RK4Stepper(flow).advance(state, { to: 1, dt: 0.01 });
    expect(
      maxError(
        flow.velocity(state)[1],
        grid.sample((x) => sin(x - sin(1))),
      ),
    ).toBeLessThan(1e-9);
    expectClose(flow.meanPressureGradient(state)[0], sin(1), 1e-9);
  });

  test.each([
    [{ force: (x, y) => [sin(2 * y), 0] }, (1 - Math.exp(-0.4)) / 0.4],
    [{ force: [grid.sample((x, y) => sin(2 * y)), grid.field()] }, (1 - Math.exp(-0.4)) / 0.4],
    [{ forceAt: (t, x, y) => [(2 * t + 0.4 * t * t) * sin(2 * y), 0] }, 1],
  ])('force field %# gives Kolmogorov flow', (options, amplitude) => {
    const flow = new SpectralNS2D(grid, { nu: 0.1, ...options });
    const state = flow.createState();
    new ETDRK4Stepper(flow).advance(state, { to: 1, maxDt: 0.02 });
    expect(
      maxError(
        flow.velocity(state)[0],
        grid.sample((x, y) => amplitude * sin(2 * y)),
      ),
    ).toBeLessThan(1e-9);
  });

  test('Stokes flow is linear', () => {
    const flow = new SpectralNS2D(grid, { nu: 0.1, advection: false });
    const state = flow.createState((x, y) => [50 * sin(y), 50 * sin(2 * x)]);
    new ETDRK4Stepper(flow).step(state, 1);
    expect(
      maxError(
        flow.velocity(state)[1],
        grid.sample((x) => 50 * Math.exp(-0.4) * sin(2 * x)),
      ),
    ).toBeLessThan(1e-11);
  });
});

describe('time steps', () => {
  test.each([RK4Stepper, ETDRK4Stepper])(
    '%p chooses stable ones as a flow speeds up from rest',
    (Stepper) => {
      const grid = box(32);
      const flow = new SpectralNS2D(grid, {
        nu: 1e-3,
        force: (x, y) => [20 * sin(y) + sin(x + 2 * y), 10 * cos(x)],
      });
      const [chosen, careful] = [{}, { dt: 1e-3 }].map((options) => {
        const state = flow.createState();
        new Stepper(flow).advance(state, { to: 0.6, ...options });
        return flow.energy(state);
      });
      expectClose(chosen, careful, 1e-3);
    },
  );

  test('ETDRK4 agrees with RK4 far past the viscous limit', () => {
    const grid = box(64);
    const flow = new SpectralNS2D(grid, {
      nu: 2,
      penalties: [solid(grid, circle({ radius: 1 }), { nu: 2, eta: 0.02, profile: 'erf' })],
      force: [1, 0],
    });
    const [explicit, exponential] = [RK4Stepper, ETDRK4Stepper].map((Stepper) => {
      const state = flow.createState();
      return { ...new Stepper(flow).advance(state, { to: 2 }), energy: flow.energy(state) };
    });
    expect(exponential.steps).toBeLessThan(explicit.steps / 20);
    expectClose(exponential.energy, explicit.energy, 1e-3);
  });

  test.each([
    [{ nu: 1 }, 0.05, /viscous rate 200\) <= 2.785/],
    [{ nu: 1e-4, meanFlow: [30, 0] }, 0.05, /CFL/],
  ])('one past the limit of %j is refused, with one that works', (options, dt, message) => {
    const flow = new SpectralNS2D(box(32), options);
    const state = flow.createState((x, y) => [sin(y), sin(x)]);
    const before = state.u.data.slice();
    const error = errorOf(() => new RK4Stepper(flow).advance(state, { to: 1, dt }));
    expect(error).toBeInstanceOf(StabilityError);
    expect(error.message).toMatch(message);
    expect([state.t, state.u.data]).toEqual([0, before]);
    expect(new RK4Stepper(flow).advance(state, { to: 1, dt: error.stableDt }).stopped).toBe(false);
  });
});

test('resampling keeps what both grids can hold', () => {
  const [coarse, fine] = [box(16, 12), box(40, 36)].map((grid) => new SpectralNS2D(grid, { nu: 1 }));
  const smooth = (x, y) => [1 + sin(3 * y), cos(5 * x)];
  const up = fine.resample({ ...coarse.createState(smooth), t: 2 }, coarse);
  const down = coarse.resample(
    fine.createState((x, y) => [smooth(x, y)[0] + sin(4 * y), smooth(x, y)[1]]),
    fine,
  );
  expect(up.t).toBe(2);
  expect(maxError(up.u, fine.createState(smooth).u)).toBeLessThan(1e-13);
  expect(maxError(down.u, coarse.createState(smooth).u)).toBeLessThan(1e-13);
  expect(() => new SpectralNS2D(box(16, 12, 1), { nu: 1 }).resample(up, fine)).toThrow(/same bounds/);
});

test('bad set-ups are refused at once', () => {
  const grid = box(16, 8);
  const make = (options, on = grid) => new SpectralNS2D(on, { nu: 0.1, ...options });
  const disc = (wall, on = grid) => [solid(on, circle({ radius: 2 }), { nu: 0.1, eta: 0.1, ...wall })];
  expect(() => make({}, new Grid({ shape: [8, 8], bounds: grid.bounds }))).toThrow(/periodic: true/);
  expect(() => make({ penalties: disc({ nu: 0.2 }) })).toThrow(/nu = 0.2.*nu = 0.1/);
  expect(() => make({ penalties: disc({}, box(8, 16)) })).toThrow(/8 x 16.*16 x 8/);
  expect(() => make({ penalties: disc({ profile: 'calibrated', scheme: 'compact4' }) })).toThrow(/'fourier'/);
  expect(() => make({ viscosity: 1 })).toThrow(/unknown option/);
  expect(() => make({ threads: 0 })).toThrow(/threads/);
  expect(() => make({ meanFlow: [1] })).toThrow(/meanFlow/);
  expect(() => make().createState((x) => [1 / x, 0])).toThrow(/at \(0, .*Infinity/);
  expect(() => make().createState([ops.assigns(grid.field(), NaN), grid.field()])).toThrow(/NaN at \[0, 0\]/);
  expect(() => make().createState([box(8, 16).field(), grid.field()])).toThrow(/8 x 16/);
  expect(() => make().velocity(make({}, box(32)).createState())).toThrow(/shape/);
});
