import { parentPort, Worker } from 'node:worker_threads';
import { setWarningHandler } from '../support/warnings';
import type { Arguments } from './arguments';
import { type Messages, type Notes, REDRAW } from './messages';

/** The exit code of a program that Ctrl-C has ended. */
const INTERRUPTED = 130;

/** Calls `stop` in place of ending the process, so that what is finished can be kept and no file is left half written. */
export function onInterrupt(stop: () => void): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => {
      process.exitCode = INTERRUPTED;
      stop();
    });
}

type Message<News> =
  { news: News } | { note: string } | { text: string; fraction: number } | { error: string };

/** A job that never pauses, so that it needs a thread of its own. It reads the arguments again there, as a shape cannot be sent. */
export type Job<News> = (given: Arguments, notes: Notes, tell: (news: News) => void) => void;

/** Runs the command's job in a thread, until it ends or is interrupted. */
export function inBackground<News>(messages: Messages, onNews: (news: News) => void): Promise<void> {
  const worker = new Worker(process.argv[1], { argv: process.argv.slice(2) });
  onInterrupt(() => void worker.terminate());
  return new Promise((resolve, reject) => {
    worker.on('exit', () => resolve()).on('error', reject);
    worker.on('message', (message: Message<News>) => {
      if ('news' in message) onNews(message.news);
      else if ('note' in message) messages.note(message.note);
      else if ('text' in message) messages.progress(message.text, message.fraction);
      else reject(new Error(message.error));
    });
  });
}

/** The thread's side of that. */
export function serve<News>(given: Arguments, job: Job<News>): void {
  const post = (message: Message<News>): void => parentPort?.postMessage(message);
  let posted = 0;
  const notes: Notes = {
    note: (note) => post({ note }),
    progress(text, fraction) {
      if (performance.now() - posted < REDRAW) return;
      posted = performance.now();
      post({ text, fraction });
    },
  };
  showWarnings(given, notes);
  try {
    job(given, notes, (news) => post({ news }));
  } catch (error) {
    post({ error: given.worded(error as Error) });
  }
}

/** Each is shown once. */
export function showWarnings(given: Arguments, notes: Notes): void {
  const shown = new Set<string>();
  setWarningHandler((warning) => {
    if (!shown.has(warning.message)) notes.note(`warning: ${given.worded(warning)}`);
    shown.add(warning.message);
  });
}
