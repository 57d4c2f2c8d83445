#!/usr/bin/env node
import { isMainThread } from 'node:worker_threads';
import { version } from '../../package.json';
import { withMpi } from '../mpi/index';
import { findLaunch } from '../mpi/launcher';
import type { World } from '../scan/index';
import { setWarningHandler } from '../support/warnings';
import { reword } from '../support/wording';
import { Arguments, type Command, suggest } from './arguments';
import { drag, DRAG } from './drag';
import { helpFor, overview } from './help';
import { Messages } from './output';
import { permeability, PERMEABILITY } from './permeability';
import { polar, POLAR, servePolar } from './polar';

const COMMANDS: Record<string, Command> = { drag: DRAG, polar: POLAR, permeability: PERMEABILITY };

const [name, ...words] = process.argv.slice(2);
const messages = new Messages((findLaunch()?.rank ?? 0) > 0);

/** A library's error or warning, with flags for its options. */
function worded(problem: { message: string }): string {
  return reword(problem, (option, value) => {
    const flag = option === 'phases' ? 'phase' : option;
    if (!Object.hasOwn(COMMANDS[name]?.flags ?? {}, flag)) return undefined;
    return value === undefined ? `--${flag}` : `--${flag} ${value.replaceAll("'", '')}`;
  });
}

async function main(world: World): Promise<void> {
  const say = (text: string): void => void (world.rank === 0 && process.stdout.write(`${text}\n`));
  if (name === '--version') return say(version);
  if (name === undefined || ['--help', '-h', 'help'].includes(name)) return say(overview(COMMANDS));
  if (!Object.hasOwn(COMMANDS, name))
    throw new Error(`There is no command '${name}'. ${suggest(name, Object.keys(COMMANDS))}`);
  if (words.includes('--help') || words.includes('-h')) return say(helpFor(name, COMMANDS[name]));
  const given = new Arguments(name, COMMANDS[name], words);
  if (name === 'permeability') return permeability(given, messages, world);
  if (world.size > 1)
    throw new Error(
      `Only permeability runs on several processes. Start ${name} without mpiexec; it uses threads.`,
    );
  return name === 'drag' ? drag(given, messages) : polar(given, messages);
}

if (isMainThread) {
  setWarningHandler((warning) => messages.note(`warning: ${worded(warning)}`));
  // A reader such as head may close its end early.
  process.stdout.on('error', () => {});
  withMpi((world) =>
    main(world).catch((error: Error) => {
      messages.clear();
      throw new Error(worded(error));
    }),
  ).catch(({ message }: Error) => {
    process.stderr.write(`volume-penalization: ${message}\n`);
    process.exitCode = 1;
  });
} else servePolar(new Arguments(name, POLAR, words));
