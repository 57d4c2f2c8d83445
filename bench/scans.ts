import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { sandstone } from '../examples/sandstone';
import { type Whole, whole } from './process';
import { alternate, row } from './timing';

export function writeSandstone(n: number): string {
  writeFileSync(`output/bench/sandstone-${n}.raw`, sandstone(n));
  return `sandstone-${n}.raw`;
}

const ours = (file: string, n: number, threads: number, boundary = 'sealed'): Whole =>
  whole(threads, process.execPath, 'rock.js', file, String(n), String(threads), boundary);

function buildPalabos(): boolean {
  const flags =
    '-O3 -march=native -std=c++14 -w -DPLB_MPI_PARALLEL -DPLB_USE_POSIX -I/usr/include/palabos -I/usr/include/eigen3';
  if (!existsSync('output/palabos'))
    spawnSync('mpicxx.openmpi', `${flags} bench/palabos.cpp -lplb -ltinyxml -o output/palabos`.split(' '));
  if (!existsSync('output/palabos'))
    console.log(
      '  Palabos did not build, so there is no peer: "apt install libplb-dev libtinyxml-dev libopenmpi-dev".',
    );
  return existsSync('output/palabos');
}

/** Palabos is timed only until it is within 0.1 % of its final answer, which a user would not yet know. */
function besidePalabos(rounds: number, n: number): void {
  if (!buildPalabos()) return;
  const file = writeSandstone(n);
  let [mine, theirs]: string[][] = [];
  const result = alternate(
    Math.min(rounds, 2),
    () => {
      const { line, cpu } = ours(file, n, 1, 'periodic');
      mine = line.split(' ');
      return cpu;
    },
    () => Number((theirs = whole(1, '../palabos', file, String(n), '1e-3').line.split(' '))[1]),
  );
  row('Permeability to 0.1 %, one core', 'ours, s', 'Palabos, s', 'ratio');
  row(`${n}^3, periodic`, result.ours, result.theirs, result.ratio);
  console.log(`    ours: ${mine[0]}, Palabos: ${theirs[0]} voxels^2`);
}

export function scans(rounds: number, quick: boolean): void {
  row('A sealed sandstone', 'CPU s', 'MB', 'iterations', '2 threads');
  for (const n of quick ? [64] : [64, 138, 297]) {
    const file = writeSandstone(n);
    let one!: Whole;
    const { ratio } = alternate(
      Math.min(rounds, 3),
      () => ours(file, n, 2).seconds,
      () => (one = ours(file, n, 1)).seconds,
    );
    const [, iterations, megabytes] = one.line.split(' ');
    row(`${n}^3`, one.cpu, megabytes, iterations, ratio);
  }
  if (!quick) besidePalabos(rounds, 64);
}
