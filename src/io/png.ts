import CRC32 from 'crc-32';
import { decode, type DecodedPng } from 'fast-png';
import { Unzlib, zlibSync } from 'fflate';
import { causeOf, checkLimit, FormatError, MEBIBYTE, startsWith, viewOf } from './bytes';
import { aspectOf, MOST_PIXELS } from './picture';
import { deinterlace } from './png-interlace';
import { type Samples, unpackBits } from './samples';

/** Samples per pixel, by the colour types of the PNG specification. */
export const CHANNELS: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

export function isPng(head: Uint8Array): boolean {
  return head[0] === 0x89 && startsWith(head.subarray(1), 'PNG\r\n\x1a\n');
}

/** @param name - Begins each message, as in "parsePng: the file". */
export function decodePng(name: string, bytes: Uint8Array): DecodedPng {
  checkLimit(name, 'its size in bytes', bytes.length, 256 * MEBIBYTE);
  if (!isPng(bytes)) throw new FormatError(`${name} is not a PNG file. Export the picture as PNG.`);
  try {
    return decodeSafely(name, bytes);
  } catch (error) {
    if (error instanceof FormatError) throw error;
    throw new FormatError(`${name} is cut short or damaged (${causeOf(error)}). Export it again.`);
  }
}

/** The stored samples, each pixel's channels together. */
export function pngSamples({ data, depth, width, height }: DecodedPng): Samples {
  return depth < 8 ? unpackBits(data as Uint8Array, depth, width, height) : (data as Samples);
}

/**
 * Decodes only the chunks that make its pixels, once their size is known to be what the header says. The
 * decoder would otherwise unpack any amount, and fill in what is missing.
 */
function decodeSafely(who: string, bytes: Uint8Array): DecodedPng {
  const view = viewOf(bytes);
  if (!startsWith(bytes.subarray(12), 'IHDR')) throw new Error('it has no header');
  const [width, height, depth, interlaced] = [
    view.getUint32(16),
    view.getUint32(20),
    bytes[24],
    bytes[28] !== 0,
  ];
  checkLimit(who, 'the number of pixels', Math.max(width, 1) * Math.max(height, 1), MOST_PIXELS);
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

/** A pixel's height over its width, from the pHYs chunk of a sound file. */
export function pixelAspect(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  for (
    let at = 8;
    at + 20 <= bytes.length && !startsWith(bytes.subarray(at + 4), 'IDAT');
    at += 12 + view.getUint32(at)
  )
    if (startsWith(bytes.subarray(at + 4), 'pHYs'))
      return aspectOf(view.getUint32(at + 8), view.getUint32(at + 12));
  return 1;
}
