import { findPeriod, type Period, statistics, type Statistics } from './statistics';

const { abs, hypot, max, min } = Math;

/** The span that statistics are taken over, and why. */
export interface Verdict extends Period {
  readonly outcome: 'periodic' | 'steady' | 'irregular' | 'stopped';
}

type Values = readonly number[];

/** One recorded quantity, and the size that its changes are measured against. */
interface Watched {
  readonly values: Values;
  readonly size: number;
}

/**
 * Whether a run's forces and scalars repeat or have settled.
 *
 * @param forces - Each body's lift and drag in turn.
 * @param scalars - Each one's mean and spread. They are measured against how far they have ever ranged, so no unit or zero matters.
 * @param time - In which the stream passes a body.
 * @param tolerance - Of the change from one cycle to the next.
 */
export function judge(
  t: Values,
  forces: readonly Values[],
  scalars: readonly (readonly Values[])[],
  time: number,
  tolerance: number,
): Verdict | undefined {
  const [start, to] = [t[0], t[t.length - 1]];
  if (t.length < 16) return undefined;
  const from = max(to - max((to - start) / 2, min(to - start, 10 * time)), start);
  const late = forces.map((values) => statistics(t, values, { from }));
  const size = max(...late.map(({ mean, rms }) => hypot(mean, rms)));
  const carried = scalars.flatMap(withSize);
  const all = [...forces.map((values) => ({ values, size })), ...carried];

  const isStill = ({ min: low, max: high }: Statistics, scale: number): boolean =>
    high - low <= tolerance * scale;
  if (
    to - start >= 12 * time &&
    late.every((each) => isStill(each, size)) &&
    carried.every((each) => isStill(statistics(t, each.values, { from }), each.size))
  )
    return { outcome: 'steady', from: to - time, to, frequency: 0 };

  const swings = forces.flatMap((_, k) => (late[k].rms > (tolerance * size) / 4 ? k : []));
  const lifts = swings.filter((k) => k % 2 === 0);
  const [leading] = (lifts.length > 0 ? lifts : swings).toSorted((a, b) => late[b].rms - late[a].rms);
  const period =
    leading === undefined ? undefined : findPeriod(t, forces[leading], { tolerance: 3 * tolerance });
  if (!period) return undefined;
  const repeats = all.every((each) => {
    const [last, before] = cycles(t, each.values, period);
    return hypot(last.mean - before.mean, last.rms - before.rms) <= tolerance * each.size;
  });
  return repeats ? { outcome: 'periodic', ...period } : undefined;
}

function withSize([means, spreads]: readonly Values[]): Watched[] {
  // A uniform scalar changes only by rounding.
  const size = means.reduce(
    (most, mean, k) => max(most, abs(mean - means[0]), spreads[k], 1e-9 * abs(mean)),
    0,
  );
  return [means, spreads].map((values) => ({ values, size }));
}

/** The statistics of the last cycle, and of the one before. */
export function cycles(t: Values, values: Values, { from, to }: Period): Statistics[] {
  return [
    statistics(t, values, { from, to }),
    statistics(t, values, { from: max(2 * from - to, t[0]), to: from }),
  ];
}
