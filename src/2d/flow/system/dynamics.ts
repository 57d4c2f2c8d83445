import { removeBuoyancy } from '../../../bodies/inertia';
import { type Check, Watch } from '../../../flow/checks/watch';
import type { BaseDynamics } from '../../../flow/flow';
import { reportMomentum } from '../../../flow/fluid';
import type { Product } from '../../../flow/jacobian';
import { readingsOf } from '../../../flow/step-limit';
import type { Rates, Workspace } from '../../../time/equation';
import type { Reading } from '../../../time/follow';
import type { Transform } from '../../transforms/transform';
import type { Momentum } from '../equations/momentum';
import { addWakeDamping } from '../equations/wake-damping';
import type { Scalar } from '../scalars/scalar';
import type { Transport } from '../scalars/transport';
import type { NodeValues } from '../state/node-values';
import type { Backend } from './choose-backend';
import { linearize } from './jacobian';
import type { Problem } from './problem';
import { reportScalar } from './rates';

/**
 * The tendency of a whole state. Each of its parts is a sum of terms:
 *
 * - vorticity: momentum + buoyancy + wake damping
 * - mean velocity: mean of the momentum's force + uniform force + buoyancy
 * - each scalar: transport + wake damping
 * - each free body: penalty + contact - the buoyancy of the fluid that it stands in for + weight and springs
 */
export class Dynamics implements BaseDynamics {
  /** The mean velocity that the last tendency was taken with. */
  readonly mean = new Float64Array(2);
  private readonly meanTendency = new Float64Array(2);
  readonly workspace?: Workspace;
  readonly readings: readonly Reading[];
  private readonly watch: Watch;
  private readonly breach: Check = () => this.problem.free.collisions.breach;
  /** For each free body: the buoyancy at each of its entries, as the scalars' last tendencies left them. */
  private readonly buoyancies: (((axis: number, entry: number) => number) | undefined)[];
  readonly transform: Transform;
  readonly momentum: Momentum;
  private readonly transport?: Transport;
  /** Each scalar at the nodes, as its last tendency left it. */
  private readonly values: NodeValues[] = [];
  /** Each scalar's part of the arrays that it has been given, so that a step makes no views. */
  private readonly views = new WeakMap<Float64Array, Float64Array[]>();

  constructor(
    readonly problem: Problem,
    { transform, momentum, transport, workspace }: Backend,
  ) {
    [this.transform, this.momentum, this.transport] = [transform, momentum, transport];
    this.workspace = workspace;
    this.readings = [...readingsOf(problem), ...problem.scalars.flatMap((scalar) => scalar.readings())];
    this.buoyancies = problem.free.all.map(({ placement: { coverage } }) =>
      problem.buoyancy.forceOf((scalar, entry) => {
        const values = this.values[problem.scalars.indexOf(scalar)];
        return values.data[values.rowStart(coverage.row(entry)) + values.stride * coverage.column(entry)];
      }),
    );
    this.watch = new Watch(problem, this.breach);
  }

  evaluate(
    t: number,
    state: Float64Array,
    out: Float64Array,
    rates: Rates | undefined,
    isSteady: boolean,
  ): void {
    const { scalars, free } = this.problem;
    this.tendency(t, state, out, rates, isSteady ? scalars : undefined);
    this.watch.check(this.mean, free.collisions.breach && this.breach);
  }

  linearize(t: number, state: Float64Array): Product {
    const { scalars, layout } = this.problem;
    return linearize(
      this,
      t,
      state,
      (values, out) => this.tendency(t, values, out, undefined, scalars),
      layout.weights(),
    );
  }

  /**
   * @param out - Another array than `state`.
   * @param steady - For a steady solve, which needs no wake damping: the scalars whose tendencies are wanted. The buoyant ones must be among them.
   */
  tendency(
    t: number,
    state: Float64Array,
    out: Float64Array,
    rates?: Rates,
    steady?: readonly Scalar[],
  ): void {
    const { problem, transform, momentum, mean } = this;
    const { modes, scalars, buoyancy } = problem;
    const damped = problem.dampsWakes && !steady;
    const velocity = this.place(t, state);

    momentum.tendency(state, mean, out, velocity !== undefined);
    if (rates) reportMomentum(problem, momentum.courant, rates);
    if (damped && problem.advection) addWakeDamping(transform, mean, state, out, rates);
    const addBuoyancy = buoyancy.curlJob(state, out);

    for (let k = 0; k < scalars.length; k++) {
      if (steady && !steady.includes(scalars[k])) continue;
      const spectrum = this.viewsOf(state)[k];
      const tendency = this.viewsOf(out)[k];
      scalars[k].moveTo(t);
      this.values[k] = (this.transport as Transport).tendency(scalars[k], spectrum, tendency, addBuoyancy);
      if (rates) reportScalar(problem, scalars[k], momentum.courant, rates);
      if (damped) addWakeDamping(transform, mean, spectrum, tendency, rates);
      modes.symmetrize(tendency, true);
    }
    addBuoyancy();
    modes.symmetrize(out);

    this.writeMeanTendency(state, out);
    if (velocity) this.writeBodyTendencies(state, velocity, out, rates);
    momentum.finish?.();
  }

  /** The linear part of one scalar's steady tendency, in the velocity of the last whole tendency. No other flow may have run since. */
  scalarProduct(scalar: Scalar, spectrum: Float64Array, out: Float64Array): void {
    (this.transport as Transport).linearPart(scalar, spectrum, out);
    this.problem.modes.symmetrize(out, true);
    this.momentum.finish?.();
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
  private writeMeanTendency(state: Float64Array, out: Float64Array): void {
    const { meanFlow, force, buoyancy } = this.problem;
    for (let axis = 0; axis < 2; axis++)
      this.meanTendency[axis] = meanFlow.isHeld
        ? 0
        : this.momentum.meanForce[axis] + force.uniform[axis] + buoyancy.meanForce(state, axis);
    meanFlow.write(this.meanTendency, out);
  }

  private writeBodyTendencies(
    state: Float64Array,
    velocity: readonly NodeValues[],
    out: Float64Array,
    rates?: Rates,
  ): void {
    const { free } = this.problem;
    free.feel(velocity);
    for (let b = 0; b < free.all.length; b++) {
      const buoyancy = this.buoyancies[b];
      if (buoyancy) removeBuoyancy(free.all[b].force, free.all[b].placement, buoyancy);
    }
    free.writeTendency(state, out, rates);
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
