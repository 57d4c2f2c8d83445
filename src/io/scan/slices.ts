import { FormatError, startsWith, viewOf } from '../bytes';
import { CHANNELS, decodePng, isPng, pngSamples } from '../png';
import { headOf, type Source } from '../source';
import { readPages } from '../tiff/directory';
import { greys, type Slice } from './colours';
import { checkSeries } from './series';
import { voxelOf } from './tiff-notes';
import { tiffSlices } from './tiff-stack';
import type { OpenBeside, Volume } from './volume';

/** Whether a name is that of a slice. Hidden files are not: macOS leaves one beside each real file. */
export function isSlice(name: string): boolean {
  return /^[^.].*\.(tiff?|png)$/i.test(name);
}

/** The slices of one file, and their size if it gives one. */
export interface Pictures extends Pick<Volume, 'voxel'> {
  readonly slices: readonly Slice[];
}

/** @param isAlone - Whether the file is the whole scan, and not one of a series. */
export function picturesIn(source: Source, isAlone: boolean): Pictures {
  if (isPng(headOf(source, 8))) return { slices: [pngSlice(source)] };
  const pages = readPages(source);
  const slices = tiffSlices(pages, isAlone);
  return { slices, voxel: () => voxelOf(pages[0], slices.length > 1) };
}

/** Only the header and the palette are read at first. */
function pngSlice(source: Source): Slice {
  const header = source.read(16, 10);
  const [width, height, bits, kind] = [
    viewOf(header).getUint32(0),
    viewOf(header).getUint32(4),
    header[8],
    header[9],
  ];
  const channels = CHANNELS[kind] ?? 1;
  if (chunkOf(source, 'acTL'))
    throw new FormatError(
      `${source.name} is an animated PNG. Save its frames as a TIFF stack, or as a folder of slices.`,
    );
  return {
    width,
    height,
    channels,
    isIndexed: kind === 3,
    palette: kind === 3 ? pngPalette(source) : channels < 3 ? greys(bits) : undefined,
    read: (first, end) =>
      pngSamples(decodePng(source.name, source.read(0, source.size))).subarray(
        first * width * channels,
        end * width * channels,
      ),
  };
}

/** The start of a chunk that comes before the pixels, if there is one. */
function chunkOf(source: Source, type: string): Uint8Array | undefined {
  for (let at = 8; ;) {
    const head = source.read(at, 8);
    const length = viewOf(head).getUint32(0);
    if (startsWith(head.subarray(4), type)) return source.read(at + 8, Math.min(length, 768));
    if (startsWith(head.subarray(4), 'IDAT')) return undefined;
    at += 12 + length;
  }
}

function pngPalette(source: Source): number[] {
  const bytes = chunkOf(source, 'PLTE') ?? [];
  return Array.from(
    { length: bytes.length / 3 },
    (_, k) => 65536 * bytes[3 * k] + 256 * bytes[3 * k + 1] + bytes[3 * k + 2],
  );
}

/** One slice from each file, in natural order: 2 comes before 10. */
export function picturesInSeries(who: string, names: readonly string[], open: OpenBeside): Pictures {
  const sorted = [...names].sort(new Intl.Collator('en', { numeric: true }).compare);
  checkSeries(who, sorted);
  const files = sorted.map((name) => picturesIn(open(name), names.length === 1));
  const [{ width, height }] = files[0].slices;
  files.forEach(({ slices }, z) => {
    if (slices.length > 1 && files.length > 1)
      throw new FormatError(
        `${who}: ${sorted[z]} is a stack of ${slices.length} slices itself. Pass that file alone, or a folder with one slice in each file.`,
      );
    if (slices[0].width !== width || slices[0].height !== height)
      throw new FormatError(
        `${who}: ${sorted[0]} is ${width} x ${height} pixels, but ${sorted[z]} is ${slices[0].width} x ${slices[0].height}. Every slice must be of one size; move any other picture out of the folder.`,
      );
  });
  return { ...files[0], slices: files.flatMap(({ slices }) => slices) };
}
