import { contours } from 'd3-contour';
import type { Shape } from '../geometry/shape';
import { checkOptions, flag, pair, positive } from '../support/checks';
import type { Vector } from '../support/vector';
import { type Bytes, checkLimit, FormatError, readBytes } from './bytes';
import { MOST_POINTS, outlineShape } from './outline';
import { readInk } from './png-ink';

export interface PngShapeOptions {
  /** The width of the whole picture in the flow's units. Default: one unit per pixel. */
  width?: number;
  /** Where its lower left corner goes. Default the origin. */
  corner?: Vector;
  /** Make the light part solid. Default false. */
  invert?: boolean;
}

/**
 * A shape from a black-and-white PNG of up to 8192 x 8192 pixels: dark is solid, and transparent counts as white.
 * The surface follows the half-grey contour, so an anti-aliased edge is placed to a fraction of a pixel.
 */
export function parsePng(input: Bytes, options: PngShapeOptions = {}): Shape {
  const who = 'parsePng';
  checkOptions(who, options, ['width', 'corner', 'invert']);
  const { width, height, values } = readInk(readBytes(who, input));
  const pixel = positive(who, 'width', options.width ?? width) / width;
  const [left, bottom] = pair(who, 'corner', options.corner ?? [0, 0]);
  if (flag(who, 'invert', options.invert ?? false)) values.forEach((value, k) => (values[k] = 1 - value));

  const solid = (k: number): boolean => values[k] >= 0.5;
  let crossings = 0;
  for (let k = 0; k < values.length; k++)
    if (solid(k)) crossings += 4 - +solid(k - 1) - +solid(k + 1) - +solid(k - width) - +solid(k + width);
  if (crossings === 0)
    throw new FormatError(`${who}: no pixel is solid. Draw the body in black on white, or set invert.`);
  checkLimit(who, 'the length of the outline in pixels', crossings, MOST_POINTS);

  // With its edge pixels repeated all round, the contour meets the picture's edges and corners squarely.
  const clamp = (value: number, most: number): number => Math.min(Math.max(value, 0), most);
  const padded = new Float32Array((width + 2) * (height + 2));
  for (let row = 0, k = 0; row < height + 2; row++) {
    for (let column = 0; column < width + 2; column++)
      padded[k++] = values[clamp(row - 1, height - 1) * width + clamp(column - 1, width - 1)];
  }
  const { coordinates } = contours()
    .size([width + 2, height + 2])
    .contour(padded as unknown as number[], 0.5);
  const rings = coordinates
    .flat()
    .map((ring) =>
      ring.map(([x, y]): Vector => [
        left + clamp(x - 1, width) * pixel,
        bottom + (height - clamp(y - 1, height)) * pixel,
      ]),
    );
  return outlineShape(who, 'picture', rings, 'evenodd');
}
