import { unzlibSync } from 'fflate';
import UTIF from 'utif2';
import { causeOf, FormatError } from '../bytes';
import type { Page } from './directory';

const [NONE, DEFLATE, FAX, JPEG] = [1, [8, 32946], [2, 3, 4], 7];

/** The others that UTIF unpacks: LZW and PackBits. */
const BYTE_CODES = [5, 32773];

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
  width: number,
  rows: number,
  rowBytes: number,
): Uint8Array<ArrayBuffer> {
  const code = page.value('compression', NONE);
  if (![NONE, JPEG, ...DEFLATE, ...FAX, ...BYTE_CODES].includes(code))
    throw new FormatError(
      `${page.source.name} is compressed by ${UNREAD[code] ?? `method ${code}`}, which cannot be read. Export it uncompressed, or with LZW or deflate.`,
    );
  if (page.value('fillOrder', 1) === 2) packed.forEach((byte, k) => (packed[k] = reversed(byte)));
  if (code === NONE) return packed;
  try {
    // With one byte to spare, too long a stream cannot fill the memory, and too short a one shows.
    const bytes = DEFLATE.includes(code)
      ? unzlibSync(packed, { out: new Uint8Array(rows * rowBytes + 1) })
      : byLibrary(page, code, packed, width, rows, rowBytes);
    if (bytes.length < rows * rowBytes) throw new Error('a strip holds too few pixels');
    return bytes.subarray(0, rows * rowBytes) as Uint8Array<ArrayBuffer>;
  } catch (error) {
    throw new FormatError(`${page.source.name} is damaged (${causeOf(error)}). Export it again.`);
  }
}

function reversed(byte: number): number {
  let result = 0;
  for (let bit = 0; bit < 8; bit++) result = (result << 1) | ((byte >> bit) & 1);
  return result;
}

/** UTIF reads whole files in memory and no BigTIFF, so it is handed one strip as a picture of its own: of bits for a fax, else of bytes. */
function byLibrary(
  page: Page,
  code: number,
  packed: Uint8Array,
  width: number,
  rows: number,
  rowBytes: number,
): Uint8Array {
  const file = new Uint8Array(8 + packed.length);
  file.set([0x49, 0x49]);
  file.set(packed, 8);
  const [isFax, isJpeg] = [FAX.includes(code), code === JPEG];
  const strip = {
    t256: [isFax || isJpeg ? width : rowBytes],
    t257: [rows],
    t258: [isFax ? 1 : 8],
    t259: [code],
    t262: [page.value('photometric', 1)],
    t273: [8],
    t277: [isJpeg ? rowBytes / width : 1],
    t279: [packed.length],
    t292: [page.value('faxOptions', 0)],
    t347: page.list('jpegTables').length > 0 ? page.list('jpegTables') : undefined,
  } as unknown as UTIF.IFD;
  UTIF.decodeImage(file.buffer, strip);
  return strip.data;
}
