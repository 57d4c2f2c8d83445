import { removeSeams } from '../geometry/seams';
import { type ShapeLike, toShape } from '../geometry/shape';
import { type Grid, periodsOf } from '../grid/grid';
import { callable, isPair, pair, refuse } from '../support/checks';
import type { Vector } from '../support/vector';
import { Coverage } from '../masks/coverage';
import { TimeDifferences } from './differences';
import type { MaskFunction } from '../masks/mask-function';
import { type Pose, RigidMotion } from './motion';

/** What a solid holds a field at: a number for a scalar field, `[u, v]` for a velocity. */
export type Target = number | Vector;

/** Functions of time must depend on nothing else, because they are called out of order and their results reused. */
export interface PenaltyOptions {
  /**
   * u_s: a constant, or a function of position. Default 0. It is used wherever the mask is not zero, which is a
   * little beyond the surface. Across a periodic edge, positions continue from the solid's own side.
   */
  target?: Target | ((x: number, y: number) => Target);
  /** A target that changes with time. */
  targetAt?: (t: number, x: number, y: number) => Target;
  /** Moves the solid rigidly, and gives it the velocity of that motion. */
  motion?: (t: number) => Pose;
  /** The point that a motion turns about and that torque is taken about. Default: the middle of the shape. */
  pivot?: Vector;
  /** A deforming solid, in place of the mask's own shape. Give its velocity as `targetAt`. */
  shapeAt?: (t: number) => ShapeLike;
  /** Weakens the penalty by a factor from 0 to 1, for a sponge. A sponge gives way to any solid that overlaps it. */
  strength?: (x: number, y: number) => number;
}

const WHO = 'PenalizedOperator';

/** A solid on a grid at one time: the nodes it covers, and its drag and target at each. */
export class Body {
  readonly coverage: Coverage;
  readonly differences: TimeDifferences;
  readonly motion?: RigidMotion;
  readonly changes: boolean;
  readonly deforms: boolean;
  readonly isSponge: boolean;
  /** Goes up whenever the contents change. */
  version = 0;
  /** How many components the target has: 0 if it is zero, which suits any field. */
  components = 0;
  targetX = new Float64Array(0);
  targetY = new Float64Array(0);
  private readonly pivot?: Vector;
  private readonly target?: (t: number, x: number, y: number) => Target;
  private readonly point = new Float64Array(2);
  private time = NaN;

  constructor(
    grid: Grid,
    readonly mask: MaskFunction,
    private readonly options: PenaltyOptions,
  ) {
    const { target, targetAt, motion, pivot, shapeAt, strength } = options;
    for (const [name, value] of Object.entries({ targetAt, motion, shapeAt, strength })) {
      if (value !== undefined) callable(WHO, name, value);
    }
    if (target !== undefined && targetAt) throw new TypeError(`${WHO}: give target or targetAt, not both.`);
    if (motion && shapeAt) throw new TypeError(`${WHO}: give motion or shapeAt, not both.`);
    if (typeof target === 'function' && target.length > 2) {
      throw new TypeError(`${WHO}: target takes (x, y). For a function of (t, x, y), use targetAt.`);
    }
    if (typeof target === 'function') this.target = (_, x, y) => target(x, y);
    else if (target !== undefined) {
      const constant = Number.isFinite(target)
        ? target
        : pair(WHO, 'a constant target, if not a finite number,', target);
      if (constant !== 0 || motion) this.target = () => constant;
    } else this.target = targetAt;

    this.coverage = new Coverage(grid, mask.edge(grid));
    this.differences = new TimeDifferences(mask.eta);
    if (pivot !== undefined) this.pivot = pair(WHO, 'pivot', pivot);
    if (motion) {
      const shape = removeSeams(mask.shape, this.coverage.spacing, this.coverage.reach);
      this.motion = new RigidMotion(shape, this.center(), motion, this.differences, periodsOf(grid));
    }
    this.deforms = shapeAt !== undefined;
    this.isSponge = strength !== undefined;
    this.changes = Boolean(motion ?? shapeAt ?? targetAt);
    if (!motion && !shapeAt) this.weaken(this.coverage.scan(mask.shape).report());
    if (!this.changes) this.sampleTargets(0);
  }

