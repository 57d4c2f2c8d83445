import { isTriple, refuse, triple } from '../../support/checks';
import type { Vector } from '../../support/vector';
import type { Reading } from '../../time/follow';
import { checkTogether, type Role, type Target } from '../../walls/penalty';
import { centerOf, makeShape } from '../geometry/shape';
import { crossAlong, rotationMatrix } from '../geometry/space';
import { imageOf, pulledBack } from '../geometry/transform';
import type { Grid } from '../grid/grid';
import { ACROSS, CHI, Coverage, ENTRY, POINT } from '../masks/coverage';
import { type MaskFunction, reported } from '../masks/mask-function';
import { ANGLE, Motion, OFFSET, POSE, type Pose, SPIN, VELOCITY } from './motion';

/** Functions of time are called out of order, and a little ahead of the present, so they must depend on time alone. */
export interface PenaltyOptions {
  /** u_s: a constant, or a function of position. Default 0. It is used wherever the mask is not zero, which is a little beyond the surface. */
  target?: Target | ((x: number, y: number, z: number) => Target);
  /** A target that changes with time. */
  targetAt?: (t: number, x: number, y: number, z: number) => Target;
  /** Moves the solid rigidly, and adds the velocity of that motion to its target. */
  motion?: (t: number) => Pose;
  /** The point that a motion turns about and that torque is taken about. Default: the middle of the shape's bounds. */
  pivot?: Vector;
  /** Weakens the penalty by a factor from 0 to 1, for a sponge or a porous bed. */
  strength?: (x: number, y: number, z: number) => number;
  /** What it is. Left out, a body with a `strength` is a sponge, and any other is solid. */
  role?: Role;
}

const WHO = 'PenalizedOperator';

/** A target that changes is watched at this many of its nodes. */
const WATCHED = 64;

/** A solid, a bed or a sponge on a grid, as it is at one time. */
export class Body {
  readonly coverage: Coverage;
  readonly role: Role;
  readonly motion?: Motion;
  readonly pose = new Float64Array(POSE);
  /** Where its pivot is now. */
  readonly center: Float64Array;
  /** Whether it moves or has a target that depends on time. */
  readonly changes: boolean;
  /** How many numbers its target has at each node, and those: three for each entry. It is 0 for a target of zero, which suits any field. */
  components = 0;
  targets = new Float64Array(0);
  private readonly pivot: Vector;
  private readonly targetAt?: PenaltyOptions['targetAt'];
  private readonly turn = rotationMatrix(0, 0, 0);
  private readonly turnBack = rotationMatrix(0, 0, 0);
  private readonly bounds: number[][];
  private readonly arm = new Float64Array(3);
  private readonly spin = this.pose.subarray(SPIN);
  private t = NaN;

  constructor(
    grid: Grid,
    readonly mask: MaskFunction,
    private readonly options: PenaltyOptions,
  ) {
    checkTogether(options, ['x', 'y', 'z']);
    const { target, targetAt, motion, strength } = options;
    const { shape } = mask;
    this.role = options.role ?? (strength ? 'sponge' : 'solid');
    this.changes = (motion ?? targetAt) !== undefined;
    this.pivot = triple(WHO, 'pivot', options.pivot ?? centerOf(shape));
    this.center = Float64Array.from(this.pivot);
    if (typeof target === 'function') this.targetAt = (_, x, y, z) => target(x, y, z);
    else if (target === undefined || target === 0) this.targetAt = targetAt;
    else {
      const constant = Number.isFinite(target)
        ? target
        : triple(WHO, 'a constant target, if not a finite number,', target);
      this.targetAt = () => constant;
    }
    this.bounds = shape.bounds.map((range) => [...range]);
    if (motion)
      this.motion = new Motion(
        motion,
        shape.name,
        mask.eta,
        grid.axes.map(({ periodic, length }) => (periodic ? length : 0)),
      );
    const posed = motion
      ? makeShape(
          shape.name,
          this.bounds,
          pulledBack(shape, this.turnBack, this.pivot, this.center),
          shape.traits,
        )
      : shape;
    this.coverage = new Coverage(grid, mask.edge(grid), posed);
    if (!this.changes) this.place(0);
  }

  /** Brings the coverage and the targets to time t. */
  place(t: number): this {
    const isNew = Number.isNaN(this.t);
    if (!isNew && (!this.changes || t === this.t)) return this;
    this.t = NaN;
    if (this.motion) this.move(this.motion.poseAt(t, this.pose));
    if (isNew || this.motion) {
      this.coverage.scan();
      if (isNew) reported(this.coverage, this.mask.shape);
      if (this.options.strength) this.weaken(this.options.strength);
    }
    if (this.targetAt ?? this.motion) this.aim(t);
    this.t = t;
    return this;
  }

