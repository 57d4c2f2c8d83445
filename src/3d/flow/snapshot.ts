import { indexAt } from '../../axis/axis';
import { PenaltyRow } from '../../bodies/holders';
import type { Placement } from '../../bodies/placement';
import type { Rigid } from '../../bodies/pose';
import { holdingGradient } from '../../flow/fluid';
import { BaseSnapshot } from '../../flow/measure/snapshot';
import type { Coverage } from '../../masks/coverage';
import { finite } from '../../support/checks';
import { dot } from '../../support/dense';
import type { Components } from '../../support/field';
import { createPoint, type Vector } from '../../support/vector';
import { alongAxes, differentiated, type Families, FAMILIES, type Modes, SCALAR } from '../transforms/modes';
import type { Dynamics } from './dynamics';
import type { Mirrors } from './mirrors';
import { curl, PlainMomentum, project } from './momentum';
import { WHO } from './options';
import type { Problem } from './problem';
import type { Probe, Triple } from './results';
import { withoutForbidden } from './symmetry';

const COMPONENTS = [0, 1, 2];

/** A state of a flow, and what can be derived from it. */
export class Snapshot extends BaseSnapshot<Problem> {
  readonly modes: Modes;
  private readonly mirrors: Mirrors;
  private readonly spare: PenaltyRow;
  private velocities?: Components;
  private solved?: { series: Float64Array; gradient: Vector };

  /** @param state - A copy of its own, with any held mean in it. */
  constructor(
    private readonly dynamics: Dynamics,
    t: number,
    state: Float64Array,
  ) {
    super(dynamics.problem, t, state);
    this.modes = this.problem.modes;
    this.mirrors = this.problem.mirrors;
    this.spare = new PenaltyRow(this.problem.grid);
  }

  place(): void {
    this.problem.force.moveTo(this.t);
    this.problem.bodies.moveTo(this.t);
  }

  /** Of a velocity, or from 3 on of a vorticity. */
  series(field: number): Float64Array {
    return field < 3 ? this.modes.part(this.state, field) : curl(this.modes, this.state, field - 3);
  }

  /** At the nodes of the whole grid. */
  values(series: Float64Array, families: Families, planes?: Uint8Array): Float64Array {
    return this.mirrors.unfold(this.dynamics.transform.toNodes(series, families, planes), families, planes);
  }

  /** The velocity, or with 3 the vorticity. */
  vector(first: number, planes?: Uint8Array): Components {
    return COMPONENTS.map((axis) => this.values(this.series(first + axis), FAMILIES[first + axis], planes));
  }

  velocityValues(): Components {
    this.velocities ??= this.vector(0);
    return this.velocities;
  }

  override velocityUnder(coverage: Coverage): Components {
    const [planes, { shape, rows }] = [new Uint8Array(this.modes.nodes[0]), this.modes.grid];
    for (let r = 0; r < rows; r++)
      if (coverage.meetsRow(r)) planes[this.mirrors.source(0, Math.floor(r / shape[1]))] = 1;
    return this.velocities ?? this.vector(0, planes);
  }

  velocityGradient(component: number, axis: number): Float64Array {
    const families = FAMILIES[component];
    return this.values(
      this.modes.derivative(this.series(component), families, axis),
      differentiated(families, axis),
    );
  }

  velocityTendency(): Components {
    const { meanFlow, bodies } = this.problem;
    const tendency = new Float64Array(this.state.length);
    this.dynamics.evaluate(this.t, this.state, tendency, undefined, false);
    if (meanFlow.isHeld) meanFlow.write(meanFlow.acceleration(this.t, 1 / bodies.rate), tendency);
    return COMPONENTS.map((axis) => this.values(this.modes.part(tendency, axis), FAMILIES[axis]));
  }

  periodicPressure(): Float64Array {
    return this.values(this.pressure().series, SCALAR);
  }

  pressureGradient(): Vector {
    return this.pressure().gradient;
  }

