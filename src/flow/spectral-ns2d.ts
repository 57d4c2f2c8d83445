import {
  checkField,
  checkFinite,
  copyField,
  createField,
  type Field,
  isPacked,
  packedValues,
} from '../grid/field';
import type { Grid } from '../grid/grid';
import { ContactWatch } from '../bodies/contact';
import type { PenalizedOperator } from '../bodies/penalized-operator';
import { checkOptions, finite, flag, nonNegative, pair, refuse } from '../support/checks';
import type { Vector } from '../support/vector';
import { checkState, type Equation, type Rates, type State, type Workspace } from '../time/equation';
import type { Backend, Problem } from './backend';
import { curl, meanSquare } from '../fourier/calculus';
import { type BackendChoice, chooseBackend } from './choose-backend';
import { Drive, type DriveOptions, sampleVectors, type VectorField } from './drive';
import { Forcing } from './forcing';
import { type Load, measureLoad } from './load';
import { Modes } from '../fourier/modes';
import { checkPenalties, checkSameBox, checkSpectralGrid } from './setup-checks';
import { type Probe, Snapshot } from './snapshot';

export interface SpectralNS2DOptions extends DriveOptions {
  /** The kinematic viscosity. */
  nu: number;
  /** The solids. Where they overlap, the first listed keeps its velocity. */
  penalties?: readonly PenalizedOperator[];
  /** False gives Stokes flow. Default true. */
  advection?: boolean;
  /** Default 'auto': SIMD if both sizes are even with no prime factor above 5, and otherwise portable. */
  backend?: BackendChoice;
  /** For the SIMD back end. Default: as many as pay. Results are the same to the bit for any number. */
  threads?: number;
}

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
  readonly modes: Modes;
  private readonly parts: { grid: Grid; problem: Problem; backend: Backend; drive: Drive };
  private readonly contacts: ContactWatch;
  private viscousTerm?: Field;

  constructor(grid: Grid, options: SpectralNS2DOptions) {
    this.grid = checkSpectralGrid(grid);
    checkOptions(WHO, options, [
      'nu',
      'penalties',
      'meanFlow',
      'force',
      'forceAt',
      'advection',
      'backend',
      'threads',
    ]);
    this.nu = nonNegative(WHO, 'nu', options.nu);
    this.penalties = Object.freeze(checkPenalties(options.penalties ?? [], grid, this.nu));
    this.modes = new Modes(grid);
    this.stateShape = Object.freeze([this.modes.length]);

    const drive = new Drive(grid, options);
    const forcing = new Forcing(
      grid,
      this.penalties.map(({ body }) => body),
      drive.field,
    );
    const advection = flag(WHO, 'advection', options.advection ?? true);
    const problem = { modes: this.modes, nu: this.nu, advection, forcing };
    this.parts = { grid, problem, drive, backend: chooseBackend(problem, options.backend, options.threads) };
    this.workspace = this.parts.backend.workspace;
    this.contacts = new ContactWatch(forcing.bodies);
  }

  /** Which back end is running. */
  get backend(): 'simd' | 'portable' {
    return this.parts.backend.name;
  }

  /** How many threads share a step. It is 1 wherever threads or shared memory are not to be had. */
  get threads(): number {
    return this.parts.backend.threads;
  }

  /** The viscous term, `-nu k^2` for each number in a state. */
  get diagonal(): Field {
    if (!this.viscousTerm) {
      const { data } = (this.viscousTerm = createField(this.stateShape));
      this.modes.forEach((at, kx, ky) => (data[at] = data[at + 1] = -this.nu * (kx * kx + ky * ky)));
    }
    return this.viscousTerm;
  }

  /**
   * A state at t = 0 with the divergence-free part of the given velocity, cut to the kept modes. With no argument
   * the fluid is at rest, apart from a held mean flow.
   */
  createState(velocity?: VectorField): State {
    const { grid, modes } = this;
    const u = createField(this.stateShape);
    if (velocity !== undefined) {
      const values = [grid.field().data, grid.field().data];
      sampleVectors(grid, 'the initial velocity', velocity, values[0], values[1]);
      const spectra = values.map(() => new Float64Array(modes.length));
      values.forEach((component, axis) => this.parts.backend.toSpectral(component, spectra[axis]));
      curl(modes, spectra[0], spectra[1], u.data);
      modes.symmetrize(u.data);
    }
    u.data.set(this.parts.drive.readMean(0, u.data), modes.mean);
    return { t: 0, u };
  }

  /** A state of another flow on the same box, carried to this flow's finer or coarser grid by its Fourier modes. */
  resample(state: State, from: SpectralNS2D): State {
    if (from?.modes === undefined)
      refuse(`${WHO}.resample`, 'from', 'the SpectralNS2D that the state belongs to', from);
    checkSameBox(`${WHO}.resample`, from.grid.bounds, this.grid);
    const source = from.read(state);
    const { t, u } = this.emptyState(state.t, from.meanVelocity(state));
    this.modes.forEach((at, _kx, _ky, mx, my) => {
      if (Math.abs(mx) > from.modes.highestX || my > from.modes.highestY) return;
      u.data[at] = source[from.modes.index(mx, my)];
      u.data[at + 1] = source[from.modes.index(mx, my) + 1];
    });
    return { t, u };
  }

  /** @internal No vorticity. A held mean flow is not read from the state, so there it keeps its starting value. */
  emptyState(t: number, mean: readonly number[]): State {
    const u = createField(this.stateShape);
    u.data.set(this.parts.drive.readMean(0, Float64Array.from(mean)), this.modes.mean);
    return { t, u };
  }

  /**
   * With `f = (omega v, -omega u) - (chi / eta) (u - u_s) + force`:
   * `d omega / dt = curl f + nu laplacian omega`, and the mean velocity changes by the mean of f.
   */
  rhs(t: number, u: Field, dudt: Field, rates?: Rates): void {
    const { modes } = this;
    const { problem, backend, drive } = this.parts;
    checkField(WHO, 'u', u, this.stateShape);
    checkField(WHO, 'dudt', dudt, this.stateShape);
    const state = packedValues(u);
    const slope = isPacked(dudt) && dudt.data !== u.data ? dudt : createField(this.stateShape);

    drive.moveTo(finite(WHO, 't', t));
    problem.forcing.moveTo(t);
    this.contacts.check(t);
    const advectiveRate = backend.slope(state, drive.readMean(t, state), slope.data);

    modes.symmetrize(slope.data);
    for (let axis = 0; axis < 2; axis++) {
      slope.data[modes.mean + axis] = drive.holdsMean
        ? 0
        : slope.data[modes.mean + axis] + drive.uniformForce[axis];
    }
    if (slope !== dudt) copyField(dudt, slope);
    if (!rates) return;
    rates.diffusion = this.nu * ((modes.highestX * modes.unitX) ** 2 + (modes.highestY * modes.unitY) ** 2);
    rates.penalty = problem.forcing.rate;
    rates.advection = advectiveRate;
  }

  /** @internal */
  normWeights(): Float64Array {
    const weights = new Float64Array(this.modes.length).fill(1);
    this.modes.forEach(
      (at, kx, ky) => (weights[at] = weights[at + 1] = (ky > 0 ? 2 : 1) / (kx * kx + ky * ky || 1)),
    );
    return weights;
  }

  /** `[u, v]` at the nodes. */
  velocity(state: State): [Field, Field] {
    const snapshot = this.snapshot(state);
    return [snapshot.field('u'), snapshot.field('v')];
  }

  /** `dv/dx - du/dy` at the nodes. */
  vorticity(state: State): Field {
    return this.snapshot(state).field('vorticity');
  }

  /** The static pressure at the nodes, with zero mean. It includes the gradient that holds a mean flow. */
  pressure(state: State): Field {
    return this.snapshot(state).field('pressure');
  }

  /** psi at the nodes, with `u = d psi / dy`, `v = -d psi / dx` and zero mean. It includes the mean flow. */
  streamFunction(state: State): Field {
    return this.snapshot(state).field('streamFunction');
  }

  /** Velocity, vorticity, pressure and stream function at any point. */
  probe(state: State): Probe {
    return new Snapshot(this.parts, state?.t, this.read(state).slice()).probe();
  }

  /** The mean velocity over the box, solids included. */
  meanVelocity(state: State): [number, number] {
    const [u, v] = this.parts.drive.readMean(state?.t, this.read(state));
    return [u, v];
  }

  /** The uniform pressure gradient that holds the mean flow; zero if that is free. */
  meanPressureGradient(state: State): [number, number] {
    const [x, y] = this.snapshot(state).series('pressure').gradient ?? [0, 0];
    return [x, y];
  }

  /** `integral(|u|^2) / 2` over the box. */
  energy(state: State): number {
    const [u, v] = this.meanVelocity(state);
    return (
      (this.area * (u * u + v * v + meanSquare(this.modes, this.read(state), (kSquared) => 1 / kSquared))) / 2
    );
  }

  /** `integral(omega^2) / 2` over the box. */
  enstrophy(state: State): number {
    return (this.area * meanSquare(this.modes, this.read(state), () => 1)) / 2;
  }

  /**
   * The force and torque of the fluid on one of the flow's bodies:
   * `integral(chi (u - u_s)) / eta + d/dt integral(u_s)`. Torque is about the body's pivot unless `about` is given.
   */
  load(state: State, penalty: PenalizedOperator, options: { about?: Vector } = {}): Load {
    checkOptions(`${WHO}.load`, options, ['about']);
    if (!this.penalties.includes(penalty)) {
      throw new RangeError(`${WHO}.load: that body is not in this flow. Pass one of the flow's penalties.`);
    }
    const [u, v] = this.velocity(state);
    const { forcing } = this.parts.problem;
    forcing.moveTo(state.t);
    const about = pair(`${WHO}.load`, 'about', options.about ?? penalty.body.center());
    return measureLoad(forcing, penalty.body, state.t, u.data, v.data, about);
  }

  /** Gives back working memory and threads now, which otherwise happens after a few idle seconds. The flow stays usable. */
  dispose(): void {
    this.parts.backend.dispose?.();
  }

  toString(): string {
    const { grid, nu, penalties, backend, threads } = this;
    return `SpectralNS2D, nu = ${nu}, bodies: ${penalties.length}, ${backend} back end, threads: ${threads}, ${grid.toString()}`;
  }

  private get area(): number {
    return this.grid.axes[0].length * this.grid.axes[1].length;
  }

  private read(state: State): Float64Array {
    checkState(WHO, state, this.stateShape);
    checkFinite(WHO, 'state.u', state.u);
    return packedValues(state.u);
  }

  private snapshot(state: State): Snapshot {
    return new Snapshot(this.parts, state?.t, this.read(state));
  }
}
