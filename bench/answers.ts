import { execFileSync, spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { alternate, row, time } from './timing';

/** Runs a whole process, on one core where that can be arranged, and returns its seconds and its last line. */
function whole(cores: number, ...command: string[]): { seconds: number; line: string } {
  const pinned =
    cores === 1 && spawnSync('taskset', ['-c', '0', 'true']).status === 0
      ? ['taskset', '-c', '0', ...command]
      : command;
  let output = '';
  // FreeFEM writes its mesh to the folder that it runs in.
  const options = { encoding: 'utf8', cwd: 'output/bench' } as const;
  const seconds = time(() => (output = execFileSync(pinned[0], pinned.slice(1), options))) / 1000;
  return { seconds, line: output.trim().split('\n').at(-1) as string };
}

const ours = (name: string, cores: number): ReturnType<typeof whole> =>
  whole(cores, process.execPath, 'answer.js', name, String(cores));

export function timeToAnswer(rounds: number, quick: boolean): void {
  const hasFreeFem = spawnSync('FreeFem++', ['-nw', '-v', '0']).error === undefined;
  if (!hasFreeFem)
    console.log('  FreeFem++ is not installed, so there is no peer: "apt install freefem++ libfreefem++".');
  row('Time to an answer, one core', 'ours, s', 'FreeFEM, s', 'ratio', 'target');
  const cases = [
    ['cylinder', 1.5, 'bench/freefem-stream.edp', '-R 25000 -n 16 -levels 2'],
    ['channel', 10, 'bench/freefem-channel.edp', '-n 64'],
  ] as const;
  for (const [name, target, program, flags] of cases) {
    const lines = ['', ''];
    const timed = (k: number, run: () => ReturnType<typeof whole>) => (): number => {
      const { seconds, line } = run();
      lines[k] = line;
      return seconds;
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
  row('Shedding at Re 100, two cores', 'ours, s', 'target');
  for (const [name, target] of [
    ['shedding', 34],
    ['defaults', 15],
  ] as const) {
    const { seconds, line } = ours(name, 2);
    row(name, seconds, target);
    console.log(`    ours: ${line}`);
  }
}
