import type { Rates } from '../../../time/equation';
import { Survey } from '../equations/momentum';
import { Scalar } from '../scalars/scalar';
import type { Problem } from './problem';

const { max } = Math;

// The fastest rates of each equation, from which a stepper chooses its step.

export function reportMomentum({ modes, nu, bodies, carries }: Problem, survey: Survey, rates: Rates): void {
  rates.diffusion = nu * modes.highestSquared;
  rates.penalty = bodies.rate;
  rates.movingPenalty = bodies.movingRate;
  rates.advection = survey.advectiveRate;
  rates.undampedAdvection = nu > 0 ? survey.speedSquared / nu : Infinity;
  let inSolids = 0;
  for (let axis = 0; carries && axis < 2; axis++)
    inSolids += bodies.speed(axis) * modes.axes[axis].wavenumbers[modes.axes[axis].highest];
  rates.penalizedAdvection = inSolids;
}

/** It raises the rates that are there. */
export function reportScalar(
  { modes }: Problem,
  { diffusivity, walls: { held, others } }: Scalar,
  survey: Survey,
  rates: Rates,
): void {
  // The walls' drift acts across a wall, and so along one axis at a time.
  const drift =
    others.drift * max(modes.axes[0].wavenumbers[modes.highestX], modes.axes[1].wavenumbers[modes.highestY]);
  rates.diffusion = max(rates.diffusion, diffusivity * modes.highestSquared);
  rates.penalty = max(rates.penalty, held.rate, others.decay);
  rates.movingPenalty = max(rates.movingPenalty ?? 0, held.movingRate);
  rates.advection = max(rates.advection, drift);
  rates.undampedAdvection = max(
    rates.undampedAdvection ?? 0,
    max(survey.speedSquared, others.drift ** 2) / diffusivity,
  );
}
