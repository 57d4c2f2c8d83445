import CRC32 from 'crc-32';
import type { Range } from '../support/vector';
import { type Bytes, bytesOf, FormatError, readBytes, startsWith, viewOf, writeFloats } from './bytes';

const MAGIC = 'VOLPENCP';
const VERSION = 2;

/** Byte offsets, as docs/formats.md describes them. A CRC-32 of all that precedes it ends the file. */
const AT = { version: 8, length: 12, shape: 16, bounds: 24, time: 56, arrays: 64 } as const;

/** The header has room for two axes. A third is this array: its nodes, and its two ends. */
const THIRD_AXIS = 'axis z';

/** What a checkpoint of any version holds. */
export interface Contents {
  readonly shape: readonly number[];
  readonly bounds: readonly Range[];
  readonly t: number;
  readonly arrays: ReadonlyMap<string, Float64Array>;
}

export function encodeCheckpoint({ shape, bounds, t, arrays }: Contents): Uint8Array<ArrayBuffer> {
  const third = shape.length > 2 ? [[THIRD_AXIS, Float64Array.of(shape[2], ...bounds[2])] as const] : [];
  const entries = [...third, ...arrays].map(([name, values]) => ({
    name: new TextEncoder().encode(name),
    values,
  }));
  const bytes = new Uint8Array(
    entries.reduce((sum, { name, values }) => sum + 8 + name.length + 8 * values.length, AT.arrays + 4),
  );
  const view = viewOf(bytes);
  const writeIntegers = (at: number, integers: number[]): void =>
    integers.forEach((value, k) => view.setUint32(at + 4 * k, value, true));
  bytes.set(bytesOf(MAGIC));
  writeIntegers(AT.version, [VERSION, bytes.length, shape[0], shape[1]]);
  writeFloats(view, AT.bounds, [...bounds[0], ...bounds[1], t]);
  let at: number = AT.arrays;
  for (const { name, values } of entries) {
    writeIntegers(at, [name.length, values.length]);
    bytes.set(name, at + 8);
    writeFloats(view, (at += 8 + name.length), values);
    at += 8 * values.length;
  }
  view.setInt32(at, CRC32.buf(bytes.subarray(0, at)), true);
  return bytes;
}

export function decodeCheckpoint(who: string, input: Bytes): Contents {
  const bytes = readBytes(who, input);
  const view = viewOf(bytes);
  const fail = (cause: string): never => {
    throw new FormatError(`${who}: ${cause}`);
  };
  const integer = (at: number): number => view.getUint32(at, true);
  if (!startsWith(bytes, MAGIC.slice(0, bytes.length)))
    fail('this is not a checkpoint. Pass what saveCheckpoint made.');
  if (bytes.length < AT.arrays + 4)
    fail(`the file is cut short, at ${bytes.length} bytes. Use an earlier checkpoint.`);
  const [version, length] = [integer(AT.version), integer(AT.length)];
  if (version > VERSION)
    fail(
      `the file is of version ${version}, newer than the ${VERSION} that this release reads. Upgrade volume-penalization.`,
    );
  if (bytes.length < length)
    fail(`the file is cut short, at ${bytes.length} of ${length} bytes. Use an earlier checkpoint.`);
  const end = length - 4;
  if (version < 1 || bytes.length > length || CRC32.buf(bytes.subarray(0, end)) !== view.getInt32(end, true))
    fail('the file is damaged: its checksum or length does not match. Use an earlier checkpoint.');

  const floats = (at: number, count: number): Float64Array => {
    if (!(Number.isInteger(count) && count >= 0 && at + 8 * count <= end))
      fail('the file is damaged: an array runs past its end.');
    const values = new Float64Array(count).map((_, k) => view.getFloat64(at + 8 * k, true));
    return values.every(Number.isFinite) ? values : fail('the file holds NaN or infinity.');
  };
  const arrays = new Map<string, Float64Array>();
  if (version === 1)
    arrays
      .set('mean velocity', floats(AT.arrays, 2))
      .set('vorticity', floats(AT.arrays + 16, (end - AT.arrays - 16) / 8));
  for (let at: number = AT.arrays; version > 1 && at < end;) {
    const start = at + 8 + integer(at);
    const values = floats(start, integer(at + 4));
    arrays.set(new TextDecoder().decode(bytes.subarray(at + 8, start)), values);
    at = start + 8 * values.length;
  }
  const [left, right, bottom, top, t] = floats(AT.bounds, 5);
  const third = arrays.get(THIRD_AXIS);
  arrays.delete(THIRD_AXIS);
  return {
    shape: [integer(AT.shape), integer(AT.shape + 4), ...(third ? [third[0]] : [])],
    bounds: [[left, right], [bottom, top], ...(third ? [[third[1], third[2]]] : [])],
    t,
    arrays,
  };
}
