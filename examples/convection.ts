// Air in a square cavity with a hot left wall and a cold right one, at a Rayleigh number of 1e5.
import { mkdirSync, writeFileSync } from 'node:fs';
import {
  Grid,
  halfPlane,
  MaskFunction,
  PenalizedOperator,
  solveSteady,
  SpectralNS2D,
  type WallCondition,
} from 'volume-penalization';
import { renderPng } from 'volume-penalization/plot';

// The side and the thermal diffusivity are 1, so nu is the Prandtl number.
const nu = 0.71;
const grid = new Grid({
  shape: [160, 160],
  bounds: [
    [-0.06, 1.06],
    [-0.06, 1.06],
  ],
  periodic: true,
});
const mask = { nu, eta: (0.1 * grid.spacing[0]) ** 2 / nu, profile: 'matched' } as const;
const wall = (point: number[], normal: number[], T: WallCondition): PenalizedOperator =>
  new PenalizedOperator(grid, new MaskFunction(halfPlane({ point, normal }), mask), { scalars: { T } });
const penalties = [
  wall([0, 0], [1, 0], { value: 0.5 }),
  wall([1, 0], [-1, 0], { value: -0.5 }),
  wall([0, 0], [0, 1], {}),
  wall([0, 1], [0, -1], {}),
];
const flowAt = (rayleigh: number): SpectralNS2D =>
  new SpectralNS2D(grid, { nu, penalties, scalars: { T: { diffusivity: 1, buoyancy: [0, rayleigh * nu] } } });

// Gentler flows are the first guesses for stronger ones.
const flow = flowAt(1e5);
const state = flow.createState();
for (const rayleigh of [1e3, 1e4, 3e4]) solveSteady(flowAt(rayleigh), state, { tolerance: 1 });
solveSteady(flow, state, { tolerance: 1e-2 });
console.log(
  `Nusselt number ${flow.flux(state, penalties[0], 'T').toFixed(3)}. The published value is 4.522.`,
);

mkdirSync('output', { recursive: true });
const picture = {
  title: 'Temperature',
  range: [-0.5, 0.5],
  view: [
    [0, 1],
    [0, 1],
  ],
  size: 400,
};
writeFileSync(
  'output/convection.png',
  renderPng(grid, flow.scalar(state, 'T'), {
    ...picture,
    streamlines: flow.streamFunction(state),
    streamlineCount: 12,
  }),
);
