import type { PenaltyRow } from '../../bodies/holders';
import type { Placement } from '../../bodies/placement';
import type { Rigid } from '../../bodies/pose';
import type { Coverage } from '../../masks/coverage';
import { dot } from '../../support/dense';
import type { Components } from '../../support/field';
import type { Point, Vector } from '../../support/vector';
import type { Fluid } from '../fluid';

/** What can be derived from one state, at the nodes of the whole grid. Loads and surfaces are measured from this alone. */
export abstract class BaseSnapshot<F extends Fluid = Fluid> {
  readonly mean: Float64Array;
  /** Where a uniform gradient's pressure is zero, so that its mean over the nodes is. */
  private readonly middle: Vector;

  constructor(
    readonly problem: F,
    readonly t: number,
    readonly state: Float64Array,
  ) {
    this.mean = problem.meanFlow.read(t, state);
    this.middle = problem.grid.axes.map(({ nodes, widths, length }) => dot(nodes, widths) / length);
  }

  /** Puts the bodies and the force where they are in this state. */
  abstract place(): void;
  abstract velocityValues(): Components;
  /** `d u_component / d x_axis` */
  abstract velocityGradient(component: number, axis: number): Float64Array;
  /** `du/dt` */
  abstract velocityTendency(): Components;
  /** The pressure is a periodic part with zero mean, and a uniform gradient. */
  abstract periodicPressure(): Float64Array;
  abstract pressureGradient(): Vector;
  /** `source - div flux` for one component of the velocity, cut to the kept modes. The flux is asked for axis by axis. */
  abstract imbalance(
    component: number,
    source: Float64Array,
    flux: (axis: number) => Float64Array,
  ): Float64Array;

  /** The velocity, which need be right only in the rows that a mask meets. */
  velocityUnder(_coverage: Coverage): Components {
    return this.velocityValues();
  }

  /** The penalty that acts along a row: of the solids, and of the porous bodies among the first `count` placements. */
  row(r: number, row: PenaltyRow, count?: number): void {
    this.problem.bodies.row(r, row, count);
  }

  /** The row whose penalty acts along another. They differ beyond a mirror. */
  sourceOf(r: number): number {
    return r;
  }

  /** The solids to measure together, for the loads on some that touch. */
  measuredWith(cluster: readonly Placement[]): readonly Placement[] {
    return cluster;
  }

  /** A load about a body's pivot, without any part that the flow's symmetry forbids. */
  symmetrized(load: Rigid, _placement: Placement): Rigid {
    return load;
  }

  /** A force per unit mass that acts inside solids, and yet is no load on them. Undefined if there is none. */
  buoyancy(): ((axis: number, node: number) => number) | undefined {
    return undefined;
  }

  /** Sets the acceleration of each free body. */
  findAccelerations(): void {}

  /** What a uniform gradient adds at a point. */
  plane(gradient: Vector, point: Point): number {
    let sum = 0;
    for (let axis = 0; axis < gradient.length; axis++)
      sum += gradient[axis] * (point[axis] - this.middle[axis]);
    return sum;
  }

  /** Adds that at every node. */
  withPlane(values: Float64Array, gradient?: Vector): Float64Array {
    if (gradient?.some(Boolean))
      this.problem.grid.forEachNode((node, point) => (values[node] += this.plane(gradient, point)));
    return values;
  }
}
