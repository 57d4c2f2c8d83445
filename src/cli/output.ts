import { accessSync, constants, existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { isSlice } from '../io/scan/slices';
import { writeWhole } from '../io/write-whole';
import { reword } from '../support/wording';
import type { Arguments } from './arguments';
import type { Messages } from './messages';

/** A file that was asked for. Its place is checked at once, so that a long solve is not lost to a slip in its name. */
export class OutputFile {
  private constructor(
    readonly path: string,
    private readonly messages: Messages,
  ) {}

  static of(
    given: Arguments,
    messages: Messages,
    flag: string,
    ...extensions: string[]
  ): OutputFile | undefined {
    const hasExtension = (name: string): boolean => extensions.includes(extname(name).toLowerCase());
    const path = given.read(flag, `a file name that ends in ${extensions.join(' or ')}`, (text) =>
      hasExtension(text) ? text : undefined,
    );
    if (path === undefined) return undefined;
    if (isFolder(path)) throw new Error(`--${flag}: ${path} is a folder. Give a file's name.`);
    if (inputsOf(given.subject).some((input) => isSameFile(input, path)))
      throw new Error(`--${flag} would overwrite the input, ${path}. Choose another name.`);
    if (isSlice(path) && isSameFile(dirname(path), given.subject))
      throw new Error(
        `--${flag}: a picture in ${given.subject} would be taken for a slice. Choose another folder.`,
      );
    // A header's data can have any name.
    if (existsSync(path) && !hasExtension(realpathSync(path)))
      throw new Error(
        `--${flag}: ${path} is a link to ${realpathSync(path)}, which is another kind of file. Choose another name.`,
      );
    try {
      accessSync(dirname(path), constants.W_OK);
    } catch {
      throw new Error(
        `--${flag}: the folder ${dirname(path)} does not exist, or cannot be written to. Make it, or choose another.`,
      );
    }
    return new OutputFile(path, messages);
  }

  get extension(): string {
    return extname(this.path).toLowerCase();
  }

  /** A file that cannot be made or written costs nothing else. */
  write(make: () => Uint8Array | string, path = this.path): void {
    try {
      writeWhole('volume-penalization', path, make());
    } catch (error) {
      this.messages.fail(`${path} was not written: ${reword(error as Error)}`);
    }
  }
}

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

function inputsOf(subject: string): string[] {
  return isFolder(subject)
    ? readdirSync(subject)
        .filter(isSlice)
        .map((name) => join(subject, name))
    : [subject];
}

/** By whatever names, links or spellings. */
function isSameFile(...paths: [string, string]): boolean {
  const [a, b] = paths.map((path) => (existsSync(path) ? statSync(path, { bigint: true }) : undefined));
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}
