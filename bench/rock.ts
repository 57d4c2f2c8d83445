// One scan solved in a process of its own: rock.js FILE N THREADS BOUNDARY.
// It prints its result, iterations and peak megabytes, and an iteration's swaps, sums and bytes sent.
import { setWarningHandler } from 'volume-penalization';
import { readScan } from 'volume-penalization/io';
import { withMpi } from 'volume-penalization/mpi';
import { permeability, type ScanBoundary } from 'volume-penalization/scan';

/** Swaps, sums and bytes so far. The exchange is internal, so the built types do not show it. */
function count(world: object): number[] {
  const { exchange } = world as { exchange: Record<'swap' | 'sum', (...data: ArrayBufferView[]) => unknown> };
  const traffic = [0, 0, 0];
  for (const [k, name] of (['swap', 'sum'] as const).entries()) {
    const call = exchange[name].bind(exchange);
    exchange[name] = (...data) => {
      traffic[k]++;
      traffic[2] += data[0].byteLength + (name === 'swap' ? data[1].byteLength : 0);
      return call(...data);
    };
  }
  return traffic;
}

const [file, n, threads, boundary] = process.argv.slice(2);
setWarningHandler(() => {});
await withMpi(async (world) => {
  const scan = await readScan(file, { shape: [+n, +n, +n] });
  const traffic = count(world);
  const tallies: number[][] = [];
  const { value, iterations } = await permeability(scan, {
    threads: +threads,
    boundary: boundary as ScanBoundary,
    world,
    onProgress: () => tallies.push([...traffic]),
  });
  const perIteration = traffic.map((_, k) => tallies[3][k] - tallies[2][k]);
  console.log(
    [
      value.toPrecision(6),
      iterations,
      Math.round(process.resourceUsage().maxRSS / 1024),
      ...perIteration,
    ].join(' '),
  );
});
