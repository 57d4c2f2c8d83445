import { causeOf, FormatError } from './bytes';

/** A file that can be read in parts: on a disk, or in memory. */
export interface Source {
  /** For messages. */
  readonly name: string;
  readonly size: number;
  /** A copy of its own, so that it is aligned and may be changed. */
  read(offset: number, length: number): Uint8Array<ArrayBuffer>;
}

function checkWithin(name: string, size: number, offset: number, length: number): void {
  if (!(offset >= 0 && length >= 0 && offset + length <= size))
    throw new FormatError(
      `${name} is cut short or damaged: it has ${size} bytes, and needs ${offset + length}. Copy or export it again.`,
    );
}

export function bytesSource(name: string, bytes: Uint8Array): Source {
  return {
    name,
    size: bytes.length,
    read(offset, length) {
      checkWithin(name, bytes.length, offset, length);
      return new Uint8Array(bytes.subarray(offset, offset + length));
    },
  };
}

/** Node's, looked up at run time so that a browser bundle never sees an import of it. */
export function fileSystem(who: string): typeof import('node:fs') {
  const fs = globalThis.process?.getBuiltinModule?.('node:fs');
  if (!fs)
    throw new TypeError(
      `${who}: a path needs Node 20.16, or 22.3 or later. Elsewhere, work with the file's contents.`,
    );
  return fs;
}

/** It is opened for each read, so nothing needs closing. */
export function fileSource(who: string, path: string): Source {
  const fs = fileSystem(who);
  const name = `${who}: ${path}`;
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      const isMissing = (error as { code?: string }).code === 'ENOENT';
      throw new FormatError(
        `${name} ${isMissing ? 'does not exist. Check its name and its folder' : `cannot be read (${causeOf(error)})`}.`,
      );
    }
  };
  const { size } = attempt(() => fs.statSync(path));
  return {
    name,
    size,
    read(offset, length) {
      checkWithin(name, size, offset, length);
      const bytes = new Uint8Array(length);
      const file = attempt(() => fs.openSync(path, 'r'));
      try {
        for (let done = 0; done < length;) {
          const count = attempt(() =>
            fs.readSync(file, bytes, done, Math.min(length - done, 2 ** 30), offset + done),
          );
          if (count === 0) checkWithin(name, offset + done, offset, length);
          done += count;
        }
      } finally {
        fs.closeSync(file);
      }
      return bytes;
    },
  };
}

/** Up to `length` bytes from the start. */
export function headOf(source: Source, length: number): Uint8Array {
  return source.read(0, Math.min(length, source.size));
}
