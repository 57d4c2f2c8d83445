import { circle, Grid, MaskFunction, PenalizedOperator, RK4Stepper, SpectralNS2D } from 'volume-penalization';
import { ForceRecorder, statistics } from 'volume-penalization/studies';
import { type Case, measure } from './case';

const { cos, PI, sin } = Math;

const [nu, period] = [0.01, 5];
const omega = (2 * PI) / period;

function tank(cells: number, eta: number): SpectralNS2D {
  const zones = [
    {
      bounds: [
        [-1.3, 1.3],
        [-0.5, 0.5],
      ],
      spacing: 1 / cells,
    },
    {
      bounds: [
        [-5, 5],
        [-1.2, 1.2],
      ],
      spacing: 0.15,
    },
  ];
  const grid = Grid.graded({
    bounds: [
      [-40, 40],
      [-40, 40],
    ],
    periodic: true,
    zones,
    growth: 0.3,
  });
  const mask = new MaskFunction(circle({ radius: 0.5 }), { nu, eta, profile: 'matched' });
  const body = new PenalizedOperator(grid, mask, {
    motion: (t) => ({ offset: [-cos(omega * t) / omega, 0] }),
  });
  return new SpectralNS2D(grid, { nu, penalties: [body], meanFlow: [0, 0] });
}

/** A unit cylinder oscillates in still fluid at Re 100 and KC 5. Its force is fitted to Morison's equation. */
export const oscillating: Case = {
  title: 'Oscillating cylinder',
  source: 'Dütsch et al. 1998',
  resolution: 44,
  starts: [14, 16, 20],
  run(cells) {
    // The first four periods only set up the slow streaming, which a coarse grid does well enough.
    const coarse = tank(20, 5e-3);
    const start = coarse.createState();
    new RK4Stepper(coarse).advance(start, { to: 4 * period });

    const flow = tank(cells, 0.05 / cells);
    const recorder = new ForceRecorder(flow, flow.penalties[0], { interval: period / 100 });
    new RK4Stepper(flow).advance(flow.resample(start, coarse), {
      to: 6.02 * period,
      observers: recorder.observe,
    });

    // The speed is sin(omega t), and the fundamental of sin |sin| is 8 / (3 pi) of sin.
    const { t, fx } = recorder.history;
    const inPhase = (wave: (angle: number) => number): number =>
      2 *
      statistics(
        t,
        fx.map((force, k) => force * wave(omega * t[k])),
        { from: 5 * period, to: 6 * period },
      ).mean;
    const measures = [
      measure('cd', (-2 * inPhase(sin)) / (8 / (3 * PI)), 2.09, 0.02),
      measure('ci', -inPhase(cos) / ((PI / 4) * omega), 1.45, 0.02),
    ];
    return { flow, measures };
  },
};
