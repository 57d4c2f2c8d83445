import { refuse } from '../support/checks';

/** Values at rising times, read between them by cubics. */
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
    const first = Math.min(Math.max(this.indexAt(t) - 1, 0), times.length - 4);
    let sum = 0;
    for (let k = first; k < first + 4; k++) {
      let term = values[k];
      for (let other = first; other < first + 4; other++)
        if (other !== k) term *= (t - times[other]) / (times[k] - times[other]);
      sum += term;
    }
    return sum;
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
