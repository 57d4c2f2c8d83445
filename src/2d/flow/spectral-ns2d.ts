import ndarray from 'ndarray';
import { checkOptions, finite, nonNegative, pair, refuse } from '../../support/checks';
import {
  checkField,
  checkFinite,
  copyField,
  createField,
  type Field,
  isPacked,
  packedValues,
} from '../../support/field';
import type { Vector } from '../../support/vector';
import {
  checkState,
  type Equation,
  type JacobianProduct,
  type Preconditioner,
  type Rates,
  type State,
  type SteadyPart,
  type Workspace,
} from '../../time/equation';
import type { PenalizedOperator } from '../bodies/penalized-operator';
import type { Placement } from '../../bodies/placement';
import type { Grid } from '../grid/grid';
import { meanSquare } from '../transforms/calculus';
import type { Transform } from '../transforms/transform';
import { checkPenalties, checkSpectralGrid } from './checks/setup-checks';
import { Watch } from '../../flow/checks/watch';
import { carriedState, initialState, type ScalarField } from './initial-state';
import { penaltyDissipation } from '../../flow/measure/dissipation';
import { type Load, measureLoad } from '../../flow/measure/load';
import { measureAmount, measureFlux } from './measure/scalar-budget';
import { type Probe, Snapshot } from './measure/snapshot';
import { measureSurface, type SurfacePoint } from './measure/surface';
import { scalarNamed } from './scalars/scalar';
import type { VectorField } from '../../flow/vector-field';
import { linearize } from './steady/jacobian';
import { steadyParts } from './steady/parts';
import { preconditionerOf } from './steady/preconditioner';
import type { Storage } from '../../time/storage';
import { FlowStorage } from '../../flow/storage';
import { chooseBackend } from './system/choose-backend';
import { Dynamics } from './system/dynamics';
import { OPTIONS, type SpectralNS2DOptions } from './system/options';
import { createProblem, type Problem } from './system/problem';
import { StepLimit } from '../../flow/step-limit';
import { findOtherBox } from '../../axis/base-grid';

const WHO = 'SpectralNS2D';

/**
 * Incompressible flow of unit density in a periodic box, with solids by volume penalization:
 *
 * `du/dt + u . grad u = -grad p + nu laplacian u - (chi / eta) (u - u_s) + force`, `div u = 0`.
 *
 * It is solved for the vorticity and the mean velocity, by the Fourier pseudo-spectral method with the 2/3 rule.
 * The flow holds no solution: make a state with `createState`, step it with any stepper, and ask about it here.
 */
export class SpectralNS2D implements Equation {
  readonly grid: Grid;
  readonly nu: number;
  readonly penalties: readonly PenalizedOperator[];
  /** A state's `u` is a list of Fourier coefficients. Read it through `velocity` and the like. */
  readonly stateShape: readonly number[];
  readonly workspace?: Workspace;
  /** @internal */
  readonly storage: Storage;
  private readonly problem: Problem;
  private readonly transform: Transform;
  private readonly dynamics: Dynamics;
  private readonly stepLimit: StepLimit;
  private readonly watch: Watch;
  private stiffness?: Field;

  constructor(grid: Grid, options: SpectralNS2DOptions) {
    this.grid = checkSpectralGrid(grid);
    checkOptions(WHO, options, OPTIONS);
    const nu = (this.nu = nonNegative(WHO, 'nu', options.nu));
    this.penalties = Object.freeze(checkPenalties(options.penalties ?? [], grid, nu));
    this.problem = createProblem(
      grid,
      this.penalties.map(({ body }) => body),
      options,
    );
    const { layout } = this.problem;
    this.stateShape = Object.freeze([layout.length]);
    const backend = chooseBackend(this.problem, options.backend, options.threads);
    this.transform = backend.transform;
    this.workspace = backend.workspace;
    this.dynamics = new Dynamics(this.problem, backend);
    this.storage = new FlowStorage(layout, this.dynamics, (state) => this.read(state));
    this.stepLimit = new StepLimit(this.problem);
    this.watch = new Watch(this.problem);
  }

  /** Which back end is running. */
  get backend(): 'simd' | 'portable' {
    return this.transform.name;
  }

  /** How many threads share a step. It is 1 wherever threads or shared memory are not to be had. */
  get threads(): number {
    return this.transform.threads;
  }

  /** The viscous term, `-nu k^2` for each number in a state. */
  get diagonal(): Field {
    return (this.stiffness ??= ndarray(this.problem.layout.stiffness()));
  }

  /**
   * A state at t = 0 with the divergence-free part of the given velocity, cut to the kept modes. With no argument
   * the fluid is at rest, apart from a held mean flow. Scalars are given by name, and otherwise start at their `reference`.
   */
  createState(velocity?: VectorField, scalars?: Readonly<Record<string, ScalarField>>): State {
    return this.toState(0, initialState(this.problem, this.transform, velocity, scalars));
  }

