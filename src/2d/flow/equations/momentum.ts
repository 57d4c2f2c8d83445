import { PenaltyRow } from '../../../bodies/holders';
import { addField, addPenalty, Courant, type Fluid } from '../../../flow/fluid';
import { type Components, createComponents } from '../../../support/field';
import type { Grid } from '../../grid/grid';
import { addLaplacian, curl, inverseCurl } from '../../transforms/calculus';
import type { Modes } from '../../transforms/modes';
import type { Transform } from '../../transforms/transform';
import { type NodeValues, packed } from '../state/node-values';
import { addAdvection } from './terms';

const { abs, max } = Math;

/** A fluid in the plane. */
export interface PlaneFluid extends Fluid {
  readonly grid: Grid;
  readonly modes: Modes;
}

/**
 * The momentum equation, as its curl and its mean:
 *
 * `d omega / dt = curl f + nu laplacian omega`, with `f = (omega v, -omega u) - (chi / eta) (u - u_s) + force`.
 */
export interface Momentum {
  /** From the last tendency. */
  readonly courant: Courant;
  /** The mean of f over the box, or of its change, from the last call. */
  readonly meanForce: Float64Array;
  /**
   * The velocity under the free bodies' masks, ahead of the tendency. It can be read until `finish`.
   *
   * @param cover - Makes those masks. It is called while the helper threads begin.
   */
  prepare(vorticity: Float64Array, mean: Float64Array, cover?: () => void): readonly NodeValues[];
  /** Writes the tendency of the vorticity's spectrum, for the bodies and the force as they now are. */
  tendency(vorticity: Float64Array, mean: Float64Array, out: Float64Array, prepared: boolean): void;
  finish?(): void;
  /** Writes the change of that tendency, and of the mean of f, for a small change of the flow `base`. */
  change?(base: Base, vorticity: Float64Array, mean: Float64Array, out: Float64Array): void;
}

/** The flow that a Jacobian is taken about. */
export interface Base {
  readonly vorticity: Float64Array;
  readonly mean: Float64Array;
}

/** f at the nodes, less a uniform force. */
export function formForce(
  { grid, bodies, force: bodyForce, advection }: PlaneFluid,
  velocity: Components,
  vorticity: Float64Array,
  force = createComponents(2, grid.size),
  row = new PenaltyRow(grid),
): Components {
  force[0].fill(0);
  force[1].fill(0);
  if (advection) addAdvection(force, velocity, vorticity);
  addPenalty(force, velocity, bodies, row);
  if (bodyForce.field) addField(force, bodyForce.field);
  return force;
}

/** The equation term by term, on any transform. `fused/` does the same in one kernel, and is tested against this. */
export class PlainMomentum implements Momentum {
  readonly courant = new Courant();
  readonly meanForce = new Float64Array(2);
  readonly velocity: Components;
  private readonly nodeValues: NodeValues[];
  private readonly vorticity: Float64Array;
  private readonly force: Components;
  private readonly spectra: Components;
  private readonly row: PenaltyRow;

  constructor(
    private readonly problem: PlaneFluid,
    private readonly transform: Transform,
  ) {
    const { grid, modes } = problem;
    this.velocity = createComponents(2, grid.size);
    this.nodeValues = this.velocity.map((values) => packed(values, modes.ny));
    this.vorticity = new Float64Array(grid.size);
    this.force = createComponents(2, grid.size);
    this.spectra = createComponents(2, modes.length);
    this.row = new PenaltyRow(grid);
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

  tendency(vorticity: Float64Array, mean: Float64Array, out: Float64Array, prepared: boolean): void {
    const { problem, transform, velocity, force, spectra } = this;
    const { modes, nu, advection } = problem;
    if (!prepared) this.prepare(vorticity, mean);
    if (advection) transform.toNodes(vorticity, this.vorticity);

    formForce(problem, velocity, this.vorticity, force, this.row);
    for (let axis = 0; axis < 2; axis++) {
      transform.toModes(force[axis], spectra[axis]);
      this.meanForce[axis] = spectra[axis][modes.index(0, 0)];
    }
    curl(modes, spectra[0], spectra[1], out);
    addLaplacian(modes, nu, vorticity, out);
    this.measureSpeed();
  }

  private measureSpeed(): void {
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
    this.courant.rate = rate;
    this.courant.speedSquared = squared;
  }
}
