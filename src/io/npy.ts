import ndarray from 'ndarray';
import { MAX_NODES } from '../2d/grid/grid';
import { characters } from '../support/characters';
import { checkOptions, oneOf } from '../support/checks';
import { checkField, type Field, packedValues, sizeOf } from '../support/field';
import {
  type Bytes,
  bytesOf,
  checkLimit,
  FormatError,
  readBytes,
  startsWith,
  viewOf,
  writeFloats,
} from './bytes';

// The format: https://numpy.org/doc/stable/reference/generated/numpy.lib.format.html

const MAGIC = `${characters(0x93)}NUMPY`;

/** Four fields on the largest grid. */
const MOST_VALUES = 4 * MAX_NODES;
const LONGEST_HEADER = 65535;

type Reader = (view: DataView, at: number, littleEndian: boolean) => number | bigint;

const READERS: Record<string, Reader> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  b1: (view, at) => Number(view.getUint8(at) > 0),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => view.getBigInt64(at, little),
  u8: (view, at, little) => view.getBigUint64(at, little),
};

export interface NpyOptions {
  /** Default 'float64'. */
  dtype?: 'float64' | 'float32';
}

/** A field as a NumPy `.npy` file. `array[i, j]` there is `field.get(i, j)` here. */
export function toNpy(field: Field, options: NpyOptions = {}): Uint8Array<ArrayBuffer> {
  checkField('toNpy', 'the field', field);
  checkOptions('toNpy', options, ['dtype']);
  const size =
    oneOf('toNpy', 'dtype', options.dtype ?? 'float64', ['float64', 'float32']) === 'float64' ? 8 : 4;
  const shape = field.shape.length === 1 ? `${field.shape[0]},` : field.shape.join(', ');
  const dictionary = `{'descr': '<f${size}', 'fortran_order': False, 'shape': (${shape}), }`;
  const start = 64 * Math.ceil((11 + dictionary.length) / 64);

  const values = packedValues(field);
  const bytes = new Uint8Array(start + size * values.length);
  const view = viewOf(bytes);
  bytes.set(bytesOf(`${MAGIC}\x01\0\0\0${dictionary.padEnd(start - 11)}\n`));
  view.setUint16(8, start - 10, true);
  if (size === 8) writeFloats(view, start, values);
  else {
    values.forEach((value, k) => {
      if (Number.isFinite(value) && !Number.isFinite(Math.fround(value))) {
        throw new RangeError(`toNpy: ${value} is too large for float32. Use dtype 'float64'.`);
      }
      view.setFloat32(start + 4 * k, value, true);
    });
  }
  return bytes;
}

/** Reads a `.npy` file of floats, integers or booleans as float64, in either byte order and either memory order, of up to 2^26 values. A 0-d value becomes a field of one. */
export function fromNpy(input: Bytes): Field {
  return readNpy('fromNpy', readBytes('fromNpy', input));
}

export function readNpy(who: string, bytes: Uint8Array): Field {
  const { start, shape, size, read, littleEndian, fortran } = readHeader(who, bytes);
  const count = sizeOf(shape);
  checkLimit(who, 'the number of values', count === 0 ? Math.max(...shape) : count, MOST_VALUES);
  if (bytes.length - start !== count * size) {
    throw new FormatError(
      `${who}: shape (${shape.join(', ')}) needs ${count * size} bytes of data, but the file has ${bytes.length - start}. ` +
        'It is cut short or damaged; save it again.',
    );
  }
  const view = viewOf(bytes);
  const values = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    const value = read(view, start + size * k, littleEndian);
    values[k] = Number(value);
    if (typeof value === 'bigint' && BigInt(values[k]) !== value)
      throw new FormatError(
        `${who}: float64 cannot hold the integer ${value}. Save array.astype(float) if rounding it is no harm.`,
      );
  }
  if (!fortran) return ndarray(values, shape);
  const reversed = ndarray(values, [...shape].reverse()).transpose(
    ...shape.map((_, axis) => shape.length - 1 - axis),
  );
  return ndarray(packedValues(reversed), shape);
}

interface Header {
  start: number;
  shape: number[];
  /** The type without its byte order, such as `u2`. */
  code: string;
  size: number;
  read: Reader;
  littleEndian: boolean;
  fortran: boolean;
}

export function readHeader(who: string, bytes: Uint8Array): Header {
  if (bytes.length < 12 || !startsWith(bytes, MAGIC)) {
    const hint = startsWith(bytes, 'PK')
      ? 'It looks like an .npz; use fromNpz.'
      : 'Write it with numpy.save.';
    throw new FormatError(`${who}: this is not a .npy file. ${hint}`);
  }
  const version = bytes[6];
  if (version < 1 || version > 3)
    throw new FormatError(`${who}: .npy version ${version} is unknown; 1 to 3 can be read.`);
  const [offset, length] =
    version === 1 ? [10, viewOf(bytes).getUint16(8, true)] : [12, viewOf(bytes).getUint32(8, true)];
  checkLimit(who, "the header's length", length, LONGEST_HEADER);
  const text = new TextDecoder().decode(bytes.subarray(offset, offset + length));

  const entry = (key: string, pattern: string): string | undefined =>
    new RegExp(`['"]${key}['"]\\s*:\\s*${pattern}`).exec(text)?.[1];
  const type = entry('descr', `['"]?([^'",]*)`);
  const order = entry('fortran_order', '(True|False)');
  const sizes = entry('shape', '\\(([\\d\\sL,]*)\\)')
    ?.split(',')
    .map((n) => n.trim());
  if (sizes?.at(-1) === '') sizes.pop();
  if (
    offset + length > bytes.length ||
    !type ||
    !order ||
    !sizes?.every((n) => /^\d+L?$/.test(n)) ||
    sizes.length > 8
  ) {
    throw new FormatError(
      `${who}: the header is cut short or damaged, or has over 8 axes. Save the file again.`,
    );
  }
  if (!/^([<>]..|\|.1)$/.test(type) || !Object.hasOwn(READERS, type.slice(1))) {
    throw new FormatError(
      `${who}: the array holds '${type}', but only float32, float64, integers and booleans are read. Save array.astype(float).`,
    );
  }
  return {
    start: offset + length,
    // A lone number becomes a field of one value.
    shape: sizes.length > 0 ? sizes.map((n) => parseInt(n, 10)) : [1],
    code: type.slice(1),
    size: Number(type[2]),
    read: READERS[type.slice(1)],
    littleEndian: type[0] === '<',
    fortran: order === 'True',
  };
}
