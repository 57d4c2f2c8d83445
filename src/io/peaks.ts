/** A picture of this many values or fewer has one peak for each. */
const FEW = 8;

const BINS = 64;

/** This fraction of the pixels at each end is left out of the range, for the sake of hot and dead ones. */
const OUTLIERS = 5e-4;

/** Two peaks are apart if the histogram falls to this fraction of the lower one between them. */
const VALLEY = 0.6;

/** The most pixels that are looked at. */
const SAMPLES = 2 ** 20;

/** The commonest value on each side of the best split of a picture's histogram (Otsu 1979), and whether a valley parts the two. */
export function peaksOf(values: Float32Array): { low: number; high: number; areApart: boolean } {
  const step = Math.ceil(values.length / SAMPLES) | 1;
  const sorted = values.filter((_, k) => k % step === 0).sort();
  const trim = Math.floor(OUTLIERS * sorted.length);
  const kept =
    sorted[trim] < sorted[sorted.length - 1 - trim] ? sorted.subarray(trim, sorted.length - trim) : sorted;
  const [least, most] = [kept[0], kept[kept.length - 1]];
  const distinct = kept.reduce((count, value, k) => count + Number(value !== kept[k - 1]), 0);
  const bins = distinct > FEW ? Math.min(distinct, BINS) : BINS;

  const counts = new Float64Array(bins);
  for (const value of kept) counts[Math.round(((bins - 1) * (value - least)) / (most - least || 1))]++;
  const smooth =
    distinct > FEW
      ? counts.map((count, k) => ((counts[k - 1] ?? count) + 2 * count + (counts[k + 1] ?? count)) / 4)
      : counts;
  const split = otsu(counts);
  const peaks = [
    [0, split],
    [split, bins],
  ].map(([from, to]) => from + smooth.subarray(from, to).indexOf(Math.max(...smooth.subarray(from, to))));
  const [low, high] = peaks.map((peak) => {
    // Smoothing can move a sharp peak by a bin.
    const bin = [peak, peak - 1, peak + 1].reduce((best, other) =>
      counts[other] > counts[best] ? other : best,
    );
    return kept[Math.floor(counts.subarray(0, bin).reduce((a, b) => a + b, counts[bin] / 2))];
  });
  const valley = Math.min(...smooth.subarray(peaks[0], peaks[1] + 1));
  return { low, high, areApart: valley <= VALLEY * Math.min(smooth[peaks[0]], smooth[peaks[1]]) };
}

/** The first bin of the upper class, for the split that leaves the least variance within the two. */
function otsu(counts: Float64Array): number {
  const [total, moment] = [
    counts.reduce((a, b) => a + b),
    counts.reduce((sum, count, k) => sum + k * count, 0),
  ];
  let [best, most, below, lever] = [1, 0, 0, 0];
  for (let split = 1; split < counts.length; split++) {
    below += counts[split - 1];
    lever += (split - 1) * counts[split - 1];
    const between = (moment * below - lever * total) ** 2 / (below * (total - below));
    if (between > most) [best, most] = [split, between];
  }
  return best;
}
