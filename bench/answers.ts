import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { whole } from './process';
import { alternate, row } from './timing';

const ours = (name: string, cores: number): ReturnType<typeof whole> =>
  whole(cores, process.execPath, 'answer.js', name, String(cores));

export function timeToAnswer(rounds: number, quick: boolean): void {
  const hasFreeFem = spawnSync('FreeFem++', ['-nw', '-v', '0']).error === undefined;
  if (!hasFreeFem)
    console.log('  FreeFem++ is not installed, so there is no peer: "apt install freefem++ libfreefem++".');
  row('CPU time to an answer, one core', 'ours, s', 'FreeFEM, s', 'ratio', 'target');
  const cases = [
    ['cylinder', 0.7, 'bench/freefem-stream.edp', '-R 25000 -n 16 -levels 2'],
    ['channel drag', 1.2, 'bench/freefem-channel.edp', '-n 64'],
    ['channel', 2, 'bench/freefem-channel.edp', '-n 64'],
  ] as const;
  for (const [name, target, program, flags] of cases) {
    const lines = ['', ''];
    const timed = (k: number, run: () => ReturnType<typeof whole>) => (): number => {
      const { cpu, line } = run();
      lines[k] = line;
      return cpu;
    };
    const peer = hasFreeFem
      ? timed(1, () => whole(1, 'FreeFem++', '-nw', '-ns', '-v', '0', resolve(program), ...flags.split(' ')))
      : () => NaN;
    const result = alternate(
      rounds,
      timed(0, () => ours(name, 1)),
      peer,
    );
    row(name, result.ours, result.theirs, result.ratio, target);
    console.log(`    ours: ${lines[0]}\n    FreeFEM: ${lines[1]}`);
  }
  if (quick) return;
  row('Runs in time, two cores', 'ours, s', 'target');
  for (const [name, target] of [
    ['shedding', 34],
    ['defaults', 15],
    ['polar', 120],
  ] as const) {
    const { seconds, line } = ours(name, 2);
    row(name, seconds, target);
    console.log(`    ours: ${line}`);
  }
}
