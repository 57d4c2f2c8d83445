import type { Rates } from '../../../time/equation';
import type { Transform } from '../../transforms/transform';
import { type Momentum, Survey } from '../equations/momentum';
import { addWakeDamping } from '../equations/wake-damping';
import { BuoyancyCurl, removeBuoyancy } from '../scalars/buoyancy';
import type { Scalar } from '../scalars/scalar';
import type { Transport } from '../scalars/transport';
import type { NodeValues } from '../state/node-values';
import type { Backend } from './choose-backend';
import type { Problem } from './problem';

const { max } = Math;

/** The slope of a whole state: the momentum equation, then each scalar, then the free bodies. */
export class Dynamics {
  /** The mean velocity that the last slope was taken with. */
  readonly mean = new Float64Array(2);
  private readonly survey = new Survey();
  readonly transform: Transform;
  readonly momentum: Momentum;
  private readonly transport?: Transport;
  private readonly curl: BuoyancyCurl;
  /** Each scalar's part of the arrays that it has been given, so that a step makes no views. */
  private readonly views = new WeakMap<Float64Array, Float64Array[]>();

  constructor(
    readonly problem: Problem,
    { transform, momentum, transport }: Backend,
  ) {
    [this.transform, this.momentum, this.transport] = [transform, momentum, transport];
    this.curl = new BuoyancyCurl(problem.modes);
  }

  /**
   * @param out - Another array than `state`.
   * @param steady - Whether to leave out the wake's damping.
   */
  slope(t: number, state: Float64Array, out: Float64Array, rates?: Rates, steady = false): void {
    const { problem, survey, mean, momentum } = this;
    const { modes, meanFlow, force, bodies, scalars, free } = problem;
    const damped = problem.dampsWakes && !steady;
    meanFlow.read(t, state, mean);
    force.moveTo(t);
    // A free body's velocity depends on the flow's, and the penalty on that.
    let velocity: readonly NodeValues[] | undefined;
    if (free.all.length === 0) bodies.moveTo(t);
    else {
      bodies.moveDrivenBodies(t);
      free.place(state);
      free.settle(t, state, (velocity = momentum.prepare(state, mean, free.cover)));
    }
    momentum.slope(state, mean, out, survey, velocity !== undefined);
    if (velocity) free.feel(velocity);
    for (let axis = 0; axis < 2; axis++)
      out[meanFlow.offset + axis] = survey.meanForce[axis] + force.uniform[axis];
    if (rates) this.report(rates);
    if (damped && problem.advection) addWakeDamping(this.transform, mean, state, out, rates);

    for (let k = 0; k < scalars.length; k++) {
      const spectrum = this.viewsOf(state)[k];
      const slope = this.viewsOf(out)[k];
      this.addScalar(t, scalars[k], spectrum, slope, out, rates);
      if (damped) addWakeDamping(this.transform, mean, spectrum, slope, rates);
      modes.symmetrize(slope, true);
    }
    free.writeSlope(state, out, rates);
    // A held mean velocity is not integrated: `constrain` sets it.
    if (meanFlow.isHeld) out.fill(0, meanFlow.offset, meanFlow.offset + 2);
    modes.symmetrize(out);
    momentum.finish?.();
  }

  /** Writes a held mean velocity into the state, so that the state means the same to any flow. */
  constrain(t: number, state: Float64Array): void {
    const { meanFlow } = this.problem;
    state.set(meanFlow.read(t, state, this.mean), meanFlow.offset);
  }

  private addScalar(
    t: number,
    scalar: Scalar,
    spectrum: Float64Array,
    slope: Float64Array,
    out: Float64Array,
    rates?: Rates,
  ): void {
    const { modes, meanFlow, free } = this.problem;
    const { buoyancy, reference, diffusivity, walls } = scalar;
    scalar.moveTo(t);
    const addCurl = buoyancy && this.curl.adder(buoyancy, spectrum, out);
    const values = (this.transport as Transport).slope(scalar, spectrum, slope, addCurl);
    if (buoyancy) {
      for (let axis = 0; axis < 2; axis++)
        out[meanFlow.offset + axis] += buoyancy[axis] * (spectrum[modes.index(0, 0)] - reference);
      for (let b = 0; b < free.all.length; b++)
        removeBuoyancy(free.all[b].force, free.all[b].placement, scalar, values);
    }
    if (!rates) return;
    // The walls' drift acts across a wall, and so along one axis at a time.
    const drift =
      walls.drift * max(modes.axes[0].wavenumbers[modes.highestX], modes.axes[1].wavenumbers[modes.highestY]);
    rates.diffusion = max(rates.diffusion, diffusivity * modes.highestSquared);
    rates.penalty = max(rates.penalty, walls.held.rate, walls.decay);
    rates.movingPenalty = max(rates.movingPenalty ?? 0, walls.held.movingRate);
    rates.advection = max(rates.advection, drift);
    rates.undampedAdvection = max(
      rates.undampedAdvection ?? 0,
      max(this.survey.speedSquared, walls.drift ** 2) / diffusivity,
    );
  }

  private viewsOf(array: Float64Array): Float64Array[] {
    if (!this.views.has(array))
      this.views.set(
        array,
        this.problem.scalars.map((scalar) => scalar.view(array)),
      );
    return this.views.get(array) as Float64Array[];
  }

  private report(rates: Rates): void {
    const { modes, nu, bodies, advection, scalars } = this.problem;
    rates.diffusion = nu * modes.highestSquared;
    rates.penalty = bodies.rate;
    rates.movingPenalty = bodies.movingRate;
    rates.advection = this.survey.advectiveRate;
    rates.undampedAdvection = nu > 0 ? this.survey.speedSquared / nu : Infinity;
    let inSolids = 0;
    for (let axis = 0; (advection || scalars.length > 0) && axis < 2; axis++)
      inSolids += bodies.speed(axis) * modes.axes[axis].wavenumbers[modes.axes[axis].highest];
    rates.penalizedAdvection = inSolids;
  }
}
