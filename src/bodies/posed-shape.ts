import type { Vector } from '../support/vector';
import { discOf } from '../2d/geometry/disc';
import { makeShape, type Shape } from '../2d/geometry/shape';
import { isFiniteRange } from '../support/bounds';
import { ANGLE, type PoseVector } from './pose';

const { abs, cos, sin } = Math;

/** A shape that is carried rigidly to any pose, without making a new one. */
export class PosedShape {
  /** Where `moveTo` last put it. */
  readonly shape: Shape;
  /** The pivot's position, and the cosine and sine of the angle. */
  private readonly frame = new Float64Array(4);
  private readonly bounds = [
    [0, 0],
    [0, 0],
  ];
  /** The parts of an unbounded union, which wrap across periodic edges one by one. */
  private readonly members: PosedShape[];

  constructor(
    private readonly original: Shape,
    private readonly pivot: Vector,
  ) {
    const { frame } = this;
    const [px, py] = pivot;
    const inner = original.distance;
    const distance = (x: number, y = 0): number => {
      const dx = x - frame[0];
      const dy = y - frame[1];
      return inner(px + frame[2] * dx + frame[3] * dy, py - frame[3] * dx + frame[2] * dy);
    };
    this.members = original.traits.members?.map((member) => new PosedShape(member, pivot)) ?? [];
    const members = original.traits.members && this.members.map(({ shape }) => shape);
    const own = discOf(original);
    const disc = own && { distance, center: new Float64Array(2), radius: own.radius };
    this.shape = makeShape(original.name, this.bounds, distance, { ...original.traits, members, disc });
  }

  moveTo(pose: PoseVector): Shape {
    const { frame, members } = this;
    frame[0] = this.pivot[0] + pose[0];
    frame[1] = this.pivot[1] + pose[1];
    frame[2] = cos(pose[ANGLE]);
    frame[3] = sin(pose[ANGLE]);
    this.boundAlong(0, frame[2], -frame[3]);
    this.boundAlong(1, frame[3], frame[2]);
    for (let k = 0; k < members.length; k++) members[k].moveTo(pose);
    const from = this.original.traits.disc;
    const to = this.shape.traits.disc;
    if (from && to) this.moveCenter(from.center, to.center);
    return this.shape;
  }

  private moveCenter(from: Float64Array, to: Float64Array): void {
    const { frame, pivot } = this;
    const dx = from[0] - pivot[0];
    const dy = from[1] - pivot[1];
    to[0] = frame[0] + frame[2] * dx - frame[3] * dy;
    to[1] = frame[1] + frame[3] * dx + frame[2] * dy;
  }

  /** Bounds the turned box along one axis, given that axis in the body's own frame. */
  private boundAlong(axis: number, wx: number, wy: number): void {
    let middle = this.frame[axis];
    let half = 0;
    for (let own = 0; own < 2; own++) {
      const weight = own === 0 ? wx : wy;
      const range = this.original.bounds[own];
      if (weight === 0) continue;
      if (isFiniteRange(range)) middle += weight * ((range[0] + range[1]) / 2 - this.pivot[own]);
      half += (abs(weight) * (range[1] - range[0])) / 2;
    }
    this.bounds[axis][0] = middle - half;
    this.bounds[axis][1] = middle + half;
  }
}
