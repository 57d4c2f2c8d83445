import ops from 'ndarray-ops';
import { RK4Stepper, rmsError } from 'volume-penalization';
import { renderPixels } from 'volume-penalization/plot';
import { couetteFlow, MASKS } from '../paper/couette';
import type { Frame, Simulation } from './messages';

const COMPARED = {
  Original: MASKS.original,
  Shifted: MASKS.shifted,
  Matched: { profile: 'matched' },
} as const;

/** Taylor-Couette flow from the exact solution, with each mask drifting to its own steady error. */
export function compareMasks(): Simulation {
  const runs = Object.entries(COMPARED).map(([name, mask]) => {
    const run = couetteFlow(256, 1e-2, mask);
    // One region for all three, clear of the masks' own edges.
    const where = run.flow.penalties.map((wall) => wall.mask.fluid(run.flow.grid, { margin: 0.15 }));
    return { ...run, name, where, stepper: new RK4Stepper(run.flow) };
  });
  return {
    async next(_, signal) {
      const to = runs[0].state.t + 1 / 4;
      const frame: Frame = {
        t: to,
        threads: runs[0].flow.threads,
        readings: [],
        pictures: [],
      };
      for (const { name, flow, state, stepper, swirl, expected, where } of runs) {
        await stepper.advanceAsync(state, { to, signal });
        const difference = swirl();
        frame.readings.push({
          name: `${name} mask, rms error`,
          value: rmsError(difference, expected, { where }),
        });
        ops.subeq(difference, expected);
        frame.pictures.push(
          renderPixels(flow.grid, difference, {
            title: `${name} mask`,
            range: [-0.02, 0.02],
            bodies: flow.penalties,
            size: 260,
          }),
        );
      }
      return frame;
    },
  };
}
