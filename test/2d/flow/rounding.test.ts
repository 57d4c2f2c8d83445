import { circle, RK4Stepper, SpectralNS2D } from 'volume-penalization';
import { box, expectClose, solid, warningsOf } from '../../helpers';

const nu = 0.1;
const grid = box(48, 48, 4);
const disc = circle({ radius: 0.5 });
const exact = (value) => value;
const decimals = (count) => (value) => +value.toFixed(count);
const height = (t) => 0.3 * (1 - Math.cos(2 * t));
const speed = (t) => 0.6 * Math.sin(2 * t);

function run(options, eta = 2e-3, to = 0.3) {
  const body = solid(grid, disc, { nu, eta, profile: 'calibrated' }, options);
  const flow = new SpectralNS2D(grid, { nu, penalties: [body], meanFlow: [0, 0] });
  const state = flow.createState();
  let steps;
  const warnings = warningsOf(() => ({ steps } = new RK4Stepper(flow).advance(state, { to })));
  return { steps, warnings, energy: flow.energy(state), ...flow.load(state, body) };
}

describe('a rounded motion', () => {
  const poses = {
    'along x': (s) => ({ offset: [s, 0] }),
    'along y': (s) => ({ offset: [0, s] }),
    turning: (s) => ({ angle: s }),
  };

  test.each(Object.keys(poses))(
    '%s gives the flow of its formula, in as few steps, and is reported',
    (name) => {
      const [formula, ...tables] = [exact, decimals(6), decimals(4)].map((round) =>
        run({ motion: (t) => poses[name](round(height(t))) }),
      );
      for (const { energy, steps, warnings } of tables) {
        expectClose(energy, formula.energy, 0.01);
        expect(steps).toBeLessThan(1.5 * formula.steps);
        expect(warnings.map(({ code }) => code)).toEqual(['rough-motion']);
      }
    },
  );

  test('moves the fluid when eta is shorter than a stair', () => {
    const [formula, table] = [exact, decimals(6)].map((round) =>
      run({ motion: (t) => ({ offset: [round(height(t)), 0] }) }, 1e-5, 0.01),
    );
    expectClose(table.energy, formula.energy, 0.02);
  });
});

describe('a rounded velocity keeps its acceleration', () => {
  test.each([
    [
      'in a pose',
      (round) => ({ motion: (t) => ({ offset: [height(t), 0], velocity: [round(speed(t)), 0] }) }),
    ],
    ['in a target', (round) => ({ targetAt: (t) => [0, round(speed(t))] })],
  ])('%s', (_, optionsFor) => {
    const [formula, table] = [exact, decimals(4)].map((round) =>
      Math.hypot(...run(optionsFor(round), 4e-4, 0.1).force),
    );
    expectClose(table, formula, 0.005);
  });

  const gradient = (schedule, t) => {
    const flow = new SpectralNS2D(grid, { nu, meanFlow: (at) => [schedule(at), 0] });
    return flow.meanPressureGradient({ ...flow.createState(), t })[0];
  };

  test.each([0.1, 0.23, 0.5, 1.37])('in a mean flow, at t = %f', (t) => {
    expectClose(
      gradient((at) => decimals(4)(speed(at)), t),
      -1.2 * Math.cos(2 * t),
      0.01,
    );
  });

  test.each([0.01, 0.2, 0.49])('but a square wave has none between its jumps, at t = %f', (t) => {
    expect(Math.abs(gradient((at) => Math.floor(2 * at) % 2, t))).toBe(0);
  });
});
