import { type Courant, highestSquared } from '../../../flow/fluid';
import type { Rates } from '../../../time/equation';
import type { Scalar } from '../scalars/scalar';
import type { Problem } from './problem';

const { max } = Math;

/** Raises the rates that are there to a scalar's. */
export function reportScalar(
  problem: Problem,
  { diffusivity, walls: { held, others } }: Scalar,
  courant: Courant,
  rates: Rates,
): void {
  // The walls' drift acts across a wall, and so along one axis at a time.
  const drift = others.drift * max(problem.highest[0], problem.highest[1]);
  rates.diffusion = max(rates.diffusion, diffusivity * highestSquared(problem));
  rates.penalty = max(rates.penalty, held.rate, others.decay);
  rates.movingPenalty = max(rates.movingPenalty ?? 0, held.movingRate);
  rates.advection = max(rates.advection, drift);
  rates.undampedAdvection = max(
    rates.undampedAdvection ?? 0,
    max(courant.speedSquared, others.drift ** 2) / diffusivity,
  );
}
