import { refuse } from '../support/checks';
import { fileSystem } from './source';

/** Writes a temporary file beside the path, flushes it and renames it, so that the path holds either the old file or the new one. */
export function writeWhole(who: string, path: string, bytes: Uint8Array | string): void {
  const fs = fileSystem(who);
  // A link is followed, even to a file that is not there yet, and a file that is there keeps its mode.
  const paths = process.getBuiltinModule('node:path');
  let target = path;
  for (let links = 0; fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); links++) {
    if (links > 40) refuse(who, 'the path', 'a file name, and no loop of links', path);
    target = paths.resolve(fs.realpathSync(paths.dirname(target)), fs.readlinkSync(target));
  }
  const mode = fs.statSync(target, { throwIfNoEntry: false })?.mode;
  const temporary = `${target}.${process.pid}.part`;
  try {
    fs.writeFileSync(temporary, bytes, { flush: true, mode });
    if (mode !== undefined) fs.chmodSync(temporary, mode);
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}
