import { StatusLine } from '../support/status-line';
import type { Arguments } from './arguments';

/** Milliseconds between redraws on a terminal, and between lines in a pipe. */
export const [REDRAW, LINE] = [100, 10_000];

const BAR = 20;

/** What a job tells the user as it goes. */
export interface Notes {
  note(line: string): void;
  progress(text: string, fraction: number): void;
}

/** What goes to standard error: notes, and progress as a bar on a terminal or as an occasional line. */
export class Messages implements Notes {
  private readonly status = new StatusLine();
  private shown = performance.now();

  constructor(private readonly isQuiet = false) {}

  note(line: string): void {
    this.status.clear();
    if (!this.isQuiet) process.stderr.write(`${line}\n`);
  }

  /** Says that something was not done. The rest goes on, and the command fails in the end. */
  fail(cause: string): void {
    this.status.clear();
    process.stderr.write(`volume-penalization: ${cause}\n`);
    process.exitCode = 1;
  }

  progress(text: string, fraction: number): void {
    const { status } = this;
    if (this.isQuiet || performance.now() - this.shown < (status.isVisible ? REDRAW : LINE)) return;
    this.shown = performance.now();
    const filled = Math.round(BAR * Math.min(Math.max(fraction, 0), 1)) || 0;
    if (status.isVisible) status.show(`[${'#'.repeat(filled).padEnd(BAR, '.')}] ${text}`);
    else this.note(text);
  }

  clear(): void {
    this.status.clear();
  }

  /** Writes to standard output. If that fails, the text goes to standard error. A reader such as head may close its end early. */
  print(text: string): Promise<void> {
    this.status.clear();
    return new Promise((resolve) =>
      process.stdout.write(`${text}\n`, (error?: NodeJS.ErrnoException | null) => {
        if (error && error.code !== 'EPIPE')
          this.fail(`the result could not be printed (${error.message}). It is:\n${text}`);
        resolve();
      }),
    );
  }
}

/** A result, for a program and for a person. */
export interface Report {
  readonly json: object;
  readonly lines: readonly string[];
}

export function textOf(given: Arguments, { json, lines }: Report): string {
  return given.has('json') ? JSON.stringify(json) : lines.join('\n');
}
