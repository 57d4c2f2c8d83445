// npm run validate [-- names...] [-- --coarse]
import { parseArgs } from 'node:util';
import { relativeDifference } from './case';
import { casesNamed } from './cases';

const { values, positionals } = parseArgs({
  options: { coarse: { type: 'boolean' } },
  allowPositionals: true,
});

for (const { title, source, resolution, run } of casesNamed(positionals)) {
  const start = performance.now();
  const { flow, measures } = run(values.coarse ? resolution / 2 : resolution);
  console.log(
    `\n${title} (${source})\n  ${flow.grid.shape.join(' x ')} nodes, ${((performance.now() - start) / 1000).toFixed(0)} s`,
  );
  for (const each of measures) {
    const difference = relativeDifference(each);
    const passed = Math.abs(difference) <= each.within;
    if (!passed && !values.coarse) process.exitCode = 1;
    console.log(
      `    ${each.name.padEnd(24)}${each.value.toPrecision(6).padStart(11)}  against ${String(+each.published.toPrecision(8)).padEnd(12)}` +
        `${(100 * difference).toFixed(3).padStart(8)} %` +
        (values.coarse ? '' : `  ${passed ? 'within' : 'MISSES'} ${+(100 * each.within).toPrecision(2)} %`),
    );
  }
}
