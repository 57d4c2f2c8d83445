import { AffineMap } from '../geometry/affine';
import type { Coverage } from '../masks/coverage';
import { isVector, letters, refuse, showPlace } from '../support/checks';
import { type Components, createComponents } from '../support/field';
import { remembered } from '../support/remembered';
import { AXES, createPoint, crossAlong, type Point } from '../support/vector';
import type { Body } from './body';
import { addRigidVelocity, angularPart, createPose, createRigid, type PoseVector, type Rigid } from './pose';
import { PosedShape } from './posed-shape';

const { abs, max } = Math;

const WHO = 'PenalizedOperator';

/** A body at one time and pose: the nodes that it covers, and its mask and target at each. */
export class Placement {
  readonly coverage: Coverage;
  /** With its two halves: the offset and the angle, and their rates. */
  readonly pose: PoseVector;
  readonly position: Rigid;
  readonly rates: Rigid;
  t = 0;
  /** How many components the target has: 0 if it is zero, which suits any field. */
  components = 0;
  /** For each entry of the coverage. A number is repeated for each axis. */
  targets: Components;
  /** The largest size of each component of the target. */
  readonly speeds = createPoint();
  /** Of a free body. It is found only when a load needs it. */
  readonly acceleration: Rigid;
  readonly posed?: PosedShape;
  private readonly point = createPoint();
  private readonly arm = createPoint();
  private readonly value = createPoint();
  private readonly spin = createPoint();
  /** False until it is filled, and again if a callback throws half way. */
  private whole = false;

  constructor(readonly body: Body) {
    this.coverage = body.createCoverage();
    this.pose = createPose(body.dimension);
    this.acceleration = createRigid(body.dimension);
    this.position = this.pose.subarray(0, this.acceleration.length);
    this.rates = this.pose.subarray(this.acceleration.length);
    this.targets = createComponents(body.dimension, 0);
    if (body.moves) this.posed = new PosedShape(body.shape, new AffineMap(body.pivot));
    else if (!body.deforms) body.cover(this.coverage, body.shape);
    if (!body.changes) this.sampleTargets();
  }

  /**
   * Whether placing the body afresh could change anything. Only a pose is ever compared with the last one: a user's
   * function is always asked again, so nothing goes stale.
   */
  differsFrom(pose: PoseVector): boolean {
    return this.body.varies || (this.body.moves && !this.hasPose(pose));
  }

  /** Puts the body in a pose at time t. */
  place(t: number, pose: PoseVector): void {
    this.t = t;
    if (!this.differsFrom(pose)) return;
    const { body, coverage, posed, position } = this;
    const stays = this.hasPose(pose, position.length);
    this.whole = false;
    this.pose.set(pose);
    if (body.deforms) body.cover(coverage, body.shapeAt(t));
    else if (posed && !stays) body.cover(coverage, posed.moveTo(position));
    this.sampleTargets();
    this.whole = true;
  }

  /** Moves a rigid body's mask alone. Its velocity is unknown until the next `place`. */
  cover(pose: PoseVector): void {
    if (this.hasPose(pose, this.position.length)) return;
    this.whole = false;
    this.pose.set(pose);
    this.rates.fill(NaN);
    this.body.cover(this.coverage, (this.posed as PosedShape).moveTo(this.position));
    this.whole = true;
  }

  /** Where the pivot is along one axis. */
  center(axis: number): number {
    const { body } = this;
    return body.deforms && !body.hasPivot
      ? this.coverage.shape.traits.center[axis]
      : body.pivot[axis] + this.pose[axis];
  }

  /** From the pivot to a place in the shape as it was written. The next call overwrites it. */
  armTo(place: Point): Float64Array {
    for (let axis = 0; axis < this.body.dimension; axis++) this.arm[axis] = place[axis] - this.center(axis);
    return this.arm;
  }

  /** The same for an entry of the coverage. */
  armAt(entry: number): Float64Array {
    return this.armTo(this.coverage.placeAt(entry, this.arm));
  }

  /** Writes the target at a place to `out` and returns its number of components. A rigid body keeps its pose at any t. */
  targetAt(t: number, place: Point, out: Float64Array): number {
    const { moves, grid } = this.body;
    const components = this.givenTarget(t, place, out);
    if (!moves || components === 1) return components;
    addRigidVelocity(this.rates, this.armTo(place), out);
    return grid.dimension;
  }

