// npm run bench [-- sections...] [-- --quick]
// It times the built package under plain Node, because tsx slows every loop over a typed array.
import { execFile } from 'node:child_process';
import { cpus } from 'node:os';
import { parseArgs, promisify } from 'node:util';
import { timeToAnswer } from './answers';
import { matrixProducts } from './graded';
import { masks, oneDimension } from './pieces';
import { readers } from './readers';
import { scans } from './scans';
import { threeDimensions } from './solid';
import { clusters } from './clusters';
import { againstFftw, movingBody, otherSizes, scalarsAndFreeBodies } from './spectral';
import { row } from './timing';

const { values, positionals } = parseArgs({
  options: { quick: { type: 'boolean' } },
  allowPositionals: true,
});
const rounds = values.quick ? 1 : 5;

async function apart(name: string, argument = 0): Promise<number[]> {
  const { stdout } = await promisify(execFile)(process.execPath, [
    'output/bench/footprint.js',
    name,
    String(argument),
  ]);
  return JSON.parse(stdout);
}

const SECTIONS: Record<string, () => unknown> = {
  answers: () => timeToAnswer(rounds, values.quick ?? false),
  fftw: () => againstFftw(rounds, values.quick ? [256, 512] : [256, 512, 1024, 2048]),
  scans: () => scans(rounds, values.quick ?? false),
  async '3d'() {
    threeDimensions(rounds, values.quick ?? false);
    if (!values.quick) row('peak at 256^3, MB', ...(await apart('cube')));
  },
  clusters: () => clusters(rounds, values.quick ?? false),
  async graded() {
    matrixProducts(rounds);
    row('Graded set-up in a new process', 'ms', 'target');
    row('grid, mask, modes and kernels', ...(await apart('graded')), 300);
  },
  sizes: () => otherSizes(rounds),
  moving: () => movingBody(rounds),
  coupled: () => scalarsAndFreeBodies(rounds),
  '1d': () => oneDimension(Math.min(rounds, 3), values.quick ? 10000 : 100000),
  masks,
  readers,
  async setup() {
    row('Set-up in a new process', 'ms', 'ns per node');
    for (const n of [256, 1024, 2048]) {
      const [time] = await apart('setup', n);
      row(`N = ${n}`, time, (1e6 * time) / n ** 2);
    }
  },
  async memory() {
    row('Memory');
    row('peak at 4096 x 4096, MB', ...(await apart('largest')));
    row('after 200, 400, 600 solvers, MB', ...(await apart('churn', 0)));
    row('the same with dispose(), MB', ...(await apart('churn', 1)));
    row(
      'heap per step at 64 and 256, bytes',
      ...(await apart('allocation', 64)),
      ...(await apart('allocation', 256)),
    );
  },
  async crowd() {
    row('Two copies at once, N = 256', '2 threads', '1 thread', 'ratio');
    const pair = async (threads: number): Promise<number> => {
      const [[a], [b]] = await Promise.all([apart('crowd', threads), apart('crowd', threads)]);
      return (a + b) / 2;
    };
    const [threaded, plain] = [await pair(2), await pair(1)];
    row('a step, ms', threaded, plain, threaded / plain);
  },
};

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  if (!Object.hasOwn(SECTIONS, name))
    throw new RangeError(`There is no section '${name}'. They are ${Object.keys(SECTIONS).join(', ')}.`);
  console.log();
  await SECTIONS[name]();
}
