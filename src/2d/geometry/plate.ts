import { BoxTree } from '../../geometry/box-tree';
import { makeShape } from '../../geometry/shape';
import { boxAround, enclose } from '../../support/bounds';
import { isList, pair, refuse } from '../../support/checks';
import type { Vector } from '../../support/vector';
import { squaredDistanceToSegment } from './segment';
import type { Shape } from './shape';

/** A plate of no thickness along a line of two or more points. Only the 'matched' mask keeps the flow from going through it. */
export function plate(points: readonly Vector[]): Shape {
  if (!isList(points)) refuse('plate', 'the points', 'a list of two or more [x, y]', points);
  const line = points.map((point, k) => pair('plate', `point ${k}`, point));
  const pieces = line
    .slice(1)
    .map((to, k) => [line[k], to])
    .filter(([from, to]) => from.join() !== to.join());
  if (pieces.length === 0) refuse('plate', 'the points', 'two or more that differ', points);
  const segments = Float64Array.from(pieces.flat(2));
  const boxes = pieces.map((ends) => enclose(ends.map((end) => boxAround(end))));
  const tree = new BoxTree(Float64Array.from(boxes.flat(2)));
  const toPiece = (piece: number, x: number, y: number): number =>
    Math.sqrt(squaredDistanceToSegment(segments, 4 * piece, x, y));
  return makeShape('plate', enclose(boxes), (x, y = 0) => tree.least(toPiece, x, y), { hasPlates: true });
}
