// The table in docs/masks.md: the error of every mask on the same problems and grids.
import {
  circle,
  ETDRK4Stepper,
  Grid,
  halfPlane,
  MaskFunction,
  type MaskOptions,
  outside,
  PenalizedOperator,
  solveSteady,
  SpectralNS2D,
  union,
} from 'volume-penalization';
import { discDecay, poiseuille } from 'volume-penalization/exact';
import { steadyCouette } from '../paper/couette';
import { relativeDifference } from './case';
import { dipole } from './dipole';
import { squareArray } from './square-array';
import { towed } from './towed';

type Mask = Partial<MaskOptions>;

const MASKS: Record<string, Mask> = {
  original: { shift: false },
  shifted: {},
  erf: { profile: 'erf' },
  tanh: { profile: 'tanh' },
  calibrated: { profile: 'calibrated' },
  matched: { profile: 'matched' },
};

/** The worst relative error of the centre-line speed, over four places of the wall within a cell. */
function channel(mask: Mask): number {
  const grid = new Grid({
    shape: [4, 128],
    bounds: [
      [0, 1],
      [-1.5, 1.5],
    ],
    periodic: true,
  });
  const nu = 0.01;
  const errors = [0.1, 0.35, 0.6, 0.85].map((place) => {
    const halfWidth = (42 + place) * grid.spacing[1];
    const walls = union(
      [1, -1].map((side) => halfPlane({ point: [0, side * halfWidth], normal: [0, -side] })),
    );
    const penalty = new PenalizedOperator(grid, new MaskFunction(walls, { nu, eta: 1e-3, ...mask }));
    const flow = new SpectralNS2D(grid, { nu, force: [1, 0], penalties: [penalty] });
    const state = flow.createState();
    solveSteady(flow, state);
    return flow.probe(state).velocity(0, 0)[0] / poiseuille({ nu, halfWidth }).velocity(0, 0)[0] - 1;
  });
  return Math.max(...errors.map(Math.abs));
}

/** The relative error of the rate of decay. */
function disc(mask: Mask): number {
  const grid = new Grid({
    shape: [128, 128],
    bounds: [
      [-1.3, 1.3],
      [-1.3, 1.3],
    ],
    periodic: true,
  });
  const nu = 0.01;
  const exact = discDecay({ nu });
  const wall = new PenalizedOperator(
    grid,
    new MaskFunction(outside(circle({ radius: 1 })), { nu, eta: 1e-3, ...mask }),
  );
  const flow = new SpectralNS2D(grid, { nu, penalties: [wall] });
  const state = flow.createState((x, y) => exact.velocity(0, x, y));
  const [early, late] = [2, 3].map((to) => {
    new ETDRK4Stepper(flow).advance(state, { to });
    return flow.energy(state);
  });
  return Math.log(early / late) / 2 / exact.rate - 1;
}

const PROBLEMS: Record<string, (mask: Mask) => number> = {
  'Taylor-Couette, N = 512, eta = 1e-2': (mask) => steadyCouette(512, 1e-2, mask).midGap,
  'Taylor-Couette, N = 256, eta = 1e-3': (mask) => steadyCouette(256, 1e-3, mask).midGap,
  'Poiseuille flow': channel,
  'Decay in a disc': disc,
  'Square array': (mask) => relativeDifference(squareArray.run(128, mask).measures[1]),
  'Towed cylinder': (mask) => relativeDifference(towed.run(128, mask).measures[0]),
  'Dipole at a wall': (mask) => relativeDifference(dipole.run(128, mask).measures[3]),
};

console.log(['Problem', ...Object.keys(MASKS)].join(' | '));
for (const [name, error] of Object.entries(PROBLEMS)) {
  console.log(
    [name, ...Object.values(MASKS).map((mask) => Math.abs(error(mask)).toExponential(1))].join(' | '),
  );
}
