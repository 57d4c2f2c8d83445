import type { FillRule } from '../../2d/geometry/polygon';
import type { Shape } from '../../2d/geometry/shape';
import { checkOptions, refuse } from '../../support/checks';
import type { Vector } from '../../support/vector';
import { checkLimit, FormatError, MEBIBYTE } from '../bytes';
import { MOST_POINTS, outlineShape } from '../outline';
import { type Piece, readPathData } from './path-data';

const { ceil, hypot, max, min, sqrt } = Math;

const WHO = 'parseSvgPath';

/** How far a chord may stray from its curve, as a fraction of the drawing's size. */
const FLATNESS = 1e-5;

/**
 * A shape from the `d` attribute of an SVG path, of up to 4 MiB. Every subpath is closed, and holes follow the fill
 * rule, which defaults to SVG's 'nonzero'. SVG's y runs down, so it is negated: the shape stands as it was drawn.
 */
export function parseSvgPath(path: string, options: { fillRule?: FillRule } = {}): Shape {
  checkOptions(WHO, options, ['fillRule']);
  if (typeof path !== 'string' || path.trimStart().startsWith('<')) {
    refuse(
      WHO,
      'the path',
      "the text of a path's d attribute, such as 'M0 0 L1 0 L0 1 Z'. For a whole file, use parseSvg",
      path,
    );
  }
  checkLimit(WHO, "the path's length", path.length, 4 * MEBIBYTE);
  const pieces = readPathData(WHO, path).map((piece) => piece.map(([x, y]) => [x, -y]));
  const rings = flatten(pieces, toleranceFor(WHO, pieces))
    .map(({ points }) => points)
    .filter((ring) => ring.length > 2);
  return outlineShape(WHO, 'SVG path', rings, options.fillRule ?? 'nonzero');
}

/** One subpath as straight segments. */
export interface Line {
  readonly points: Vector[];
  isClosed: boolean;
}

/** How far a chord may stray from its curve, given all of a drawing's pieces. */
export function toleranceFor(who: string, all: readonly Piece[]): number {
  const extent = (axis: number): number => {
    let [low, high] = [Infinity, -Infinity];
    for (const piece of all)
      for (const point of piece) [low, high] = [min(low, point[axis]), max(high, point[axis])];
    return high - low;
  };
  const tolerance = FLATNESS * hypot(extent(0), extent(1));
  if (!(tolerance > 0 && tolerance < 1e100))
    throw new FormatError(`${who}: the path is empty, or its numbers are too large.`);
  checkLimit(
    who,
    'the number of points',
    all.reduce((sum, piece) => sum + chordsNeeded(piece, tolerance), 0),
    MOST_POINTS,
  );
  return tolerance;
}

/** A subpath is closed if the next begins at the very same point, as it does after a Z. */
export function flatten(pieces: readonly Piece[], tolerance: number): Line[] {
  const lines: Line[] = [];
  for (const controls of pieces) {
    const last = lines.at(-1);
    if (controls.length === 1 && last?.points[0] === controls[0]) last.isClosed = true;
    if (controls.length === 1) lines.push({ points: [], isClosed: false });
    const steps = chordsNeeded(controls, tolerance);
    for (let k = 1; k <= steps; k++) lines[lines.length - 1].points.push(pointOn(controls, k / steps));
  }
  return lines.filter(({ points }) => points.length > 1);
}

/** A chord of a curve of degree n strays by at most `n (n - 1) / 8` of the largest second difference, over steps squared. */
function chordsNeeded(controls: readonly Vector[], tolerance: number): number {
  const bends = controls.slice(2).map(([x, y], k) => {
    return hypot(x - 2 * controls[k + 1][0] + controls[k][0], y - 2 * controls[k + 1][1] + controls[k][1]);
  });
  const degree = controls.length - 1;
  return max(1, ceil(sqrt((degree * (degree - 1) * max(0, ...bends)) / (8 * tolerance))));
}

/** De Casteljau's construction. */
function pointOn(controls: readonly Vector[], s: number): Vector {
  if (controls.length === 1) return controls[0];
  const between = controls
    .slice(1)
    .map(([x, y], k): Vector => [(1 - s) * controls[k][0] + s * x, (1 - s) * controls[k][1] + s * y]);
  return pointOn(between, s);
}
