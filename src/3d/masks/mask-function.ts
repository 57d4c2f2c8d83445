import { Mask } from '../../masks/mask';
import type { Space } from '../../masks/space';
import type { MaskOptions } from '../../walls/base-mask';
import { type Shape, type ShapeLike, toShape } from '../geometry/shape';
import { checkGrid, type Grid } from '../grid/grid';
import { SpaceCoverage } from './coverage';

const WHO = 'MaskFunction';

export const SPACE: Space = {
  dimension: 3,
  maskName: 'a MaskFunction from volume-penalization/3d',
  checkGrid,
  cover: (grid, edge, periods) => new SpaceCoverage(grid, edge, periods),
  // Its coverage corrects a slope node by node.
  correction: () => (shape) => shape,
};

/** The mask chi of a 3D solid: 1 inside it and 0 in the fluid. Its profiles and its shift are those of two dimensions. */
export class MaskFunction extends Mask<Grid, Shape> {
  constructor(shape: ShapeLike, options: MaskOptions) {
    super(SPACE, toShape(WHO, shape), options);
  }
}
