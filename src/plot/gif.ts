import * as gifenc from 'gifenc';
import { checkOptions, isList, positive, refuse } from '../support/checks';
import type { Pixels } from './scene';

/** Frames that the shared palette is drawn from. */
const SAMPLED = 8;

/** Frames of one size, from {@link renderPixels}, as a looping GIF. The rate defaults to 20 frames a second; 50 is the most. */
export function toGif(
  frames: readonly Pixels[],
  options: { framesPerSecond?: number } = {},
): Uint8Array<ArrayBuffer> {
  checkOptions('toGif', options, ['framesPerSecond']);
  const rate = positive('toGif', 'framesPerSecond', options.framesPerSecond ?? 20);
  if (rate > 50 || rate < 0.01) refuse('toGif', 'framesPerSecond', 'from 0.01 to 50', rate);
  if (!isList(frames) || frames.length === 0)
    refuse('toGif', 'the frames', 'a list of one or more from renderPixels', frames);
  const { width, height } = frames[0];
  const bytes = 4 * width * height;
  frames.forEach((frame, k) => {
    if (frame?.width !== width || frame.height !== height || frame.data?.length !== bytes) {
      refuse('toGif', `frame ${k}`, `pixels from renderPixels, ${width} x ${height} like the first`, [
        frame?.width,
        frame?.height,
      ]);
    }
  });

  // Bundlers load gifenc as a module; Node loads it as CommonJS, with everything under `default`.
  const { applyPalette, GIFEncoder, quantize } = (
    typeof gifenc.default === 'object' ? gifenc.default : gifenc
  ) as typeof gifenc;

  // One palette for all frames, or colours would flicker.
  const count = Math.min(frames.length, SAMPLED);
  const sample = new Uint8Array(count * bytes);
  for (let k = 0; k < count; k++)
    sample.set(frames[Math.ceil(((k + 1) * frames.length) / count) - 1].data, k * bytes);
  const palette = quantize(sample, 256);

  const encoder = GIFEncoder();
  frames.forEach(({ data }, k) => {
    // gifenc reads the whole buffer behind an array, so it gets a copy.
    const indices = applyPalette(new Uint8Array(data), palette);
    encoder.writeFrame(indices, width, height, {
      palette: k === 0 ? palette : undefined,
      // A delay is a whole number of hundredths, so the frames take turns at rounding up.
      delay: 10 * (Math.round((100 * (k + 1)) / rate) - Math.round((100 * k) / rate)),
    });
  });
  encoder.finish();
  return encoder.bytes();
}
