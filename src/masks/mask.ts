import type { BaseGrid } from '../axis/base-grid';
import type { BaseShape } from '../geometry/shape';
import { refuse } from '../support/checks';
import type { Field } from '../support/field';
import { BaseMask, type MaskOptions } from '../walls/base-mask';
import { sharpEdge } from '../walls/edge';
import type { Coverage } from './coverage';
import { reportCoverage } from './report';
import type { Space } from './space';

const WHO = 'MaskFunction';

/** The mask of a shape, in either dimension. */
export class Mask<Grid extends BaseGrid = BaseGrid, Shape extends BaseShape = BaseShape> extends BaseMask {
  readonly shape: Shape;
  /** @internal */
  readonly space: Space;

  /** @internal */
  constructor(space: Space, shape: Shape, options: MaskOptions) {
    super(options);
    this.space = space;
    this.shape = shape;
  }

  /** chi at each node. The matched mask's drag across thin parts is no part of it. */
  sample(grid: Grid): Field {
    const shape = this.shapeOn(grid);
    const coverage = this.space.cover(grid, this.edge(grid)).scan(shape);
    reportCoverage(coverage, shape);
    return coverage.toField();
  }

  /**
   * The fluid nodes, as a region for the error norms: those on or outside a sharp mask's edge, and for the
   * smooth profiles those at least `sqrt(nu eta)` from the surface.
   *
   * Within a few cells of a wall, a smooth mask's tail and its ripples fall only at first order. To measure the order in the
   * rest of the fluid, leave out a `margin`: one length for all your grids, of four cells or more on the coarsest.
   */
  fluid(grid: Grid, options: { margin?: number } = {}): Field {
    const { count, nodes } = this.within(grid, this.fluidFrom(this.space.checkGrid(WHO, grid), options));
    const region = grid.weights();
    for (let k = 0; k < count; k++) region.data[nodes[k]] = 0;
    return region;
  }

  /** @internal The nodes that are nearer to the solid than some distance. */
  within(grid: BaseGrid, distance: number): Coverage {
    return this.space.cover(grid, sharpEdge(grid, distance)).scan(this.shapeOn(grid));
  }

  /** @internal The same mask for another shape, or for a field of another diffusivity. */
  like(shape: BaseShape, nu = this.nu): Mask {
    return new Mask(this.space, shape, { ...this.options, nu });
  }

  /** @internal The shape with a true distance, if this grid shows that its own function is none. */
  shapeOn(grid: BaseGrid): BaseShape {
    return this.space.correction(this.shape, this.space.checkGrid(WHO, grid))(this.shape);
  }
}

/** Checked by structure, because the ESM and CommonJS builds each have their own class. */
export function checkMask<M extends Mask>(who: string, mask: M, { dimension, maskName }: Space): M {
  return mask?.space?.dimension === dimension ? mask : refuse(who, 'the mask', maskName, mask);
}
