import type { Grid } from '../2d/grid/grid';
import type { Axis } from '../axis/axis';
import type { Bounds } from '../support/bounds';
import type { Range } from '../support/vector';
import { type ColorScale, NOT_FINITE } from './colors';
import { createPixels, type Pixels } from './scene';

const { floor, max, min } = Math;

/** The two nodes on either side of a pixel, and how far it is from the first to the second. */
interface Tap {
  before: number;
  after: number;
  fraction: number;
}

function taps({ nodes, count, length, periodic }: Axis, [low, high]: Range, pixels: number): Tap[] {
  let before = 0;
  return Array.from({ length: pixels }, (_, pixel) => {
    const at = low + ((pixel + 0.5) * (high - low)) / pixels;
    while (before + 1 < (periodic ? count : count - 1) && nodes[before + 1] <= at) before++;
    const next = before + 1 < count ? nodes[before + 1] : nodes[0] + length;
    return { before, after: (before + 1) % count, fraction: (at - nodes[before]) / (next - nodes[before]) };
  });
}

/** The part of a field within `view`, interpolated bilinearly, with y up. */
export function fieldImage(
  grid: Grid,
  values: Float64Array,
  view: Bounds,
  width: number,
  height: number,
  scale: ColorScale,
): Pixels {
  const image = createPixels(width, height);
  const ny = grid.shape[1];
  const columns = taps(grid.axes[0], view[0], width);
  taps(grid.axes[1], view[1], height).forEach((y, row) => {
    const along = (i: number): number =>
      (1 - y.fraction) * values[i * ny + y.before] + y.fraction * values[i * ny + y.after];
    for (let column = 0, at = 4 * width * (height - 1 - row); column < width; column++, at += 4) {
      const x = columns[column];
      scale.paint((1 - x.fraction) * along(x.before) + x.fraction * along(x.after), image.data, at);
    }
  });

  // On a grid finer than the picture, a bad node could fall between pixels.
  for (let node = 0; node < values.length; node++) {
    if (Number.isFinite(values[node])) continue;
    const x = floor(
      (width * (grid.axes[0].nodes[floor(node / ny)] - view[0][0])) / (view[0][1] - view[0][0]),
    );
    const y = floor((height * (view[1][1] - grid.axes[1].nodes[node % ny])) / (view[1][1] - view[1][0]));
    for (let row = max(y - 2, 0); row <= min(y + 2, height - 1); row++) {
      for (let column = max(x - 2, 0); column <= min(x + 2, width - 1); column++)
        image.data.set(NOT_FINITE, 4 * (row * width + column));
    }
  }
  return image;
}

/** A light grey, which no colour map has. */
const BLANK = [214, 214, 214];

export function blankOut(
  { width, height, data }: Pixels,
  [[left, right], [bottom, top]]: Bounds,
  isSolid: (x: number, y: number) => boolean,
): void {
  for (let row = 0; row < height; row++)
    for (let column = 0; column < width; column++)
      if (
        isSolid(
          left + ((column + 0.5) * (right - left)) / width,
          top - ((row + 0.5) * (top - bottom)) / height,
        )
      )
        data.set(BLANK, 4 * (row * width + column));
}
