import { type Bounds, normalAt, type Shape } from '../2d/geometry/shape';

const { abs, ceil, max, min, sqrt } = Math;

const GAUSS = 1 / sqrt(12);

/**
 * Visits quadrature points that cover the solid within `region`, each with its share of the area. Cells are
 * eight times `spacing` in the interior, with four Gauss points, and half of it at the surface, where they are
 * cut by the local tangent.
 */
export function integrateOver(
  shape: Shape,
  region: Bounds,
  spacing: number,
  visit: (x: number, y: number, area: number) => void,
): void {
  const [[left, right], [bottom, top]] = region;
  const [nx, ny] = [ceil((right - left) / (8 * spacing)), ceil((top - bottom) / (8 * spacing))];
  const normal = new Float64Array(2);

  function cover(x: number, y: number, width: number, height: number, levels: number): void {
    const d = shape.distance(x, y);
    const radius = sqrt(width * width + height * height) / 2;
    if (d >= radius) return;
    if (d <= -radius || levels > 0) {
      const offset = d <= -radius ? GAUSS : 1 / 4;
      for (let k = 0; k < 4; k++) {
        const px = x + (k & 1 ? offset : -offset) * width;
        const py = y + (k & 2 ? offset : -offset) * height;
        if (d <= -radius) visit(px, py, (width * height) / 4);
        else cover(px, py, width / 2, height / 2, levels - 1);
      }
      return;
    }
    normalAt(shape, x, y, radius / 100, normal);
    // A plate has a surface but nothing behind it.
    if (
      shape.traits.hasPlates &&
      shape.distance(x - (d + radius / 8) * normal[0], y - (d + radius / 8) * normal[1]) >= 0
    )
      return;
    const share = shareBelow(-d, abs(normal[0]) * width, abs(normal[1]) * height);
    // What is left of the cell has its centre further in.
    const back = ((1 - share) * (width + height)) / 4;
    if (share > 0) visit(x - back * normal[0], y - back * normal[1], share * width * height);
  }

  const [width, height] = [(right - left) / nx, (top - bottom) / ny];
  for (let i = 0; i < nx; i++) {
    for (let j = 0; j < ny; j++)
      cover(left + (i + 0.5) * width, bottom + (j + 0.5) * height, width, height, 4);
  }
}

/** The share of a cell on one side of a line, given the line's offset and the cell's two sides projected on its normal. */
function shareBelow(offset: number, p: number, q: number): number {
  const long = max(p, q);
  const short = min(p, q);
  const beyond = (long + short) / 2 - abs(offset);
  const smaller =
    beyond <= 0 ? 0 : beyond < short ? (beyond * beyond) / (2 * long * short) : 0.5 - abs(offset) / long;
  return offset < 0 ? smaller : 1 - smaller;
}
