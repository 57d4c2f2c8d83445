import { type Dense, dense, product } from '../../support/dense';
import type { AxisModes } from './axis-modes';

/** The values at the nodes of each even mode and of each odd one, for m from 0. On a uniform axis they are cosines and sines. */
export function modesAtNodes({ highest, cutoffs, basis }: AxisModes): [even: Dense, odd: Dense] {
  const [half, count] = [highest + 1, cutoffs.length];
  const waves = dense(2 * half, count, (m, j) =>
    (m < half ? Math.cos : Math.sin)((2 * Math.PI * (m % half) * j) / count),
  );
  const values = basis ? product(basis.fromFourier, waves) : waves;
  return [values.slice(0, half), values.slice(half)];
}
