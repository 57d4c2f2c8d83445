import { decode, type TiffIfd } from 'tiff';
import type { Raster } from '../2d/geometry/raster-outline';
import type { Shape } from '../2d/geometry/shape';
import { type Bytes, causeOf, checkLimit, FormatError, MEBIBYTE, readBytes, startsWith } from './bytes';
import { MOST_PIXELS, pictureShape, type PngShapeOptions, splitTwoValues } from './picture';

const WHO = 'parseTiff';

/**
 * A shape from a TIFF of one page, of up to 8192 x 8192 pixels, by the rules of {@link parsePng}. It may be grey, colour or
 * have a palette, and be plain or compressed by LZW or deflate.
 */
export function parseTiff(input: Bytes, options: PngShapeOptions = {}): Shape {
  return pictureShape(WHO, () => darknessOf(readPage(readBytes(WHO, input))), options);
}

function readPage(bytes: Uint8Array): TiffIfd {
  checkLimit(WHO, "the file's size in bytes", bytes.length, 256 * MEBIBYTE);
  if (!startsWith(bytes, 'II*\0') && !startsWith(bytes, 'MM\0*'))
    throw new FormatError(`${WHO}: this is not a plain TIFF file. Export the picture as TIFF or PNG.`);
  // The decoder reads past the end of a view, into the rest of its buffer.
  const own = bytes.slice();
  try {
    const [
      {
        width,
        height,
        samplesPerPixel,
        planarConfiguration,
        fillOrder,
        tiled,
        stripOffsets,
        rowsPerStrip,
        sampleFormat,
      },
    ] = decode(own, { pages: [0], ignoreImageData: true });
    checkLimit(WHO, 'the number of pixels', width * height, MOST_PIXELS);
    if (
      !(width * height > 0 && samplesPerPixel <= 4) ||
      (!tiled && !(stripOffsets.length * rowsPerStrip >= height))
    )
      throw new Error('its header does not fit its data');
    if ((samplesPerPixel > 1 && planarConfiguration === 2) || fillOrder === 2 || sampleFormat === 2)
      throw new Error('it has separate planes, reversed bits or signed values');
    if (hasSecondPage(own))
      throw new FormatError(`${WHO}: the file is a stack of pictures. Export the one slice that you want.`);
    return decode(own, { pages: [0] })[0];
  } catch (error) {
    if (error instanceof FormatError) throw error;
    throw new FormatError(
      `${WHO}: the file is damaged, or of a kind that cannot be read (${causeOf(error)}). Export it uncompressed, or as PNG.`,
    );
  }
}

function hasSecondPage(bytes: Uint8Array): boolean {
  try {
    return decode(bytes, { pages: [1], ignoreImageData: true }).length > 0;
  } catch {
    return false;
  }
}

function darknessOf({
  width,
  height,
  data,
  samplesPerPixel,
  bitsPerSample,
  sampleFormat,
  type,
  palette,
  alpha,
}: TiffIfd): Raster {
  const colours = type === 3 ? palette : undefined;
  const top = colours ? 65535 : sampleFormat === 3 ? 1 : 2 ** bitsPerSample - 1;
  const values = new Float32Array(width * height);
  for (let row = 0, at = 0; row < height; row++) {
    for (let k = (height - 1 - row) * width, end = k + width; k < end; k++, at += samplesPerPixel) {
      const colour = colours?.[data[at]];
      const light = colour
        ? luma(...colour)
        : type === 2
          ? luma(data[at], data[at + 1], data[at + 2])
          : data[at];
      values[k] = (alpha ? data[at + samplesPerPixel - 1] / top : 1) * (1 - light / top);
      if (!Number.isFinite(values[k]))
        throw new FormatError(`${WHO}: a pixel holds NaN or infinity. Segment the picture first.`);
    }
  }
  splitTwoValues(values);
  return { width, height, values };
}

const luma = (red: number, green: number, blue: number): number => 0.299 * red + 0.587 * green + 0.114 * blue;
