import { FormatError } from '../bytes';
import { SAMPLE_TYPES, type Samples, samplesOf, type SampleType, swapBytes, unpackBits } from '../samples';
import { decompress, isPlain } from './codecs';
import type { Page } from './directory';

const { ceil, floor, max, min } = Math;

const FORMATS: Record<number, string> = { 1: 'uint', 2: 'int', 3: 'float', 4: 'uint' };

/** The most bits of pixels for a byte of file. Only a blank fax comes near it. */
const MOST_PACKING = 2 ** 16;

/** The compressions that a predictor applies to: LZW and deflate. */
const PREDICTED = [5, 8, 32946];
const [DIFFERENCES, FLOAT_DIFFERENCES] = [2, 3];

/** The stored samples of the rows from `first` up to `end`, each pixel's channels together. Only the strips or tiles there are read. */
export function readRows(page: Page, first: number, end: number): Samples {
  const { width, height, source } = page;
  const [channels, bits] = [page.value('channels', 1), page.value('bits', 1)];
  const isTiled = page.list('tileWidth').length > 0;
  const [across, down] = isTiled
    ? [page.value('tileWidth', 0), page.value('tileHeight', 0)]
    : [width, min(page.value('rowsPerStrip', height) || height, height)];
  const [offsets, lengths] = isTiled
    ? [page.list('tileOffsets'), page.list('tileBytes')]
    : [page.list('stripOffsets'), page.list('stripBytes')];
  const planes = page.value('planar', 1) === 2 ? channels : 1;
  const [columns, bands, depth] = [ceil(width / across), ceil(height / down), channels / planes];
  const rowBytes = ceil((across * depth * bits) / 8);
  if (!(
    offsets.length >= planes * columns * bands &&
    (isPlain(page) || lengths.length >= offsets.length) &&
    channels > 0 &&
    channels <= 8 &&
    bits > 0 &&
    bits <= 64 &&
    (isPlain(page) || width * height * channels * bits <= MOST_PACKING * source.size + 2 ** 28) &&
    (!isPlain(page) || rowBytes * height <= source.size) &&
    across * down <= max(4 * width * height, 2 ** 24)
  ))
    throw new FormatError(`${source.name} is damaged: its header does not fit its data. Export it again.`);

  let samples: Samples | undefined;
  for (let band = floor(first / down); band * down < end; band++) {
    // Rows that are not compressed can be read alone.
    const top = isPlain(page) ? max(first, band * down) : band * down;
    const rows = min((band + 1) * down, isPlain(page) ? end : isTiled ? Infinity : height) - top;
    for (let piece = 0; piece < planes * columns; piece++) {
      const [plane, column] = [floor(piece / columns), piece % columns];
      const index = (plane * bands + band) * columns + column;
      const packed = source.read(
        offsets[index] + page.shift + (top - band * down) * rowBytes,
        isPlain(page) ? rows * rowBytes : lengths[index],
      );
      const values = decode(
        page,
        decompress(page, packed, {
          width: across,
          rows,
          rowBytes,
          mostRows: max(down, min(page.value('rowsPerStrip', 0), 2 ** 16)),
        }),
        across * depth,
        rows,
        depth,
      );
      samples ??= new (values.constructor as Uint8ArrayConstructor)(width * (end - first) * channels);
      const count = depth * min(across, width - column * across);
      for (let y = max(top, first); y < min(top + rows, end); y++) {
        const [from, to] = [
          (y - top) * across * depth,
          ((y - first) * width + column * across) * channels + plane,
        ];
        if (planes === 1) samples.set(values.subarray(from, from + count), to);
        else for (let x = 0; x < count; x++) samples[to + x * channels] = values[from + x];
      }
    }
  }
  return samples as Samples;
}

/** Numbers from the bytes of a strip or a tile, with its predictor undone. */
function decode(
  page: Page,
  bytes: Uint8Array<ArrayBuffer>,
  perRow: number,
  rows: number,
  depth: number,
): Samples {
  const bits = page.value('bits', 1);
  const predictor = PREDICTED.includes(page.value('compression', 1)) ? page.value('predictor', 1) : 1;
  const type = `${FORMATS[page.value('sampleFormat', 1)]}${bits}`;
  const isEven = Array.from(page.list('bits')).every((other) => other === bits);
  if (isEven && type.startsWith('uint') && bits < 32 && bits !== 8 && bits !== 16 && predictor === 1) {
    if (bits === 24 && page.littleEndian) swapBytes(bytes, 3);
    return unpackBits(bytes, bits, perRow, rows);
  }
  if (
    !isEven ||
    !Object.hasOwn(SAMPLE_TYPES, type) ||
    predictor > FLOAT_DIFFERENCES ||
    (bits === 64 && predictor === DIFFERENCES)
  )
    throw new FormatError(
      `${page.source.name} holds samples of a kind that cannot be read (${type}, predictor ${predictor}). Export it with 8, 16 or 32 bits.`,
    );

  const size = bits / 8;
  if (predictor === FLOAT_DIFFERENCES) {
    // A row holds the highest bytes of all its numbers, then the next highest, as differences.
    accumulate(bytes, perRow * size, depth);
    const joined = bytes.map(
      (_, k) => bytes[k - (k % (perRow * size)) + (k % size) * perRow + floor((k % (perRow * size)) / size)],
    );
    return samplesOf(joined, type as SampleType, false);
  }
  if (predictor !== DIFFERENCES) return samplesOf(bytes, type as SampleType, page.littleEndian);
  accumulate(samplesOf(bytes, `uint${bits}` as SampleType, page.littleEndian), perRow, depth);
  return samplesOf(bytes, type as SampleType, true);
}

function accumulate(values: Samples, perRow: number, depth: number): void {
  for (let row = 0; row < values.length; row += perRow)
    for (let k = row + depth; k < row + perRow; k++) values[k] += values[k - depth];
}
