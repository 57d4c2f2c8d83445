import { PenaltyRow } from '../../bodies/holders';
import { Courant } from '../../flow/fluid';
import { type Components, createComponents } from '../../support/field';
import { createPoint, crossAlong, inner, type Point } from '../../support/vector';
import { alongAxes, FAMILIES, type Modes } from '../transforms/modes';
import type { Transform } from '../transforms/transform';
import type { Problem } from './problem';

/** `du/dt = P (u x omega - penalty + force) - nu k^2 u`, where P removes the gradient of the pressure. */
export interface Momentum {
  /** From the last tendency. */
  readonly courant: Courant;
  /**
   * For the bodies and the force as they now are. The mean velocity's own tendency is the mean of the force.
   *
   * @param excess - What the mean velocity has beyond the state's own, as it may if it is held.
   * @param damping - The speed along x, for the damping of the wake.
   */
  tendency(state: Float64Array, excess: Point, out: Float64Array, damping: number): void;
  /** Writes the change of the undamped tendency for a small change of the flow `base`. Left out if there is no room to keep that flow. */
  change?(base: Float64Array, change: Float64Array, excess: Point, out: Float64Array): void;
}

/** One component of the vorticity, as a series. */
export function curl(modes: Modes, state: Float64Array, axis: number): Float64Array {
  const [series, u] = [new Float64Array(modes.length), new Float64Array(3)];
  modes.forEach((at, k) => {
    for (let part = 0; part < 3; part++) u[part] = state[part * modes.length + at];
    series[at] = crossAlong(axis, k, u);
  });
  return series;
}

/** Takes the gradient out of a vector field, and writes its potential if asked. */
export function project(modes: Modes, vector: Float64Array, potential?: Float64Array): void {
  const { length } = modes;
  modes.forEach((at, k) => {
    const fraction =
      (k[0] * vector[at] + k[1] * vector[length + at] + k[2] * vector[2 * length + at]) /
      (k[0] ** 2 + k[1] ** 2 + k[2] ** 2 || 1);
    for (let axis = 0; axis < 3; axis++) vector[axis * length + at] -= k[axis] * fraction;
    if (potential) potential[at] = fraction;
  });
}

/** Adds the damping of short waves that a stream along an axis carries into coarse cells, as in 2D. */
export function addDamping(
  modes: Modes,
  axis: number,
  speed: number,
  state: Float64Array,
  out: Float64Array,
): void {
  for (let part = 0; part < 3; part++) {
    const matrices = modes.axes.map((basis, k) =>
      k === axis ? basis.damping(FAMILIES[part][k]) : undefined,
    );
    const series = modes.pack(alongAxes(modes.unpack(modes.part(state, part)), matrices).values);
    series.forEach((value, at) => (out[part * modes.length + at] -= speed * value));
  }
}

/** The equations as they are written, on any transform. */
export class PlainMomentum implements Momentum {
  readonly courant = new Courant();

  constructor(
    private readonly problem: Problem,
    private readonly transform: Transform,
  ) {}

  tendency(state: Float64Array, excess: Point, out: Float64Array, damping: number): void {
    const { modes, nu, advection } = this.problem;
    const velocity = this.atNodes(state, excess);
    this.writeForce(state, velocity, out);
    if (damping > 0) addDamping(modes, 0, damping, state, out);
    project(modes, out);
    modes.forEach((at, k) => {
      for (let i = at; i < out.length; i += modes.length) out[i] -= nu * inner(k, k) * state[i];
    });
    if (advection) this.measure(velocity);
  }

  /** The velocity at the nodes that are computed. */
  atNodes(state: Float64Array, excess: Point): Components {
    const { modes } = this.problem;
    return [0, 1, 2].map((axis) =>
      this.transform.toNodes(modes.part(state, axis), FAMILIES[axis]).map((value) => value + excess[axis]),
    );
  }

  /** Writes the series of `u x omega - penalty + force`, less a uniform force. */
  writeForce(state: Float64Array, velocity: Components, out: Float64Array): void {
    const { modes, advection } = this.problem;
    const force = createComponents(3, velocity[0].length);
    if (advection) this.addAdvection(force, velocity, state);
    this.addPenaltyAndField(force, velocity);
    force.forEach((values, axis) => this.transform.toModes(values, FAMILIES[axis], modes.part(out, axis)));
  }

  private addAdvection(force: Components, u: Components, state: Float64Array): void {
    for (let axis = 0; axis < 3; axis++) {
      const omega = this.transform.toNodes(curl(this.problem.modes, state, axis), FAMILIES[3 + axis]);
      const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
      for (let node = 0; node < omega.length; node++) {
        force[next][node] += u[last][node] * omega[node];
        force[last][node] -= u[next][node] * omega[node];
      }
    }
  }

  private addPenaltyAndField(force: Components, velocity: Components): void {
    const { grid, modes, bodies, force: bodyForce } = this.problem;
    const [[nx, ny, nz], row, added] = [modes.nodes, new PenaltyRow(grid), createPoint()];
    for (let i = 0; i < nx; i++)
      for (let j = 0, r = i * grid.shape[1]; j < ny; j++, r++) {
        if (!bodyForce.field && !bodies.meetsRow(r)) continue;
        bodies.row(r, row);
        bodyForce.addTo(r, row);
        for (let k = 0, at = (i * ny + j) * nz; k < nz; k++, at++) {
          row.forceAt(k, velocity, at, added);
          for (let axis = 0; axis < 3; axis++) force[axis][at] += added[axis];
        }
      }
  }

  private measure([u, v, w]: Components): void {
    const { nodes, axes } = this.problem.modes;
    const [kx, ky, kz] = axes.map(({ modes }) => modes.cutoffs);
    const { courant } = this;
    courant.rate = courant.speedSquared = 0;
    for (let i = 0, at = 0; i < nodes[0]; i++)
      for (let j = 0; j < nodes[1]; j++)
        for (let k = 0; k < nodes[2]; k++, at++) {
          courant.rate = Math.max(
            courant.rate,
            Math.abs(u[at]) * kx[i] + Math.abs(v[at]) * ky[j] + Math.abs(w[at]) * kz[k],
          );
          courant.speedSquared = Math.max(courant.speedSquared, u[at] ** 2 + v[at] ** 2 + w[at] ** 2);
        }
  }
}