  /** A state of another flow on the same box, carried to this flow's grid. Either may be graded. */
  resample(state: State, from: SpectralNS2D): State {
    if (from?.problem === undefined)
      refuse(`${WHO}.resample`, 'from', 'the SpectralNS2D that the state belongs to', from);
    const mismatch = findOtherBox(`${WHO}.resample`, from.grid.bounds, this.grid);
    if (mismatch) throw mismatch;
    return this.adopt(state, from);
  }

  /** @internal As `resample`, from any box. Beyond the other flow's, the values at its edge go on. */
  adopt(state: State, from: SpectralNS2D): State {
    return this.toState(state?.t, carriedState(this.problem, this.transform, from.snapshot(state)));
  }

  /**
   * With `f = (omega v, -omega u) - (chi / eta) (u - u_s) + force`:
   * `d omega / dt = curl f + nu laplacian omega`, and the mean velocity changes by the mean of f.
   */
  rhs(t: number, u: Field, dudt: Field, rates?: Rates): void {
    this.evaluate(t, u, dudt, rates, false);
  }

  /** For `solveSteady`: the right-hand side without the wake's damping, which a steady flow does not need. */
  steadyRhs(t: number, u: Field, dudt: Field, rates?: Rates): void {
    this.evaluate(t, u, dudt, rates, true);
  }

  /** For `solveSteady`: the exact product of the Jacobian of `steadyRhs` at `u` with any change of `u`. */
  linearize(t: number, u: Field): JacobianProduct {
    const { dynamics, problem } = this;
    const slope = (values: Float64Array, out: Float64Array): void =>
      dynamics.slope(t, values, out, undefined, problem.scalars);
    const product = linearize(dynamics, t, this.read({ t, u }), slope, problem.layout.weights());
    return (change, out) => {
      const target = this.targetFor(change, out);
      product(packedValues(change), target.data);
      if (target !== out) copyField(out, target);
    };
  }

  /** For `solveSteady`: the Oseen operator, in an open stream or on a graded grid. */
  preconditioner(t: number, u: Field): Preconditioner | undefined {
    const snapshot = this.snapshot({ t, u });
    snapshot.place();
    return preconditionerOf(this.problem, t, snapshot.state);
  }

  /** @internal A flow whose steady equations the user has replaced is solved through them, whole. */
  steadyParts(t: number, u: Field): Iterable<SteadyPart> | undefined {
    const isReplaced = (['steadyRhs', 'linearize', 'preconditioner'] as const).some(
      (name) => this[name] !== SpectralNS2D.prototype[name],
    );
    if (isReplaced) return undefined;
    this.steadyRhs(t, u, createField(this.stateShape));
    return steadyParts(this.dynamics, t, u.data);
  }

  /** For steppers: the longest step from t, up to dt, that follows the motions, targets and forces that depend on time. */
  limitStep(t: number, dt: number): number {
    return this.stepLimit.limit(t, dt);
  }

  /** For steppers: writes a held mean flow into `u`, so that a state means the same to any flow. */
  constrain(t: number, u: Field): void {
    checkField(WHO, 'u', u, this.stateShape);
    const values = packedValues(u);
    this.dynamics.constrain(t, values);
    if (values !== u.data) copyField(u, ndarray(values));
    if (this.watch.isDue()) this.watch.checkScalars(new Snapshot(this.dynamics, t, values));
  }

  /** @internal */
  normWeights(): Float64Array {
    return this.problem.layout.weights();
  }

  /** `[u, v]` at the nodes. */
  velocity(state: State): [Field, Field] {
    const [u, v] = this.snapshot(state).velocityValues();
    return [this.toField(u), this.toField(v)];
  }

  /** `dv/dx - du/dy` at the nodes. */
  vorticity(state: State): Field {
    const snapshot = this.snapshot(state);
    return this.toField(snapshot.values(snapshot.vorticity()));
  }

  /** The static pressure at the nodes, with zero mean. It includes the gradient that holds a mean flow. */
  pressure(state: State): Field {
    const snapshot = this.snapshot(state);
    return this.toField(snapshot.values(snapshot.pressure()));
  }

  /** psi at the nodes, with `u = d psi / dy`, `v = -d psi / dx` and zero mean. It includes the mean flow. */
  streamFunction(state: State): Field {
    const snapshot = this.snapshot(state);
    return this.toField(snapshot.values(snapshot.streamFunction()));
  }

  /** One scalar at the nodes. Inside a solid that holds no value, its values mean nothing. */
  scalar(state: State, name: string): Field {
    const snapshot = this.checked(state);
    return this.toField(snapshot.scalar(scalarNamed(this.problem.scalars, name)));
  }

  /** The integral of a scalar over the fluid. */
  amount(state: State, name: string): number {
    return measureAmount(this.checked(state), scalarNamed(this.problem.scalars, name));
  }

  /** How much of a scalar passes from a body into the fluid, per unit time and depth. */
  flux(state: State, penalty: PenalizedOperator, name: string): number {
    return measureFlux(
      this.checked(state),
      scalarNamed(this.problem.scalars, name),
      this.placementOf('flux', penalty),
    );
  }

