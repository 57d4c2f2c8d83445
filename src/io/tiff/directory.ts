import { FormatError, startsWith, viewOf } from '../bytes';
import { type SampleType, samplesOf } from '../samples';
import { headOf, type Source } from '../source';

// The formats: TIFF 6.0 (Adobe 1992), and https://www.awaresystems.be/imaging/tiff/bigtiff.html

const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  channels: 277,
  rowsPerStrip: 278,
  stripBytes: 279,
  xResolution: 282,
  yResolution: 283,
  planar: 284,
  faxOptions: 292,
  resolutionUnit: 296,
  predictor: 317,
  palette: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileBytes: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  imageDepth: 32997,
} as const;

export type Tag = keyof typeof TAGS;

/** By a field's type: its numbers and the bytes of one value. A rational is two numbers. */
const FIELDS: Record<number, [SampleType, number]> = {
  1: ['uint8', 1],
  2: ['uint8', 1],
  3: ['uint16', 2],
  4: ['uint32', 4],
  5: ['uint32', 8],
  7: ['uint8', 1],
  8: ['int16', 2],
  9: ['int32', 4],
  11: ['float32', 4],
  12: ['float64', 8],
  16: ['uint64', 8],
};
const RATIONAL = 5;

/** The tags of one page. A long value is read from the file when it is first asked for. */
export class Page {
  private readonly read = new Map<Tag, ArrayLike<number>>();

  /** @param shift - Added to the offsets of its pixels, for a page that has no directory of its own. */
  constructor(
    readonly source: Source,
    readonly littleEndian: boolean,
    private readonly fields: ReadonlyMap<number, () => ArrayLike<number>>,
    readonly shift = 0,
  ) {}

  get width(): number {
    return this.value('width', 0);
  }

  get height(): number {
    return this.value('height', 0);
  }

  /** A page may have two, which are joined. */
  get description(): string {
    return new TextDecoder().decode(Uint8Array.from(this.list('description'))).replaceAll('\0', '\n');
  }

  list(tag: Tag): ArrayLike<number> {
    if (!this.read.has(tag)) this.read.set(tag, this.fields.get(TAGS[tag])?.() ?? []);
    return this.read.get(tag) as ArrayLike<number>;
  }

  value(tag: Tag, otherwise: number): number {
    return this.list(tag)[0] ?? otherwise;
  }

  shifted(bytes: number): Page {
    return new Page(this.source, this.littleEndian, this.fields, bytes);
  }
}

export function isTiff(head: Uint8Array): boolean {
  return ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].some((signature) => startsWith(head, signature));
}

/** The pages of a TIFF or a BigTIFF, without its thumbnails and masks. Only their directories are read. */
export function readPages(source: Source): Page[] {
  const head = headOf(source, 4);
  if (!isTiff(head)) throw new FormatError(`${source.name} is not a TIFF file. Export it as TIFF or PNG.`);
  const littleEndian = head[0] === 0x49;
  /** The bytes of an offset, and of a directory's count. */
  const [word, countBytes] = head.includes(43) ? [8, 8] : [4, 2];
  const integer = (bytes: Uint8Array, at: number, size: number): number => {
    const view = viewOf(bytes);
    return size === 2
      ? view.getUint16(at, littleEndian)
      : size === 4
        ? view.getUint32(at, littleEndian)
        : Number(view.getBigUint64(at, littleEndian));
  };
  const fieldOf = (entry: Uint8Array) => (): ArrayLike<number> => {
    const kind = integer(entry, 2, 2);
    if (!FIELDS[kind]) return [];
    const [type, size] = FIELDS[kind];
    const length = size * integer(entry, 4, word);
    const bytes =
      length <= word
        ? entry.slice(4 + word, 4 + word + length)
        : source.read(integer(entry, 4 + word, word), length);
    const values = samplesOf(bytes, type, littleEndian);
    return kind === RATIONAL ? [values[0] / values[1]] : values;
  };

  const pages: Page[] = [];
  const visited = new Set<number>();
  for (let at = integer(source.read(word, word), 0, word); at !== 0;) {
    if (visited.has(at))
      throw new FormatError(`${source.name} is damaged: its pages run in a circle. Export it again.`);
    visited.add(at);
    const [count, size] = [integer(source.read(at, countBytes), 0, countBytes), 4 + 2 * word];
    const entries = source.read(at + countBytes, count * size + word);
    const fields = Array.from(
      { length: count },
      (_, k) => [integer(entries, k * size, 2), fieldOf(entries.subarray(k * size, (k + 1) * size))] as const,
    );
    const texts = fields.filter(([tag]) => tag === TAGS.description).slice(0, 4);
    const description = (): number[] => texts.flatMap(([, read]) => [...Array.from(read()), 0]);
    const page = new Page(source, littleEndian, new Map(fields).set(TAGS.description, description));
    // The first bit marks a thumbnail, and the third a mask.
    if (!(page.value('subfileType', 0) & 0b101)) pages.push(page);
    at = integer(entries, count * size, word);
  }
  if (
    pages.length === 0 ||
    pages.some(
      ({ width, height }) =>
        !(width > 0 && height > 0 && Number.isInteger(width) && Number.isInteger(height)),
    )
  )
    throw new FormatError(
      `${source.name} is damaged: it has no picture, or a page of no size. Export it again.`,
    );
  return pages;
}
