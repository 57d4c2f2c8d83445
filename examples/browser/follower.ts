import type { Pose, Vector } from 'volume-penalization';

/** How fast the body closes on the pointer, and the most that it may lag, which caps its speed near the stream's. */
const [RATE, MOST_LAG] = [2, 0.8];

/** A motion that follows a pointer as a critically damped spring does, so that its velocity never jumps. */
export class Follower {
  private from = { t: 0, offset: [0, 0], velocity: [0, 0] };
  private goal = [0, 0];

  readonly motion = (t: number): Pose & { offset: number[]; velocity: number[] } => {
    const elapsed = t - this.from.t;
    const decay = Math.exp(-RATE * elapsed);
    const lag = this.goal.map((goal, axis) => this.from.offset[axis] - goal);
    const drift = lag.map((each, axis) => this.from.velocity[axis] + RATE * each);
    return {
      offset: this.goal.map((goal, axis) => goal + (lag[axis] + drift[axis] * elapsed) * decay),
      velocity: lag.map((each, axis) => (drift[axis] - RATE * (each + drift[axis] * elapsed)) * decay),
      angularVelocity: 0,
    };
  };

  /** Call it between runs only: within one, a motion must depend on time alone. */
  aim(t: number, point: Vector): void {
    const { offset, velocity } = this.motion(t);
    this.from = { t, offset, velocity };
    this.goal = offset.map((at, axis) => at + Math.min(Math.max(point[axis] - at, -MOST_LAG), MOST_LAG));
  }
}
