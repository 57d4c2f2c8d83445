import type { Shape } from '../2d/geometry/shape';
import { type Bytes, readBytes } from './bytes';
import { pictureShape, type PngShapeOptions } from './picture';
import { readInk } from './png-ink';

/**
 * A shape from a PNG of up to 8192 x 8192 pixels. Dark is solid, and transparent counts as white. A grey picture is parted
 * midway between its two peaks, which places an anti-aliased edge to a fraction of a pixel. A picture that fills a periodic box joins its own edges.
 */
export function parsePng(input: Bytes, options: PngShapeOptions = {}): Shape {
  return pictureShape('parsePng', () => readInk(readBytes('parsePng', input)), options);
}
