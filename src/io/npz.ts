import { zipSync } from 'fflate';
import { checkOptions, flag, refuse } from '../support/checks';
import { checkField, type Field } from '../support/field';
import { warn } from '../support/warnings';
import { type Bytes, causeOf, checkLimit, FormatError, MEBIBYTE, readBytes, startsWith } from './bytes';
import { namedEntries } from './names';
import { type NpyOptions, readNpy, toNpy } from './npy';
import { listZip, type ZipEntry } from './zip';

const MOST_BYTES = 2048 * MEBIBYTE;
const MOST_ARRAYS = 65535;

/** Named fields as a NumPy `.npz` file. `compress` defaults to false, as flow fields shrink little. */
export function toNpz(
  fields: Record<string, Field>,
  options: NpyOptions & { compress?: boolean } = {},
): Uint8Array<ArrayBuffer> {
  checkOptions('toNpz', options, ['dtype', 'compress']);
  const files = namedEntries('toNpz', fields).map(([name, field]): [string, Uint8Array] => {
    if (/[/\\\0]/.test(name)) refuse('toNpz', 'a name', 'free of slashes, as it becomes a file name', name);
    checkField('toNpz', name, field);
    return [`${name}.npy`, toNpy(field, { dtype: options.dtype })];
  });
  checkLimit(
    'toNpz',
    'the size in bytes',
    files.reduce((sum, [, file]) => sum + file.length, 0),
    MOST_BYTES,
  );
  const level = flag('toNpz', 'compress', options.compress ?? false) ? 6 : 0;
  // A fixed date makes the same fields give the same bytes.
  return zipSync(Object.fromEntries(files), {
    level,
    mtime: new Date(2000, 0, 1),
  });
}

/**
 * Reads the arrays of a `.npz` file, compressed or not, of up to 2 GiB unpacked. Checksums are verified. An entry that cannot be
 * read, such as one of text, is left out, and a warning names it.
 */
export function fromNpz(input: Bytes): Record<string, Field> {
  const bytes = readBytes('fromNpz', input);
  if (!startsWith(bytes, 'PK'))
    throw new FormatError('fromNpz: this is not an .npz file. Write it with numpy.savez.');
  let entries: ZipEntry[];
  try {
    entries = listZip(bytes);
  } catch (error) {
    throw new FormatError(`fromNpz: the archive is cut short or damaged (${causeOf(error)}). Save it again.`);
  }
  checkLimit('fromNpz', 'the number of arrays', entries.length, MOST_ARRAYS);
  checkLimit(
    'fromNpz',
    'the unpacked size in bytes',
    entries.reduce((sum, { size }) => sum + size, 0),
    MOST_BYTES,
  );

  const faults: string[] = [];
  const arrays = entries.flatMap((entry): [string, Field][] => {
    try {
      return [[entry.name.replace(/\.npy$/, ''), readNpy(entry.name, entry.unpack())]];
    } catch (error) {
      faults.push(
        error instanceof FormatError ? error.message : `${entry.name}: ${causeOf(error)}. Save it again.`,
      );
      return [];
    }
  });
  if (faults.length > 0 && arrays.length === 0) throw new FormatError(`fromNpz, ${faults[0]}`);
  for (const fault of faults) warn('skipped', `fromNpz left out ${fault}`);
  return Object.fromEntries(arrays);
}
