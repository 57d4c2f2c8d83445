import ndarray from 'ndarray';
import { Flow, readPenalties } from '../../flow/flow';
import { byDifferences, type Product } from '../../flow/jacobian';
import { measureStresses } from '../../flow/measure/stresses';
import { sampleVectors } from '../../flow/vector-field';
import type { Field } from '../../support/field';
import type { Vector } from '../../support/vector';
import { warn } from '../../support/warnings';
import type { Preconditioner, State } from '../../time/equation';
import { createRates } from '../../time/rates';
import { checkOptions3D } from '../bodies/options';
import type { PenalizedOperator } from '../bodies/penalized-operator';
import { checkGrid, type Grid } from '../grid/grid';
import { alongAxes, FAMILIES, type Modes } from '../transforms/modes';
import { checkSize, Dynamics } from './dynamics';
import { project } from './momentum';
import { OPTIONS, type SpectralNS3DOptions, type VectorField, WHO } from './options';
import { oseen } from './preconditioner';
import { createProblem, modesFor, moveTo } from './problem';
import { type Load, type Probe, type SurfacePoint, surfacePointOf, type Triple } from './results';
import { Snapshot } from './snapshot';
import { findUnlikeImage } from './symmetry';

/**
 * Incompressible flow of unit density in a periodic 3D box, with solids by volume penalization:
 *
 * `du/dt = u x omega - grad (p + |u|^2 / 2) + nu laplacian u - (chi / eta) (u - u_s) + force`, `div u = 0`.
 *
 * It is solved for the velocity, by the Fourier pseudo-spectral method with the 2/3 rule. The flow holds no solution: make a state with
 * `createState`, step it with any stepper, and ask about it here.
 */
export class SpectralNS3D extends Flow<Grid, PenalizedOperator, Triple> {
  private readonly modes: Modes;
  private readonly dynamics: Dynamics;

  constructor(grid: Grid, options: SpectralNS3DOptions) {
    checkGrid(WHO, grid);
    checkOptions3D(WHO, options, OPTIONS);
    const penalties = readPenalties(grid, options);
    const modes = modesFor(grid, options);
    checkSize(modes);
    const dynamics = new Dynamics(
      createProblem(
        modes,
        penalties.map(({ body }) => body),
        options,
      ),
      options,
    );
    super(dynamics, penalties);
    this.modes = modes;
    this.dynamics = dynamics;
  }

  /** A state at t = 0 with the divergence-free part of the given velocity, cut to the kept modes. With none, the fluid is at rest, apart from a held mean flow. */
  createState(velocity?: VectorField, ...scalars: never[]): State {
    if (scalars.length > 0) checkOptions3D(`${WHO}.createState`, { scalars }, []);
    const { modes, mirrors } = this.dynamics.problem;
    const u = new Float64Array(3 * modes.length);
    const given = velocity === undefined ? [] : sampleVectors(this.grid, 'the initial velocity', velocity);
    const warning = findUnlikeImage(mirrors, 'the initial velocity is', given);
    if (warning) warn(warning.code, warning.message);
    given.forEach((values, axis) =>
      this.dynamics.transform.toModes(mirrors.computedPart(values), FAMILIES[axis], modes.part(u, axis)),
    );
    project(modes, u);
    return this.toState(0, u);
  }

  /** A state of another flow on the same box, carried to this flow's grid. Either may be graded, or have mirrors. */
  resample(state: State, from: SpectralNS3D): State {
    this.checkResample(from);
    return this.adopt(state, from);
  }

  /** @internal */
  adopt(state: State, from: SpectralNS3D): State {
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
    project(this.modes, u);
    return this.toState(state.t, u);
  }

  /** For `solveSteady`: the Oseen operator, in an open stream or on a graded grid. */
  preconditioner(t: number, u: Field): Preconditioner | undefined {
    moveTo(this.dynamics.problem, t);
    return oseen(this.dynamics.problem, this.meanVelocity({ t, u }));
  }

  /** `[u, v, w]` at the nodes. */
  velocity(state: State): [Field, Field, Field] {
    return this.vector(state, 0);
  }

  /** The three components of `curl u` at the nodes. */
  vorticity(state: State): [Field, Field, Field] {
    return this.vector(state, 3);
  }

  /** Half of the square of the rotation less that of the strain (Hunt, Wray and Moin 1988). It is positive in a vortex. */
  qCriterion(state: State): Field {
    return this.toField(this.snapshot(state).qCriterion());
  }

  /** Velocity, vorticity and pressure at any point. */
  probe(state: State): Probe {
    return this.solved(state).probe();
  }

  /** `integral(|u|^2) / 2` over the box. */
  energy(state: State): number {
    return this.snapshot(state).halfSquare(0);
  }

  /** `integral(|omega|^2) / 2` over the box. */
  enstrophy(state: State): number {
    return this.snapshot(state).halfSquare(3);
  }

  /**
   * The force and torque of the fluid on one of the flow's bodies: its stress over the wetted surface, and the body's share of `force`.
   * Torque is about the body's pivot unless `about` is given.
   */
  load(state: State, penalty: PenalizedOperator, options: { about?: Vector } = {}): Load {
    const [fx, fy, fz, ...torque] = this.rigidLoad(state, penalty, options);
    return { force: [fx, fy, fz], torque: torque as Triple };
  }

  /** The facets of a body's wetted surface, about half a cell across, with the pressure and the shear stress on each. `toVtp` writes them for ParaView. */
  surface(state: State, penalty: PenalizedOperator): SurfacePoint[] {
    return measureStresses(...this.locate('surface', state, penalty)).map(surfacePointOf);
  }

  /** @internal */
  snapshot(state: State): Snapshot {
    const { u } = this.toState(state?.t, this.read(state).slice());
    return new Snapshot(this.dynamics, state.t, u.data);
  }

  /** @internal A flow whose steady equations the user has replaced has their Jacobian. */
  protected override jacobian(t: number, state: Float64Array): Product {
    if (this.steadyRhs === SpectralNS3D.prototype.steadyRhs) return super.jacobian(t, state);
    const replaced: Product = (values, out) =>
      this.steadyRhs(t, ndarray(values), ndarray(out), createRates());
    return byDifferences(replaced, state, this.dynamics.problem.layout.weights(), false);
  }

  private vector(state: State, first: number): [Field, Field, Field] {
    const [x, y, z] = this.snapshot(state)
      .vector(first)
      .map((values) => this.toField(values));
    return [x, y, z];
  }
}
