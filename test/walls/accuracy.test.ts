import {
  circle,
  ETDRK4Stepper,
  Grid,
  halfPlane,
  observedOrder,
  outside,
  rmsError,
  solveSteady,
  SpectralNS2D,
  union,
} from 'volume-penalization';
import { diffusion, discDecay, poiseuille } from 'volume-penalization/exact';
import { box, couette, expectClose, PI, slabError, slabMask, solid } from '../helpers';

function steadyMidGap(grid, mask) {
  const run = couette(grid, mask);
  solveSteady(run.flow, run.state);
  return run.midGapError();
}

describe('the calibrated mask', () => {
  test.each([
    [128, 1e-2, 2.645e-4],
    [256, 1e-2, 4.221e-5],
    [128, 1e-3, 7.644e-4],
    [256, 1e-3, 1.508e-4],
  ])('on Taylor-Couette at N = %i, eta = %f is within 1.3 times the reference', (n, eta, reference) => {
    expect(steadyMidGap(box(n), { eta, profile: 'calibrated' })).toBeLessThan(1.3 * reference);
  });

  test('beats the shifted mask on oblong cells too', () => {
    const [shifted, calibrated] = ['sharp', 'calibrated'].map((profile) =>
      steadyMidGap(box(192, 96), { eta: 1e-3, profile }),
    );
    expect(calibrated).toBeLessThan(shifted / 8);
  });

  test.each([4, 6].flatMap((order) => [0, 0.3, 0.7].map((place) => [order, place])))(
    'is of second order for the compact scheme of order %i, with the wall %f into a cell',
    (order, place) => {
      const mask = slabMask({ eta: 1e-3, profile: 'calibrated', scheme: `compact${order}` });
      const sizes = [100, 200, 400];
      const errors = sizes.map((n) => {
        const grid = new Grid({
          shape: [n + 1],
          bounds: [[-2 * PI, 2 * PI].map((x) => x + (place * 4 * PI) / n)],
        });
        return slabError(grid, mask, diffusion({ nu: 0.1 }), {
          order,
          where: grid.region((x) => Math.abs(x) < PI - 0.4),
        });
      });
      expect(observedOrder(sizes, errors)).toBeGreaterThan(1.9);
      errors.forEach((error, k) => expect(error).toBeLessThan(1.3 * [1.6e-4, 2.7e-5, 5.3e-6][k]));
    },
  );

  test.each([0, 0.25, 0.5, 0.8])('gives Poiseuille flow with the wall %f into a cell', (place) => {
    const [calibrated, shifted] = ['calibrated', 'sharp'].map((profile) =>
      channelError(128, place, { eta: 1e-3, profile }),
    );
    expect(calibrated).toBeLessThan(1e-3);
    expect(calibrated).toBeLessThan(shifted / 5);
  });

  test('converges to the rate of decay in a disc, well ahead of the shifted mask on every grid', () => {
    const sizes = [48, 64, 96];
    const [calibrated, shifted] = ['calibrated', 'sharp'].map((profile) =>
      sizes.map((n) => decayError(n, profile)),
    );
    // Short of 2, because a wall at an angle keeps a small offset in proportion to the spacing.
    expect(observedOrder(sizes, calibrated)).toBeGreaterThan(1.5);
    calibrated.forEach((error, k) => {
      expect(error).toBeLessThan(1e-3);
      expect(error).toBeLessThan(shifted[k] / 5);
    });
  });
});

/** The relative error of the rate of decay, with a layer of 0.2 cells. */
function decayError(n, profile) {
  const exact = discDecay({ nu: 0.01 });
  const grid = box(n, n, 2.6);
  const wall = { nu: 0.01, eta: 4 * grid.spacing[0] ** 2, profile };
  const flow = new SpectralNS2D(grid, {
    nu: 0.01,
    penalties: [solid(grid, outside(circle({ radius: 1 })), wall)],
  });
  const state = flow.createState((x, y) => exact.velocity(0, x, y));
  const stepper = new ETDRK4Stepper(flow);
  const [early, late] = [1, 2].map((to) => stepper.advance(state, { to }) && flow.energy(state));
  return Math.abs(Math.log(early / late) / 2 / exact.rate - 1);
}

/** The error of the centre-line speed, relative to it. */
function channelError(n, place, mask) {
  const grid = box(4, n, 1, 3);
  const halfWidth = (Math.round(n / 3) + place) * grid.spacing[1];
  const walls = union([1, -1].map((side) => halfPlane({ point: [0, side * halfWidth], normal: [0, -side] })));
  const flow = new SpectralNS2D(grid, {
    nu: 0.01,
    force: [1, 0],
    penalties: [solid(grid, walls, { nu: 0.01, ...mask })],
  });
  const state = flow.createState();
  solveSteady(flow, state);
  const { velocity } = poiseuille({ nu: 0.01, halfWidth });
  const where = grid.region((x, y) => Math.abs(y) < 0.7);
  return (
    rmsError(
      flow.velocity(state)[0],
      grid.sample((x, y) => velocity(x, y)[0]),
      { where },
    ) / velocity(0, 0)[0]
  );
}

test.each(['erf', 'tanh'])('a resolved %s mask of any width puts the wall in its place', (profile) => {
  for (const width of [undefined, 0.02, 0.04])
    expect(channelError(1024, 0.3, { eta: 1e-2, profile, width })).toBeLessThan(6e-4);
  expect(channelError(1024, 0.3, { eta: 1e-2, profile, width: 0.02, shift: false })).toBeGreaterThan(5e-3);
});

test('a stretched grid reaches the error of a uniform one with a quarter of the nodes', () => {
  const mask = slabMask({ eta: 1e-4 });
  const bounds = [[-2 * PI, 2 * PI]];
  const cluster = { at: [-PI, PI], width: 0.05, ratio: 12 };
  const [uniform, stretched] = [{ shape: [1000] }, { shape: [250], cluster }].map((options) =>
    slabError(Grid.fitted(mask, { bounds, ...options }), mask, diffusion({ nu: 0.1 })),
  );
  expect(stretched).toBeLessThan(uniform);
});

test('the calibrated mask follows the spacing of a stretched grid', () => {
  const grid = new Grid({ shape: [200], bounds: [[-4.5, 4.5]], cluster: { at: PI, width: 0.5, ratio: 4 } });
  const where = grid.region((x) => Math.abs(x) < PI - 0.4);
  const [sharp, calibrated] = ['sharp', 'calibrated'].map((profile) =>
    slabError(grid, slabMask({ eta: 1e-3, profile }), diffusion({ nu: 0.1 }), { where }),
  );
  expect(calibrated).toBeLessThan(sharp / 10);
});

test.each([
  [{ shift: false }, -0.021, 0.02],
  [{ shift: true }, -0.002, 0.02],
  [{ profile: 'calibrated' }, -0.00006, 0.25],
])('the steady torque with %j is off by %f', (mask, offset, tolerance) => {
  const { flow, state, inner, outer, exact } = couette(box(256), mask);
  solveSteady(flow, state);
  const { torque } = flow.load(state, inner);
  expectClose(torque / exact.torque(0.01) - 1, offset, tolerance);
  expectClose(flow.load(state, outer).torque, -torque, 1e-3);
});