  /** Brings the contents to time t. */
  moveTo(t: number): void {
    if (!this.changes || t === this.time) return;
    // If a callback throws, what is left half done must not pass for either time.
    this.time = NaN;
    const first = this.version++ === 0;
    this.motion?.moveTo(t);
    const shape = this.motion?.shape ?? (this.options.shapeAt && toShape('shapeAt', this.options.shapeAt(t)));
    if (shape) {
      this.coverage.scan(shape);
      if (first) this.coverage.report();
      this.weaken(this.coverage);
    }
    this.sampleTargets(t);
    this.time = t;
  }

  /** Where the pivot is now. */
  center(): Vector {
    if (this.motion) return [this.motion.position[0], this.motion.position[1]];
    return this.pivot ?? (this.deforms ? this.coverage.shape : this.mask.shape).traits.center;
  }

  /** Writes the target at a point to `out` and returns its number of components. A motion is taken as it is now. */
  targetAt(t: number, x: number, y: number, out: Float64Array): number {
    const { motion, target } = this;
    if (target) {
      const value = target(t, x, y);
      if (Number.isFinite(value)) {
        out[0] = out[1] = value as number;
        return 1;
      }
      if (!isPair(value))
        refuse(WHO, `the target at (${x}, ${y})`, 'a finite number or a finite [u, v]', value);
      out[0] = value[0];
      out[1] = value[1];
      return 2;
    }
    out[0] = motion ? motion.velocity[0] - motion.velocity[2] * (y - motion.position[1]) : 0;
    out[1] = motion ? motion.velocity[1] + motion.velocity[2] * (x - motion.position[0]) : 0;
    return motion ? this.coverage.grid.dimension : 0;
  }

  /** Throws unless the target suits a field of this many components. */
  expect(who: string, components: number): void {
    if (this.components === 0 || this.components === components) return;
    throw new TypeError(
      components === 1
        ? `${who}: the field is a scalar, but the solid has a velocity. Pass [u, v], or give it a number as its target.`
        : `${who}: the field is a velocity, but the target is a single number. Give the target as [u, v].`,
    );
  }

  private weaken({ rowStart, nodes, chi, xs, ys }: Coverage): void {
    const { strength } = this.options;
    if (!strength) return;
    for (let i = 0; i < xs.length; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const y = ys[nodes[k] - i * ys.length];
        const factor = strength(xs[i], y);
        if (!(factor >= 0 && factor <= 1))
          refuse(WHO, `the strength at (${xs[i]}, ${y})`, 'from 0 to 1', factor);
        chi[k] *= factor;
      }
    }
  }

  /** The same as `targetAt` at every node, without the calls: this runs twice in each step. */
  private sampleMotion({ position, velocity }: RigidMotion): void {
    const { targetX, targetY } = this;
    const { rowStart, nodes, xs, ys, grid } = this.coverage;
    const u = velocity[0];
    const spin = velocity[2];
    const level = position[1];
    for (let i = 0, base = 0; i < xs.length; i++, base += ys.length) {
      const end = rowStart[i + 1];
      if (end === rowStart[i]) continue;
      for (let k = rowStart[i]; k < end; k++) targetX[k] = u - spin * (ys[nodes[k] - base] - level);
      targetY.fill(velocity[1] + spin * (xs[i] - position[0]), rowStart[i], end);
    }
    this.components = grid.dimension;
  }

  private sampleTargets(t: number): void {
    const { motion, target, point } = this;
    if (!motion && !target) return;
    const { count, rowStart, nodes, xs, ys } = this.coverage;
    if (this.targetX.length < count) {
      this.targetX = new Float64Array(nodes.length);
      this.targetY = new Float64Array(nodes.length);
    }
    const { targetX, targetY } = this;
    if (motion && !target) return this.sampleMotion(motion);
    this.components = 0;
    for (let i = 0; i < xs.length; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const components = this.targetAt(t, xs[i], ys[nodes[k] - i * ys.length], point);
        targetX[k] = point[0];
        targetY[k] = point[1];
        if (k > 0 && components !== this.components) {
          throw new TypeError(
            `${WHO}: the target is a number at some points and [u, v] at others. Keep to one.`,
          );
        }
        this.components = components;
      }
    }
    if (motion && this.components === 2) {
      throw new TypeError(
        `${WHO}: motion sets the solid's velocity, so drop the target, or use shapeAt with targetAt.`,
      );
    }
  }
}
