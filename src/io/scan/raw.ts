import { sizeOf } from '../../support/field';
import { explained, option } from '../../support/wording';
import { causeOf, FormatError } from '../bytes';
import { inflate } from '../inflate';
import { readHeader } from '../npy';
import { bytesPer, type Samples, samplesOf, type SampleType } from '../samples';
import { bytesSource, headOf, type Source } from '../source';
import type { Volume } from './volume';

/** How plain numbers lie in a file, x fastest. */
export interface RawLayout {
  readonly shape: readonly number[];
  readonly type: SampleType;
  readonly littleEndian: boolean;
  /** The bytes before them. If negative, they end the file. */
  readonly offset: number;
}

/** Of the whole file, if its numbers do not end it. */
export function bytesOfLayout({ shape, type, offset }: RawLayout): number {
  return Math.max(offset, 0) + sizeOf(shape) * bytesPer(type);
}

/** An editor or a writer may end a file with a line break. */
function endsInLineBreak(source: Source, spare: number): boolean {
  return (
    (spare === 1 || spare === 2) &&
    source.read(source.size - spare, spare).every((byte) => byte === 10 || byte === 13)
  );
}

export function rawVolume(
  source: Source,
  layout: RawLayout,
  advice = 'It is cut short, or its header is wrong.',
): Volume {
  const { shape, type, littleEndian } = layout;
  const [nx, ny] = shape;
  const [size, needed] = [bytesPer(type), sizeOf(shape) * bytesPer(type)];
  const offset = layout.offset < 0 ? Math.max(source.size - needed, 0) : layout.offset;
  if (source.size - offset !== needed && !endsInLineBreak(source, source.size - offset - needed))
    throw explained(
      new FormatError(
        `${source.name} has ${source.size - offset} bytes of data, but ${shape.join(' x ')} voxels of ${type} need ${needed}. ${advice}`,
      ),
    );
  return {
    shape,
    read: (z, first, end) =>
      samplesOf(
        source.read(offset + size * nx * (z * ny + first), size * nx * (end - first)),
        type,
        littleEndian,
      ),
  };
}

/** What would make a raw file of this size fit. */
export function adviseOnSize(bytes: number, shape?: readonly number[]): string {
  const ratio = bytes / sizeOf(shape ?? [Infinity]);
  const type = { 1: "'uint8'", 2: "'uint16'", 4: "'uint32' or 'float32'", 8: "'float64'" }[ratio];
  const side = Math.round(Math.cbrt(bytes));
  if (type) return `It would fit with ${option('dtype')} ${type}.`;
  return `Pass its true ${option('shape')}${side ** 3 === bytes ? `, perhaps ${side} x ${side} x ${side}` : ''}, with ${option('dtype')} if a voxel is more than a byte, and ${option('offset')} if it has a header.`;
}

export const MOST_UNPACKED = 2 ** 32 - 2;

/** The rest of a file, unpacked from gzip or zlib. Such a stream cannot be read in parts. */
export function inflated(source: Source, offset: number, most: number): Source {
  try {
    return bytesSource(
      source.name,
      inflate(source.read(offset, source.size - offset), Math.min(most + 2, MOST_UNPACKED)),
    );
  } catch (error) {
    throw new FormatError(
      `${source.name} is cut short or damaged (${causeOf(error)}). Copy or export it again.`,
    );
  }
}

/** @param axes - What the array's indices are, in order. */
export function npyVolume(source: Source, axes: 'zyx' | 'xyz'): Volume {
  const {
    start,
    shape: given,
    code,
    littleEndian,
    fortran,
  } = readHeader(source.name, headOf(source, 2 ** 17));
  // A picture is one slice.
  const shape = given.length !== 2 ? given : axes === 'zyx' ? [1, ...given] : [...given, 1];
  if (shape.length !== 3)
    throw new FormatError(
      `${source.name} holds an array of shape (${shape.join(', ')}), but a scan has three axes. ${shape.length > 3 ? 'Save array.squeeze(), or one channel of it' : 'Save it with the shape (nz, ny, nx)'}.`,
    );
  const type = `${{ f: 'float', i: 'int' }[code[0]] ?? 'uint'}${8 * Number(code[1])}` as SampleType;
  const stored = rawVolume(source, {
    shape: fortran ? shape : [...shape].reverse(),
    type,
    littleEndian,
    offset: start,
  });
  return fortran === (axes === 'xyz') ? stored : transposed(stored);
}

/** Swaps x and z. A layer is then spread over the whole file, so all of it is kept in memory. */
function transposed(stored: Volume): Volume {
  const [nz, ny, nx] = stored.shape;
  const planes: Samples[] = [];
  return {
    shape: [nx, ny, nz],
    read(z, first, end) {
      const values = new Float64Array(nx * (end - first));
      for (let x = 0; x < nx; x++) {
        const plane = (planes[x] ??= stored.read(x, 0, ny) as Samples);
        for (let y = first; y < end; y++) values[(y - first) * nx + x] = plane[y * nz + z];
      }
      return values;
    },
  };
}