  /** Where a body is and how it moves, relative to its shape as it was built. An offset is never wrapped into the box. */
  pose(
    state: State,
    penalty: PenalizedOperator,
  ): { offset: [number, number]; angle: number; velocity: [number, number]; angularVelocity: number } {
    const placement = this.placementOf('pose', penalty);
    this.snapshot(state).place();
    const [x, y, angle, u, v, angularVelocity] = placement.pose;
    return { offset: [x, y], angle, velocity: [u, v], angularVelocity };
  }

  /** Velocity, vorticity, pressure, stream function and scalars at any point. */
  probe(state: State): Probe {
    return new Snapshot(this.dynamics, state?.t, this.read(state).slice()).probe();
  }

  /** The mean velocity over the box, solids included. */
  meanVelocity(state: State): [number, number] {
    const [u, v] = this.problem.meanFlow.read(state?.t, this.read(state));
    return [u, v];
  }

  /** The uniform pressure gradient that holds the mean flow; zero if that is free. */
  meanPressureGradient(state: State): [number, number] {
    const [x, y] = this.snapshot(state).pressure().gradient ?? [0, 0];
    return this.problem.meanFlow.isHeld ? [x, y] : [0, 0];
  }

  /** `integral(|u|^2) / 2` over the box. */
  energy(state: State): number {
    const [u, v] = this.meanVelocity(state);
    return (
      (this.area *
        (u * u + v * v + meanSquare(this.problem.modes, this.read(state), (kSquared) => 1 / kSquared))) /
      2
    );
  }

  /** `integral(omega^2) / 2` over the box. */
  enstrophy(state: State): number {
    return (this.area * meanSquare(this.problem.modes, this.read(state), () => 1)) / 2;
  }

  /**
   * The rate at which kinetic energy turns into heat: `nu integral(omega^2) + integral((chi / eta) |u - u_s|^2)`. A mask takes
   * over part of a boundary layer's dissipation, so between walls at rest, this over `2 nu` is the best measure of the enstrophy.
   */
  dissipation(state: State): number {
    return 2 * this.nu * this.enstrophy(state) + penaltyDissipation(this.snapshot(state));
  }

  /**
   * The force and torque of the fluid on one of the flow's bodies: its stress over the wetted surface, and the body's
   * share of `force`. Torque is about the body's pivot unless `about` is given.
   */
  load(state: State, penalty: PenalizedOperator, options: { about?: Vector } = {}): Load {
    checkOptions(`${WHO}.load`, options, ['about']);
    const about = options.about === undefined ? undefined : pair(`${WHO}.load`, 'about', options.about);
    return measureLoad(this.snapshot(state), this.placementOf('load', penalty), about);
  }

  /** Points along a body's wetted outline, in order and about half a cell apart, with the pressure and shear stress at each. */
  surface(state: State, penalty: PenalizedOperator): SurfacePoint[] {
    return measureSurface(this.snapshot(state), this.placementOf('surface', penalty));
  }

  /** Gives back working memory and threads now, which otherwise happens after a few idle seconds. The flow stays usable. */
  dispose(): void {
    this.transform.dispose?.();
  }

  toString(): string {
    const { grid, nu, penalties, backend, threads } = this;
    return `SpectralNS2D, nu = ${nu}, bodies: ${penalties.length}, ${backend} back end, threads: ${threads}, ${grid.toString()}`;
  }

  private placementOf(method: string, penalty: PenalizedOperator): Placement {
    if (this.penalties.includes(penalty)) return this.problem.bodies.placementOf(penalty.body);
    throw new RangeError(
      `${WHO}.${method}: that body is not in this flow. Pass one of the flow's penalties.`,
    );
  }

  private evaluate(t: number, u: Field, dudt: Field, rates: Rates | undefined, steady: boolean): void {
    const slope = this.targetFor(u, dudt);
    this.dynamics.slope(
      finite(WHO, 't', t),
      packedValues(u),
      slope.data,
      rates,
      steady ? this.problem.scalars : undefined,
    );
    if (slope !== dudt) copyField(dudt, slope);
    this.watch.check(this.dynamics.mean);
  }

  /** `dudt` itself, if a slope can be written straight into it. */
  private targetFor(u: Field, dudt: Field): Field {
    checkField(WHO, 'u', u, this.stateShape);
    checkField(WHO, 'dudt', dudt, this.stateShape);
    return isPacked(dudt) && dudt.data !== u.data ? dudt : createField(this.stateShape);
  }

  private get area(): number {
    return this.grid.axes[0].length * this.grid.axes[1].length;
  }

  private toState(t: number, values: Float64Array): State {
    this.dynamics.constrain(t, values);
    return { t, u: ndarray(values) };
  }

  /** A snapshot whose scalars have been checked for ringing. */
  private checked(state: State): Snapshot {
    const snapshot = this.snapshot(state);
    this.watch.checkScalars(snapshot);
    return snapshot;
  }

  private toField(values: Float64Array): Field {
    return ndarray(values, [...this.grid.shape]);
  }

  private read(state: State): Float64Array {
    checkState(WHO, state, this.stateShape);
    checkFinite(WHO, 'state.u', state.u);
    return packedValues(state.u);
  }

  private snapshot(state: State): Snapshot {
    return new Snapshot(this.dynamics, state?.t, this.read(state));
  }
}
