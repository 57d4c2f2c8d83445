import ndarray from 'ndarray';
import { indexAt } from '../../axis/axis';
import { finite } from '../../support/checks';
import { dot } from '../../support/dense';
import type { Field } from '../../support/field';
import { DRAG, NORMAL, PUSH } from '../bodies/bodies';
import { alongAxes, FAMILIES, type Families, type Modes, SCALAR } from '../transforms/modes';
import type { Dynamics } from './dynamics';
import { curl, PlainMomentum, project } from './momentum';
import { WHO } from './options';

/** Three numbers: along x, y and z. */
export type Triple = [number, number, number];

/** The flow at any point, summed from its modes. */
export interface Probe {
  velocity(x: number, y: number, z: number): Triple;
  vorticity(x: number, y: number, z: number): Triple;
  pressure(x: number, y: number, z: number): number;
}

const AXES = [0, 1, 2];

/** A state of a flow, and what can be derived from it. */
export class Snapshot {
  readonly modes: Modes;
  private middle?: number[];
  private knownPressure?: { series: Float64Array; gradient: number[] };

  /** @param state - A copy of its own, with any held mean in it. */
  constructor(
    readonly dynamics: Dynamics,
    readonly t: number,
    readonly state: Float64Array,
  ) {
    this.modes = dynamics.problem.modes;
  }

  /** Of a velocity, or from 3 on of a vorticity. */
  series(field: number): Float64Array {
    return field < 3 ? this.modes.part(this.state, field) : curl(this.modes, this.state, field - 3);
  }

  field(series: Float64Array, families: Families): Field {
    const { modes } = this;
    const values = this.dynamics.transform.toNodes(series, families);
    if (values.length === modes.grid.size) return ndarray(values, [...modes.grid.shape]);
    const whole = modes.grid.field();
    for (let node = 0; node < whole.data.length; node++)
      whole.data[node] = modes.signAt(node, families) * values[modes.imageOf(node)];
    return whole;
  }

  /** The static pressure, less the uniform gradient that holds a mean flow; and that gradient. */
  pressure(): { series: Float64Array; gradient: number[] } {
    if (this.knownPressure) return this.knownPressure;
    const { modes, dynamics, t } = this;
    const { problem, transform } = dynamics;
    const { drive } = problem;
    const [force, series, kinetic] = [
      new Float64Array(3 * modes.length),
      new Float64Array(modes.length),
      new Float64Array(modes.length),
    ];
    const [u, v, w] = new PlainMomentum(problem, transform).force(t, this.state, force);
    project(modes, force, series);
    if (problem.advection)
      transform.toModes(
        u.map((_, node) => (u[node] ** 2 + v[node] ** 2 + w[node] ** 2) / 2),
        SCALAR,
        kinetic,
      );
    for (let at = 1; at < series.length; at++) series[at] -= kinetic[at];
    const step = 1e-3 / (problem.bodies.rate() || 1);
    const [before, after] = [t - step, t + step].map((time) => drive.heldAt(time));
    const gradient = drive.means.map((at, axis) =>
      before && after && at >= 0
        ? force[at] + drive.uniformForce[axis] - (after[axis] - before[axis]) / (2 * step)
        : 0,
    );
    return (this.knownPressure = { series, gradient });
  }

  pressureField(): Field {
    const { series, gradient } = this.pressure();
    const field = this.field(series, SCALAR);
    this.modes.grid.forEachNode((x, y, z, node) => (field.data[node] += this.ramp(gradient, x, y, z)));
    return field;
  }

  /** `-(du_i / dx_j) (du_j / dx_i) / 2` */
  qCriterion(): Field {
    const { modes } = this;
    const slope = (part: number, along: number): Float64Array => {
      const [series, own] = [new Float64Array(modes.length), this.series(part)];
      modes.forEach((at, k) => (series[at] = (part === along ? -1 : 1) * k[along] * own[at]));
      return this.field(series, FAMILIES[part].with(along, 1 - FAMILIES[part][along])).data;
    };
    const q = modes.grid.field();
    for (const i of AXES)
      for (const j of AXES.slice(i)) {
        const first = slope(i, j);
        const second = i === j ? first : slope(j, i);
        for (let node = 0; node < first.length; node++)
          q.data[node] -= (i === j ? 0.5 : 1) * first[node] * second[node];
      }
    return q;
  }

