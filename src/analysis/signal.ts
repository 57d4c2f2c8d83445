import { refuse } from '../support/checks';

const { abs, max, min } = Math;

/** Values at rising times, read between them by cubics that stay near the data. */
export class Signal {
  constructor(
    who: string,
    readonly times: ArrayLike<number>,
    readonly values: ArrayLike<number>,
  ) {
    if (!(times?.length >= 4) || times.length !== values?.length)
      refuse(who, 'the times and the values', 'two lists of one length, four or more', [
        times?.length,
        values?.length,
      ]);
    for (let k = 0; k < times.length; k++) {
      if (!Number.isFinite(values[k])) refuse(who, `value ${k}`, 'a finite number', values[k]);
      if (!Number.isFinite(times[k]) || times[k] <= times[k - 1])
        refuse(who, `time ${k}`, 'finite, and later than the one before', times[k]);
    }
  }

  get start(): number {
    return this.times[0];
  }

  get end(): number {
    return this.times[this.times.length - 1];
  }

  at(t: number): number {
    const { times, values } = this;
    const before = min(this.indexAt(t), times.length - 2);
    const first = min(max(before - 1, 0), times.length - 4);
    let sum = 0;
    for (let k = first; k < first + 4; k++) {
      let term = values[k];
      for (let other = first; other < first + 4; other++)
        if (other !== k) term *= (t - times[other]) / (times[k] - times[other]);
      sum += term;
    }
    const margin = this.overshoot(first, before);
    const [a, b] = [values[before], values[before + 1]];
    return min(max(sum, min(a, b) - margin), max(a, b) + margin);
  }

  /**
   * How far the signal may pass the ends of an interval. A smooth peak bends the same way on both sides, and rises by no more than an eighth of
   * the range of four even samples. A jump does neither, least of all across two close times.
   */
  private overshoot(first: number, before: number): number {
    const { times, values } = this;
    const spans = [0, 1, 2].map((k) => times[first + k + 1] - times[first + k]);
    const slopes = spans.map((span, k) => (values[first + k + 1] - values[first + k]) / span);
    const bends = [0, 1].map((k) => (slopes[k + 1] - slopes[k]) / (spans[k] + spans[k + 1]));
    if (!(bends[0] * bends[1] > 0)) return 0;
    const span = spans[before - first];
    const near = [0, 1, 2, 3].map((k) => values[first + k]);
    const evenness = min((4 * min(...spans)) / span, 1);
    return min(
      (min(abs(bends[0]), abs(bends[1])) * span * span) / 2,
      (evenness * (max(...near) - min(...near))) / 8,
    );
  }

  /** The middles of equal parts of a span, several for each recorded time. Their count is a multiple of 8. */
  timesWithin(from: number, to: number): number[] {
    const count = 8 * Math.max(this.indexAt(to) - this.indexAt(from), 8);
    return Array.from({ length: count }, (_, k) => from + ((k + 0.5) * (to - from)) / count);
  }

  private indexAt(t: number): number {
    let low = 0;
    for (let high = this.times.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= t) low = middle;
      else high = middle;
    }
    return low;
  }
}
