import type { Rates } from './equation';

const { max, min } = Math;

/** Rates with every part present. An optional part that the equation left alone is infinite. */
export type AllRates = Required<Rates>;

export function createRates(): AllRates {
  return {
    diffusion: 0,
    penalty: 0,
    advection: 0,
    penalizedAdvection: Infinity,
    undampedAdvection: Infinity,
    movingPenalty: Infinity,
  };
}

export function clearRates(rates: AllRates): void {
  rates.diffusion = rates.penalty = rates.advection = 0;
  rates.penalizedAdvection = rates.undampedAdvection = rates.movingPenalty = Infinity;
}

export function copyRates(to: AllRates, from: AllRates): void {
  to.diffusion = from.diffusion;
  to.penalty = from.penalty;
  to.movingPenalty = from.movingPenalty;
  to.advection = from.advection;
  to.penalizedAdvection = from.penalizedAdvection;
  to.undampedAdvection = from.undampedAdvection;
}

export function raiseRates(rates: AllRates, by: AllRates): void {
  rates.diffusion = max(rates.diffusion, by.diffusion);
  rates.penalty = max(rates.penalty, by.penalty);
  rates.movingPenalty = max(rates.movingPenalty, by.movingPenalty);
  rates.advection = max(rates.advection, by.advection);
  rates.penalizedAdvection = max(rates.penalizedAdvection, by.penalizedAdvection);
  rates.undampedAdvection = max(rates.undampedAdvection, by.undampedAdvection);
}

/** The oscillation where the penalty acts. */
export function advectionInSolids({ advection, penalizedAdvection }: AllRates): number {
  return min(advection, penalizedAdvection);
}
