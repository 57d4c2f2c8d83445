import { closedFormOf, type Probe } from '../geometry/probe';
import { isFiniteRange, makeShape, type Shape } from '../geometry/shape';
import type { Vector } from '../support/vector';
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
    const form = closedFormOf(original);
    const closedForm = form && { distance, radius: form.radius, locate: this.carry(form.locate) };
    this.shape = makeShape(original.name, this.bounds, distance, { ...original.traits, members, closedForm });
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
    return this.shape;
  }

  private carry(locate: (probe: Probe) => void): (probe: Probe) => void {
    const { frame } = this;
    const [px, py] = this.pivot;
    return (probe) => {
      const { x, y } = probe;
      probe.x = px + frame[2] * (x - frame[0]) + frame[3] * (y - frame[1]);
      probe.y = py - frame[3] * (x - frame[0]) + frame[2] * (y - frame[1]);
      locate(probe);
      const { nx, ny } = probe;
      probe.x = x;
      probe.y = y;
      probe.nx = frame[2] * nx - frame[3] * ny;
      probe.ny = frame[3] * nx + frame[2] * ny;
    };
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
