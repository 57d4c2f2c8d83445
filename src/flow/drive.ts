import { checkField, checkFinite, type Field, isField, packedValues } from '../grid/field';
import type { Grid } from '../grid/grid';
import { TimeDifferences } from '../bodies/differences';
import { callable, isPair, pair, refuse } from '../support/checks';
import type { Vector } from '../support/vector';
import type { ForceField } from './forcing';

/** A vector at each point: a function that returns `[u, v]`, or one field for each component. */
export type VectorField = ((x: number, y: number) => Vector) | readonly Field[];

export interface DriveOptions {
  /**
   * The mean velocity over the whole box. 'free' (the default) lets forces and bodies change it. A vector, or a
   * function of time, holds it there by means of a uniform pressure gradient.
   */
  meanFlow?: 'free' | Vector | ((t: number) => Vector);
  /** A steady force per unit mass: a uniform `[fx, fy]`, or a field. It acts inside solids too. */
  force?: Vector | VectorField;
  /** A force that changes with time, in place of `force`. */
  forceAt?: (t: number, x: number, y: number) => Vector;
}

const WHO = 'SpectralNS2D';

/** Writes a vector field's components at the nodes to `x` and `y`, refusing any that is not finite. */
export function sampleVectors(
  grid: Grid,
  name: string,
  vectors: VectorField,
  x: Float64Array,
  y: Float64Array,
): void {
  if (typeof vectors === 'function') {
    return grid.forEachNode((px, py, node) => {
      const value = vectors(px, py);
      if (!isPair(value)) refuse(WHO, `${name} at (${px}, ${py})`, 'a pair of finite numbers', value);
      x[node] = value[0];
      y[node] = value[1];
    });
  }
  if (vectors?.length !== 2) refuse(WHO, name, 'a function (x, y) => [u, v], or two fields [u, v]', vectors);
  [x, y].forEach((values, axis) => {
    checkField(WHO, `${name}[${axis}]`, vectors[axis], grid.shape);
    checkFinite(WHO, `${name}[${axis}]`, vectors[axis]);
    values.set(packedValues(vectors[axis]));
  });
}

/** What drives a flow from outside: its mean velocity and a body force. */
export class Drive {
  /** The mean velocity at the time last passed to `moveTo` or `readMean`. */
  readonly mean = new Float64Array(2);
  readonly uniformForce: Vector = [0, 0];
  readonly field?: ForceField & { version: number };
  private readonly held?: (t: number) => Vector;
  private readonly forceAt?: DriveOptions['forceAt'];
  private time = NaN;

  constructor(
    private readonly grid: Grid,
    { meanFlow = 'free', force, forceAt }: DriveOptions,
  ) {
    if (typeof meanFlow === 'function') this.held = meanFlow;
    else if (meanFlow !== 'free') {
      const constant = pair(WHO, "meanFlow, if not 'free' or a function of time,", meanFlow);
      this.held = () => constant;
    }
    if (force !== undefined && forceAt !== undefined)
      throw new TypeError(`${WHO}: give force or forceAt, not both.`);
    if (typeof force === 'function' && force.length > 2) {
      throw new TypeError(`${WHO}: force takes (x, y). For a function of (t, x, y), use forceAt.`);
    }
    const varies = typeof force === 'function' || isField(force?.[0]);
    if (varies || forceAt !== undefined) {
      this.field = { x: new Float64Array(grid.size), y: new Float64Array(grid.size), version: 0 };
      if (varies) sampleVectors(grid, 'force', force as VectorField, this.field.x, this.field.y);
      else this.forceAt = callable(WHO, 'forceAt', forceAt);
    } else if (force !== undefined) this.uniformForce = pair(WHO, 'a uniform force', force);
  }

  get holdsMean(): boolean {
    return this.held !== undefined;
  }

  /** Sets `mean` to the held velocity, or else to the state's own, which is its last two numbers. */
  readMean(t: number, state: Float64Array): Float64Array {
    const held = this.held?.(t);
    if (this.held && !isPair(held)) refuse(WHO, `meanFlow at t = ${t}`, 'a pair of finite numbers', held);
    this.mean[0] = held ? held[0] : state[state.length - 2];
    this.mean[1] = held ? held[1] : state[state.length - 1];
    return this.mean;
  }

  /** The rate of change of a held mean velocity. `scale` is a time over which it changes little. */
  meanAcceleration(t: number, state: Float64Array, scale: number): number[] {
    const differences = new TimeDifferences(scale);
    const now = [...this.readMean(t, state)];
    const samples = [0, 1, 2, 3, 4].map((k) => [...this.readMean(differences.time(t, k), state)]);
    return now.map((value, axis) =>
      samples.reduce((sum, s, k) => sum + differences.weight(t, k, 1) * (s[axis] - value), 0),
    );
  }

  /** Brings the force field to time t. */
  moveTo(t: number): void {
    const { field, forceAt } = this;
    if (!field || !forceAt || t === this.time) return;
    this.time = NaN;
    field.version++;
    sampleVectors(this.grid, 'forceAt', (x, y) => forceAt(t, x, y), field.x, field.y);
    this.time = t;
  }
}
