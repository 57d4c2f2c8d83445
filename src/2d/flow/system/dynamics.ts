import type { Rates } from '../../../time/equation';
import type { Transform } from '../../transforms/transform';
import { type Momentum, Survey } from '../equations/momentum';
import { addWakeDamping } from '../equations/wake-damping';
import { removeBuoyancy } from '../scalars/buoyancy';
import type { Scalar } from '../scalars/scalar';
import type { Transport } from '../scalars/transport';
import type { NodeValues } from '../state/node-values';
import type { Backend } from './choose-backend';
import type { Problem } from './problem';
import { reportMomentum, reportScalar } from './rates';

/**
 * The slope of a whole state. Each of its parts is a sum of terms:
 *
 * - vorticity: momentum + buoyancy + wake damping
 * - mean velocity: mean of the momentum's force + uniform force + buoyancy
 * - each scalar: transport + wake damping
 * - each free body: penalty + contact - the buoyancy of the fluid that it stands in for + weight and springs
 */
export class Dynamics {
  /** The mean velocity that the last slope was taken with. */
  readonly mean = new Float64Array(2);
  private readonly survey = new Survey();
  readonly transform: Transform;
  readonly momentum: Momentum;
  private readonly transport?: Transport;
  /** Each scalar at the nodes, as its last slope left it. */
  private readonly values: NodeValues[] = [];
  /** Each scalar's part of the arrays that it has been given, so that a step makes no views. */
  private readonly views = new WeakMap<Float64Array, Float64Array[]>();

  constructor(
    readonly problem: Problem,
    { transform, momentum, transport }: Backend,
  ) {
    [this.transform, this.momentum, this.transport] = [transform, momentum, transport];
  }

  /**
   * @param out - Another array than `state`.
   * @param steady - For a steady solve, which needs no wake damping: the scalars whose slopes are wanted. The buoyant ones must be among them.
   */
  slope(t: number, state: Float64Array, out: Float64Array, rates?: Rates, steady?: readonly Scalar[]): void {
    const { problem, transform, momentum, mean, survey } = this;
    const { modes, scalars, buoyancy } = problem;
    const damped = problem.dampsWakes && !steady;
    const velocity = this.place(t, state);

    momentum.slope(state, mean, out, survey, velocity !== undefined);
    if (rates) reportMomentum(problem, survey, rates);
    if (damped && problem.advection) addWakeDamping(transform, mean, state, out, rates);
    const addBuoyancy = buoyancy.curlJob(state, out);

    for (let k = 0; k < scalars.length; k++) {
      if (steady && !steady.includes(scalars[k])) continue;
      const spectrum = this.viewsOf(state)[k];
      const slope = this.viewsOf(out)[k];
      scalars[k].moveTo(t);
      this.values[k] = (this.transport as Transport).slope(scalars[k], spectrum, slope, addBuoyancy);
      if (rates) reportScalar(problem, scalars[k], survey, rates);
      if (damped) addWakeDamping(transform, mean, spectrum, slope, rates);
      modes.symmetrize(slope, true);
    }
    addBuoyancy();
    modes.symmetrize(out);

    this.writeMeanSlope(state, out);
    if (velocity) this.writeBodySlopes(state, velocity, out, rates);
    momentum.finish?.();
  }

  /** One scalar's steady slope, in the velocity of the last whole slope. No other flow may have run since. */
  scalarSlope(scalar: Scalar, spectrum: Float64Array, out: Float64Array): void {
    (this.transport as Transport).slope(scalar, spectrum, out);
    this.problem.modes.symmetrize(out, true);
    this.momentum.finish?.();
  }

  /** Writes a held mean velocity into the state, so that the state means the same to any flow. */
  constrain(t: number, state: Float64Array): void {
    const { meanFlow } = this.problem;
    state.set(meanFlow.read(t, state, this.mean), meanFlow.offset);
  }

  /** Brings the drive and the bodies to a state. A free body's velocity depends on the flow's, which is then returned. */
  private place(t: number, state: Float64Array): readonly NodeValues[] | undefined {
    const { meanFlow, force, bodies, free } = this.problem;
    meanFlow.read(t, state, this.mean);
    force.moveTo(t);
    if (free.all.length === 0) return void bodies.moveTo(t);
    bodies.moveDrivenBodies(t);
    free.place(state);
    const velocity = this.momentum.prepare(state, this.mean, free.cover);
    free.settle(t, state, velocity);
    return velocity;
  }

  /** A held mean velocity is not integrated: `constrain` sets it. */
  private writeMeanSlope(state: Float64Array, out: Float64Array): void {
    const { meanFlow, force, buoyancy } = this.problem;
    for (let axis = 0; axis < 2; axis++)
      out[meanFlow.offset + axis] = meanFlow.isHeld
        ? 0
        : this.survey.meanForce[axis] + force.uniform[axis] + buoyancy.meanForce(state, axis);
  }

  private writeBodySlopes(
    state: Float64Array,
    velocity: readonly NodeValues[],
    out: Float64Array,
    rates?: Rates,
  ): void {
    const { free, scalars } = this.problem;
    free.feel(velocity);
    for (let b = 0; b < free.all.length; b++)
      for (let k = 0; k < scalars.length; k++)
        removeBuoyancy(free.all[b].force, free.all[b].placement, scalars[k], this.values[k]);
    free.writeSlope(state, out, rates);
  }

  private viewsOf(array: Float64Array): Float64Array[] {
    if (!this.views.has(array))
      this.views.set(
        array,
        this.problem.scalars.map((scalar) => scalar.view(array)),
      );
    return this.views.get(array) as Float64Array[];
  }
}
