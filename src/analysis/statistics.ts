import { bisect } from '../support/bisect';
import { checkOptions, finite, positive, refuse } from '../support/checks';
import { Signal } from './signal';

const { abs, max, min, sqrt } = Math;

/** Of one quantity over a span of time. */
export interface Statistics {
  readonly mean: number;
  /** The root mean square of the difference from the mean. */
  readonly rms: number;
  readonly min: number;
  readonly max: number;
  /** How far the mean may be from that of an endless record, at about 95 %. It leaves out the error of the grid. */
  readonly uncertainty: number;
}

/** The last two cycles of a signal that repeats. */
export interface Period {
  /** The last one runs from `from` to `to`. */
  readonly from: number;
  readonly to: number;
  /** How often the signal rises through its mean, per unit time. A cycle may hold several such rises. */
  readonly frequency: number;
}

const BATCHES = 8;

/** Student's t at 95 %, for that many batches. */
const STUDENT = 2.36;

/** The most rises through the mean that one cycle may hold. */
const MOST_RISES = 4;

const average = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;
const spread = (values: readonly number[], mean: number): number =>
  sqrt(average(values.map((value) => (value - mean) ** 2)));

/**
 * Time averages of values that need not be evenly spaced, over the whole record unless a span is given. The uncertainty
 * comes from the scatter of the means of eight parts of the span.
 */
export function statistics(
  times: ArrayLike<number>,
  values: ArrayLike<number>,
  options: { from?: number; to?: number } = {},
): Statistics {
  checkOptions('statistics', options, ['from', 'to']);
  const signal = new Signal('statistics', times, values);
  const [from, to] = [
    finite('statistics', 'from', options.from ?? signal.start),
    finite('statistics', 'to', options.to ?? signal.end),
  ];
  if (!(signal.start <= from && from < to && to <= signal.end))
    refuse('statistics', 'from and to', `a span within the record, [${signal.start}, ${signal.end}]`, [
      from,
      to,
    ]);
  const samples = signal.timesWithin(from, to).map((t) => signal.at(t));
  const mean = average(samples);
  const size = samples.length / BATCHES;
  const batches = Array.from({ length: BATCHES }, (_, k) => average(samples.slice(k * size, (k + 1) * size)));
  return {
    mean,
    rms: spread(samples, mean),
    min: samples.reduce((a, b) => min(a, b)),
    max: samples.reduce((a, b) => max(a, b)),
    uncertainty: (STUDENT * spread(batches, mean)) / sqrt(BATCHES - 1),
  };
}

/**
 * The last cycle of a signal, if it repeats the one before to within `tolerance` of its own swing. The default is 0.005.
 */
export function findPeriod(
  times: ArrayLike<number>,
  values: ArrayLike<number>,
  options: { tolerance?: number } = {},
): Period | undefined {
  checkOptions('findPeriod', options, ['tolerance']);
  const tolerance = positive('findPeriod', 'tolerance', options.tolerance ?? 0.005);
  const signal = new Signal('findPeriod', times, values);
  const late = statistics(times, values, { from: (signal.start + signal.end) / 2 });
  const level = (late.min + late.max) / 2;
  const rises: number[] = [];
  // A ripple about the level is no rise, so the signal must have been well below it.
  for (let k = 1, armed = false; k < times.length; k++) {
    armed ||= values[k - 1] < level - late.rms / 4;
    if (!armed || values[k] < level) continue;
    rises.push(bisect((t) => signal.at(t) < level, times[k - 1], times[k], 40));
    armed = false;
  }
  const to = signal.end;
  for (let count = 1; count <= MOST_RISES && count < rises.length; count++) {
    const period = rises[rises.length - 1] - rises[rises.length - 1 - count];
    if (to - 2 * period < signal.start) break;
    const repeats = signal
      .timesWithin(to - period, to)
      .every((t) => abs(signal.at(t) - signal.at(t - period)) <= tolerance * (late.max - late.min));
    if (repeats) return { from: to - period, to, frequency: count / period };
  }
  return undefined;
}
