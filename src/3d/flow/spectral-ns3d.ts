import ndarray from 'ndarray';
import { findOtherBox } from '../../axis/base-grid';
import { checkOptions, finite, nonNegative, refuse, triple } from '../../support/checks';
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
  type Preconditioner,
  type Rates,
  type State,
  type Workspace,
} from '../../time/equation';
import { followable, type Reading } from '../../time/follow';
import type { Storage } from '../../time/storage';
import { checkPenaltiesFit } from '../../walls/penalty';
import { checkOptions3D, type PenalizedOperator } from '../bodies/penalized-operator';
import { checkGrid, type Grid } from '../grid/grid';
import { alongAxes, FAMILIES, type Modes } from '../transforms/modes';
import { checkSize, Dynamics } from './dynamics';
import { type Load, measureLoad } from './load';
import { project } from './momentum';
import { OPTIONS, type SpectralNS3DOptions, type VectorField, WHO } from './options';
import { oseen } from './preconditioner';
import { modesFor, Problem } from './problem';
import { type Probe, Snapshot, type Triple } from './snapshot';
import { FlowStorage } from './storage';
import { sampled } from './vector-field';

/**
 * Incompressible flow of unit density in a periodic 3D box, with solids by volume penalization:
 *
 * `du/dt = u x omega - grad (p + |u|^2 / 2) + nu laplacian u - (chi / eta) (u - u_s) + force`, `div u = 0`.
 *
 * It is solved for the velocity, by the Fourier pseudo-spectral method with the 2/3 rule. The flow holds no solution: make a state with
 * `createState`, step it with any stepper, and ask about it here.
 */
export class SpectralNS3D implements Equation {
  readonly grid: Grid;
  readonly nu: number;
  readonly penalties: readonly PenalizedOperator[];
  /** A state's `u` is a list of coefficients. Read it through `velocity` and the like. */
  readonly stateShape: readonly number[];
  readonly workspace?: Workspace;
  /** @internal */
  readonly storage: Storage;
  private readonly modes: Modes;
  private readonly problem: Problem;
  private readonly dynamics: Dynamics;
  private readonly readings: readonly Reading[];
  private stiffness?: Field;

  constructor(grid: Grid, options: SpectralNS3DOptions) {
    this.grid = checkGrid(WHO, grid);
    checkOptions3D(WHO, options, OPTIONS);
    this.nu = nonNegative(WHO, 'nu', options.nu);
    checkSize((this.modes = modesFor(grid, options)));
    this.penalties = Object.freeze(checkPenaltiesFit(WHO, options.penalties ?? [], grid, this.nu));
    this.problem = new Problem(this.modes, this.penalties, options);
    this.stateShape = Object.freeze([3 * this.modes.length]);
    this.dynamics = new Dynamics(this.problem, options);
    this.workspace = this.dynamics.workspace;
    this.storage = new FlowStorage(this.modes, (state) => this.snapshot(state).state);
    this.readings = [this.problem.drive, ...this.problem.bodies.all].flatMap((each) => each.readings());
  }

  /** Which back end is running. */
  get backend(): 'simd' | 'portable' {
    return this.dynamics.transform.name;
  }

  /** How many threads share a step. */
  get threads(): number {
    return this.dynamics.transform.threads;
  }

  /** The viscous term, `-nu k^2` for each number in a state. */
  get diagonal(): Field {
    if (this.stiffness) return this.stiffness;
    const { data } = (this.stiffness = createField(this.stateShape));
    this.modes.forEach((at, k) => {
      for (let i = at; i < data.length; i += this.modes.length)
        data[i] = -this.nu * (k[0] ** 2 + k[1] ** 2 + k[2] ** 2);
    });
    return this.stiffness;
  }

  /** A state at t = 0 with the divergence-free part of the given velocity, cut to the kept modes. With none, the fluid is at rest, apart from a held mean flow. */
  createState(velocity?: VectorField, ...scalars: never[]): State {
    if (scalars.length > 0) checkOptions3D(`${WHO}.createState`, { scalars }, []);
    const { modes } = this;
    const u = new Float64Array(3 * modes.length);
    if (velocity !== undefined)
      sampled('the velocity', modes, velocity).forEach((values, axis) =>
        this.dynamics.transform.toModes(values, FAMILIES[axis], modes.part(u, axis)),
      );
    return this.toState(0, u);
  }

  /** A state of another flow on the same box, carried to this flow's grid. Either may be graded, or have mirrors. */
  resample(state: State, from: SpectralNS3D): State {
    if (from?.modes === undefined)
      refuse(`${WHO}.resample`, 'from', 'the SpectralNS3D that the state belongs to', from);
    const mismatch = findOtherBox(`${WHO}.resample`, from.grid.bounds, this.grid);
    if (mismatch) throw mismatch;
    const [given, u] = [from.snapshot(state), new Float64Array(3 * this.modes.length)];
    for (const part of [0, 1, 2]) {
      const changes = this.modes.axes.map((basis, axis) =>
        basis.from(from.modes.axes[axis], FAMILIES[part][axis]),
      );
      this.modes.pack(
        alongAxes(from.modes.unpack(given.series(part)), changes).values,
        this.modes.part(u, part),
      );
    }
    return this.toState(state.t, u);
  }

