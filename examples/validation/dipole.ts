import {
  Grid,
  MaskFunction,
  outside,
  PenalizedOperator,
  rectangle,
  SpectralNS2D,
  StabilizedStepper,
} from 'volume-penalization';
import { ALONE, type Case, measure } from './case';

const [strength, core] = [299.528385375226, 0.1];

/** Two shielded vortices of opposite sign, each with `u_theta = (strength / 2) r exp(-r^2 / core^2)`. */
function dipoleVelocity(x: number, y: number): number[] {
  const [upper, lower] = [0.1, -0.1].map(
    (at) => (strength / 2) * Math.exp(-(x ** 2 + (y - at) ** 2) / core ** 2),
  );
  return [-upper * (y - 0.1) + lower * (y + 0.1), (upper - lower) * x];
}

/** A dipole runs into a wall at Re 625, and tears a thin boundary layer off it. That wall has n cells per unit length. */
export const dipole: Case = {
  title: 'Dipole-wall collision',
  source: 'Clercx and Bruneau 2006',
  resolution: 500,
  starts: [128, 160, 200],
  run(n, profile = { profile: 'matched' }) {
    const bounds = [0, 1].map(() => [-1 - 30 / n, 1 + 30 / n]);
    const zones = [
      { bounds, spacing: Math.min(7 / n, 0.02) },
      {
        bounds: [
          [0.6, 1],
          [-0.45, 0.45],
        ],
        spacing: Math.min(4 / n, 0.015),
      },
      { bounds: [[0.99, 1], ALONE], spacing: 1 / n },
    ];
    const grid = Grid.graded({ bounds, periodic: true, zones });
    const nu = 1 / 625;
    const mask = new MaskFunction(outside(rectangle({ size: [2, 2] })), { nu, eta: 0.01 / n, ...profile });
    const flow = new SpectralNS2D(grid, { nu, penalties: [new PenalizedOperator(grid, mask)] });
    const state = flow.createState(dipoleVelocity);
    const energies: number[] = [];
    let peak = { enstrophy: 0, t: 0 };
    const watchPeak = (): void => {
      const enstrophy = state.t > 0.3 && state.t < 0.45 ? flow.dissipation(state) / (2 * nu) : 0;
      if (enstrophy > peak.enstrophy) peak = { enstrophy, t: state.t };
    };
    new StabilizedStepper(flow).advance(state, {
      to: 0.75,
      observers: [{ every: 0.25, observe: () => energies.push(flow.energy(state)) }, watchPeak],
    });

    const measures = [
      measure('enstrophy peak', peak.enstrophy, 933.6, 0.01),
      measure('time of the peak', peak.t, 0.3711, 0.01),
      ...[1.5022, 1.013, 0.7673].map((published, k) =>
        measure(`energy at t = ${(k + 1) / 4}`, energies[k], published, 0.005),
      ),
    ];
    return { flow, measures };
  },
};
