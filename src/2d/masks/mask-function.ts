import type { Wall } from '../../axis/fit';
import { Mask } from '../../masks/mask';
import { bisect } from '../../support/bisect';
import { finite } from '../../support/checks';
import type { MaskOptions } from '../../walls/base-mask';
import { trueDistance } from '../geometry/measure';
import { removeSeams } from '../geometry/seams';
import { type Shape, type ShapeLike, toShape } from '../geometry/shape';
import type { Grid } from '../grid/grid';
import { PLANE } from './plane';

const WHO = 'MaskFunction';

/** Points at which a 1D mask is searched for walls. */
const WALL_SAMPLES = 2 ** 15;

/**
 * The mask chi of a solid: 1 inside it and 0 in the fluid.
 *
 * Penalized flow reaches `sqrt(nu eta)` into a mask, so an unshifted wall acts that far behind the surface. The
 * shift moves the mask out to meet it, which takes the error from order `sqrt(eta)` to order `eta`.
 */
export class MaskFunction extends Mask<Grid, Shape> {
  constructor(shape: ShapeLike, options: MaskOptions) {
    super(PLANE, toShape(WHO, shape), options);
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
}
