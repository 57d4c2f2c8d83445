// A paddle stirs dye in a round tank. Neither lets dye through, which is the default.
import { mkdirSync, writeFileSync } from 'node:fs';
import {
  capsule,
  circle,
  Grid,
  MaskFunction,
  outside,
  PenalizedOperator,
  RK4Stepper,
  SpectralNS2D,
} from 'volume-penalization';
import { renderPng, showProgress } from 'volume-penalization/plot';

const nu = 0.02;
const grid = new Grid({
  shape: [160, 160],
  bounds: [
    [-1.1, 1.1],
    [-1.1, 1.1],
  ],
  periodic: true,
});
const mask = { nu, eta: 1e-3, profile: 'matched' } as const;
const blade = capsule({ from: [-0.4, 0], to: [0.4, 0], radius: 0.12 });
const paddle = new PenalizedOperator(grid, new MaskFunction(blade, mask), {
  motion: (t) => ({ angle: 2 * (t - 1 + Math.exp(-t)) }),
});
const tank = new PenalizedOperator(grid, new MaskFunction(outside(circle({ radius: 1 })), mask));
const flow = new SpectralNS2D(grid, {
  nu,
  penalties: [paddle, tank],
  scalars: { dye: { diffusivity: 0.003 } },
});

const state = flow.createState(undefined, { dye: (x, y) => Math.exp(-20 * (x ** 2 + (y - 0.6) ** 2)) });
const before = flow.amount(state, 'dye');
new RK4Stepper(flow).advance(state, { to: 4, observers: showProgress() });
console.log(`${((100 * flow.amount(state, 'dye')) / before).toFixed(1)} % of the dye is left.`);

mkdirSync('output', { recursive: true });
writeFileSync(
  'output/mixer.png',
  renderPng(grid, flow.scalar(state, 'dye'), {
    title: 'Dye',
    colors: 'sequential',
    bodies: flow.penalties,
    t: state.t,
    size: 400,
  }),
);
