import { spawnSync } from 'node:child_process';
import { writeSandstone } from './scans';
import { alternate, row, time } from './timing';

/** SCAN may name a raw cube of your own, as FILE:SIDE. */
export function clusters(rounds: number, quick: boolean): void {
  const launcher = ['mpiexec.mpich', 'mpiexec'].find((name) => !spawnSync(name, ['--version']).error);
  if (!launcher) return console.log('  There is no mpiexec: "apt install mpich".');
  const side = quick ? 64 : 256;
  const [file, n] = process.env.SCAN?.split(':') ?? [writeSandstone(side), String(side)];
  const figures = new Map<number, number[]>();
  const run = (count: number): number =>
    time(() => {
      const { stdout, stderr, status } = spawnSync(
        launcher,
        ['-n', String(count), process.execPath, 'rock.js', file, n, '1', 'sealed'],
        { cwd: 'output/bench', encoding: 'utf8' },
      );
      if (status !== 0) throw new Error(stderr);
      const lines = stdout
        .trim()
        .split('\n')
        .map((line) => line.split(' ').map(Number));
      figures.set(
        count,
        lines[0].map((_, k) => Math.max(...lines.map((line) => line[k]))),
      );
    });
  const { ratio } = alternate(
    process.env.SCAN ? 1 : Math.min(rounds, 3),
    () => run(2),
    () => run(1),
  );
  run(4);
  const [[, iterations, megabytes], [, moreIterations, fewerMegabytes, ...traffic]] = [1, 4].map(
    (count) => figures.get(count) as number[],
  );
  row(`MPI on ${n}^3, over one process`, 'ratio', 'target');
  row('time on two', ratio, 0.65);
  row('iterations on four', moreIterations / iterations, 1.2);
  row('largest memory on four', fewerMegabytes / megabytes, 0.4);
  row('An iteration, in one of four', 'swaps', 'sums', 'bytes sent');
  row('', ...traffic.map(String));
}
