import { describeInlet } from '../../bodies/inlet';
import { checkOptions } from '../../support/checks';
import type { Vector } from '../../support/vector';
import { checkGrid, type Grid } from '../grid/grid';
import { MaskFunction } from '../masks/mask-function';
import type { PenaltyOptions } from './options';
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
  const [strip, mask, penalty] = describeInlet(grid, options);
  return new PenalizedOperator(grid, new MaskFunction(strip, mask), { ...penalty, scalars: options.scalars });
}
