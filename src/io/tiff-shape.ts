import type { Shape } from '../2d/geometry/shape';
import { warn } from '../support/warnings';
import { type Bytes, checkLimit, FormatError, readBytes } from './bytes';
import { luma, MOST_PIXELS, pictureShape, type PngShapeOptions, aspectOf, type Picture } from './picture';
import { bytesSource } from './source';
import { type Page, readPages } from './tiff/directory';
import { readRows } from './tiff/pixels';

const WHO = 'parseTiff';

/** The ways in which samples mean colours. */
const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE, INKS, LUMA_FIRST] = [0, 1, 2, 3, 5, 6];

/**
 * A shape from a TIFF of one page, of up to 8192 x 8192 pixels, by the rules of {@link parsePng}. It may be black and white, grey, colour
 * or have a palette, in any of the usual compressions.
 */
export function parseTiff(input: Bytes, options: PngShapeOptions = {}): Shape {
  return pictureShape(WHO, () => darknessOf(onlyPage(readBytes(WHO, input))), options);
}

function onlyPage(bytes: Uint8Array): Page {
  const pages = readPages(bytesSource(`${WHO}: the file`, bytes));
  if (pages.length > 1)
    throw new FormatError(
      `${WHO}: the file is a stack of pictures. Export the one slice that you want, or open all of it with readScan.`,
    );
  checkLimit(WHO, 'the number of pixels', pages[0].width * pages[0].height, MOST_PIXELS);
  return pages[0];
}

function darknessOf(page: Page): Picture {
  const { width, height } = page;
  const [samples, channels] = [readRows(page, 0, height), page.value('channels', 1)];
  const [format, bits] = [page.value('sampleFormat', 1), page.value('bits', 1)];
  // 32 bits may hold small labels, which single precision could not tell apart near black.
  const most = bits > 16 ? (samples as Float64Array).reduce((a, b) => Math.max(a, b), 1) : undefined;
  const top = most ?? 2 ** (format === 2 ? bits - 1 : bits) - 1;
  const lightAt = lightReader(page, samples, top);
  if (page.value('orientation', 1) > 1)
    warn(
      'skipped',
      `${WHO}: the picture's orientation tag is left out, so a viewer may show it turned or mirrored. Use rotate or scale to match.`,
    );
  const hasAlpha = page.list('extraSamples').length === 1 && page.value('extraSamples', 0) > 0;
  const values = new Float32Array(width * height);
  for (let row = 0, at = 0; row < height; row++) {
    for (let k = (height - 1 - row) * width, end = k + width; k < end; k++, at += channels) {
      values[k] = (hasAlpha ? samples[at + channels - 1] / top : 1) * (1 - lightAt(at));
      if (!Number.isFinite(values[k]))
        throw new FormatError(`${WHO}: a pixel holds NaN or infinity. Segment the picture first.`);
    }
  }
  const greyTop = page.value('photometric', BLACK_IS_ZERO) === PALETTE ? 255 : top;
  const isReversed = page.value('photometric', BLACK_IS_ZERO) === WHITE_IS_ZERO;
  const aspect = aspectOf(page.value('xResolution', 1), page.value('yResolution', 1));
  return {
    width,
    height,
    values,
    aspect,
    darknessOf: (grey) => (isReversed ? grey / top : 1 - grey / greyTop),
  };
}

/** How light the pixel at a sample is, from 0 to 1. */
function lightReader(page: Page, samples: ArrayLike<number>, top: number): (at: number) => number {
  const [kind, palette] = [page.value('photometric', BLACK_IS_ZERO), page.list('palette')];
  const colour = (at: number): number => luma(samples[at], samples[at + 1], samples[at + 2]) / top;
  const third = palette.length / 3;
  if (kind === WHITE_IS_ZERO) return (at) => 1 - samples[at] / top;
  if (kind === BLACK_IS_ZERO) return (at) => samples[at] / top;
  if (kind === RGB || (kind === LUMA_FIRST && page.value('compression', 1) === 7)) return colour;
  if (kind === PALETTE)
    return (at) =>
      luma(palette[samples[at]], palette[third + samples[at]], palette[2 * third + samples[at]]) / 65535;
  if (kind === INKS) return (at) => (1 - colour(at)) * (1 - samples[at + 3] / top);
  throw new FormatError(
    `${WHO}: the picture's colours are of a kind that cannot be read (photometric ${kind}). Export it as grey or RGB.`,
  );
}
