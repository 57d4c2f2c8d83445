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
    /** Terms that a steady flow does without. */
    private readonly transients: readonly Contribution[],
  ) {}

  /** `out` must be another array than `state`. */
  slope(t: number, state: Float64Array, out: Float64Array, rates?: Rates, steady = false): void {
    const { problem, survey, mean, contributions, transients } = this;
    const { modes, meanFlow, force } = problem;
    moveTo(problem, t);
    this.momentum.slope(state, meanFlow.read(t, state, mean), out, survey);
    // A held mean velocity is not integrated: `constrain` sets it.
    for (let axis = 0; axis < 2; axis++)
      out[meanFlow.offset + axis] = meanFlow.isHeld ? 0 : survey.meanForce[axis] + force.uniform[axis];
    if (rates) this.report(rates);
    for (let k = 0; k < contributions.length; k++) contributions[k].addTo(t, state, mean, out, rates);
    for (let k = 0; k < transients.length && !steady; k++) transients[k].addTo(t, state, mean, out, rates);
    modes.symmetrize(out);
  }

  /** The exact product of the steady slope's Jacobian at `state` with any change of that state. */
  linearize(t: number, state: Float64Array): (change: Float64Array, out: Float64Array) => void {
    const { problem, momentum } = this;
    const { modes, meanFlow } = problem;
    const base = { vorticity: state.slice(), mean: meanFlow.read(t, state) };
    if (!momentum.change || this.contributions.length > 0) return this.polarize(t, base.vorticity);
    const [mean, meanForce] = [new Float64Array(2), new Float64Array(2)];
    return (change, out) => {
      moveTo(problem, t);
      for (let axis = 0; axis < 2; axis++) mean[axis] = meanFlow.isHeld ? 0 : change[meanFlow.offset + axis];
      momentum.change?.(base, change, mean, out, meanForce);
      for (let axis = 0; axis < 2; axis++)
        out[meanFlow.offset + axis] = meanFlow.isHeld ? 0 : meanForce[axis];
      modes.symmetrize(out);
    };
  }

  /** The slope is quadratic in the state, so a central difference is exact at any step. A long one loses no digits. */
  private polarize(t: number, base: Float64Array): (change: Float64Array, out: Float64Array) => void {
    const [moved, behind] = [base.slice(), base.slice()];
    const sizeOf = (values: Float64Array): number =>
      Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
    const size = sizeOf(base);
    return (change, out) => {
      const step = size / sizeOf(change) || 1;
      if (step === Infinity) return void out.fill(0);
      for (const sign of [-1, 1]) {
        for (let k = 0; k < base.length; k++) moved[k] = base[k] + sign * step * change[k];
        this.slope(t, moved, sign < 0 ? behind : out, undefined, true);
      }
      for (let k = 0; k < base.length; k++) out[k] = (out[k] - behind[k]) / (2 * step);
    };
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
    rates.movingPenalty = bodies.movingRate;
    rates.advection = this.survey.advectiveRate;
    rates.undampedAdvection = nu > 0 ? this.survey.speedSquared / nu : Infinity;
    let inSolids = 0;
    for (let axis = 0; advection && axis < 2; axis++)
      inSolids += bodies.speed(axis) * modes.axes[axis].wavenumbers[modes.axes[axis].highest];
    rates.penalizedAdvection = inSolids;
  }
}
