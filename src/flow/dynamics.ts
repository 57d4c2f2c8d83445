import type { Rates } from '../time/equation';
import { type Momentum, Survey } from './momentum';
import { moveTo, type Problem } from './problem';

/** A further term or a further part of the state. It adds to the slope after the momentum equation has written it. */
export interface Contribution {
  addTo(t: number, state: Float64Array, mean: Float64Array, slope: Float64Array, rates?: Rates): void;
}

/** The slope of a whole state. */
export class Dynamics {
  /** The mean velocity that the last slope was taken with. */
  readonly mean = new Float64Array(2);
  private readonly survey = new Survey();

  constructor(
    private readonly problem: Problem,
    readonly momentum: Momentum,
    private readonly contributions: readonly Contribution[],
  ) {}

  /** `out` must be another array than `state`. */
  slope(t: number, state: Float64Array, out: Float64Array, rates?: Rates): void {
    const { problem, survey, mean, contributions } = this;
    const { modes, meanFlow, force } = problem;
    moveTo(problem, t);
    this.momentum.slope(state, meanFlow.read(t, state, mean), out, survey);
    // A held mean velocity is not integrated: `constrain` sets it.
    for (let axis = 0; axis < 2; axis++)
      out[meanFlow.offset + axis] = meanFlow.isHeld ? 0 : survey.meanForce[axis] + force.uniform[axis];
    if (rates) this.report(rates);
    for (let k = 0; k < contributions.length; k++) contributions[k].addTo(t, state, mean, out, rates);
    modes.symmetrize(out);
  }

  /** Writes a held mean velocity into the state, so that the state means the same to any flow. */
  constrain(t: number, state: Float64Array): void {
    const { meanFlow } = this.problem;
    state.set(meanFlow.read(t, state, this.mean), meanFlow.offset);
  }

  private report(rates: Rates): void {
    const { modes, nu, bodies, advection } = this.problem;
    rates.diffusion = nu * modes.highestSquared;
    rates.penalty = bodies.rate;
    rates.advection = this.survey.advectiveRate;
    rates.undampedAdvection = nu > 0 ? this.survey.speedSquared / nu : Infinity;
    let inSolids = 0;
    for (let axis = 0; advection && axis < 2; axis++)
      inSolids += bodies.speed(axis) * modes.axes[axis].wavenumbers[modes.axes[axis].highest];
    rates.penalizedAdvection = inSolids;
  }
}
