import {
  circle,
  Grid,
  MaskFunction,
  outside,
  PenalizedOperator,
  solveSteady,
  SpectralNS2D,
} from 'volume-penalization';
import type { Case } from './case';

/** Stokes flow in a journal bearing: the inner cylinder turns off-centre inside a fixed one. */
export const eccentric: Case = {
  title: 'Eccentric cylinders',
  source: 'Wannier 1950',
  resolution: 256,
  starts: [48, 64, 80],
  run(n) {
    const grid = new Grid({
      shape: [n, n],
      bounds: [
        [-1.15, 1.15],
        [-0.9, 1.4],
      ],
      periodic: true,
    });
    const [nu, eta] = [1, (0.1 * grid.spacing[0]) ** 2];
    const wall = { nu, eta, profile: 'matched' } as const;
    const journal = new PenalizedOperator(grid, new MaskFunction(circle({ radius: 0.5 }), wall), {
      target: (x, y) => [-2 * y, 2 * x],
    });
    const bearing = new PenalizedOperator(
      grid,
      new MaskFunction(outside(circle({ center: [0, 0.25], radius: 1 })), wall),
    );
    const flow = new SpectralNS2D(grid, { nu, penalties: [journal, bearing], advection: false });
    const state = flow.createState();
    solveSteady(flow, state, { tolerance: 1e-4 });

    const { force, torque } = flow.load(state, journal);
    const measures = [
      { name: 'force', value: force[0], published: 13.8336642, within: 0.001 },
      { name: 'torque', value: torque, published: -10.0119599, within: 0.001 },
      {
        name: 'u at (0.1, 0.75)',
        value: flow.probe(state).velocity(0.1, 0.75)[0],
        published: -0.2085486,
        within: 0.001,
      },
    ];
    return { flow, measures };
  },
};
