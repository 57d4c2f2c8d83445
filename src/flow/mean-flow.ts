import { isVector, refuse, vector, vectorName } from '../support/checks';
import { Differentiator } from '../support/derivative';
import type { Vector } from '../support/vector';

/** The mean velocity over the box: free, or held by a uniform pressure gradient. */
export class MeanFlow {
  readonly isHeld: boolean;
  /** The held velocity, if it depends on time. */
  readonly schedule?: (t: number) => Vector;
  private readonly constant?: Vector;

  /** @param slots - Where each component lies in a state, or -1 if a mirror forbids it. */
  constructor(
    private readonly who: string,
    meanFlow: 'free' | Vector | ((t: number) => Vector) = 'free',
    readonly slots: readonly number[],
  ) {
    this.isHeld = meanFlow !== 'free';
    if (typeof meanFlow === 'function') this.schedule = meanFlow;
    else if (meanFlow !== 'free')
      this.constant = vector(who, "meanFlow, if not 'free' or a function of time,", meanFlow, slots.length);
  }

  /** Writes the held velocity to `out`, or else the state's own. */
  read(
    t: number,
    state: Float64Array,
    out: Float64Array = new Float64Array(this.slots.length),
  ): Float64Array {
    const { slots } = this;
    const held = this.constant ?? this.schedule?.(t);
    if (this.isHeld && !isVector(held, slots.length))
      refuse(this.who, `meanFlow at t = ${t}`, vectorName(slots.length), held);
    if (held) this.checkAllowed('meanFlow', held);
    for (let axis = 0; axis < slots.length; axis++)
      out[axis] = held ? held[axis] : slots[axis] < 0 ? 0 : state[slots[axis]];
    return out;
  }

  /** Puts a mean velocity, or its rate of change, into a state. */
  write(mean: ArrayLike<number>, state: Float64Array): void {
    const { slots } = this;
    for (let axis = 0; axis < slots.length; axis++) if (slots[axis] >= 0) state[slots[axis]] = mean[axis];
  }

  /** Refuses a uniform drive across a mirror. */
  checkAllowed(name: string, drive: Vector): void {
    for (let axis = 0; axis < drive.length; axis++)
      if (this.slots[axis] < 0 && drive[axis] !== 0)
        refuse(this.who, name, `zero along ${'xyz'[axis]}, which has a mirror`, drive);
  }

  /** The rate of change of a held velocity. `time` is a span over which that is expected to change little. */
  acceleration(t: number, time: number): number[] {
    const { schedule, slots } = this;
    const rates = slots.map((_, axis) =>
      schedule ? new Differentiator().derivative((at) => schedule(at)?.[axis], t, 1, time) : 0,
    );
    return vector(this.who, `the rate of change of meanFlow at t = ${t}`, rates, slots.length);
  }
}
