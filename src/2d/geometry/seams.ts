import { traceSurface } from './contour';
import { squaredDistanceToSegment } from './segment';
import { makeShape, type Shape } from './shape';

const { abs, floor, max, min, sqrt, SQRT1_2 } = Math;

/** Cells along one side of a traced tile. */
const TILE = 8;

/** Offsets with no simple ratio to anything, so that no probe lands on a seam. */
const [ODD_X, ODD_Y] = [0.3183098861, 0.5772156649];

/**
 * The same solid, with true distances within `reach` of its surface.
 *
 * Where shapes abut, the least of their distances is zero along a seam that is no surface, and a mask would
 * leak there. So each distance is checked by looking for a real surface at its foot; if there is none, it is
 * measured to the outline of the whole, which is traced at half of `spacing`, tile by tile as needed.
 */
export function removeSeams(shape: Shape, spacing: number, reach: number): Shape {
  const { distance, traits } = shape;
  if (!traits.seamsInside && !traits.seamsOutside) return shape;
  const hair = 1e-4 * spacing;
  const side = (TILE * spacing) / 2;
  const tiles = new Map<number, Float64Array>();

  /** Whether solid and fluid meet at the foot of a distance. A ring is probed if the normal is no guide, as at a corner. */
  function hasFoot(x: number, y: number, d: number): boolean {
    const gx = distance(x + hair, y) - d;
    const gy = distance(x, y + hair) - d;
    const size = sqrt(gx * gx + gy * gy);
    let nx = size > 0 ? gx / size : 1;
    let ny = size > 0 ? gy / size : 0;
    x -= d * nx;
    y -= d * ny;
    let least = 0;
    let most = 0;
    for (let k = 0; k < 4; k++) {
      const ahead = distance(x + 10 * hair * nx, y + 10 * hair * ny);
      const behind = distance(x - 10 * hair * nx, y - 10 * hair * ny);
      least = min(least, ahead, behind);
      most = max(most, ahead, behind);
      if (least < -hair && most > hair) return true;
      const turned = SQRT1_2 * (nx - ny);
      ny = SQRT1_2 * (nx + ny);
      nx = turned;
    }
    return false;
  }

  function tile(i: number, j: number): Float64Array {
    const key = i * 2 ** 26 + j;
    let segments = tiles.get(key);
    if (!segments) {
      const traced: number[] = [];
      traceSurface(shape, (i + ODD_X) * side, (j + ODD_Y) * side, spacing / 2, TILE, traced);
      tiles.set(key, (segments = Float64Array.from(traced)));
    }
    return segments;
  }

  function toOutline(x: number, y: number): number {
    const u = x / side - ODD_X;
    const v = y / side - ODD_Y;
    const span = reach / side;
    let best = reach * reach;
    for (let i = floor(u - span); i <= u + span; i++) {
      for (let j = floor(v - span); j <= v + span; j++) {
        if ((max(i - u, u - i - 1, 0) ** 2 + max(j - v, v - j - 1, 0) ** 2) * side * side >= best) continue;
        const segments = tile(i, j);
        for (let at = 0; at < segments.length; at += 4)
          best = min(best, squaredDistanceToSegment(segments, at, x, y));
      }
    }
    return sqrt(best);
  }

  const seamless = (x: number, y = 0): number => {
    const d = distance(x, y);
    const doubtful = (traits.seamsInside && d < hair) || (traits.seamsOutside && d > -hair);
    if (!doubtful || abs(d) >= reach || hasFoot(x, y, d)) return d;
    const solid = (abs(d) > hair ? d : distance(x + ODD_X * hair, y + ODD_Y * hair)) < 0;
    if (traits.hasPlates && !solid && abs(d) <= hair) return d;
    const depth = max(abs(d), toOutline(x, y));
    return solid ? -depth : depth;
  };
  return makeShape(shape.name, shape.bounds, seamless, {
    ...traits,
    seamsInside: false,
    seamsOutside: false,
  });
}