  /** Half the integral of the square of the velocity, or with 3 of the vorticity. */
  halfSquare(first: number): number {
    const volume = this.modes.grid.axes.reduce((product, { length }) => product * length, 1);
    return (
      (volume / 2) *
      AXES.reduce(
        (sum, axis) => this.series(first + axis).reduce((all, value) => all + value * value, sum),
        0,
      )
    );
  }

  /** Visits each node of a body with the velocity there, and the force that the fluid puts on it per volume. */
  forEachDrag(b: number, visit: (entry: number, u: Float64Array, force: Float64Array) => void): void {
    const { modes, dynamics } = this;
    const { bodies } = dynamics.problem;
    bodies.place(this.t);
    const { count, nodes } = bodies.all[b].coverage;
    const planes = new Uint8Array(modes.nodes[0]);
    for (const node of nodes.subarray(0, count))
      planes[Math.floor(modes.imageOf(node) / (modes.nodes[1] * modes.nodes[2]))] = 1;
    const velocity = AXES.map((axis) =>
      dynamics.transform.toNodes(this.series(axis), FAMILIES[axis], planes),
    );
    const [u, force] = [new Float64Array(3), new Float64Array(3)];
    bodies.forEachTerm(b, (node, term, entry) => {
      const image = modes.imageOf(node);
      let through = 0;
      for (const axis of AXES)
        through +=
          term[NORMAL + axis] * (u[axis] = modes.signAt(node, FAMILIES[axis]) * velocity[axis][image]);
      for (const axis of AXES)
        force[axis] = term[DRAG] * u[axis] + through * term[NORMAL + axis] - term[PUSH + axis];
      visit(entry, u, force);
    });
  }

  /** `integral((chi / eta) |u - u_s|^2)` */
  penaltyDissipation(): number {
    let sum = 0;
    this.dynamics.problem.bodies.all.forEach((body, b) =>
      this.forEachDrag(b, (entry, u, force) => {
        const volume = this.modes.grid.volume(body.coverage.nodes[entry]);
        for (const axis of AXES)
          sum +=
            volume * force[axis] * (u[axis] - (body.components > 0 ? body.targets[3 * entry + axis] : 0));
      }),
    );
    return sum;
  }

  probe(): Probe {
    const { modes } = this;
    const boxes: ReturnType<Modes['unpack']>[] = [];
    const valueOf = (field: number, point: number[]): number => {
      const box = (boxes[field] ??= modes.unpack(field < 6 ? this.series(field) : this.pressure().series));
      const rows = modes.axes.map((basis, axis) => [
        basis.valuesAt(
          indexAt(basis.axis, finite(`${WHO} probe`, 'xyz'[axis], point[axis])),
          (FAMILIES[field] ?? SCALAR)[axis],
        ),
      ]);
      return alongAxes(box, rows).values[0];
    };
    return {
      velocity: (x, y, z) => AXES.map((axis) => valueOf(axis, [x, y, z])) as Triple,
      vorticity: (x, y, z) => AXES.map((axis) => valueOf(3 + axis, [x, y, z])) as Triple,
      pressure: (x, y, z) => valueOf(6, [x, y, z]) + this.ramp(this.pressure().gradient, x, y, z),
    };
  }

  /** A uniform gradient's pressure, which has no mean over the nodes. */
  private ramp(gradient: number[], x: number, y: number, z: number): number {
    const middle = (this.middle ??= this.modes.grid.axes.map(
      ({ nodes, widths, length }) => dot(nodes, widths) / length,
    ));
    return gradient[0] * (x - middle[0]) + gradient[1] * (y - middle[1]) + gradient[2] * (z - middle[2]);
  }
}
