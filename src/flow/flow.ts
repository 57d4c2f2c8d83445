import ndarray from 'ndarray';
import { type BaseGrid, findOtherBox } from '../axis/base-grid';
import { flowName } from '../bodies/arrangement';
import type { Penalty } from '../bodies/penalty';
import { createPlacement, type Placement } from '../bodies/placement';
import type { Rigid } from '../bodies/pose';
import { checkOptions, finite, nonNegative, refuse, vector } from '../support/checks';
import {
  checkField,
  checkFinite,
  copyField,
  createField,
  type Field,
  isPacked,
  packedValues,
} from '../support/field';
import type { Vector } from '../support/vector';
import {
  checkState,
  type Equation,
  type JacobianProduct,
  type Rates,
  type State,
  type Workspace,
} from '../time/equation';
import { followable, type Reading } from '../time/follow';
import type { Storage } from '../time/storage';
import { checkPenaltiesFit } from '../walls/penalty';
import type { Fluid } from './fluid';
import type { Product } from './jacobian';
import { penaltyDissipation } from './measure/dissipation';
import { loadAbout, measureLoad } from './measure/load';
import type { BaseSnapshot } from './measure/snapshot';
import { originOf } from './origin';
import { FlowStorage } from './storage';
import type { GivenVectors } from './vector-field';

/** The equations of one flow, on the back end that suits them. */
export interface BaseDynamics {
  readonly problem: Fluid;
  readonly transform: { readonly name: 'simd' | 'portable'; readonly threads: number; dispose?(): void };
  readonly workspace?: Workspace;
  /** What an automatic step must not stride over. */
  readonly readings: readonly Reading[];
  /**
   * Writes the rate of change of a state to another array, and warns of any set-up that cannot mean what it says.
   *
   * @param isSteady - Leaves out the wake's damping, which a steady flow does not need.
   */
  evaluate(
    t: number,
    state: Float64Array,
    out: Float64Array,
    rates: Rates | undefined,
    isSteady: boolean,
  ): void;
  /** The Jacobian of the steady equations. */
  linearize(t: number, state: Float64Array): Product;
}

/** What the flows of both dimensions have in common. `Numbers` is a pair of numbers, or three. */
export abstract class Flow<
  Grid extends BaseGrid = BaseGrid,
  P extends Penalty = Penalty,
  Numbers extends number[] = number[],
