import { Penalty } from '../../bodies/penalty';
import type { Grid } from '../grid/grid';
import { type MaskFunction, SPACE } from '../masks/mask-function';
import { checkOptions3D, type PenaltyOptions, type Pose } from './options';

/**
 * The penalty term `-(chi / eta) (u - u_s)` of one 3D solid, for a scalar or a vector field. Add it to the right-hand side of your own
 * solver, or hand it to {@link SpectralNS3D}. An explicit stepper then needs `dt` below about `2.785 eta`.
 */
export class PenalizedOperator extends Penalty<Grid, MaskFunction, Pose> {
  constructor(grid: Grid, mask: MaskFunction, options: PenaltyOptions = {}) {
    checkOptions3D('PenalizedOperator', options, [
      'target',
      'targetAt',
      'motion',
      'pivot',
      'strength',
      'role',
    ]);
    // A target of zero adds nothing to a motion.
    super(
      SPACE,
      grid,
      mask,
      options.target === 0 && options.motion ? { ...options, target: undefined } : options,
    );
  }
}
