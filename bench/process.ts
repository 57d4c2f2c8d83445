import { spawnSync } from 'node:child_process';
import { time } from './timing';

export interface Whole {
  /** User and system time together, and the time on the clock, in seconds. */
  readonly cpu: number;
  readonly seconds: number;
  /** The last line that it printed. */
  readonly line: string;
}

/** Runs a whole process in the benchmark's folder. With one core, it is pinned where that can be arranged. */
export function whole(cores: number, ...command: string[]): Whole {
  const pin =
    cores === 1 && spawnSync('taskset', ['-c', '0', 'true']).status === 0 ? ['taskset', '-c', '0'] : [];
  const script = 'TIMEFORMAT="%U %S"; time "$@"';
  let run!: ReturnType<typeof spawnSync>;
  const seconds =
    time(
      () =>
        (run = spawnSync('bash', ['-c', script, 'bash', ...pin, ...command], {
          cwd: 'output/bench',
          env: { ...process.env, LC_ALL: 'C' },
        })),
    ) / 1000;
  if (run.status !== 0) throw new Error(`${command.join(' ')} failed:\n${String(run.stderr)}`);
  const [line, times] = [run.stdout, run.stderr].map(
    (text) => String(text).trim().split('\n').at(-1) as string,
  );
  return { cpu: times.split(' ').reduce((sum, part) => sum + Number(part), 0), seconds, line };
}