> implements Equation {
  readonly grid: Grid;
  readonly nu: number;
  readonly penalties: readonly P[];
  /** A state's `u` is a list of Fourier coefficients. Read it through `velocity` and the like. */
  readonly stateShape: readonly number[];
  readonly workspace?: Workspace;
  /** @internal */
  readonly storage: Storage;
  /** @internal */
  protected readonly who: string;
  private readonly equations: BaseDynamics;
  private readonly mean: Float64Array;
  private stiffness?: Field;

  /** @internal */
  protected constructor(equations: BaseDynamics, penalties: readonly P[]) {
    const { grid, nu, layout } = equations.problem;
    this.equations = equations;
    this.grid = grid as Grid;
    this.nu = nu;
    this.who = flowName(grid);
    this.penalties = Object.freeze(penalties);
    this.stateShape = Object.freeze([layout.length]);
    this.workspace = equations.workspace;
    this.mean = new Float64Array(grid.dimension);
    this.storage = new FlowStorage(
      layout,
      (t, state) => this.hold(t, state),
      (state) => this.read(state),
    );
  }

  /** @internal */
  abstract snapshot(state: State): BaseSnapshot;

  /** @internal As `resample`, from any box. Beyond the other flow's, the values at its edge go on. */
  abstract adopt(state: State, from: this): State;

  /** A state at t = 0. */
  abstract createState(velocity?: GivenVectors): State;

  /** `integral(|omega|^2) / 2` over the box. */
  abstract enstrophy(state: State): number;

  /** Which back end is running. */
  get backend(): 'simd' | 'portable' {
    return this.equations.transform.name;
  }

  /** How many threads share a step. It is 1 wherever threads or shared memory are not to be had. */
  get threads(): number {
    return this.equations.transform.threads;
  }

  /** The viscous term, `-nu k^2` for each number in a state. */
  get diagonal(): Field {
    this.stiffness ??= ndarray(this.equations.problem.layout.stiffness());
    return this.stiffness;
  }

  /** The rate of change of a state. */
  rhs(t: number, u: Field, dudt: Field, rates?: Rates): void {
    this.evaluate(t, u, dudt, rates, false);
  }

  /** For `solveSteady`: the right-hand side without the wake's damping, which a steady flow does not need. */
  steadyRhs(t: number, u: Field, dudt: Field, rates?: Rates): void {
    this.evaluate(t, u, dudt, rates, true);
  }

  /** For `solveSteady`: the exact product of the Jacobian of `steadyRhs` at `u` with any change of `u`. */
  linearize(t: number, u: Field): JacobianProduct {
    const product = this.jacobian(t, this.read({ t, u }));
    return (change, out) => {
      const target = this.targetFor(change, out);
      product(packedValues(change), target.data);
      if (target !== out) copyField(out, target);
    };
  }

  /** For steppers: the longest step from t, up to dt, that follows the motions, targets and forces that depend on time. */
  limitStep(t: number, dt: number): number {
    const { readings } = this.equations;
    for (let k = 0; k < readings.length; k++) dt = followable(readings[k], t, dt);
    return dt;
  }

  /** For steppers: writes a held mean flow into `u`, so that a state means the same to any flow. */
  constrain(t: number, u: Field): void {
    checkField(this.who, 'u', u, this.stateShape);
    const values = packedValues(u);
    this.hold(t, values);
    if (values !== u.data) copyField(u, ndarray(values));
  }

  /** The static pressure at the nodes, with zero mean. It includes the gradient that holds a mean flow. */
  pressure(state: State): Field {
    const snapshot = this.snapshot(state);
    return this.toField(snapshot.withPlane(snapshot.periodicPressure(), snapshot.pressureGradient()));
  }

  /** The mean velocity over the box, solids included. */
  meanVelocity(state: State): Numbers {
    return [...this.equations.problem.meanFlow.read(state?.t, this.read(state))] as Numbers;
  }

  /** The uniform pressure gradient that holds the mean flow; zero if that is free. */
  meanPressureGradient(state: State): Numbers {
    const snapshot = this.solved(state);
    return (
      snapshot.problem.meanFlow.isHeld ? [...snapshot.pressureGradient()] : this.grid.axes.map(() => 0)
    ) as Numbers;
  }

  /**
   * The rate at which kinetic energy turns into heat: `nu integral(|omega|^2) + integral((chi / eta) |u - u_s|^2)`. A mask takes
   * over part of a boundary layer's dissipation, so between walls at rest, this over `2 nu` is the best measure of the enstrophy.
   */
  dissipation(state: State): number {
    const [flow, own] = this.source(state);
    return 2 * this.nu * flow.enstrophy(own) + penaltyDissipation(flow.snapshot(own));
  }

  /** Gives back working memory and threads now, which otherwise happens after a few idle seconds. The flow stays usable. */
  dispose(): void {
    this.equations.transform.dispose?.();
  }

  toString(): string {
    const { who, grid, nu, penalties, backend, threads } = this;
    return `${who}, nu = ${nu}, bodies: ${penalties.length}, ${backend} back end, threads: ${threads}, ${grid.toString()}`;
  }

  /** @internal A body's force and then its torque, as one list. */
  rigidLoad(state: State, penalty: P, options: { about?: Vector } = {}): Rigid {
    checkOptions(`${this.who}.load`, options, ['about']);
    const about =
      options.about === undefined
        ? undefined
        : vector(`${this.who}.load`, 'about', options.about, this.grid.dimension);
    const [snapshot, placement] = this.locate('load', state, penalty);
    const load = snapshot.symmetrized(measureLoad(snapshot, placement), placement);
    return about ? loadAbout(load, placement, about) : load;
  }

  /** @internal A state's snapshot, and one of the flow's bodies in it. */
  protected locate(method: string, state: State, penalty: P): [ReturnType<this['snapshot']>, Placement] {
    if (!this.penalties.includes(penalty))
      throw new RangeError(
        `${this.who}.${method}: that body is not in this flow. Pass one of the flow's penalties.`,
      );
    const snapshot = this.solved(state);
    const { body } = this.source(state)[0].penalties[this.penalties.indexOf(penalty)];
    return [snapshot, snapshot.problem.bodies.placementOf(body)];
  }

  /** @internal The flow that a state was solved on, and that state there. They are this flow and the same state, unless a study has carried it here. */
  source(state: State): [this, State] {
    const origin = originOf<this>(state);
    return origin ? [origin.exact(), origin.state] : [this, state];
  }

  /** @internal A snapshot of that. */
  protected solved(state: State): ReturnType<this['snapshot']> {
    const [flow, own] = this.source(state);
    return flow.snapshot(own) as ReturnType<this['snapshot']>;
  }

  /** @internal */
  protected jacobian(t: number, state: Float64Array): Product {
    return this.equations.linearize(t, state);
  }

  /** @internal */
  protected checkResample(from: Flow): void {
    const who = `${this.who}.resample`;
    if (from?.who !== this.who) refuse(who, 'from', `the ${this.who} that the state belongs to`, from);
    const mismatch = findOtherBox(who, from.grid.bounds, this.grid);
    if (mismatch) throw mismatch;
  }

  /** @internal */
  protected toState(t: number, values: Float64Array): State {
    this.hold(t, values);
    return { t, u: ndarray(values) };
  }

  /** @internal */
  protected toField(values: Float64Array): Field {
    return ndarray(values, [...this.grid.shape]);
  }

  /** @internal */
  protected read(given: State): Float64Array {
    const origin = originOf(given);
    const state = origin?.flow === this ? origin.state : given;
    checkState(this.who, state, this.stateShape);
    checkFinite(this.who, 'state.u', state.u);
    return packedValues(state.u);
  }

  private hold(t: number, state: Float64Array): void {
    const { meanFlow } = this.equations.problem;
    meanFlow.write(meanFlow.read(t, state, this.mean), state);
  }

  private evaluate(t: number, u: Field, dudt: Field, rates: Rates | undefined, isSteady: boolean): void {
    const target = this.targetFor(u, dudt);
    this.equations.evaluate(finite(this.who, 't', t), packedValues(u), target.data, rates, isSteady);
    if (target !== dudt) copyField(dudt, target);
  }

  /** `dudt` itself, if a tendency can be written straight into it. */
  private targetFor(u: Field, dudt: Field): Field {
    checkField(this.who, 'u', u, this.stateShape);
    checkField(this.who, 'dudt', dudt, this.stateShape);
    return isPacked(dudt) && dudt.data !== u.data ? dudt : createField(this.stateShape);
  }
}

/** A flow's own checked list of its bodies. */
export function readPenalties<P extends Penalty>(
  grid: BaseGrid,
  { nu, penalties = [] }: { nu: number; penalties?: readonly P[] },
): P[] {
  const who = flowName(grid);
  if (!grid.periodic)
    throw new RangeError(
      `${who}: needs a grid that is periodic ${grid.dimension === 2 ? 'on both axes' : 'along every axis'}, but got ${grid.toString()}. ` +
        'Pass periodic: true to Grid, and make walls with a mask.',
    );
  const checked = checkPenaltiesFit(who, penalties ?? [], grid, nonNegative(who, 'nu', nu));
  for (const { body } of checked) if (!body.changes) createPlacement(body).expect(who, grid.dimension);
  return checked;
}
