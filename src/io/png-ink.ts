import { type DecodedPng } from 'fast-png';
import { FormatError } from './bytes';
import { luma, type Picture } from './picture';
import { decodePng, pixelAspect, pngSamples } from './png';

const WHO = 'parsePng';

/** Dark on white is solid. If nothing is dark but part is transparent, the opaque part is. */
export function readInk(bytes: Uint8Array): Picture {
  const image = decodePng(`${WHO}: the file`, bytes);
  const { width, height } = image;
  const [darkness, opacity] = [new Float32Array(width * height), new Float32Array(width * height)];
  const colourAt = colourReader(image);
  for (let pixel = 0; pixel < darkness.length; pixel++) {
    const [red, green, blue, alpha] = colourAt(pixel);
    const at = pixel + (height - 1 - 2 * Math.floor(pixel / width)) * width;
    opacity[at] = alpha;
    darkness[at] = alpha * (1 - luma(red, green, blue));
  }
  const cutOut = darkness.every((value) => value < 0.5) && opacity.some((value) => value < 0.5);
  const values = cutOut ? opacity : darkness;
  const top = image.palette && image.channels === 1 ? 255 : 2 ** image.depth - 1;
  return { width, height, values, darknessOf: (grey) => 1 - grey / top, aspect: pixelAspect(bytes) };
}

/** Red, green, blue and alpha from 0 to 1, whatever the depth and colour type. */
function colourReader(image: DecodedPng): (pixel: number) => number[] {
  const { depth, channels, palette, transparency } = image;
  const samples = pngSamples(image);
  const top = 2 ** depth - 1;
  const colours = palette?.map(([red, green, blue, alpha = 255]) => [
    red / 255,
    green / 255,
    blue / 255,
    alpha / 255,
  ]);
  const sample = (pixel: number, channel: number): number => samples[pixel * channels + channel];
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
