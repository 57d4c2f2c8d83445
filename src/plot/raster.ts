import { squaredDistanceToSegment } from '../2d/geometry/segment';
import { letterStrokes } from './lettering';
import { createPixels, type Pixels, type Scene } from './scene';

const { ceil, floor, max, min, sqrt } = Math;

export function rasterize({ width, height, images, lines, labels }: Scene): Pixels {
  const picture = createPixels(width, height);
  for (const { x, y, pixels } of images) {
    for (let row = 0, bytes = 4 * pixels.width; row < pixels.height; row++) {
      picture.data.set(pixels.data.subarray(row * bytes, (row + 1) * bytes), 4 * ((y + row) * width + x));
    }
  }
  // A pale edge keeps the lines visible on dark colours.
  stroke(picture, lines, { reach: 2, shade: 255, opacity: 0.5 });
  stroke(picture, lines.concat(labels.flatMap(letterStrokes)), { reach: 1.1, shade: 0, opacity: 1 });
  return picture;
}

/** `reach` is half the width of a line, plus the half pixel over which its edge fades. */
function stroke(
  { width, height, data }: Pixels,
  lines: number[],
  { reach, shade, opacity }: Record<string, number>,
): void {
  // Ink is gathered first, so that the joints between short segments are no darker than the rest.
  const ink = new Map<number, number>();
  const segments = Float64Array.from(lines);
  for (let at = 0; at < segments.length; at += 4) {
    const [x0, y0, x1, y1] = segments.subarray(at, at + 4);
    for (let y = max(floor(min(y0, y1) - reach), 0); y < min(ceil(max(y0, y1) + reach), height); y++) {
      for (let x = max(floor(min(x0, x1) - reach), 0); x < min(ceil(max(x0, x1) + reach), width); x++) {
        const amount = min(reach - sqrt(squaredDistanceToSegment(segments, at, x + 0.5, y + 0.5)), 1);
        if (amount > (ink.get(y * width + x) ?? 0)) ink.set(y * width + x, amount);
      }
    }
  }
  for (const [pixel, amount] of ink) {
    for (let at = 4 * pixel; at < 4 * pixel + 3; at++) data[at] += opacity * amount * (shade - data[at]);
  }
}
