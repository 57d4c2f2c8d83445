import {
  Grid,
  MaskFunction,
  outside,
  PenalizedOperator,
  rectangle,
  solveSteady,
  SpectralNS2D,
} from 'volume-penalization';
import { ALONE, type Case, measure } from './case';

/** A unit square inside walls, with n cells per side at the walls and coarser ones in the middle. */
export function squareBox(n: number, coarsening: number): Grid {
  const bounds = [0, 1].map(() => [-10 / n, 1 + 10 / n]);
  const walls = [0, 1].flatMap((at) => [
    [[at, at], ALONE],
    [ALONE, [at, at]],
  ]);
  const zones = [
    { bounds, spacing: coarsening / n },
    ...walls.map((each) => ({ bounds: each, spacing: 1 / n })),
  ];
  return Grid.graded({ bounds, periodic: true, zones, growth: 0.15 });
}

/** The unit square at Re 100. The lid is a strip across the whole box, so that it pumps nothing into the side walls. */
export const cavity: Case = {
  title: 'Lid-driven cavity, Re 100',
  source: 'Botella and Peyret 1998',
  resolution: 1200,
  starts: [128, 200, 300],
  run(n) {
    const grid = squareBox(n, n / 32);
    const nu = 0.01;
    const wall = { nu, eta: (0.1 / n) ** 2 / nu, profile: 'matched' } as const;
    const strip = rectangle({ center: [0.5, 1 + 5 / n], size: [3, 10 / n] });
    const lid = new PenalizedOperator(grid, new MaskFunction(strip, wall), { target: [1, 0] });
    const box = new PenalizedOperator(
      grid,
      new MaskFunction(outside(rectangle({ center: [0.5, 1], size: [1, 2] })), wall),
    );
    const flow = new SpectralNS2D(grid, { nu, penalties: [lid, box] });
    const state = flow.createState();
    solveSteady(flow, state, { tolerance: 1e-3 });

    const { velocity } = flow.probe(state);
    const line = Array.from({ length: 361 }, (_, k) => 0.05 + k / 400);
    const [us, vs] = [line.map((y) => velocity(0.5, y)[0]), line.map((x) => velocity(x, 0.5)[1])];
    const measures = [
      measure('least u', Math.min(...us), -0.2140424, 0.003),
      measure('greatest v', Math.max(...vs), 0.1795728, 0.003),
      measure('least v', Math.min(...vs), -0.253803, 0.003),
    ];
    return { flow, measures };
  },
};
