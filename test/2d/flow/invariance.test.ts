import fc from 'fast-check';
import { circle, ellipse, RK4Stepper, SpectralNS2D } from 'volume-penalization';
import { between, box, expectClose, PI, property, solid } from '../../helpers';

const bodies = fc.array(
  fc.record({ x: between(-0.5, 0.5), y: between(-2, 2), a: between(0.5, 0.8), b: between(0.4, 0.7) }),
  { minLength: 1, maxLength: 3 },
);
const motions = fc.record({ ax: between(-2, 2), ay: between(-2, 2), spin: between(-2, 2) });

/** Ellipses that move as one, in a unit of length L and of time T, moved by whole cells. Gives their loads in those units. */
function run(specs, { ax, ay, spin }, { L = 1, T = 1, cells = [0, 0], reversed = false } = {}) {
  const grid = box(48, 48, 6 * L);
  const [nu, eta] = [(0.05 * L * L) / T, 0.02 * T];
  const [dx, dy] = cells.map((count) => (count * L) / 8);
  const motion = (t) => ({
    offset: [ax, ay].map((a) => (L * a * (t / T) ** 2) / 2),
    angle: (spin * (t / T) ** 2) / 2,
  });
  const parts = specs.map(({ x, y, a, b }, k) =>
    solid(
      grid,
      ellipse({ center: [(x + 0.31 * k) * L + dx, (y / 2) * L + dy], radii: [a * L, b * L] }),
      { nu, eta, profile: 'calibrated' },
      { motion, pivot: [dx, dy] },
    ),
  );
  const flow = new SpectralNS2D(grid, { nu, penalties: reversed ? parts.toReversed() : parts });
  const state = flow.createState(() => [L / T, 0]);
  new RK4Stepper(flow).advance(state, { to: 0.1 * T, dt: 0.01 * T });
  return parts.flatMap((part) => {
    const { force, torque } = flow.load(state, part);
    return [...force, torque / L].map((value) => (value * T * T) / L ** 3);
  });
}

function expectSame(actual, expected, tolerance) {
  const size = Math.max(...expected.map(Math.abs));
  actual.forEach((value, k) => expect(Math.abs(value - expected[k])).toBeLessThan(tolerance * size));
}

test('no load depends on the units', () => {
  property(
    [bodies, motions, between(-7, 7), between(-7, 7)],
    (specs, motion, l, t) =>
      expectSame(run(specs, motion, { L: 10 ** l, T: 10 ** t }), run(specs, motion), 1e-3),
    8,
  );
});

test('no load depends on the order of bodies that agree', () => {
  property(
    [bodies, motions],
    (specs, motion) => expectSame(run(specs, motion, { reversed: true }), run(specs, motion), 1e-6),
    8,
  );
});

test('no load depends on where the periodic edge falls', () => {
  const cells = fc.integer({ min: -60, max: 60 });
  property(
    [bodies, motions, cells, cells],
    (specs, motion, i, j) => expectSame(run(specs, motion, { cells: [i, j] }), run(specs, motion), 1e-3),
    8,
  );
});

test("the loads balance the fluid's change of momentum", () => {
  const [grid, nu, dt] = [box(48, 48, 6), 0.05, 1e-4];
  property(
    [fc.array(fc.tuple(between(-3, 3), between(0.5, 0.7), motions), { minLength: 1, maxLength: 3 })],
    (specs) => {
      const penalties = specs.map(([y, radius, { ax, ay, spin }], k) =>
        solid(
          grid,
          circle({ center: [2 * k, y], radius }),
          { nu, eta: 0.02, profile: 'calibrated' },
          {
            motion: (t) => ({ offset: [(ax * t * t) / 2, (ay * t * t) / 2], angle: spin * t }),
          },
        ),
      );
      const flow = new SpectralNS2D(grid, { nu, penalties });
      const [state, stepper] = [flow.createState(() => [1, 1]), new RK4Stepper(flow)];
      const [before, loads, after] = [0.1 - dt, 0.1, 0.1 + dt].map((to) => {
        stepper.advance(state, { to });
        return to === 0.1 ? penalties.map((body) => flow.load(state, body).force) : flow.meanVelocity(state);
      });
      ['ax', 'ay'].forEach((name, axis) => {
        const inside = specs.reduce((sum, [, radius, motion]) => sum + PI * radius ** 2 * motion[name], 0);
        expectClose(
          loads.reduce((sum, force) => sum - force[axis], inside),
          (36 * (after[axis] - before[axis])) / (2 * dt),
          2e-3,
        );
      });
    },
    8,
  );
});
