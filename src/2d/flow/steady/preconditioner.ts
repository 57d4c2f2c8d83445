import ndarray from 'ndarray';
import { carriedFraction } from '../../../axis/modes/carried';
import { slowestRate, suitsOseen } from '../../../flow/fluid';
import type { Preconditioner } from '../../../time/equation';
import type { Scalar } from '../scalars/scalar';
import type { Problem } from '../system/problem';
import { Strip } from './blocks';
import { flowBlocks, scalarBlocks } from './parallel-flow';

const { hypot } = Math;

/** What blocks leave out damps the longest waves, at about this many times the rate at which they cross the box. */
const LEFT_OUT = 4;

/**
 * An approximate inverse of `shift - J` for the steady solver: `1 / (nu k^2 + floor + shift + i U . k)` for each mode.
 *
 * That is the Oseen operator, with U from the held mean flow and `floor = |U| / L + nu / L^2` for a box of size L. Where a wall or an inlet
 * runs the length of the box, its drag is included, by blocks.
 *
 * @param scalar - If that alone is solved for.
 */
export function preconditionerOf(
  problem: Problem,
  t: number,
  state: Float64Array,
  layout = problem.layout,
  scalar?: Scalar,
): Preconditioner | undefined {
  const { grid, modes, meanFlow, advection, nu, bodies } = problem;
  const mean = meanFlow.read(t, state);
  const speed = meanFlow.isHeld && (advection || scalar) ? hypot(mean[0], mean[1]) : 0;
  const isOseen = suitsOseen(problem, speed);
  const strip = scalar
    ? Strip.of(modes, scalar.walls.held)
    : isOseen && meanFlow.isHeld && Strip.of(modes, bodies);
  const blocks =
    strip &&
    (scalar ? scalarBlocks(scalar.diffusivity, strip, mean) : flowBlocks(problem, strip, state, mean));
  if (!isOseen && !(blocks && speed > 0)) return undefined;

  const floor = slowestRate(problem, speed, scalar?.diffusivity ?? nu);
  const decay = layout.stiffness().map((rate) => floor - rate);
  const finest = modes.isGraded ? Math.min(...grid.spacing) : 0;
  const turning = new Float64Array(layout.length);
  for (const part of layout.parts) {
    const own = layout.view(turning, part);
    if (part.isSpectrum && speed > 0)
      modes.forEach(
        (at, kx, ky) =>
          (own[at] = own[at + 1] = carriedFraction(finest * hypot(kx, ky)) * (mean[0] * kx + mean[1] * ky)),
      );
  }
  const weights = layout.weights().map((weight, k) => weight * hypot(decay[k], turning[k]));
  if (!scalar && meanFlow.isHeld) meanFlow.write([0, 0], weights);
  return {
    weights: ndarray(weights),
    apply({ data: residual }, { data: out }, shift) {
      if (blocks) blocks.solve(residual, out, LEFT_OUT * floor + shift);
      for (let k = blocks ? modes.length : 0; k < out.length; k += 2) {
        const a = decay[k] + shift;
        const b = turning[k];
        const inverse = 1 / (a * a + b * b);
        const re = residual[k];
        const im = residual[k + 1];
        out[k] = (a * re + b * im) * inverse;
        out[k + 1] = (a * im - b * re) * inverse;
      }
    },
  };
}
