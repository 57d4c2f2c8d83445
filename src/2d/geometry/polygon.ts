import { BoxTree } from '../../geometry/box-tree';
import { makeShape } from '../../geometry/shape';
import { type Bounds, boxAround, enclose } from '../../support/bounds';
import { checkOptions, isList, oneOf, pair, refuse } from '../../support/checks';
import type { Vector } from '../../support/vector';
import { squaredDistanceToSegment } from './segment';
import type { Shape } from './shape';

const { abs, hypot, max, min, sqrt } = Math;

/**
 * What is solid where an outline crosses or encloses itself, as in SVG: points that it surrounds an odd number
 * of times, or any net number of times but zero.
 */
export type FillRule = 'evenodd' | 'nonzero';

/**
 * A polygon through the given points, in either direction. It closes itself, and repeated points are ignored.
 * The fill rule defaults to 'evenodd'.
 */
export function polygon(points: readonly Vector[], options: { fillRule?: FillRule } = {}): Shape {
  checkOptions('polygon', options, ['fillRule']);
  if (!isList(points)) refuse('polygon', 'the points', 'a list of [x, y]', points);
  const ring = points.map((point, k) => pair('polygon', `point ${k}`, point));
  return fromRings('polygon', [ring], options.fillRule ?? 'evenodd');
}

/** One shape from several closed outlines, such as a body and its holes. */
export function fromRings(name: string, rings: readonly (readonly Vector[])[], fillRule: FillRule): Shape {
  const evenOdd = oneOf(name, 'fillRule', fillRule, ['evenodd', 'nonzero']) === 'evenodd';
  checkSpread(name, rings.flat());
  const { segments, boxes, tree } = edgesOf(rings);

  // The winding number, from the edges that cross a ray towards +x. Each edge owns its lower end only, so a
  // ray through a vertex counts once.
  const ray: [[number, number], [number, number]] = [
    [0, Infinity],
    [0, 0],
  ];
  let winding = 0;
  const cross = (edge: number): void => {
    const y = ray[1][0];
    const rising = segments[4 * edge + 3] > y;
    if (segments[4 * edge + 1] > y === rising) return;
    if (sideOf(segments, edge, ray[0][0], y) > 0 === rising) winding += rising ? 1 : -1;
  };
  const toEdge = (edge: number, x: number, y: number): number =>
    sqrt(squaredDistanceToSegment(segments, 4 * edge, x, y));
  const distance = (x: number, y = 0): number => {
    ray[0][0] = x;
    ray[1][0] = ray[1][1] = y;
    winding = 0;
    tree.search(ray, cross);
    const nearest = tree.least(toEdge, x, y);
    return (evenOdd ? winding % 2 : winding) === 0 ? nearest : -nearest;
  };

  const seams = (rings.length > 1 && !evenOdd) || touchesItself(segments, boxes, tree);
  return makeShape(name, enclose(boxes), distance, { seamsInside: seams, seamsOutside: seams });
}

function edgesOf(rings: readonly (readonly Vector[])[]): {
  segments: Float64Array;
  boxes: Bounds[];
  tree: BoxTree;
} {
  const all = new Float64Array(4 * rings.reduce((sum, ring) => sum + ring.length, 0));
  const [extents, boxes] = [all.slice(), [] as Bounds[]];
  for (const ring of rings) {
    ring.forEach(([x0, y0], k) => {
      const [x1, y1] = ring[(k + 1) % ring.length];
      if (x0 === x1 && y0 === y1) return;
      const box = [
        [min(x0, x1), max(x0, x1)],
        [min(y0, y1), max(y0, y1)],
      ];
      all.set([x0, y0, x1, y1], 4 * boxes.length);
      extents.set([...box[0], ...box[1]], 4 * boxes.length);
      boxes.push(box);
    });
  }
  return {
    segments: all.subarray(0, 4 * boxes.length),
    boxes,
    tree: new BoxTree(extents.subarray(0, 4 * boxes.length)),
  };
}

function straddles(segments: Float64Array, a: number, b: number): boolean {
  return (
    sideOf(segments, a, segments[4 * b], segments[4 * b + 1]) *
      sideOf(segments, a, segments[4 * b + 2], segments[4 * b + 3]) <
    0
  );
}

/** Whether a closed outline crosses itself at least so many times. */
export function crossesItself(ring: readonly Vector[], times: number): boolean {
  const { segments, boxes, tree } = edgesOf([ring]);
  let count = 0;
  // Each crossing is met from both of its edges.
  return boxes.some((box, a) => {
    tree.search(box, (b) => void (count += Number(straddles(segments, a, b) && straddles(segments, b, a))));
    return count >= 2 * times;
  });
}

/** Positive if the point lies to the left of the edge. */
function sideOf(segments: Float64Array, edge: number, x: number, y: number): number {
  const x0 = segments[4 * edge];
  const y0 = segments[4 * edge + 1];
  return (segments[4 * edge + 2] - x0) * (y - y0) - (segments[4 * edge + 3] - y0) * (x - x0);
}

function checkSpread(name: string, points: readonly Vector[]): void {
  const distinct = new Set<string>();
  for (let k = 0; k < points.length && distinct.size < 3; k++) distinct.add(points[k].join());
  if (distinct.size < 3) {
    throw new RangeError(`${name}: needs at least three distinct points, but got ${distinct.size}.`);
  }
  const [x0, y0] = points[0];
  const reach = ([x, y]: Vector): number => hypot(x - x0, y - y0);
  const far = points.reduce((a, b) => (reach(b) > reach(a) ? b : a));
  const offLine = ([x, y]: Vector): boolean =>
    abs((far[0] - x0) * (y - y0) - (far[1] - y0) * (x - x0)) > 1e-13 * reach(far) ** 2;
  if (!points.some(offLine)) {
    throw new RangeError(
      `${name}: all the points lie on one line and enclose nothing. For one of no thickness, use plate.`,
    );
  }
}

/** Whether any edges cross or run along each other, in which case some may not be surface at all. */
function touchesItself(segments: Float64Array, boxes: readonly Bounds[], tree: BoxTree): boolean {
  const [[left, right], [bottom, top]] = enclose(boxes);
  const tolerance = 1e-12 * hypot(right - left, top - bottom);
  return boxes.some((box, a) => {
    const [x0, y0, x1, y1] = segments.subarray(4 * a, 4 * a + 4);
    const isOn = (b: number, x: number, y: number): boolean =>
      squaredDistanceToSegment(segments, 4 * b, x, y) <= tolerance ** 2;
    // In a simple outline, the start of an edge lies on itself and the edge before it, and on no other.
    let [sharing, crossed] = [0, false];
    tree.search(enclose([box, boxAround([x0, y0], tolerance, tolerance)]), (b) => {
      if (isOn(b, x0, y0)) sharing++;
      crossed ||=
        b !== a &&
        (isOn(b, (x0 + x1) / 2, (y0 + y1) / 2) || (straddles(segments, a, b) && straddles(segments, b, a)));
    });
    return crossed || sharing > 2;
  });
}