  /** Throws unless its target suits a field of so many components. */
  expect(who: string, components: number): void {
    if (this.components === 0 || this.components === components) return;
    throw new TypeError(
      `${who}: ${this.mask.shape.name} has ${components === 1 ? 'a velocity as its target, but the field is a scalar. Pass [u, v, w]' : 'a number as its target, but the field is a velocity. Give it [u, v, w]'}.`,
    );
  }

  /** What an automatic step must not stride over. */
  readings(): Reading[] {
    const { motion, coverage, options } = this;
    const pose = new Float64Array(POSE);
    const arm =
      Math.hypot(
        ...this.bounds.map(([low, high], axis) => Math.min(high - low, coverage.grid.axes[axis].length)),
      ) / 2;
    const speeds: Reading = {
      size: 6,
      read(t, out) {
        motion?.poseAt(t, pose);
        for (let k = 0; k < 6; k++) out[k] = pose[VELOCITY + k] * (k < 3 ? 1 : arm);
      },
      doubt: () =>
        (motion as Motion).doubts.reduce((most, doubt, k) => Math.max(most, doubt * (k < 3 ? 1 : arm)), 0),
    };
    const targets: Reading = {
      size: 3 * WATCHED,
      read: (t, out) => {
        out.fill(0);
        for (let k = 0; k < WATCHED && coverage.count > 0; k++)
          this.readTarget(t, Math.floor(((k * Math.SQRT2) % 1) * coverage.count), out, 3 * k);
      },
    };
    return [...(motion ? [speeds] : []), ...(options.targetAt ? [targets] : [])];
  }

  private move(pose: Float64Array): void {
    for (let axis = 0; axis < 3; axis++) this.center[axis] = this.pivot[axis] + pose[OFFSET + axis];
    rotationMatrix(pose[ANGLE], pose[ANGLE + 1], pose[ANGLE + 2], this.turn);
    rotationMatrix(-pose[ANGLE], -pose[ANGLE + 1], -pose[ANGLE + 2], this.turnBack);
    imageOf(this.mask.shape.bounds, this.turn, this.pivot, this.center, this.bounds);
  }

  private weaken(strength: NonNullable<PenaltyOptions['strength']>): void {
    const { count, values } = this.coverage;
    for (let at = 0; at < ENTRY * count; at += ENTRY) {
      const share = strength(values[at + POINT], values[at + POINT + 1], values[at + POINT + 2]);
      if (!(share >= 0 && share <= 1))
        refuse(
          WHO,
          `strength at (${values.subarray(at + POINT, at + ACROSS).join(', ')})`,
          'from 0 to 1',
          share,
        );
      values[at + CHI] *= share;
      for (let axis = 0; axis < 3; axis++) values[at + ACROSS + axis] *= Math.sqrt(share);
    }
  }

  private aim(t: number): void {
    const { arm, center, pose, spin } = this;
    const { count, values, nodes } = this.coverage;
    if (this.targets.length < 3 * count) this.targets = new Float64Array(3 * nodes.length);
    const targets = this.targets.fill(0);
    this.components = this.motion ? 3 : 0;
    for (let entry = 0; entry < count; entry++) {
      if (this.targetAt) this.readTarget(t, entry, targets, 3 * entry);
      if (!this.motion) continue;
      for (let axis = 0; axis < 3; axis++) arm[axis] = values[ENTRY * entry + POINT + axis] - center[axis];
      for (let axis = 0; axis < 3; axis++)
        targets[3 * entry + axis] += pose[VELOCITY + axis] + crossAlong(axis, spin, arm);
    }
  }

  private readTarget(t: number, entry: number, out: Float64Array, at: number): void {
    const { values } = this.coverage;
    const from = ENTRY * entry + POINT;
    const target = this.targetAt?.(t, values[from], values[from + 1], values[from + 2]);
    const components = isTriple(target) ? 3 : Number(Number.isFinite(target));
    if (components === 0 || (this.components ||= components) !== components)
      refuse(
        WHO,
        `the target at (${values.subarray(from, from + 3).join(', ')})`,
        this.components === 3 ? 'a finite [u, v, w]' : 'a finite number, or a finite [u, v, w] everywhere',
        target,
      );
    for (let k = 0; k < components; k++)
      out[at + k] = components === 1 ? (target as number) : (target as Vector)[k];
  }
}
