import { circle, Grid, MaskFunction, PenalizedOperator, RK4Stepper, SpectralNS2D } from 'volume-penalization';
import type { Case } from './case';

/** A cylinder towed through still fluid must feel what a fixed one feels in a stream, at every step from the start. */
export const towed: Case = {
  title: 'Towed against fixed cylinder',
  source: 'Galilean invariance',
  resolution: 192,
  starts: [48, 64, 80],
  run(n, profile = { profile: 'matched' }) {
    const grid = new Grid({
      shape: [n, n],
      bounds: [
        [-2, 2],
        [-2, 2],
      ],
      periodic: true,
    });
    const [nu, eta] = [0.025, grid.spacing[0] / 8];
    const mask = new MaskFunction(circle({ center: [-1, 0], radius: 0.5 }), {
      nu,
      eta,
      ...profile,
    });

    // The towed body crosses the periodic edge on its way.
    const [moving, fixed] = [-1, 0].map((speed) => {
      const body = new PenalizedOperator(grid, mask, { motion: (t) => ({ offset: [speed * t, 0] }) });
      const flow = new SpectralNS2D(grid, { nu, penalties: [body], meanFlow: [1 + speed, 0] });
      const drags: number[] = [];
      new RK4Stepper(flow).advance(flow.createState(), {
        to: 1.5,
        dt: eta / 2,
        observers: (state) => drags.push(flow.load(state, body).force[0]),
      });
      return { flow, drags };
    });
    const value = moving.drags
      .map((drag, k) => drag / fixed.drags[k])
      .reduce((a, b) => (Math.abs(b - 1) > Math.abs(a - 1) ? b : a));
    return {
      flow: moving.flow,
      measures: [{ name: 'worst ratio of drags', value, published: 1, within: 1e-4 }],
    };
  },
};
