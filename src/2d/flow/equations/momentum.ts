import { Arrangement } from '../../../bodies/arrangement';
import { PenaltyRow } from '../../../bodies/holders';
import { Grid } from '../../grid/grid';
import { addLaplacian, curl, inverseCurl } from '../../transforms/calculus';
import { Modes } from '../../transforms/modes';
import type { Transform } from '../../transforms/transform';
import { type NodeValues, packed } from '../state/node-values';
import { type Components, createComponents } from '../../../flow/vector-field';
import { BodyForce } from '../../../flow/body-force';
import { addAdvection, addField, addPenalty } from './terms';

const { abs, max } = Math;

/** What the momentum equation is made of. */
export interface Fluid {
  readonly grid: Grid;
  readonly modes: Modes;
  readonly nu: number;
  readonly advection: boolean;
  /** Whether the velocity carries anything: itself, or a scalar. */
  readonly carries: boolean;
  readonly bodies: Arrangement;
  readonly force: BodyForce;
}

/** What forming the slope finds out on the way. */
export class Survey {
  /** The mean of f over the box. */
  readonly meanForce = new Float64Array(2);
  /** The largest `|u| kx_max + |v| ky_max`, and the largest `|u|^2`. Both are 0 if nothing is carried. */
  advectiveRate = 0;
  speedSquared = 0;
}

/**
 * The momentum equation, as its curl and its mean:
 *
 * `d omega / dt = curl f + nu laplacian omega`, with `f = (omega v, -omega u) - (chi / eta) (u - u_s) + force`.
 */
export interface Momentum {
  /**
   * The velocity under the free bodies' masks, ahead of the slope. It can be read until `finish`.
   *
   * @param cover - Makes those masks. It is called while the helper threads begin.
   */
  prepare(vorticity: Float64Array, mean: Float64Array, cover?: () => void): readonly NodeValues[];
  /** Writes the slope of the vorticity's spectrum, for the bodies and the force as they now are. */
  slope(
    vorticity: Float64Array,
    mean: Float64Array,
    out: Float64Array,
    survey: Survey,
    prepared: boolean,
  ): void;
  finish?(): void;
  /** Writes the change of that slope, and of the mean of f, for a small change of the flow `base`. */
  change?(
    base: Base,
    vorticity: Float64Array,
    mean: Float64Array,
    out: Float64Array,
    meanForce: Float64Array,
  ): void;
}

/** The flow that a Jacobian is taken about. */
export interface Base {
  readonly vorticity: Float64Array;
  readonly mean: Float64Array;
}

/** f at the nodes, less a uniform force. */
export function formForce(
  { grid, bodies, force: bodyForce, advection }: Fluid,
  velocity: Components,
  vorticity: Float64Array,
  force = createComponents(grid.size),
  row = new PenaltyRow(grid.shape[1]),
): Components {
  force[0].fill(0);
  force[1].fill(0);
  if (advection) addAdvection(force, velocity, vorticity);
  for (let i = 0; i < grid.shape[0]; i++) {
    bodies.row(i, row);
    addPenalty(force, velocity, row, i);
  }
  if (bodyForce.field) addField(force, bodyForce.field);
  return force;
}

/** The equation term by term, on any transform. `fused/` does the same in one kernel, and is tested against this. */
export class PlainMomentum implements Momentum {
  readonly velocity: Components;
  private readonly nodeValues: NodeValues[];
  private readonly vorticity: Float64Array;
  private readonly force: Components;
  private readonly spectra: Components;
  private readonly row: PenaltyRow;

  constructor(
    private readonly problem: Fluid,
    private readonly transform: Transform,
  ) {
    const { grid, modes } = problem;
    this.velocity = createComponents(grid.size);
    this.nodeValues = this.velocity.map((values) => packed(values, modes.ny));
    this.vorticity = new Float64Array(grid.size);
    this.force = createComponents(grid.size);
    this.spectra = createComponents(modes.length);
    this.row = new PenaltyRow(modes.ny);
  }

  prepare(vorticity: Float64Array, mean: Float64Array, cover?: () => void): readonly NodeValues[] {
    const { problem, transform, velocity, spectra } = this;
    cover?.();
    for (let axis = 0; axis < 2; axis++)
      transform.toNodes(
        inverseCurl(problem.modes, vorticity, axis, mean[axis], spectra[axis]),
        velocity[axis],
      );
    return this.nodeValues;
  }

  slope(
    vorticity: Float64Array,
    mean: Float64Array,
    out: Float64Array,
    survey: Survey,
    prepared: boolean,
  ): void {
    const { problem, transform, velocity, force, spectra } = this;
    const { modes, nu, advection } = problem;
    if (!prepared) this.prepare(vorticity, mean);
    if (advection) transform.toNodes(vorticity, this.vorticity);

    formForce(problem, velocity, this.vorticity, force, this.row);
    for (let axis = 0; axis < 2; axis++) {
      transform.toModes(force[axis], spectra[axis]);
      survey.meanForce[axis] = spectra[axis][modes.index(0, 0)];
    }
    curl(modes, spectra[0], spectra[1], out);
    addLaplacian(modes, nu, vorticity, out);
    this.measureSpeed(survey);
  }

  private measureSpeed(survey: Survey): void {
    const { modes, carries } = this.problem;
    const { 0: u, 1: v } = this.velocity;
    let rate = 0;
    let squared = 0;
    for (let i = 0, node = 0; carries && i < modes.nx; i++) {
      for (let j = 0; j < modes.ny; j++, node++) {
        rate = max(rate, abs(u[node]) * modes.axes[0].cutoffs[i] + abs(v[node]) * modes.axes[1].cutoffs[j]);
        squared = max(squared, u[node] * u[node] + v[node] * v[node]);
      }
    }
    survey.advectiveRate = rate;
    survey.speedSquared = squared;
  }
}
