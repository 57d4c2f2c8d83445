import { callable, pair } from '../support/checks';
import { isField } from '../support/field';
import type { Vector } from '../support/vector';
import type { Grid } from '../2d/grid/grid';
import { type Components, createComponents, sampleVectors, type VectorField } from './vector-field';
import type { DriveOptions } from '../2d/flow/equations/drive';

const WHO = 'SpectralNS2D';

/** A force per unit mass: a uniform part, and a field. */
export class BodyForce {
  readonly uniform: Vector = [0, 0];
  /** At the time last passed to `moveTo`. */
  readonly field?: Components;
  readonly forceAt?: DriveOptions['forceAt'];

  constructor(
    private readonly grid: Grid,
    { force, forceAt }: DriveOptions,
  ) {
    if (force !== undefined && forceAt !== undefined)
      throw new TypeError(`${WHO}: give force or forceAt, not both.`);
    if (typeof force === 'function' && force.length > 2) {
      throw new TypeError(`${WHO}: force takes (x, y). For a function of (t, x, y), use forceAt.`);
    }
    if (forceAt !== undefined) {
      this.forceAt = callable(WHO, 'forceAt', forceAt);
      this.field = createComponents(grid.size);
    } else if (typeof force === 'function' || isField(force?.[0]))
      this.field = sampleVectors(grid, 'force', force as VectorField);
    else if (force !== undefined) this.uniform = pair(WHO, 'a uniform force', force);
  }

  moveTo(t: number): void {
    const { forceAt } = this;
    if (forceAt) sampleVectors(this.grid, 'forceAt', (x, y) => forceAt(t, x, y), this.field);
  }

  /** One component at one node. */
  at(axis: number, node: number): number {
    return this.uniform[axis] + (this.field?.[axis][node] ?? 0);
  }
}
