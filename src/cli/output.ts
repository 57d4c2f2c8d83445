import { accessSync, constants, statSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { writeWhole } from '../io/write-whole';
import { StatusLine } from '../support/status-line';
import type { Arguments } from './arguments';

/** Milliseconds between redraws on a terminal, and between lines in a pipe. */
const [REDRAW, LINE] = [100, 10_000];

const BAR = 20;

/** What goes to standard error: notes, and progress as a bar on a terminal or as an occasional line. */
export class Messages {
  private readonly status = new StatusLine();
  private shown = performance.now();

  constructor(private readonly isQuiet = false) {}

  note(line: string): void {
    this.status.clear();
    if (!this.isQuiet) process.stderr.write(`${line}\n`);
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
}

/** A file that was asked for. Its place is checked at once, so that a long solve is not lost to a slip in its name. */
export class OutputFile {
  private constructor(readonly path: string) {}

  static of(given: Arguments, flag: string, ...extensions: string[]): OutputFile | undefined {
    const path = given.read(flag, `a file name that ends in ${extensions.join(' or ')}`, (text) =>
      extensions.includes(extname(text).toLowerCase()) ? text : undefined,
    );
    if (path === undefined) return undefined;
    if (resolve(path) === resolve(given.subject))
      throw new Error(`--${flag} would overwrite the input, ${path}. Choose another name.`);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
      throw new Error(`--${flag}: ${path} is a folder. Give a file's name.`);
    try {
      accessSync(dirname(path), constants.W_OK);
    } catch {
      throw new Error(
        `--${flag}: the folder ${dirname(path)} does not exist, or cannot be written to. Make it, or choose another.`,
      );
    }
    return new OutputFile(path);
  }

  get extension(): string {
    return extname(this.path).toLowerCase();
  }

  write(contents: Uint8Array | string, path = this.path): void {
    writeWhole('volume-penalization', path, contents);
  }
}

/** The result, on standard output. */
export function print(given: Arguments, result: object, lines: readonly string[]): void {
  process.stdout.write(`${given.has('json') ? JSON.stringify(result) : lines.join('\n')}\n`);
}
