import type { NdArray } from 'ndarray';
import { rasterShape } from '../2d/geometry/raster';
import type { Raster } from '../2d/geometry/raster-outline';
import type { Shape } from '../2d/geometry/shape';
import { MAX_NODES } from '../2d/grid/grid';
import { checkOptions, flag, pair, positive, refuse } from '../support/checks';
import type { Vector } from '../support/vector';
import { checkLimit, FormatError } from './bytes';

/** Where a picture or an array lies in the flow. */
export interface PngShapeOptions {
  /** The width of the whole picture in the flow's units. Default: one unit per pixel. */
  width?: number;
  /** Where its lower left corner goes. Default the origin. */
  corner?: Vector;
  /** Swap solid and fluid. Default false. */
  invert?: boolean;
}

export const MOST_PIXELS = 4 * MAX_NODES;

/** A picture of just two values is split between them, whatever they are. The larger is solid. */
export function splitTwoValues(values: Float32Array): void {
  const first = values[0];
  const second = values.find((value) => value !== first) ?? first;
  if (second === first || values.some((value) => value !== first && value !== second)) return;
  const solid = Math.max(first, second);
  for (let k = 0; k < values.length; k++) values[k] = values[k] === solid ? 1 : 0;
}

export function pictureShape(who: string, read: () => Raster, options: PngShapeOptions): Shape {
  checkOptions(who, options, ['width', 'corner', 'invert']);
  const raster = read();
  const { width, values } = raster;
  if (flag(who, 'invert', options.invert ?? false))
    for (let k = 0; k < values.length; k++) values[k] = 1 - values[k];
  const advice = 'A picture of more than two values is split at half grey, so segment it into two first';
  if (!values.some((value) => value >= 0.5))
    throw new FormatError(`${who}: no pixel is solid. ${advice}, or set invert.`);
  if (values.every((value) => value >= 0.5) && values.some((value) => value !== values[0]))
    throw new FormatError(`${who}: every pixel is solid. ${advice}.`);
  return rasterShape(
    'picture',
    raster,
    pair(who, 'corner', options.corner ?? [0, 0]),
    positive(who, 'width', options.width ?? width) / width,
  );
}

/**
 * A shape from a 2D array, such as a NumPy mask: an `ndarray` of any type, or a list of lists. A value that is not zero is solid.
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
        values[j * width + i] = value ? 1 : 0;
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
