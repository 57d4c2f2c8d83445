/** Five-point weights for first and second derivatives: centred, and from the first point. */
const CENTRED = { start: -2, first: [1, -8, 0, 8, -1], second: [-1, 16, -30, 16, -1] };
const FORWARD = { start: 0, first: [-25, 48, -36, 16, -3], second: [35, -104, 114, -56, 11] };

/**
 * Differentiates a user's function of time, to order 4. The step follows eta, because a motion that the penalty
 * can impose is slower than that. Near t = 0 it looks forward only, since runs start there and often with a kink.
 */
export class TimeDifferences {
  private readonly step: number;

  constructor(eta: number) {
    this.step = 2 ** Math.round(Math.log2(eta / 2));
  }

  /** The time of point k, from 0 to 4. */
  time(t: number, k: number): number {
    return t + (this.stencil(t).start + k) * this.step;
  }

  weight(t: number, k: number, derivative: 1 | 2): number {
    const stencil = this.stencil(t);
    return derivative === 1
      ? stencil.first[k] / (12 * this.step)
      : stencil.second[k] / (12 * this.step * this.step);
  }

  private stencil(t: number): typeof CENTRED {
    return t >= 0 && t < 2 * this.step ? FORWARD : CENTRED;
  }
}
