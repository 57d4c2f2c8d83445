import { DRAG, NORMAL, PUSH } from '../bodies/bodies';
import { crossAlong } from '../geometry/space';
import { alongAxes, FAMILIES, type Modes } from '../transforms/modes';
import type { Transform } from '../transforms/transform';
import type { Problem } from './problem';

/** `du/dt = P (u x omega - penalty + force) - nu k^2 u`, where P removes the gradient of the pressure. */
export interface Momentum {
  /** From the last slope: the largest `sum |u_i| k_i` at any node, and the largest `|u|^2`. */
  readonly survey: Float64Array;
  /** @param damping - The speed along x, for the damping of the wake. */
  slope(t: number, state: Float64Array, out: Float64Array, damping: number): void;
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
    const share =
      (k[0] * vector[at] + k[1] * vector[length + at] + k[2] * vector[2 * length + at]) /
      (k[0] ** 2 + k[1] ** 2 + k[2] ** 2 || 1);
    for (let axis = 0; axis < 3; axis++) vector[axis * length + at] -= k[axis] * share;
    if (potential) potential[at] = share;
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
  const series = new Float64Array(modes.length);
  for (let part = 0; part < 3; part++) {
    const matrices = modes.axes.map((basis, k) =>
      k === axis ? basis.damping(FAMILIES[part][k]) : undefined,
    );
    modes.pack(alongAxes(modes.unpack(modes.part(state, part)), matrices).values, series);
    series.forEach((value, at) => (out[part * modes.length + at] -= speed * value));
  }
}

/** The equations as they are written, on any transform. */
export class PlainMomentum implements Momentum {
  readonly survey = new Float64Array(2);

  constructor(
    private readonly problem: Problem,
    private readonly transform: Transform,
  ) {}

  slope(t: number, state: Float64Array, out: Float64Array, damping: number): void {
    const { modes, nu } = this.problem;
    this.force(t, state, out);
    if (damping > 0) addDamping(modes, 0, damping, state, out);
    project(modes, out);
    modes.forEach((at, k) => {
      for (let i = at; i < out.length; i += modes.length)
        out[i] -= nu * (k[0] ** 2 + k[1] ** 2 + k[2] ** 2) * state[i];
    });
  }

  /** Writes the series of `u x omega - penalty + force`, and returns the velocity at the nodes. */
  force(t: number, state: Float64Array, out: Float64Array): Float64Array[] {
    const { problem, transform } = this;
    const { modes } = problem;
    const u = [0, 1, 2].map((axis) => transform.toNodes(modes.part(state, axis), FAMILIES[axis]));
    const omega = problem.advection
      ? [0, 1, 2].map((axis) => transform.toNodes(curl(modes, state, axis), FAMILIES[3 + axis]))
      : undefined;
    const force = u.map((values, axis) => {
      const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
      return values.map((_, node) =>
        omega ? u[next][node] * omega[last][node] - u[last][node] * omega[next][node] : 0,
      );
    });
    problem.moveTo(t);
    problem.forEachTerm((node, term) => {
      const through =
        term[NORMAL] * u[0][node] + term[NORMAL + 1] * u[1][node] + term[NORMAL + 2] * u[2][node];
      for (let axis = 0; axis < 3; axis++)
        force[axis][node] += term[PUSH + axis] - term[DRAG] * u[axis][node] - through * term[NORMAL + axis];
    });
    force.forEach((values, axis) => transform.toModes(values, FAMILIES[axis], modes.part(out, axis)));
    this.measure(u);
    return u;
  }

  private measure([u, v, w]: Float64Array[]): void {
    const { nodes, axes } = this.problem.modes;
    const [kx, ky, kz] = axes.map(({ modes }) => modes.cutoffs);
    const survey = this.survey.fill(0);
    for (let i = 0, at = 0; i < nodes[0]; i++)
      for (let j = 0; j < nodes[1]; j++)
        for (let k = 0; k < nodes[2]; k++, at++) {
          survey[0] = Math.max(
            survey[0],
            Math.abs(u[at]) * kx[i] + Math.abs(v[at]) * ky[j] + Math.abs(w[at]) * kz[k],
          );
          survey[1] = Math.max(survey[1], u[at] ** 2 + v[at] ** 2 + w[at] ** 2);
        }
  }
}
