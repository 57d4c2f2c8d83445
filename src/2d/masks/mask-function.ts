import { BaseMask, type MaskOptions } from '../../walls/base-mask';
import type { Wall } from '../../axis/fit';
import { bisect } from '../../support/bisect';
import { finite, refuse } from '../../support/checks';
import type { Field } from '../../support/field';
import { sharpEdge } from '../../walls/edge';
import { trueDistance } from '../geometry/measure';
import { removeSeams } from '../geometry/seams';
import { type Shape, type ShapeLike, toShape } from '../geometry/shape';
import { checkGrid, type Grid } from '../grid/grid';
import { Coverage } from './coverage';
import { reportCoverage } from '../../masks/report';

const WHO = 'MaskFunction';

/** Points at which a 1D mask is searched for walls. */
const WALL_SAMPLES = 2 ** 15;

/**
 * The mask chi of a solid: 1 inside it and 0 in the fluid.
 *
 * Penalized flow reaches `sqrt(nu eta)` into a mask, so an unshifted wall acts that far behind the surface. The
 * shift moves the mask out to meet it, which takes the error from order `sqrt(eta)` to order `eta`.
 */
export class MaskFunction extends BaseMask {
  readonly shape: Shape;
  constructor(shape: ShapeLike, options: MaskOptions) {
    const solid = toShape(WHO, shape);
    super(options);
    this.shape = solid;
  }

  /** chi at each node. The matched mask's drag across thin parts is no part of it. */
  sample(grid: Grid): Field {
    const shape = this.shapeOn(grid);
    const coverage = new Coverage(grid, this.edge(grid)).scan(shape);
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
    const from = this.fluidFrom(checkGrid(WHO, grid), options);
    const { count, nodes } = new Coverage(grid, sharpEdge(grid, from)).scan(this.shapeOn(grid));
    const region = grid.region();
    for (let k = 0; k < count; k++) region.data[nodes[k]] = 0;
    return region;
  }

  /** The edges of the mask along the x axis between two points, for {@link Grid.fitted}. */
  walls(low: number, high: number): Wall[] {
    const step = (finite(WHO, 'high', high) - finite(WHO, 'low', low)) / WALL_SAMPLES;
    const shift = this.shift ?? 0;
    const line = new Float64Array(WALL_SAMPLES + 1).map((_, k) => low + k * step);
    const { distance } = removeSeams(
      trueDistance(this.shape, [line])(this.shape),
      step,
      Math.abs(shift) + 2 * step,
    );
    const isSolid = (x: number): boolean => distance(x) < shift;
    const walls: Wall[] = [];
    for (let k = 1, solid = isSolid(low); k <= WALL_SAMPLES; k++) {
      const x = low + k * step;
      if (isSolid(x) === solid) continue;
      solid = !solid;
      walls.push({ position: bisect((at) => isSolid(at) !== solid, x - step, x), side: solid ? 1 : -1 });
    }
    return walls;
  }

  /** @internal The same mask for a field of another diffusivity. */
  withDiffusivity(nu: number): MaskFunction {
    return new MaskFunction(this.shape, { ...this.options, nu });
  }

  /** @internal The shape with a true distance, if this grid shows that its own function is none. */
  shapeOn(grid: Grid): Shape {
    return trueDistance(
      this.shape,
      checkGrid(WHO, grid).axes.map(({ nodes }) => nodes),
    )(this.shape);
  }
}

export function checkMask(who: string, mask: MaskFunction): MaskFunction {
  return typeof mask?.walls === 'function'
    ? mask
    : refuse(who, 'the mask', 'a MaskFunction of one or two dimensions', mask);
}
