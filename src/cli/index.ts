#!/usr/bin/env node
import { isMainThread } from 'node:worker_threads';
import { version } from '../../package.json';
import { findLaunch } from '../mpi/launcher';
import { withMpi } from '../mpi/with-mpi';
import type { World } from '../scan/options';
import { Arguments, type Command, suggest } from './arguments';
import { serve, showWarnings } from './background';
import { drag, DRAG, solveDrag } from './drag';
import { helpFor, overview } from './help';
import { Messages } from './messages';
import { polar, POLAR, solvePolar } from './polar';
import { PERMEABILITY, solveScan, TORTUOSITY } from './scans';

const COMMANDS: Record<string, Command> = {
  drag: DRAG,
  polar: POLAR,
  permeability: PERMEABILITY,
  tortuosity: TORTUOSITY,
};

const [name, ...words] = process.argv.slice(2);
const isFirst = !((findLaunch()?.rank ?? 0) > 0);
const messages = new Messages(!isFirst);

/** What is printed in place of any work, if the words ask for that. */
function answer(): string | undefined {
  if (name === '--version') return version;
  if (name === undefined || ['--help', '-h', 'help'].includes(name)) return overview(COMMANDS);
  return Object.hasOwn(COMMANDS, name) && (words.includes('--help') || words.includes('-h'))
    ? helpFor(name, COMMANDS[name])
    : undefined;
}

async function work(world: World): Promise<void> {
  if (!Object.hasOwn(COMMANDS, name))
    throw new Error(`There is no command '${name}'. ${suggest(name, Object.keys(COMMANDS))}`);
  const given = new Arguments(name, COMMANDS[name], words);
  showWarnings(given, messages);
  try {
    if (name === 'permeability' || name === 'tortuosity') return await solveScan(given, messages, world);
    if (world.size > 1)
      throw new Error(
        `Only scans are solved on several processes. Start ${name} without mpiexec; it uses threads.`,
      );
    await (name === 'drag' ? drag : polar)(given, messages);
  } catch (cause) {
    messages.clear();
    throw new Error(given.worded(cause as Error), { cause });
  }
}

if (isMainThread) {
  // A stream that is closed or full must not end the work.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const text = answer();
  if (text === undefined) withMpi(work).catch(({ message }: Error) => messages.fail(message));
  else if (isFirst) void messages.print(text);
} else if (name === 'drag') serve(new Arguments(name, DRAG, words), solveDrag);
else serve(new Arguments(name, POLAR, words), solvePolar);
