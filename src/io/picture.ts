import type { NdArray } from 'ndarray';
import { rasterShape } from '../2d/geometry/raster';
import type { Raster } from '../2d/geometry/raster-outline';
import type { Shape } from '../2d/geometry/shape';
import { scale } from '../2d/geometry/transform';
import { MAX_NODES } from '../2d/grid/grid';
import { checkOptions, finite, flag, pair, positive, refuse } from '../support/checks';
import type { Vector } from '../support/vector';
import { warn } from '../support/warnings';
import { explained, option } from '../support/wording';
import { checkLimit, FormatError } from './bytes';
import { peaksOf } from './peaks';

/** Where a picture or an array lies in the flow. */
export interface PngShapeOptions {
  /** The width of the whole picture in the flow's units. Default: one unit per pixel. */
  width?: number;
  /** Its height. With `width` too, pixels need not be square. Default: as the file's resolution says, or else square pixels. */
  height?: number;
  /** The stored grey below which a pixel is solid. Default: midway between the picture's two peaks. */
  threshold?: number;
  /** Where its lower left corner goes. Default the origin. */
  corner?: Vector;
  /** Swap solid and fluid. Default false. */
  invert?: boolean;
}

export const MOST_PIXELS = 4 * MAX_NODES;

/** A picture as it is stored. Its values are how dark each pixel is: 0 for white, and 1 for black. */
export interface Picture extends Raster {
  /** The darkness of a stored grey. Left out if the values are parted already. */
  darknessOf?(this: void, grey: number): number;
  /** A pixel's height over its width. */
  readonly aspect?: number;
}

/** The fraction of the pixels that must be pure black, and pure white, for a picture to be a drawing and not a photograph. */
const PURE = 1e-3;

/** Maps the values so that the solid is 1 and the fluid 0, with the surface at a half. */
function part(who: string, { values, darknessOf }: Picture, threshold?: number): void {
  if (!darknessOf) return;
  const rescale = (low: number, high: number): void => {
    for (let k = 0; k < values.length; k++)
      values[k] = Math.min(Math.max((values[k] - low) / (high - low), 0), 1);
  };
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  if (threshold !== undefined) {
    // A pixel at the threshold is fluid, whatever the rounding.
    const [level, reach] = [
      darknessOf(finite(who, 'threshold', threshold)) + 1e-5 * (most - least),
      most - least || 1,
    ];
    return rescale(level - reach, level + reach);
  }
  if (least === most) return;
  const fractionOf = (holds: (value: number) => boolean): number =>
    values.reduce((count, value) => count + Number(holds(value)), 0) / values.length;
  if (fractionOf((value) => value > least && value < most) === 0) return rescale(least, most);
  const [white, black] = [
    fractionOf((value) => Math.abs(value) < 1e-6),
    fractionOf((value) => Math.abs(value - 1) < 1e-6),
  ];
  if (least > -1e-6 && Math.min(white, black) >= PURE && white + black > 0.5) return;
  const { low, high, areApart } = peaksOf(values);
  const isBlackOnWhite = least > -1e-6 && least < 0.25 && most > 0.75;
  if (!areApart)
    warn(
      'assumed',
      `${who}: the picture's greys have no two peaks, so it is parted ${isBlackOnWhite ? 'at half grey' : 'in the middle of them'}. Pass ${option('threshold')}, the grey below which a pixel is solid.`,
    );
  if (areApart) rescale(low, high);
  else if (!isBlackOnWhite) rescale(least, most);
}

export function pictureShape(who: string, read: () => Picture, options: PngShapeOptions): Shape {
  checkOptions(who, options, ['width', 'height', 'corner', 'invert', 'threshold']);
  const picture = read();
  const { width, height, values, aspect = 1 } = picture;
  part(who, picture, options.threshold);
  if (flag(who, 'invert', options.invert ?? false))
    for (let k = 0; k < values.length; k++) values[k] = 1 - values[k];
  const advice =
    options.threshold === undefined
      ? 'Check the picture'
      : 'Check the threshold, which is a grey as the file stores it';
  if (!values.some((value) => value >= 0.5))
    throw explained(new FormatError(`${who}: no pixel is solid. ${advice}, or set ${option('invert')}.`));
  if (values.every((value) => value >= 0.5) && values.some((value) => value !== values[0]))
    throw new FormatError(`${who}: every pixel is solid. ${advice}.`);
  const corner = pair(who, 'corner', options.corner ?? [0, 0]);
  const tall = options.height === undefined ? undefined : positive(who, 'height', options.height) / height;
  const wide = positive(who, 'width', options.width ?? width * (tall ? tall / aspect : 1)) / width;
  const [shape, stretch] = [rasterShape('picture', picture, corner, wide), tall ? tall / wide : aspect];
  return Math.abs(stretch - 1) < 1e-9 ? shape : scale(shape, [1, stretch], { about: corner });
}

/**
 * A shape from a 2D array, such as a NumPy mask: an `ndarray` of any type, or a list of lists. A value that is not zero is solid, or with a `threshold` one that reaches it.
 * As in a field, the first index is x and the second is y, upwards. The surface lies midway between the values.
 */
export function fromArray(
  array: NdArray | readonly ArrayLike<number | boolean>[],
  options: PngShapeOptions = {},
): Shape {
  const who = 'fromArray';
  const lists: readonly ArrayLike<number | boolean>[] | undefined = Array.isArray(array) ? array : undefined;
  const shape = lists ? [lists.length, lists[0]?.length] : (array as NdArray | undefined)?.shape;
  if (
    shape?.length !== 2 ||
    !(shape[0] > 0 && shape[1] > 0) ||
    lists?.some((list) => list?.length !== shape[1])
  )
    refuse(who, 'the array', 'of two dimensions, with rows of one length', shape ?? array);
  const [width, height] = shape;
  checkLimit(who, 'the number of values', width * height, MOST_PIXELS);
  const read = (): Raster => {
    const values = new Float32Array(width * height);
    for (let i = 0; i < width; i++) {
      for (let j = 0; j < height; j++) {
        const value = lists ? lists[i][j] : (array as NdArray).get(i, j);
        if (typeof value !== 'boolean' && !Number.isFinite(value))
          refuse(who, `the value at [${i}, ${j}]`, 'a finite number or a boolean', value);
        values[j * width + i] = (options.threshold === undefined ? value : Number(value) >= options.threshold)
          ? 1
          : 0;
      }
    }
    return { width, height, values };
  };
  return pictureShape(who, read, options);
}

/** How light a colour looks (ITU-R BT.601). */
export function luma(red: number, green: number, blue: number): number {
  return 0.299 * red + 0.587 * green + 0.114 * blue;
}

/** From the pixels per length along x and y. Two that differ only by rounding are equal. */
export function aspectOf(alongX: number, alongY: number): number {
  const aspect = alongX / alongY;
  return aspect > 0 && aspect < Infinity && Math.abs(aspect - 1) > 2e-3 ? aspect : 1;
}