  /** The same without the velocity of its motion. */
  givenTarget(t: number, place: Point, out: Float64Array): number {
    const { target, dimension } = this.body;
    const value = target ? target(t, place) : 0;
    const isNumber = Number.isFinite(value);
    if (!isNumber && !isVector(value, dimension))
      refuse(
        WHO,
        `the target at ${showPlace(place, dimension)}`,
        `a finite number or a finite ${this.vectorForm}`,
        value,
      );
    for (let axis = 0; axis < dimension; axis++) out[axis] = typeof value === 'number' ? value : value[axis];
    return !target ? 0 : isNumber ? 1 : dimension;
  }

  /** The target at a point of any period. */
  targetNear(point: Point, out: Float64Array): Float64Array {
    this.targetAt(this.t, this.coverage.placeOf(point), out);
    return out;
  }

  /** Throws unless the target suits a field of this many components. */
  expect(who: string, components: number): void {
    if (this.components === 0 || this.components === components) return;
    throw new TypeError(
      components === 1
        ? `${who}: the field is a scalar, but the solid has a velocity. Pass ${this.vectorForm}, or give it a number as its target.`
        : `${who}: the field is a velocity, but the target is a single number. Give the target as ${this.vectorForm}.`,
    );
  }

  private get vectorForm(): string {
    return `[${letters(this.body.dimension, 'uvw')}]`;
  }

  private hasPose(pose: PoseVector, count = pose.length): boolean {
    let same = this.whole;
    for (let k = 0; k < count; k++) same &&= pose[k] === this.pose[k];
    return same;
  }

  private sampleTargets(): void {
    const { body, coverage } = this;
    if (!body.moves && !body.target) return;
    if (this.targets[0].length < coverage.count)
      this.targets = createComponents(body.dimension, coverage.nodes.length);
    this.speeds.fill(0);
    if (body.target || coverage.period.isFolded) this.sampleEach();
    else this.sampleRigid();
  }

  /** Along a row a rigid velocity is linear. This runs twice in each step of a moving body. */
  private sampleRigid(): void {
    const { targets, speeds, coverage, value, spin } = this;
    const { rowStart, nodes, grid, count } = coverage;
    const last = targets.length - 1;
    const places = coverage.period.nodes[last];
    angularPart(this.rates, spin);
    for (let start = 0, end: number; start < count; start = end) {
      const row = coverage.row(start);
      const base = row * grid.rowLength;
      const origin = places[nodes[start] - base];
      end = rowStart[row + 1];
      addRigidVelocity(this.rates, this.armAt(start), value.fill(0));
      for (let axis = 0; axis <= last; axis++) {
        const own = targets[axis];
        const first = value[axis];
        const shear = crossAlong(axis, spin, AXES[last]);
        for (let k = start; k < end; k++) own[k] = first + shear * (places[nodes[k] - base] - origin);
        speeds[axis] = max(speeds[axis], abs(first), abs(own[end - 1]));
      }
    }
    this.components = grid.dimension;
  }

  private sampleEach(): void {
    const { body, coverage, targets, point, value, speeds } = this;
    this.components = 0;
    for (let k = 0; k < coverage.count; k++) {
      const components = this.targetAt(this.t, coverage.placeAt(k, point), value);
      if (k > 0 && components !== this.components)
        throw new TypeError(
          `${WHO}: the target is a number at some points and ${this.vectorForm} at others. Keep to one.`,
        );
      this.components = components;
      for (let axis = 0; axis < targets.length; axis++) {
        targets[axis][k] = value[axis];
        speeds[axis] = max(speeds[axis], abs(value[axis]));
      }
    }
    // In space the two add up. In the plane, where a body may deform, both at once is taken for a mistake.
    if (body.moves && body.target && this.components === 2)
      throw new TypeError(
        `${WHO}: motion sets the solid's velocity, so drop the target, or use shapeAt with targetAt.`,
      );
  }
}

const still = /* @__PURE__ */ new WeakMap<Body, Placement>();

/** A body that never changes has one placement, which all its flows share. */
export function createPlacement(body: Body): Placement {
  return body.changes ? new Placement(body) : remembered(still, body, () => new Placement(body));
}
