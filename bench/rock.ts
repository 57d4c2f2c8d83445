// One scan solved in a process of its own: rock.js FILE N THREADS BOUNDARY. It prints its result, iterations and peak megabytes.
import { setWarningHandler } from 'volume-penalization';
import { readScan } from 'volume-penalization/io';
import { permeability, type ScanBoundary } from 'volume-penalization/scan';

const [file, n, threads, boundary] = process.argv.slice(2);
setWarningHandler(() => {});
const scan = await readScan(file, { shape: [+n, +n, +n] });
const { value, iterations } = await permeability(scan, {
  threads: +threads,
  boundary: boundary as ScanBoundary,
});
console.log(value.toPrecision(6), iterations, Math.round(process.resourceUsage().maxRSS / 1024));
