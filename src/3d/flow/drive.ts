import { callable, isList, isTriple, refuse, triple } from '../../support/checks';
import type { Vector } from '../../support/vector';
import type { Reading } from '../../time/follow';
import type { Modes } from '../transforms/modes';
import { type SpectralNS3DOptions, type VectorField, WHO } from './options';
import { sampled } from './vector-field';

/** A force that changes is watched at this many nodes. */
const WATCHED = 256;

/** What keeps a flow going: a mean velocity that is held, and a force. */
export class Drive {
  readonly isHeld: boolean;
  /** Where a state holds each mean velocity, or -1. */
  readonly means: readonly number[];
  readonly uniformForce: Vector = [0, 0, 0];
  /** At the nodes that are computed. */
  field?: Float64Array[];
  readonly forceAt?: SpectralNS3DOptions['forceAt'];
  private readonly schedule?: (t: number) => Vector;
  private readonly varies: boolean;
  private t = NaN;

  constructor(
    private readonly modes: Modes,
    { meanFlow = 'free', force, forceAt }: SpectralNS3DOptions,
  ) {
    this.means = [0, 1, 2].map((axis) => modes.meanAt(axis));
    this.isHeld = meanFlow !== 'free';
    this.varies = typeof meanFlow === 'function';
    if (typeof meanFlow === 'function') this.schedule = meanFlow;
    else if (meanFlow !== 'free') {
      const constant = triple(WHO, "meanFlow, if not 'free' or a function of time,", meanFlow);
      this.schedule = () => constant;
    }
    if (force !== undefined && forceAt !== undefined)
      throw new TypeError(`${WHO}: give force or forceAt, not both.`);
    if (typeof force === 'function' && force.length > 3)
      throw new TypeError(`${WHO}: force takes (x, y, z). For a function of time too, use forceAt.`);
    if (forceAt !== undefined) this.forceAt = callable(WHO, 'forceAt', forceAt);
    if (isList<unknown>(force) && typeof force[0] === 'number')
      this.uniformForce = this.allowed('force', triple(WHO, 'force', force));
    else if (force !== undefined) this.field = sampled('force', modes, force as VectorField);
  }

  /** Writes a held mean velocity into a state. */
  hold(t: number, state: Float64Array): void {
    if (!this.schedule) return;
    const held = this.schedule(t);
    if (!isTriple(held)) refuse(WHO, `meanFlow at t = ${t}`, 'three finite numbers', held);
    this.allowed('meanFlow', held);
    for (let axis = 0; axis < 3; axis++) if (this.means[axis] >= 0) state[this.means[axis]] = held[axis];
  }

  /** Undefined if the mean is free. */
  heldAt(t: number): Vector | undefined {
    return this.schedule?.(t);
  }

  /** Brings the field to time t. */
  moveTo(t: number): void {
    const { forceAt } = this;
    if (!forceAt || t === this.t) return;
    this.field = sampled(`forceAt at t = ${t}`, this.modes, (x, y, z) => forceAt(t, x, y, z), this.field);
    this.t = t;
  }

  /** What an automatic step must not stride over. */
  readings(): Reading[] {
    const { schedule, forceAt } = this;
    const points = Array.from({ length: WATCHED }, (_, k) =>
      this.modes.grid.axes.map(
        ({ nodes }, axis) => nodes[Math.floor(((k * Math.sqrt([2, 3, 5][axis])) % 1) * nodes.length)],
      ),
    );
    return [
      ...(schedule && this.varies
        ? [{ size: 3, read: (t: number, out: Float64Array) => out.set(schedule(t)) }]
        : []),
      ...(forceAt
        ? [
            {
              size: 3 * WATCHED,
              read: (t: number, out: Float64Array) =>
                points.forEach((p, k) => out.set(forceAt(t, p[0], p[1], p[2]), 3 * k)),
            },
          ]
        : []),
    ];
  }

  private allowed(name: string, vector: Vector): Vector {
    for (let axis = 0; axis < 3; axis++)
      if (this.means[axis] < 0 && vector[axis] !== 0)
        refuse(WHO, name, `zero along ${'xyz'[axis]}, which has a mirror`, vector);
    return vector;
  }
}
