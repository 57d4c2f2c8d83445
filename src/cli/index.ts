#!/usr/bin/env node
import { isMainThread } from 'node:worker_threads';
import { version } from '../../package.json';
import { withMpi } from '../mpi/index';
import { findLaunch } from '../mpi/launcher';
import type { World } from '../scan/index';
import { setWarningHandler } from '../support/warnings';
import { Arguments, type Command, suggest } from './arguments';
import { DRAG, drag } from './drag';
import { helpFor, overview } from './help';
import { Messages } from './output';
import { PERMEABILITY, permeability } from './permeability';
import { POLAR, polar, servePolar } from './polar';

const COMMANDS: Record<string, Command> = { drag: DRAG, polar: POLAR, permeability: PERMEABILITY };

const [name, ...words] = process.argv.slice(2);
const messages = new Messages((findLaunch()?.rank ?? 0) > 0);

/** The library's messages name its calls and options. Here those are flags. */
function translated(message: string): string {
  return message
    .replace(/^(readScan|parse\w+|Scan\.crop|the body): /, '')
    .replace(
      /\b([Pp]ass|with|and|or|[Ss]et|or pass a|its true) (threshold|pore|solid|phase|voxel|dtype|offset|shape|refine|threads|invert)s?\b:?(?! and| is)/g,
      (_, verb: string, option: string) => `${verb.replace(/ a$/, '')} --${option}`,
    )
    .replace(/Use run\(\)[^.]*\./, '');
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
  setWarningHandler(({ message }) => messages.note(`warning: ${translated(message)}`));
  // A reader such as head may close its end early.
  process.stdout.on('error', () => {});
  withMpi((world) =>
    main(world).catch((error: Error) => {
      messages.clear();
      throw new Error(translated(error.message));
    }),
  ).catch(({ message }: Error) => {
    process.stderr.write(`volume-penalization: ${message}\n`);
    process.exitCode = 1;
  });
} else servePolar(new Arguments(name, POLAR, words));