  imbalance(component: number, source: Float64Array, flux: (axis: number) => Float64Array): Float64Array {
    const series = this.seriesOf(source, FAMILIES[component]);
    for (const axis of COMPONENTS) {
      const families = differentiated(FAMILIES[component], axis);
      this.modes
        .derivative(this.seriesOf(flux(axis), families), families, axis)
        .forEach((value, at) => (series[at] -= value));
    }
    return this.values(series, FAMILIES[component]);
  }

  /** Beyond a mirror, what acts is the image of the penalty that is computed. A stiff mask that differs by a trifle would not fit the flow. */
  override row(r: number, row: PenaltyRow, count?: number): void {
    super.row(r, row, count);
    if (this.mirrors.axes.length === 0) return;
    super.row(this.sourceOf(r), this.spare, count);
    this.mirrors.reflect(r, this.spare, row);
  }

  override sourceOf(r: number): number {
    return this.mirrors.sourceRow(r);
  }

  /** A mirrored flow can transform only what is symmetric, and all the solids together are. */
  override measuredWith(cluster: readonly Placement[]): readonly Placement[] {
    return this.mirrors.axes.length > 0 ? this.problem.bodies.solids : cluster;
  }

  override symmetrized(load: Rigid, placement: Placement): Rigid {
    return withoutForbidden(load, placement, this.problem);
  }

  /** `-(du_i / dx_j) (du_j / dx_i) / 2` */
  qCriterion(): Float64Array {
    const q = new Float64Array(this.modes.grid.size);
    for (const i of COMPONENTS)
      for (const j of COMPONENTS.slice(i)) {
        const first = this.velocityGradient(i, j);
        const second = i === j ? first : this.velocityGradient(j, i);
        for (let node = 0; node < q.length; node++)
          q[node] -= (i === j ? 0.5 : 1) * first[node] * second[node];
      }
    return q;
  }

  /** Half the integral of the square of the velocity, or with 3 of the vorticity. */
  halfSquare(first: number): number {
    const squares = COMPONENTS.map((axis) => this.series(first + axis)).map((series) => dot(series, series));
    return (this.modes.grid.boxVolume / 2) * (squares[0] + squares[1] + squares[2]);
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
      velocity: (x, y, z) => COMPONENTS.map((axis) => valueOf(axis, [x, y, z])) as Triple,
      vorticity: (x, y, z) => COMPONENTS.map((axis) => valueOf(3 + axis, [x, y, z])) as Triple,
      pressure: (x, y, z) => valueOf(6, [x, y, z]) + this.plane(this.pressureGradient(), [x, y, z]),
    };
  }

  private seriesOf(values: Float64Array, families: Families): Float64Array {
    const series = new Float64Array(this.modes.length);
    this.dynamics.transform.toModes(this.mirrors.fold(values, families), families, series);
    return series;
  }

  /** The pressure takes up the divergence of the force. With advection in its rotational form that gives `p + |u|^2 / 2`. */
  private pressure(): { series: Float64Array; gradient: Vector } {
    if (this.solved) return this.solved;
    const { modes, problem, t, state } = this;
    const { transform } = this.dynamics;
    const [force, series, kinetic] = [3, 1, 1].map((fields) => new Float64Array(fields * modes.length));
    const momentum = new PlainMomentum(problem, transform);
    const velocity = momentum.atNodes(state, createPoint());
    this.place();
    momentum.writeForce(state, velocity, force);
    project(modes, force, series);
    const [u, v, w] = velocity;
    if (problem.advection)
      transform.toModes(
        u.map((_, node) => (u[node] ** 2 + v[node] ** 2 + w[node] ** 2) / 2),
        SCALAR,
        kinetic,
      );
    for (let at = 1; at < series.length; at++) series[at] -= kinetic[at];
    const { isHeld, slots } = problem.meanFlow;
    this.solved = {
      series,
      gradient: isHeld
        ? holdingGradient(
            problem,
            t,
            slots.map((at) => force[at] ?? 0),
          )
        : [0, 0, 0],
    };
    return this.solved;
  }
}
