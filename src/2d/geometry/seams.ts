import { equalCells } from '../../geometry/cells';
import { makeShape } from '../../geometry/shape';
import { ODD, traceSurface } from '../../geometry/trace';
import { remembered } from '../../support/remembered';
import { squaredDistanceToSegment } from './segment';
import type { Shape } from './shape';

const { abs, floor, max, min, sqrt, SQRT1_2 } = Math;

/** Cells along one side of a traced tile. */
const TILE = 8;

const [ODD_X, , ODD_Y] = ODD;

/**
 * The same solid, with true distances within `reach` of its surface.
 *
 * Where shapes abut, the least of their distances is zero along a seam that is no surface, and a mask would
 * leak there. So each distance is checked by looking for a real surface at its foot; if there is none, it is
 * measured to the outline of the whole, which is traced at half of `spacing`, tile by tile as needed.
 */
export function removeSeams(shape: Shape, spacing: number, reach: number): Shape {
  const { distance, traits } = shape;
  // A seam that stands in the fluid cannot be told from a plate that is meant.
  const hasFilms = traits.seamsOutside && !traits.hasPlates;
  if (!traits.seamsInside && !hasFilms) return shape;
  const tolerance = 1e-4 * spacing;
  const side = (TILE * spacing) / 2;
  const tiles = new Map<number, Float64Array>();

  /** Whether solid and fluid meet at the foot of a distance. A ring is probed if the normal is no guide, as at a corner. */
  function hasFoot(x: number, y: number, d: number): boolean {
    const gx = distance(x + tolerance, y) - d;
    const gy = distance(x, y + tolerance) - d;
    const size = sqrt(gx * gx + gy * gy);
    let nx = size > 0 ? gx / size : 1;
    let ny = size > 0 ? gy / size : 0;
    x -= d * nx;
    y -= d * ny;
    let least = 0;
    let most = 0;
    for (let k = 0; k < 4; k++) {
      const ahead = distance(x + 10 * tolerance * nx, y + 10 * tolerance * ny);
      const behind = distance(x - 10 * tolerance * nx, y - 10 * tolerance * ny);
      least = min(least, ahead, behind);
      most = max(most, ahead, behind);
      if (least < -tolerance && most > tolerance) return true;
      const turned = SQRT1_2 * (nx - ny);
      ny = SQRT1_2 * (nx + ny);
      nx = turned;
    }
    return false;
  }

  function tile(i: number, j: number): Float64Array {
    return remembered(tiles, i * 2 ** 26 + j, () => {
      const lines = [i + ODD_X, j + ODD_Y].map((low) => equalCells([low * side, (low + 1) * side], TILE));
      return Float64Array.from(
        traceSurface(shape, lines).flatMap((ends) => ends.flatMap(([x, y]) => [x, y])),
      );
    });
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
    const mayBeSeam = (traits.seamsInside && d < tolerance) || (hasFilms && d > -tolerance);
    if (!mayBeSeam || abs(d) >= reach || hasFoot(x, y, d)) return d;
    const solid = (abs(d) > tolerance ? d : distance(x + ODD_X * tolerance, y + ODD_Y * tolerance)) < 0;
    if (traits.hasPlates && !solid && abs(d) <= tolerance) return d;
    const depth = max(abs(d), toOutline(x, y));
    return solid ? -depth : depth;
  };
  return makeShape(shape.name, shape.bounds, seamless, {
    ...traits,
    seamsInside: false,
    seamsOutside: false,
  });
}
