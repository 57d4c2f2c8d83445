import { isPair, pair, refuse } from '../support/checks';
import { Differentiator } from '../support/derivative';
import type { Vector } from '../support/vector';
import type { DriveOptions } from '../2d/flow/equations/drive';

const WHO = 'SpectralNS2D';

/** The mean velocity over the box: free, or held by a uniform pressure gradient. */
export class MeanFlow {
  readonly isHeld: boolean;
  /** The held velocity, if it depends on time. */
  readonly schedule?: (t: number) => Vector;
  private readonly constant?: Vector;

  /** @param offset - Where it lies in a state. */
  constructor(
    meanFlow: DriveOptions['meanFlow'] = 'free',
    readonly offset: number,
  ) {
    this.isHeld = meanFlow !== 'free';
    if (typeof meanFlow === 'function') this.schedule = meanFlow;
    else if (meanFlow !== 'free')
      this.constant = pair(WHO, "meanFlow, if not 'free' or a function of time,", meanFlow);
  }

  /** Writes the held velocity to `out`, or else the state's own. */
  read(t: number, state: Float64Array, out: Float64Array = new Float64Array(2)): Float64Array {
    const held = this.constant ?? this.schedule?.(t);
    if (this.isHeld && !isPair(held)) refuse(WHO, `meanFlow at t = ${t}`, 'a pair of finite numbers', held);
    for (let axis = 0; axis < 2; axis++) out[axis] = held ? held[axis] : state[this.offset + axis];
    return out;
  }

  /** The rate of change of a held velocity. `time` is a span over which that is expected to change little. */
  acceleration(t: number, time: number): number[] {
    const { schedule } = this;
    if (!schedule) return [0, 0];
    const rates = [0, 1].map((axis) =>
      new Differentiator().derivative((at) => schedule(at)?.[axis], t, 1, time),
    );
    return pair(WHO, `the rate of change of meanFlow at t = ${t}`, rates);
  }
}
