import { spacingAt } from '../../axis/axis';
import { checkOptions, finite, refuse } from '../../support/checks';
import type { Vector } from '../../support/vector';
import { interval } from '../geometry/primitives';
import { checkGrid, type Grid } from '../grid/grid';
import { MaskFunction } from '../masks/mask-function';
import type { PenaltyOptions } from '../../bodies/body';
import { PenalizedOperator } from './penalized-operator';

export interface InletOptions {
  nu: number;
  eta: number;
  /** The x at which the strip begins to act, and the x at which the stream leaves it. */
  from: number;
  to: number;
  /** The inflow as `[u, v]`, or as a function of y. */
  velocity?: Vector | ((y: number) => Vector);
  /** An inflow that changes with time, in place of `velocity`. */
  velocityAt?: (t: number, y: number) => Vector;
  /** The value of each scalar in the inflow, such as `{ T: { value: 1 } }`. Default: its `reference`. */
  scalars?: PenaltyOptions['scalars'];
}

/** The share of the strip over which the penalty rises to full strength. */
const RAMP = 0.7;

/**
 * A strip across a periodic box that turns whatever enters it into a given inflow. The stream runs from `from`
 * towards `to`, in either direction; the penalty rises gently on the way, so a wake is absorbed and not reflected.
 *
 * Like any porous body the strip lets the flux fall short at order eta. To have it exact, also hold the flow's
 * `meanFlow` at the flux over the height of the box.
 */
export function inlet(grid: Grid, options: InletOptions): PenalizedOperator {
  checkGrid('inlet', grid, 2);
  checkOptions('inlet', options, ['nu', 'eta', 'from', 'to', 'velocity', 'velocityAt', 'scalars']);
  const { nu, eta, velocity, velocityAt } = options;
  const from = finite('inlet', 'from', options.from);
  const length = finite('inlet', 'to', options.to) - from;
  if (
    Math.abs(length) < 4 * spacingAt(grid.axes[0], from + length / 2) ||
    Math.abs(length) >= grid.axes[0].length
  ) {
    refuse(
      'inlet',
      'the length from `from` to `to`',
      'at least four cells and less than the box',
      Math.abs(length),
    );
  }
  if (
    (velocity === undefined) === (velocityAt === undefined) ||
    (typeof velocity === 'function' && velocity.length > 1)
  ) {
    throw new TypeError(
      'inlet: give either velocity, as [u, v] or a function of y, or velocityAt, a function of (t, y).',
    );
  }

  const strip = interval(Math.min(from, options.to), Math.max(from, options.to));
  // In the coarse cells of a graded axis, a calibrated shift would eat the whole strip.
  const mask = new MaskFunction(strip, { nu, eta, profile: 'calibrated', shift: grid.axes[0].uniform });
  const strength = (x: number): number => {
    const s = Math.min(Math.max((x - from) / (RAMP * length), 0), 1);
    return s ** 4 * (5 - 4 * s);
  };
  return new PenalizedOperator(grid, mask, {
    strength,
    scalars: options.scalars,
    target: typeof velocity === 'function' ? (_, y) => velocity(y) : velocity,
    targetAt: velocityAt && ((t, _, y) => velocityAt(t, y)),
  });
}
