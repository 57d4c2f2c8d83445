import { describeInlet } from '../../bodies/inlet';
import type { Vector } from '../../support/vector';
import { checkGrid, type Grid } from '../grid/grid';
import { MaskFunction } from '../masks/mask-function';
import { checkOptions3D } from './options';
import { PenalizedOperator } from './penalized-operator';

export interface InletOptions {
  nu: number;
  eta: number;
  /** The x at which the layer begins to act, and the x at which the stream leaves it. */
  from: number;
  to: number;
  /** The inflow as `[u, v, w]`, or as a function of y and z. */
  velocity?: Vector | ((y: number, z: number) => Vector);
  /** An inflow that changes with time, in place of `velocity`. */
  velocityAt?: (t: number, y: number, z: number) => Vector;
}

/**
 * A layer across a periodic box that turns whatever enters it into a given inflow, as in 2D. To have the flux exact, also hold the flow's
 * `meanFlow` at the flux over the section of the box.
 */
export function inlet(grid: Grid, options: InletOptions): PenalizedOperator {
  checkGrid('inlet', grid);
  checkOptions3D('inlet', options, ['nu', 'eta', 'from', 'to', 'velocity', 'velocityAt']);
  const [layer, mask, penalty] = describeInlet(grid, options);
  return new PenalizedOperator(grid, new MaskFunction(layer, mask), penalty);
}
