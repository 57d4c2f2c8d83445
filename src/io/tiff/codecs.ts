import UTIF from 'utif2';
import { causeOf, FormatError, viewOf } from '../bytes';
import { inflate } from '../inflate';
import { unpackLzw, unpackRuns } from './byte-codes';
import type { Page } from './directory';
import { unpackFax } from './fax';

const NONE = 1;

/** A strip or a tile: its width in pixels, its rows, and the bytes in each. */
export interface Strip {
  readonly width: number;
  readonly rows: number;
  readonly rowBytes: number;
  /** The last strip of a page may be padded to this many. */
  readonly mostRows: number;
}

type Codec = (packed: Uint8Array<ArrayBuffer>, strip: Strip, page: Page) => Uint8Array;

const deflate: Codec = (packed, { mostRows, rowBytes }) => inflate(packed, mostRows * rowBytes);

/** By the number that a file has for each. */
const CODECS: Record<number, Codec> = {
  [NONE]: (packed) => packed,
  2: (packed, { width, rows }) => unpackFax(packed, 'runs', width, rows),
  3: (packed, { width, rows }, page) =>
    unpackFax(packed, page.value('faxOptions', 0) & 1 ? 'group 3, mixed' : 'group 3', width, rows),
  4: (packed, { width, rows }) => unpackFax(packed, 'group 4', width, rows),
  5: (packed, { rows, rowBytes }) => unpackLzw(packed, rows * rowBytes),
  7: unpackJpeg,
  8: deflate,
  32773: (packed, { rows, rowBytes }) => unpackRuns(packed, rows * rowBytes),
  32946: deflate,
};

const UNREAD: Record<number, string> = {
  6: 'old JPEG',
  34712: 'JPEG 2000',
  33003: 'JPEG 2000',
  33005: 'JPEG 2000',
  34887: 'LERC',
  34925: 'LZMA',
  50000: 'Zstandard',
  50001: 'WebP',
  50002: 'JPEG XL',
};

export function isPlain(page: Page): boolean {
  return page.value('compression', NONE) === NONE;
}

/** The bytes of one strip or tile, from those in the file. */
export function decompress(
  page: Page,
  packed: Uint8Array<ArrayBuffer>,
  strip: Strip,
): Uint8Array<ArrayBuffer> {
  const [code, length] = [page.value('compression', NONE), strip.rows * strip.rowBytes];
  if (!CODECS[code])
    throw new FormatError(
      `${page.source.name} is compressed by ${UNREAD[code] ?? `method ${code}`}, which cannot be read. Export it uncompressed, or with LZW or deflate.`,
    );
  if (page.value('fillOrder', 1) === 2) packed.forEach((byte, k) => (packed[k] = reversed(byte)));
  try {
    const bytes = CODECS[code](packed, strip, page);
    if (bytes.length < length) throw new Error('a strip holds too few pixels');
    return bytes.subarray(0, length) as Uint8Array<ArrayBuffer>;
  } catch (error) {
    throw new FormatError(`${page.source.name} is damaged (${causeOf(error)}). Export it again.`);
  }
}

function reversed(byte: number): number {
  let result = 0;
  for (let bit = 0; bit < 8; bit++) result = (result << 1) | ((byte >> bit) & 1);
  return result;
}

/** UTIF's decoder, which its types leave out. */
interface JpegDecoder {
  parse(bytes: Uint8Array): void;
  getData(options: { width: number; height: number }): Uint8Array;
}

/** The decoder would believe any size that the strip claims, so that is checked first. */
function unpackJpeg(packed: Uint8Array, { width, rows, rowBytes, mostRows }: Strip, page: Page): Uint8Array {
  const tables = Uint8Array.from(page.list('jpegTables'));
  const frames = [tables, packed].flatMap(framesIn);
  if (
    frames.length !== 1 ||
    frames.some(
      ([down, across, parts]) =>
        down < rows || down > mostRows + 16 || across !== width || across * parts !== rowBytes,
    )
  )
    throw new Error('a strip is not of the size that the header says');
  // The tables lose their last marker, and the strip its first.
  const stream =
    tables.length > 0 ? Uint8Array.from([...tables.subarray(0, -2), ...packed.subarray(2)]) : packed;
  const decoder = new (UTIF as unknown as { JpegDecoder: new () => JpegDecoder }).JpegDecoder();
  decoder.parse(stream);
  const { buffer } = decoder.getData({ width, height: frames[0][0] });
  return new Uint8Array(buffer);
}

/** The height, the width and the components of each frame of a JPEG stream (ITU-T T.81, B.2.2). */
function framesIn(bytes: Uint8Array): number[][] {
  const frames: number[][] = [];
  for (let at = 0; at + 9 < bytes.length; at++) {
    const marker = bytes[at] === 0xff ? bytes[at + 1] : 0;
    if (marker >= 0xc0 && marker <= 0xc2)
      frames.push([viewOf(bytes).getUint16(at + 5), viewOf(bytes).getUint16(at + 7), bytes[at + 9]]);
    // Tables and notes may hold any bytes.
    if (marker === 0xc4 || marker === 0xdb || (marker >= 0xe0 && marker < 0xff))
      at += 1 + viewOf(bytes).getUint16(at + 2);
  }
  return frames;
}
