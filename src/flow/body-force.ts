import type { BaseGrid } from '../axis/base-grid';
import { flowName } from '../bodies/arrangement';
import type { PenaltyRow } from '../bodies/holders';
import { type AtPoint, checkOneForm, ofTimeAndPlace, type OfTimeAndPlace } from '../support/callbacks';
import { vector } from '../support/checks';
import { type Components, createComponents, isField } from '../support/field';
import type { Vector } from '../support/vector';
import { type GivenVectors, sampleFunction, sampleVectors } from './vector-field';

/** A force per unit mass: a uniform part, and a field. */
export class BodyForce {
  readonly uniform: Vector;
  /** At the time last passed to `moveTo`. */
  readonly field?: Components;
  readonly forceAt?: AtPoint<Vector>;

  constructor(
    private readonly grid: BaseGrid,
    { force, forceAt }: { force?: Vector | GivenVectors; forceAt?: OfTimeAndPlace<Vector> },
  ) {
    const { dimension } = grid;
    checkOneForm(flowName(grid), 'force', force, forceAt, dimension);
    this.uniform = grid.axes.map(() => 0);
    if (forceAt !== undefined) {
      this.forceAt = ofTimeAndPlace(forceAt, dimension);
      this.field = createComponents(dimension, grid.size);
    } else if (typeof force === 'function' || isField(force?.[0]))
      this.field = sampleVectors(grid, 'force', force as GivenVectors);
    else if (force !== undefined) this.uniform = vector(flowName(grid), 'a uniform force', force, dimension);
  }

  /** @param counts - How many nodes are wanted along each axis. Default all. */
  moveTo(t: number, counts?: readonly number[]): void {
    if (this.forceAt && this.field) sampleFunction(this.grid, 'forceAt', this.forceAt, t, this.field, counts);
  }

  /** One component at one node. */
  at(axis: number, node: number): number {
    return this.uniform[axis] + (this.field?.[axis][node] ?? 0);
  }

  /** A field is a push without a drag. */
  addTo(r: number, { push, length }: PenaltyRow): void {
    const { field } = this;
    for (let axis = 0; field && axis < push.length; axis++)
      for (let j = 0, node = r * length; j < length; j++, node++) push[axis][j] += field[axis][node];
  }
}
