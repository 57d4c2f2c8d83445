import type { Rates } from '../../../time/equation';
import type { Transform } from '../../transforms/transform';

/**
 * Damps the shortest waves of a field where a stream carries them into the coarse cells of a graded grid. Cells that
 * cannot hold a wave would otherwise send it back upstream. Along each axis the rate is `6 (|U| / h) (1 - h_min / h)^4`,
 * on waves weighted by `(m / m_max)^4` before and after. It is zero in the finest cells and on a uniform axis.
 */
export function addWakeDamping(
  transform: Transform,
  mean: Float64Array,
  spectrum: Float64Array,
  tendency: Float64Array,
  rates?: Rates,
): void {
  for (let axis = 0; axis < 2; axis++) {
    const { basis } = transform.modes.axes[axis];
    const speed = Math.abs(mean[axis]);
    if (!basis || speed === 0) continue;
    transform.addDamping(axis, -speed, spectrum, tendency);
    if (rates) rates.penalty = Math.max(rates.penalty, speed * basis.dampingRate);
  }
}
