// How often the error bar of `converge` holds the published value, over every figure of every case and three starting sizes.
// Each series stops at its third run, where the bar is least sure.
import { setWarningHandler } from 'volume-penalization';
import { converge } from 'volume-penalization/studies';
import type { Measure } from './case';
import { casesNamed } from './cases';

setWarningHandler(() => {});
const ratios: number[] = [];
for (const { title, starts, run } of casesNamed(process.argv.slice(2))) {
  const known = new Map<number, Measure[]>();
  const measuresAt = (size: number): Measure[] =>
    known.get(size) ?? (known.set(size, run(size).measures).get(size) as Measure[]);
  measuresAt(starts[0]).forEach(({ name, published }, k) => {
    const found = starts.map((from) => {
      const { value, error } = converge((size) => measuresAt(size)[k].value, {
        from,
        tolerance: 1e-12,
        maxSeconds: 1e-9,
      });
      return error / Math.abs(value - published);
    });
    console.log(
      `${title}, ${name}: the bar over the true error is ${found.map((ratio) => ratio.toPrecision(2)).join(', ')}`,
    );
    ratios.push(...found);
  });
}
const bars = ratios.filter(Number.isFinite).sort((a, b) => a - b);
console.log(`${ratios.length - bars.length} of ${ratios.length} series were reported as not converging.`);
console.log(
  `${bars.filter((ratio) => ratio >= 1).length} of ${bars.length} bars hold the published value. The median is ${bars[bars.length >> 1].toPrecision(2)} times the true error.`,
);
