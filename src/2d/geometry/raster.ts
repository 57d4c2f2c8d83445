import { makeShape } from '../../geometry/shape';
import type { Bounds } from '../../support/bounds';
import type { Vector } from '../../support/vector';
import { type Raster, RasterOutline } from './raster-outline';
import { EVERYWHERE, type Shape } from './shape';

const { floor, hypot, max, min } = Math;

/** The solid part of a picture that has some, given its lower left corner and the size of a pixel. */
export function rasterShape(name: string, raster: Raster, [left, bottom]: Vector, pixel: number): Shape {
  const { width, height } = raster;
  const outline = new RasterOutline(raster, false);
  const distance = (worldX: number, worldY = 0): number => {
    const x = (worldX - left) / pixel;
    const y = (worldY - bottom) / pixel;
    const nearX = min(max(x, 0), width);
    const nearY = min(max(y, 0), height);
    if (!outline.isSolid(nearX, nearY)) return pixel * outline.distance(x, y);
    if (nearX !== x || nearY !== y) return pixel * hypot(x - nearX, y - nearY);
    return -pixel * min(outline.distance(x, y), x, y, width - x, height - y);
  };

  let repeated: Shape | undefined;
  function repeat(): Shape {
    const endless = new RasterOutline(raster, true);
    return makeShape(name, EVERYWHERE, (worldX, worldY = 0) => {
      const x = (worldX - left) / pixel - width * floor((worldX - left) / pixel / width);
      const y = (worldY - bottom) / pixel - height * floor((worldY - bottom) / pixel / height);
      return (endless.isSolid(x, y) ? -pixel : pixel) * min(endless.distance(x, y), width + height);
    });
  }
  const place = (box: Bounds): Bounds =>
    box.map((range, axis) => range.map((at) => [left, bottom][axis] + at * pixel));
  const tile = {
    distance,
    bounds: place([
      [0, width],
      [0, height],
    ]),
    pixels: [width, height],
    repeated: (): Shape => (repeated ??= repeat()),
  };
  return makeShape(name, place(solidBounds(raster)), distance, { tile });
}

/** Where the contour reaches furthest along each axis, in pixels. */
function solidBounds({ width, height, values }: Raster): Bounds {
  const box = [
    [Infinity, -Infinity],
    [Infinity, -Infinity],
  ];
  const beyond = (k: number, step: number, isLast: boolean): number =>
    isLast ? 0.5 : values[k + step] < 0.5 ? (values[k] - 0.5) / (values[k] - values[k + step]) : 0;
  for (let j = 0, k = 0; j < height; j++) {
    for (let i = 0; i < width; i++, k++) {
      if (values[k] < 0.5) continue;
      box[0][0] = min(box[0][0], i + 0.5 - beyond(k, -1, i === 0));
      box[0][1] = max(box[0][1], i + 0.5 + beyond(k, 1, i === width - 1));
      box[1][0] = min(box[1][0], j + 0.5 - beyond(k, -width, j === 0));
      box[1][1] = max(box[1][1], j + 0.5 + beyond(k, width, j === height - 1));
    }
  }
  return box;
}
