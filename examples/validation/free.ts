import {
  circle,
  ellipse,
  Grid,
  halfPlane,
  MaskFunction,
  outside,
  PenalizedOperator,
  rectangle,
  ETDRK4Stepper,
  SpectralNS2D,
} from 'volume-penalization';
import { ALONE, type Case, measure } from './case';

const { PI } = Math;

/** A unit disc falls midway between walls 4 apart. The fall is so slow that it stays in the fine cells. */
export const settling: Case = {
  title: 'Disc settling between walls',
  source: 'Faxén 1946',
  resolution: 24,
  starts: [8, 10, 12],
  run(cells) {
    const zones = [
      {
        bounds: [
          [-0.5, 0.5],
          [-0.6, 0.5],
        ],
        spacing: 1 / cells,
      },
      { bounds: [[-3, 3], ALONE], spacing: 1 / cells },
      { bounds: [ALONE, [-3, 3]], spacing: 0.25 },
    ];
    const grid = Grid.graded({
      bounds: [
        [-2.25, 2.25],
        [-10, 10],
      ],
      periodic: true,
      zones,
      growth: 0.3,
    });
    const wall = { nu: 1, eta: (0.4 / cells) ** 2, profile: 'matched' } as const;
    const walls = new PenalizedOperator(grid, new MaskFunction(outside(rectangle({ size: [4, 1e3] })), wall));
    // A coarse mask cannot carry so light a disc. The drag for each unit of speed does not depend on the density.
    const runs = [2, cells < 24 ? 0.95 : 0.5].map((density) => {
      const disc = new PenalizedOperator(grid, new MaskFunction(circle({ radius: 0.5 }), wall), {
        free: { density, gravity: [0, -1] },
      });
      const flow = new SpectralNS2D(grid, {
        nu: 1,
        penalties: [disc, walls],
        meanFlow: [0, 0],
        advection: false,
      });
      const state = flow.createState();
      new ETDRK4Stepper(flow).advance(state, { to: 2.5 });
      const drag = ((1 - density) * PI) / 4 / flow.pose(state, disc).velocity[1];
      return { flow, ...measure(`F / (mu U), density ${density}`, drag, 21.964, 0.005) };
    });
    return { flow: runs[0].flow, measures: runs };
  },
};

/** An ellipse as dense as the fluid, between walls that slide far away. A quarter turn takes a quarter of the period. */
export const jeffery: Case = {
  title: 'Ellipse turning in shear',
  source: 'Jeffery 1922',
  resolution: 24,
  starts: [8, 10, 12],
  run(cells) {
    const [gap, nu, ratio] = [6, 2, 2];
    const zones = [
      {
        bounds: [
          [-0.5, 0.5],
          [-0.5, 0.5],
        ],
        spacing: 1 / cells,
      },
      { bounds: [ALONE, [-20, 20]], spacing: 0.3 },
    ];
    const grid = Grid.graded({
      bounds: [
        [-15, 15],
        [-gap - 2.4, gap + 2.4],
      ],
      periodic: true,
      zones,
      growth: 0.3,
    });
    const wall = { nu, eta: (0.4 / cells) ** 2 / nu, profile: 'matched' } as const;
    const walls = [1, -1].map(
      (side) =>
        new PenalizedOperator(
          grid,
          new MaskFunction(halfPlane({ point: [0, side * gap], normal: [0, -side] }), wall),
          { target: [side * gap, 0] },
        ),
    );
    const body = new PenalizedOperator(grid, new MaskFunction(ellipse({ radii: [0.5 / ratio, 0.5] }), wall), {
      free: { density: 1 },
    });
    const flow = new SpectralNS2D(grid, { nu, penalties: [body, ...walls], advection: false });
    const state = flow.createState((_, y) => [Math.min(Math.max(y, -gap), gap), 0]);
    const observe = (_: unknown, { stop }: { stop(): void }): unknown =>
      flow.pose(state, body).angle < -PI / 2 && stop();
    new ETDRK4Stepper(flow).advance(state, { to: 10, observers: { every: 0.05, observe } });
    const { angle, angularVelocity } = flow.pose(state, body);
    const period = 4 * (state.t - (angle + PI / 2) / angularVelocity);
    return { flow, measures: [measure('period', period, 2 * PI * (ratio + 1 / ratio), 0.02)] };
  },
};
