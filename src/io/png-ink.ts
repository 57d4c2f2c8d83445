import CRC32 from 'crc-32';
import { decode, type DecodedPng } from 'fast-png';
import { Unzlib, zlibSync } from 'fflate';
import type { Raster } from '../2d/geometry/raster-outline';
import { characters } from '../support/characters';
import { causeOf, checkLimit, FormatError, MEBIBYTE, startsWith, viewOf } from './bytes';
import { MOST_PIXELS, splitTwoValues } from './picture';
import { deinterlace } from './png-interlace';

const WHO = 'parsePng';

/** Samples per pixel, by the colour types of the PNG specification. */
const CHANNELS: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

/** Dark on white is solid. If nothing is dark but part is transparent, the opaque part is. */
export function readInk(bytes: Uint8Array): Raster {
  checkLimit(WHO, "the file's size in bytes", bytes.length, 256 * MEBIBYTE);
  if (!startsWith(bytes, `${characters(0x89)}PNG\r\n\x1a\n`))
    throw new FormatError(`${WHO}: this is not a PNG file. Export the picture as PNG.`);
  let image: DecodedPng;
  try {
    image = decodeSafely(bytes);
  } catch (error) {
    if (error instanceof FormatError) throw error;
    throw new FormatError(`${WHO}: the file is cut short or damaged (${causeOf(error)}). Export it again.`);
  }

  const { width, height } = image;
  const [darkness, opacity] = [new Float32Array(width * height), new Float32Array(width * height)];
  const colourAt = colourReader(image);
  for (let pixel = 0; pixel < darkness.length; pixel++) {
    const [red, green, blue, alpha] = colourAt(pixel);
    const at = pixel + (height - 1 - 2 * Math.floor(pixel / width)) * width;
    opacity[at] = alpha;
    darkness[at] = alpha * (1 - (0.299 * red + 0.587 * green + 0.114 * blue));
  }
  const cutOut = darkness.every((value) => value < 0.5) && opacity.some((value) => value < 0.5);
  const values = cutOut ? opacity : darkness;
  splitTwoValues(values);
  return { width, height, values };
}

/** Red, green, blue and alpha from 0 to 1, whatever the depth and colour type. */
function colourReader({
  width,
  data,
  depth,
  channels,
  palette,
  transparency,
}: DecodedPng): (pixel: number) => number[] {
  const top = 2 ** depth - 1;
  const rowBytes = Math.ceil((width * depth) / 8);
  const colours = palette?.map(([red, green, blue, alpha = 255]) => [
    red / 255,
    green / 255,
    blue / 255,
    alpha / 255,
  ]);
  const sample = (pixel: number, channel: number): number => {
    if (depth >= 8) return data[pixel * channels + channel];
    const bit = (pixel % width) * depth;
    return (data[Math.floor(pixel / width) * rowBytes + (bit >> 3)] >> (8 - depth - (bit & 7))) & top;
  };
  return (pixel) => {
    const first = sample(pixel, 0);
    if (colours && channels === 1) {
      if (first < colours.length) return colours[first];
      throw new FormatError(
        `${WHO}: a pixel has no colour in the palette, so the file is damaged. Export it again.`,
      );
    }
    const [green, blue] = channels < 3 ? [first, first] : [sample(pixel, 1), sample(pixel, 2)];
    const keyed = transparency?.every((key, channel) => key === sample(pixel, channel));
    return [
      first / top,
      green / top,
      blue / top,
      keyed ? 0 : channels % 2 ? 1 : sample(pixel, channels - 1) / top,
    ];
  };
}

/**
 * Decodes only the chunks that make its pixels, once their size is known to be what the header says. The
 * decoder would otherwise unpack any amount, and fill in what is missing.
 */
function decodeSafely(bytes: Uint8Array): DecodedPng {
  const view = viewOf(bytes);
  if (!startsWith(bytes.subarray(12), 'IHDR')) throw new Error('it has no header');
  const [width, height, depth, interlaced] = [
    view.getUint32(16),
    view.getUint32(20),
    bytes[24],
    bytes[28] !== 0,
  ];
  checkLimit(WHO, 'the number of pixels', Math.max(width, 1) * Math.max(height, 1), MOST_PIXELS);
  // Each row starts with a filter byte, and interlacing has up to twice the rows, each padded to a whole byte.
  const least = height * (1 + Math.ceil((width * depth * CHANNELS[bytes[25]]) / 8));
  const most = least + (interlaced ? 3 * height + 14 : 0);
  let unpacked = 0;
  const stream = interlaced && depth < 8 ? new Uint8Array(most) : undefined;
  const counter = new Unzlib((chunk) => {
    if (!((unpacked += chunk.length) <= most)) throw new Error('it holds more pixels than its header says');
    stream?.set(chunk, unpacked - chunk.length);
  });

  const kept = new Uint8Array(bytes.length);
  kept.set(bytes.subarray(0, 8));
  let [length, firstData] = [8, 0];
  for (let at = 8, type = ''; type !== 'IEND';) {
    const end = at + 12 + view.getUint32(at);
    if (end > bytes.length) throw new Error('it ends inside a chunk');
    type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if (type === 'IDAT')
      for (let k = at + 8; k < end - 4; k += 4096)
        counter.push(bytes.subarray(k, Math.min(k + 4096, end - 4)));
    if (['PLTE', 'tRNS', 'IDAT', 'IEND'].includes(type) || at === 8) {
      if (CRC32.buf(bytes.subarray(at + 4, end - 4)) !== view.getInt32(end - 4))
        throw new Error(`its ${type} chunk fails its checksum`);
      if (type === 'IDAT') firstData ||= length;
      kept.set(bytes.subarray(at, end), length);
      length += end - at;
    }
    at = end;
  }
  counter.push(new Uint8Array(0), true);
  if (!(unpacked >= least)) throw new Error('it holds fewer pixels than its header says');
  if (!stream) return decode(kept.subarray(0, length));

  // The decoder gets a plain picture of the same kind, all zeros, and its pixels are put in afterwards.
  const zeros = zlibSync(new Uint8Array(least), { level: 1 });
  const plain = new Uint8Array(firstData + 24 + zeros.length);
  plain.set(kept.subarray(0, firstData + 8));
  plain[28] = 0;
  viewOf(plain).setUint32(firstData, zeros.length);
  plain.set(zeros, firstData + 8);
  plain.set(kept.subarray(length - 12, length), plain.length - 12);
  return { ...decode(plain), data: deinterlace(stream.subarray(0, unpacked), width, height, depth) };
}