  /** The rate of change of a state. */
  rhs(t: number, u: Field, dudt: Field, rates?: Rates): void {
    this.evaluate(t, u, dudt, rates, false);
  }

  /** For `solveSteady`: the right-hand side without the wake's damping, which a steady flow does not need. */
  steadyRhs(t: number, u: Field, dudt: Field, rates?: Rates): void {
    this.evaluate(t, u, dudt, rates, true);
  }

  /** For `solveSteady`: the Oseen operator, in an open stream or on a graded grid. */
  preconditioner(t: number, u: Field): Preconditioner | undefined {
    this.problem.moveTo(t);
    return oseen(this.problem, this.meanVelocity({ t, u }));
  }

  /** For steppers: the longest step from t, up to dt, that follows the motions, targets and forces that depend on time. */
  limitStep(t: number, dt: number): number {
    for (let k = 0; k < this.readings.length; k++) dt = followable(this.readings[k], t, dt);
    return dt;
  }

  /** For steppers: writes a held mean flow into `u`, so that a state means the same to any flow. */
  constrain(t: number, u: Field): void {
    checkField(WHO, 'u', u, this.stateShape);
    const values = packedValues(u);
    this.problem.drive.hold(t, values);
    if (values !== u.data) copyField(u, ndarray(values));
  }

  /** `[u, v, w]` at the nodes. */
  velocity(state: State): [Field, Field, Field] {
    return this.vector(state, 0);
  }

  /** The three components of `curl u` at the nodes. */
  vorticity(state: State): [Field, Field, Field] {
    return this.vector(state, 3);
  }

  /** The static pressure at the nodes, with zero mean. It includes the gradient that holds a mean flow. */
  pressure(state: State): Field {
    return this.snapshot(state).pressureField();
  }

  /** Half of the square of the rotation less that of the strain (Hunt, Wray and Moin 1988). It is positive in a vortex. */
  qCriterion(state: State): Field {
    return this.snapshot(state).qCriterion();
  }

  /** Velocity, vorticity and pressure at any point. */
  probe(state: State): Probe {
    return this.snapshot(state).probe();
  }

  /** The mean velocity over the box, solids included. */
  meanVelocity(state: State): Triple {
    const values = this.snapshot(state).state;
    return this.problem.drive.means.map((at) => values[at] ?? 0) as Triple;
  }

  /** The uniform pressure gradient that holds the mean flow; zero if that is free. */
  meanPressureGradient(state: State): Triple {
    return this.snapshot(state).pressure().gradient as Triple;
  }

  /** `integral(|u|^2) / 2` over the box. */
  energy(state: State): number {
    return this.snapshot(state).halfSquare(0);
  }

  /** `integral(|omega|^2) / 2` over the box. */
  enstrophy(state: State): number {
    return this.snapshot(state).halfSquare(3);
  }

  /** The rate at which kinetic energy turns into heat: `nu integral(|omega|^2) + integral((chi / eta) |u - u_s|^2)`. */
  dissipation(state: State): number {
    return 2 * this.nu * this.enstrophy(state) + this.snapshot(state).penaltyDissipation();
  }

  /** The force and torque of the fluid on one of the flow's bodies, with its share of `force`. Torque is about its pivot unless `about` is given. */
  load(state: State, penalty: PenalizedOperator, options: { about?: Vector } = {}): Load {
    checkOptions(`${WHO}.load`, options, ['about']);
    if (!this.penalties.includes(penalty))
      throw new RangeError(`${WHO}.load: that body is not in this flow. Pass one of the flow's penalties.`);
    return measureLoad(
      this.snapshot(state),
      penalty.body,
      options.about && triple(`${WHO}.load`, 'about', options.about),
    );
  }

  /** Gives back working memory and threads now, which otherwise happens after a few idle seconds. The flow stays usable. */
  dispose(): void {
    this.dynamics.transform.dispose?.();
  }

  toString(): string {
    return `${WHO}, nu = ${this.nu}, bodies: ${this.penalties.length}, ${this.backend} back end, threads: ${this.threads}, ${String(this.grid)}`;
  }

  private evaluate(t: number, u: Field, dudt: Field, rates: Rates | undefined, isSteady: boolean): void {
    checkField(WHO, 'u', u, this.stateShape);
    checkField(WHO, 'dudt', dudt, this.stateShape);
    const slope = isPacked(dudt) && dudt.data !== u.data ? dudt : createField(this.stateShape);
    this.dynamics.slope(finite(WHO, 't', t), packedValues(u), slope.data, rates, isSteady);
    if (slope !== dudt) copyField(dudt, slope);
  }

  private vector(state: State, first: number): [Field, Field, Field] {
    const snapshot = this.snapshot(state);
    const [x, y, z] = [0, 1, 2].map((axis) =>
      snapshot.field(snapshot.series(first + axis), FAMILIES[first + axis]),
    );
    return [x, y, z];
  }

  private toState(t: number, u: Float64Array): State {
    project(this.modes, u);
    this.problem.drive.hold(t, u);
    return { t, u: ndarray(u) };
  }

  private snapshot(state: State): Snapshot {
    checkState(WHO, state, this.stateShape);
    checkFinite(WHO, 'state.u', state.u);
    const values = packedValues(state.u).slice();
    this.problem.drive.hold(state.t, values);
    return new Snapshot(this.dynamics, state.t, values);
  }
}
