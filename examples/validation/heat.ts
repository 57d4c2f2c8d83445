import {
  capsule,
  circle,
  Grid,
  halfPlane,
  MaskFunction,
  outside,
  PenalizedOperator,
  RK4Stepper,
  solveSteady,
  SpectralNS2D,
  StabilizedStepper,
  type WallCondition,
} from 'volume-penalization';
import { windTunnel } from 'volume-penalization/studies';
import { ALONE, type Case, measure } from './case';
import { squareBox } from './cavity';

const { cos, exp, log, PI, sin } = Math;

export const hotCylinder: Case = {
  title: 'Hot cylinder in a stream, Re 40, Pr 0.7',
  source: 'finite elements',
  resolution: 24,
  starts: [10, 12, 16],
  run(cells) {
    const diffusivity = 1 / 40 / 0.7;
    const body = { shape: circle({ radius: 0.5 }), scalars: { T: { value: 1 } } };
    const tunnel = windTunnel(body, {
      nu: 1 / 40,
      speed: 1,
      length: 1,
      cells,
      scalars: { T: { diffusivity } },
    });
    tunnel.steady();
    const nusselt = tunnel.flow.flux(tunnel.state, tunnel.body, 'T') / (PI * diffusivity);
    return { flow: tunnel.flow, measures: [measure('Nusselt number', nusselt, 3.237, 0.002)] };
  },
};

/** A wall through a point, with the given condition. Lengths and the diffusivity are 1. */
function wall(
  grid: Grid,
  nu: number,
  point: number[],
  normal: number[],
  T: WallCondition,
): PenalizedOperator {
  const eta = (0.1 * Math.min(...grid.spacing)) ** 2 / nu;
  return new PenalizedOperator(
    grid,
    new MaskFunction(halfPlane({ point, normal }), { nu, eta, profile: 'matched' }),
    { scalars: { T } },
  );
}

export const heatedCavity: Case = {
  title: 'Heated square cavity, Pr 0.71',
  source: 'de Vahl Davis 1983; Hortmann, Perić and Scheuerer 1990',
  resolution: 300,
  starts: [96, 128, 160],
  run(n) {
    const [grid, nu] = [squareBox(n, n / 36), 0.71];
    const penalties = [
      wall(grid, nu, [0, 0], [1, 0], { value: 0.5 }),
      wall(grid, nu, [1, 0], [-1, 0], { value: -0.5 }),
      wall(grid, nu, [0, 0], [0, 1], {}),
      wall(grid, nu, [0, 1], [0, -1], {}),
    ];
    const flowAt = (rayleigh: number): SpectralNS2D =>
      new SpectralNS2D(grid, {
        nu,
        penalties,
        scalars: { T: { diffusivity: 1, buoyancy: [0, rayleigh * nu] } },
      });
    // Each steady state is the first guess for the next.
    const state = flowAt(0).createState();
    const runs = [[1e3], [1e4, 2.24475], [3e4], [1e5, 4.52164], [3e5], [1e6, 8.82513]].flatMap(
      ([rayleigh, published]) => {
        const flow = flowAt(rayleigh);
        solveSteady(flow, state, { tolerance: published ? 1e-2 : 1, maxEvaluations: 100_000 });
        return published
          ? {
              flow,
              ...measure(
                `Nu at Ra ${rayleigh.toExponential()}`,
                flow.flux(state, penalties[0], 'T'),
                published,
                0.005,
              ),
            }
          : [];
      },
    );
    return { flow: runs[0].flow, measures: runs };
  },
};

/** Rolls between a hot floor and a cold ceiling. Their rate of growth is nearly linear in Ra, and zero at the onset. */
export const onset: Case = {
  title: 'Onset of convection',
  source: 'Reid and Harris 1958',
  resolution: 64,
  starts: [20, 24, 32],
  run(n) {
    const k = 3.117;
    const bounds = [
      [0, (2 * PI) / k],
      [-8 / n, 1 + 8 / n],
    ];
    const grid = Grid.graded({
      bounds,
      periodic: true,
      zones: [
        { bounds: [bounds[0], ALONE], spacing: 0.25 },
        { bounds: [ALONE, bounds[1]], spacing: 1 / n },
      ],
    });
    const penalties = [
      wall(grid, 1, [0, 0], [0, 1], { value: 0.5 }),
      wall(grid, 1, [0, 1], [0, -1], { value: -0.5 }),
    ];
    const [low, high] = [1650, 1750].map((rayleigh) => {
      const flow = new SpectralNS2D(grid, {
        nu: 1,
        penalties,
        scalars: { T: { diffusivity: 1, buoyancy: [0, rayleigh] } },
      });
      const state = flow.createState(undefined, {
        T: (x, y) => sin(PI * (0.5 - y)) / 2 + 1e-4 * cos(k * x) * sin(PI * y),
      });
      const [early, late] = [0.5, 0.7].map((to) => {
        new StabilizedStepper(flow).advance(state, { to });
        return flow.probe(state).velocity(0, 0.5)[1];
      });
      return { flow, rate: log(late / early) };
    });
    return {
      flow: low.flow,
      measures: [measure('critical Ra', 1650 + (100 * low.rate) / (low.rate - high.rate), 1707.762, 0.005)],
    };
  },
};

/** What is lost is the little that seeps through the paddle and slips along it, so it falls with eta and with the spacing. */
export const stirredDye: Case = {
  title: 'Dye stirred in an insulated tank',
  source: 'conservation',
  resolution: 256,
  starts: [80, 90, 96],
  run(n) {
    const grid = new Grid({
      shape: [n, n],
      bounds: [
        [-1.1, 1.1],
        [-1.1, 1.1],
      ],
      periodic: true,
    });
    const mask = { nu: 0.02, eta: 12 / n ** 2, profile: 'matched' } as const;
    const blade = capsule({ from: [-0.4, 0], to: [0.4, 0], radius: 0.12 });
    const penalties = [
      new PenalizedOperator(grid, new MaskFunction(blade, mask), {
        motion: (t) => ({ angle: 1.5 * (t - 1 + exp(-t)) }),
      }),
      new PenalizedOperator(grid, new MaskFunction(outside(circle({ radius: 1 })), mask)),
    ];
    const flow = new SpectralNS2D(grid, { nu: 0.02, penalties, scalars: { dye: { diffusivity: 0.005 } } });
    const state = flow.createState(undefined, {
      dye: (x, y) => exp(-12 * ((x - 0.2) ** 2 + (y - 0.4) ** 2)),
    });
    const before = flow.amount(state, 'dye');
    new RK4Stepper(flow).advance(state, { to: 2 });
    return { flow, measures: [measure('share that is left', flow.amount(state, 'dye') / before, 1, 0.001)] };
  },
};
