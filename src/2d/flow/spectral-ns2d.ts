import { Flow, readPenalties } from '../../flow/flow';
import { measureStresses } from '../../flow/measure/stresses';
import { checkOptions, integer } from '../../support/checks';
import { createField, type Field, packedValues } from '../../support/field';
import type { Vector } from '../../support/vector';
import type { Preconditioner, State, SteadyPart } from '../../time/equation';
import type { PenalizedOperator } from '../bodies/penalized-operator';
import { checkGrid, type Grid } from '../grid/grid';
import { meanSquare } from '../transforms/calculus';
import { RingingWatch } from './checks/scalar-resolution';
import type { VectorField } from './equations/drive';
import { carriedState, initialState, type ScalarField } from './initial-state';
import { measureAmount, measureFlux } from './measure/scalar-budget';
import { type Probe, Snapshot } from './measure/snapshot';
import { type Load, outlineOf, type SurfacePoint } from './measure/surface';
import { scalarNamed } from './scalars/scalar';
import { steadyParts } from './steady/parts';
import { preconditionerOf } from './steady/preconditioner';
import { chooseBackend } from './system/choose-backend';
import { Dynamics } from './system/dynamics';
import { OPTIONS, type SpectralNS2DOptions } from './system/options';
import { createProblem, type Problem } from './system/problem';

const WHO = 'SpectralNS2D';

const LONGEST_AXIS = 16384;

/**
 * Incompressible flow of unit density in a periodic box, with solids by volume penalization:
 *
 * `du/dt + u . grad u = -grad p + nu laplacian u - (chi / eta) (u - u_s) + force`, `div u = 0`.
 *
 * It is solved for the vorticity and the mean velocity, by the Fourier pseudo-spectral method with the 2/3 rule. With
 * `f = (omega v, -omega u) - (chi / eta) (u - u_s) + force`, `d omega / dt = curl f + nu laplacian omega`, and the mean velocity changes by
 * the mean of f.
 *
 * The flow holds no solution: make a state with `createState`, step it with any stepper, and ask about it here.
 */
export class SpectralNS2D extends Flow<Grid, PenalizedOperator, [number, number]> {
  private readonly problem: Problem;
  private readonly dynamics: Dynamics;
  private readonly ringing: RingingWatch;

  constructor(grid: Grid, options: SpectralNS2DOptions) {
    checkGrid(WHO, grid, 2);
    checkOptions(WHO, options, OPTIONS);
    const penalties = readPenalties(grid, options);
    for (const n of grid.shape) integer(WHO, 'the number of nodes along each axis', n, 4, LONGEST_AXIS);
    const problem = createProblem(
      grid,
      penalties.map(({ body }) => body),
      options,
    );
    const dynamics = new Dynamics(problem, chooseBackend(problem, options.backend, options.threads));
    super(dynamics, penalties);
    this.problem = problem;
    this.dynamics = dynamics;
    this.ringing = new RingingWatch(problem.scalars);
  }

  /**
   * A state at t = 0 with the divergence-free part of the given velocity, cut to the kept modes. With no argument
   * the fluid is at rest, apart from a held mean flow. Scalars are given by name, and otherwise start at their `reference`.
   */
  createState(velocity?: VectorField, scalars?: Readonly<Record<string, ScalarField>>): State {
    return this.toState(0, initialState(this.problem, this.dynamics.transform, velocity, scalars));
  }

  /** A state of another flow on the same box, carried to this flow's grid. Either may be graded. */
  resample(state: State, from: SpectralNS2D): State {
    this.checkResample(from);
    return this.adopt(state, from);
  }

  /** @internal */
  adopt(state: State, from: SpectralNS2D): State {
    return this.toState(state?.t, carriedState(this.problem, this.dynamics.transform, from.snapshot(state)));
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

  override constrain(t: number, u: Field): void {
    super.constrain(t, u);
    if (this.ringing.isDue()) this.ringing.check(new Snapshot(this.dynamics, t, packedValues(u)));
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
    const [snapshot, placement] = this.locate('flux', state, penalty);
    this.ringing.check(snapshot);
    return measureFlux(snapshot, scalarNamed(snapshot.problem.scalars, name), placement);
  }

  /** Where a body is and how it moves, relative to its shape as it was built. An offset is never wrapped into the box. */
  pose(
    state: State,
    penalty: PenalizedOperator,
  ): { offset: [number, number]; angle: number; velocity: [number, number]; angularVelocity: number } {
    const [snapshot, placement] = this.locate('pose', state, penalty);
    snapshot.place();
    const [x, y, angle, u, v, angularVelocity] = placement.pose;
    return { offset: [x, y], angle, velocity: [u, v], angularVelocity };
  }

  /** Velocity, vorticity, pressure, stream function and scalars at any point. */
  probe(state: State): Probe {
    const [flow, own] = this.source(state);
    return new Snapshot(flow.dynamics, own?.t, flow.read(own).slice()).probe();
  }

  /** `integral(|u|^2) / 2` over the box. */
  energy(state: State): number {
    const [u, v] = this.meanVelocity(state);
    return (
      (this.grid.boxVolume *
        (u * u + v * v + meanSquare(this.problem.modes, this.read(state), (kSquared) => 1 / kSquared))) /
      2
    );
  }

  /** `integral(omega^2) / 2` over the box. */
  enstrophy(state: State): number {
    return (this.grid.boxVolume * meanSquare(this.problem.modes, this.read(state), () => 1)) / 2;
  }

  /**
   * The force and torque of the fluid on one of the flow's bodies: its stress over the wetted surface, and the body's
   * share of `force`. Torque is about the body's pivot unless `about` is given.
   */
  load(state: State, penalty: PenalizedOperator, options: { about?: Vector } = {}): Load {
    const [x, y, torque] = this.rigidLoad(state, penalty, options);
    return { force: [x, y], torque };
  }

  /** Points along a body's wetted outline, in order and about half a cell apart, with the pressure and shear stress at each. */
  surface(state: State, penalty: PenalizedOperator): SurfacePoint[] {
    return outlineOf(measureStresses(...this.locate('surface', state, penalty)));
  }

  /** @internal */
  snapshot(state: State): Snapshot {
    return new Snapshot(this.dynamics, state?.t, this.read(state));
  }

  /** A snapshot whose scalars have been checked for ringing. */
  private checked(state: State): Snapshot {
    const snapshot = this.snapshot(state);
    this.ringing.check(snapshot);
    return snapshot;
  }
}
