import { brief } from '../support/checks';
import { advectionInSolids, type AllRates } from './rates';
import type { StabilityLimit } from './scheme';

const { sqrt } = Math;

/** Where the stability region of RK4 meets the negative real axis, and the imaginary axis. */
export const DECAY_LIMIT = 2.785;
const OSCILLATION_LIMIT = 2.828;

/** The radius of the largest left half-disc inside that region. */
const MIXED_LIMIT = 2.6;

/** Room for the rates to grow during a step. */
export const SAFETY = 0.9;

/** Points at which the corner of a box of rates is looked at, from the real axis round to the imaginary one. */
const SAMPLES = 8;

/** `|1 + z + z^2 / 2 + z^3 / 6 + z^4 / 24|^2` at `z = -decay + i oscillation`. */
function growth(decay: number, oscillation: number): number {
  let re = 1;
  let im = 0;
  for (let k = 4; k > 0; k--) {
    const next = 1 - (decay * re + oscillation * im) / k;
    im = (oscillation * re - decay * im) / k;
    re = next;
  }
  return re * re + im * im;
}

/** Whether RK4 is stable for every mix of a decay and an oscillation up to these, each already times dt. */
export function inRegion(decay: number, oscillation: number): boolean {
  if (decay * decay + oscillation * oscillation <= MIXED_LIMIT ** 2) return true;
  if (!(decay <= DECAY_LIMIT && oscillation <= OSCILLATION_LIMIT)) return false;
  for (let k = 1; k <= SAMPLES; k++) {
    if (growth((k * decay) / SAMPLES, oscillation) > 1 || growth(decay, (k * oscillation) / SAMPLES) > 1)
      return false;
  }
  return true;
}

/** A step that is stable for any mix of the two rates, with some room to spare. */
export function stepWithin(decay: number, oscillation: number): number {
  return (SAFETY * MIXED_LIMIT) / sqrt(decay * decay + oscillation * oscillation);
}

/** The condition that a step outside the region breaks. */
export function describeRegion(dt: number, diffusion: number, penalty: number, advection: number): string {
  const terms = [
    diffusion > 0 && `viscous rate ${brief(diffusion)}`,
    penalty > 0 && `penalty rate ${brief(penalty)}`,
  ];
  const decay = terms.filter(Boolean).join(' + ');
  const [decayFraction, oscillationFraction] = [
    (diffusion + penalty) / DECAY_LIMIT,
    advection / OSCILLATION_LIMIT,
  ];
  if (dt * decayFraction <= 1 && dt * oscillationFraction <= 1)
    return `for a decay (${decay}) and an oscillation (advective rate ${brief(advection)}) that act together`;
  return decayFraction >= oscillationFraction
    ? `dt * (${decay}) <= ${DECAY_LIMIT}`
    : `dt * (advective rate ${brief(advection)}) <= ${OSCILLATION_LIMIT}, the CFL condition`;
}

function safeStep({ diffusion, penalty, advection }: AllRates): number {
  return stepWithin(diffusion + penalty, advection);
}

/** The fluid has diffusion and advection; a solid has the penalty too, and only its own advection. */
export const RK4_LIMIT: StabilityLimit = {
  allows: (dt, rates) =>
    inRegion(dt * rates.diffusion, dt * rates.advection) &&
    inRegion(dt * (rates.diffusion + rates.penalty), dt * advectionInSolids(rates)),
  safeStep,
  automaticStep: safeStep,
  describe: (dt, { diffusion, penalty, advection }) => describeRegion(dt, diffusion, penalty, advection),
};
