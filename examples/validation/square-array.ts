import {
  circle,
  Grid,
  MaskFunction,
  PenalizedOperator,
  solveSteady,
  SpectralNS2D,
} from 'volume-penalization';
import type { Case } from './case';

/** F / (mu U) at each solid fraction. */
const PUBLISHED = [
  [0.1, 24.831675],
  [0.3, 102.881304],
  [0.5, 532.548118],
];

/** Stokes flow through a periodic array: one cylinder in a unit cell, with the mean velocity held at 1. */
export const squareArray: Case = {
  title: 'Square array of cylinders',
  source: 'Sangani and Acrivos 1982',
  resolution: 192,
  starts: [32, 48, 64],
  run(n, profile = { profile: 'matched' }) {
    const grid = new Grid({
      shape: [n, n],
      bounds: [
        [0, 1],
        [0, 1],
      ],
      periodic: true,
    });
    const [nu, eta] = [1, (0.1 / n) ** 2];
    const runs = PUBLISHED.map(([fraction, published]) => {
      const disc = circle({ center: [0.5, 0.5], radius: Math.sqrt(fraction / Math.PI) });
      const body = new PenalizedOperator(grid, new MaskFunction(disc, { nu, eta, ...profile }));
      const flow = new SpectralNS2D(grid, { nu, penalties: [body], meanFlow: [1, 0], advection: false });
      const state = flow.createState();
      solveSteady(flow, state, { tolerance: 1e-3 });
      return {
        flow,
        name: `drag at fraction ${fraction}`,
        value: flow.load(state, body).force[0],
        published,
        within: 0.001,
      };
    });
    return { flow: runs[0].flow, measures: runs };
  },
};
