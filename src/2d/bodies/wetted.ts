import { bisect } from '../../support/bisect';
import { BoxTree } from '../geometry/box-tree';
import { traceable, traceSurface } from '../geometry/contour';
import { boxAround, normalAt } from '../geometry/shape';
import type { Coverage } from '../masks/coverage';

const { abs, ceil, hypot, log2, max, min } = Math;

/** A short, straight piece of a surface that meets the fluid. */
export interface Facet {
  /** Its ends, with the solid on the left of the way from the first to the second. */
  readonly ends: readonly number[];
  /** Its middle, and its normal into the fluid. */
  readonly x: number;
  readonly y: number;
  readonly nx: number;
  readonly ny: number;
  readonly length: number;
  /** 1, or less where other bodies have the same surface. */
  readonly share: number;
}

/** In cells: how far beyond a surface to look for another solid. */
const HAIR = 0.02;

/**
 * The part of a body's surface that meets the fluid, within the body's own period, in facets of about half a cell.
 *
 * @param solids - All that may cover it, itself included.
 */
export function wettedFacets(own: Coverage, solids: readonly Coverage[]): Facet[] {
  const hair = HAIR * own.spacing;
  const [[left, right], [bottom, top]] = own.window;
  const others = solids.filter((other) => other !== own);
  const facets: Facet[] = [];

  function add(
    [x0, y0, x1, y1]: readonly number[],
    isOwn: (x: number, y: number) => boolean,
    cover: readonly Coverage[],
  ): void {
    const whole = hypot(x1 - x0, y1 - y0);
    if (whole < 1e-3 * hair) return;
    const [nx, ny] = [(y1 - y0) / whole, (x0 - x1) / whole];
    const point = (s: number): number[] => [x0 + s * (x1 - x0), y0 + s * (y1 - y0)];
    const isWet = (s: number): boolean => {
      const [x, y] = point(s);
      return isOwn(x, y) && cover.every((solid) => solid.distanceAt(x + hair * nx, y + hair * ny) > 0);
    };
    const [first, last] = [isWet(0), isWet(1)];
    if (!first && !last) return;
    const [from, to] = [first ? 0 : bisect(isWet, 1, 0, 24), last ? 1 : bisect(isWet, 0, 1, 24)];
    const [x, y] = point((from + to) / 2);
    const sharing = others.filter((other) =>
      [from, to].every((s) => abs(other.distanceAt(point(s)[0], point(s)[1])) < hair),
    );
    facets.push({
      ends: [...point(from), ...point(to)],
      x,
      y,
      nx,
      ny,
      length: (to - from) * whole,
      share: 1 / (1 + sharing.length),
    });
  }

  const inWindow = (x: number, y: number): boolean => x >= left && x < right && y >= bottom && y < top;
  for (const segment of outline(own)) add(segment, inWindow, others);
  // A shape that does not wrap is cut off at the edges of the box, and the cut may meet the fluid too.
  const isSolid = (x: number, y: number): boolean => own.shape.distance(x, y) < -hair;
  for (const segment of edges(own)) add(segment, isSolid, solids);
  return facets;
}

/** Segments of the surface, each with the solid on its left. */
function outline({ shape, window, spacing }: Coverage): number[][] {
  const cell = spacing / 2;
  const [[left, right], [bottom, top]] = window.map(([low, high], axis) => [
    max(low, shape.bounds[axis][0] - cell),
    min(high, shape.bounds[axis][1] + cell),
  ]);
  const traced: number[] = [];
  const cells = 2 ** ceil(log2(max(right - left, top - bottom, 0) / cell + 2));
  traceSurface(traceable(shape, cell), left - cell / Math.PI, bottom - cell / Math.E, cell, cells, traced, [
    right,
    top,
  ]);
  const normal = new Float64Array(2);
  const foot = (x: number, y: number): number[] => {
    normalAt(shape, x, y, cell / 1000, normal);
    return [x - shape.distance(x, y) * normal[0], y - shape.distance(x, y) * normal[1]];
  };
  return Array.from({ length: traced.length / 4 }, (_, k) => {
    const [x0, y0, x1, y1] = traced.slice(4 * k, 4 * k + 4);
    normalAt(shape, (x0 + x1) / 2, (y0 + y1) / 2, cell / 100, normal);
    const ends =
      normal[0] * (y1 - y0) + normal[1] * (x0 - x1) > 0
        ? [
            [x0, y0],
            [x1, y1],
          ]
        : [
            [x1, y1],
            [x0, y0],
          ];
    return ends.flatMap(([x, y]) => (shape.traits.hasPlates ? foot(x, y) : [x, y]));
  });
}

/** The edges of the body's period, anticlockwise, in a segment for each cell. */
function edges({ window, xs, ys }: Coverage): number[][] {
  const [[left, right], [bottom, top]] = window;
  const [alongX, alongY] = [xs, ys].map((nodes, axis) => [
    window[axis][0],
    ...nodes.toSorted(),
    window[axis][1],
  ]);
  return [
    ...alongX.slice(1).flatMap((x, k) => [
      [alongX[k], bottom, x, bottom],
      [x, top, alongX[k], top],
    ]),
    ...alongY.slice(1).flatMap((y, k) => [
      [right, alongY[k], right, y],
      [left, y, left, alongY[k]],
    ]),
  ];
}

/** The facets in their order along each outline. An outline that is cut open starts at its cut. */
export function inOrder(facets: readonly Facet[]): Facet[] {
  if (facets.length === 0) return [];
  const tree = new BoxTree(Float64Array.from(facets.flatMap(({ ends: [x, y] }) => [x, x, y, y])));
  const longest = facets.reduce((most, { length }) => max(most, length), 0);
  // The two faces of a plate meet at every point, so of two facets that start there, the one that runs on is next.
  const next = facets.map((facet) => {
    const [, , x, y] = facet.ends;
    const near: Facet[] = [];
    tree.search(
      boxAround([x, y], longest / 100, longest / 100),
      (k) => void (facets[k] !== facet && near.push(facets[k])),
    );
    const cost = ({ ends, nx, ny }: Facet): number =>
      hypot(ends[0] - x, ends[1] - y) / longest - (nx * facet.nx + ny * facet.ny) / 10;
    return near.sort((a, b) => cost(a) - cost(b))[0];
  });
  const following = new Map(facets.map((facet, k) => [facet, next[k]]));
  const followed = new Set(next);
  const ordered = new Set<Facet>();
  for (const start of [...facets.filter((facet) => !followed.has(facet)), ...facets]) {
    for (let facet: Facet | undefined = start; facet && !ordered.has(facet); facet = following.get(facet))
      ordered.add(facet);
  }
  return [...ordered];
}
