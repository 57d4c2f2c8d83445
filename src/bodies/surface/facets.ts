import { bisect } from '../../support/bisect';
import { BoxTree } from '../../geometry/box-tree';
import { traceable, traceSurface } from '../../2d/geometry/contour';
import { boxAround, contains, normalAt } from '../../2d/geometry/shape';
import type { Coverage } from '../../2d/masks/coverage';
import { HAIR, type Rank, shareOfFace } from './faces';
import { Placement } from '../placement';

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
  /** 1, or less where other bodies have the same surface: see {@link shareOfFace}. */
  readonly share: number;
}

/** The piece of a facet between two shares of its length. */
export function cutFacet(facet: Facet, from: number, to: number): Facet {
  const [x0, y0, x1, y1] = facet.ends;
  const point = (s: number): number[] => [x0 + s * (x1 - x0), y0 + s * (y1 - y0)];
  const [x, y] = point((from + to) / 2);
  return { ...facet, ends: [...point(from), ...point(to)], x, y, length: (to - from) * facet.length };
}

/**
 * The part of a body's surface that meets the fluid, within the body's own period, in facets of about half a cell. Those that it
 * leaves to a body with the same surface have a share of 0.
 *
 * @param solids - All that may cover it, in the order listed.
 */
export function wettedFacets(own: Placement, solids: readonly Placement[], rank?: Rank): Facet[] {
  const { coverage, body } = own;
  const hair = HAIR * coverage.spacing;
  const facets: Facet[] = [];

  function add(
    ends: readonly number[],
    isOwn: (x: number, y: number) => boolean,
    cover: readonly Placement[],
  ): void {
    const [x0, y0, x1, y1] = ends;
    const length = hypot(x1 - x0, y1 - y0);
    if (length < 1e-3 * hair) return;
    const [nx, ny] = [(y1 - y0) / length, (x0 - x1) / length];
    const isWet = (s: number): boolean => {
      const [x, y] = [x0 + s * (x1 - x0), y0 + s * (y1 - y0)];
      return (
        isOwn(x, y) &&
        contains(body.within, x, y) &&
        cover.every((solid) => solid.coverage.distanceAt(x + hair * nx, y + hair * ny) > 0)
      );
    };
    const [first, last] = [isWet(0), isWet(1)];
    if (!first && !last) return;
    const facet = cutFacet(
      { ends, x: x0, y: y0, nx, ny, length, share: 1 },
      first ? 0 : bisect(isWet, 1, 0, 24),
      last ? 1 : bisect(isWet, 0, 1, 24),
    );
    const flush = solids.filter(
      (solid) =>
        solid === own ||
        [0, 2].every((k) => abs(solid.coverage.distanceAt(facet.ends[k], facet.ends[k + 1])) < hair),
    );
    facets.push(
      flush.length > 1 ? { ...facet, share: shareOfFace(own, flush, facet.x, facet.y, rank) } : facet,
    );
  }

  const others = solids.filter((other) => other !== own);
  for (const segment of outline(coverage))
    add(segment, (x, y) => contains(coverage.period.bounds, x, y), others);
  // A shape that does not wrap is cut off at the edges of the box, and the cut may meet the fluid too.
  const isSolid = (x: number, y: number): boolean => coverage.shape.distance(x, y) < -hair;
  for (const segment of edges(coverage)) add(segment, isSolid, [own, ...others]);
  return facets;
}

/** Segments of the surface, each with the solid on its left. */
function outline({ shape, period, spacing }: Coverage): number[][] {
  const cell = spacing / 2;
  const [[left, right], [bottom, top]] = period.bounds.map(([low, high], axis) => [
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
function edges({ period: { bounds: window, xs, ys } }: Coverage): number[][] {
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
export function inOrder<T extends Facet>(facets: readonly T[]): T[] {
  if (facets.length === 0) return [];
  const tree = new BoxTree(Float64Array.from(facets.flatMap(({ ends: [x, y] }) => [x, x, y, y])));
  const longest = facets.reduce((most, { length }) => max(most, length), 0);
  // The two faces of a plate meet at every point, so of two facets that start there, the one that runs on is next.
  const next = facets.map((facet) => {
    const [, , x, y] = facet.ends;
    const near: T[] = [];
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
  const ordered = new Set<T>();
  for (const start of [...facets.filter((facet) => !followed.has(facet)), ...facets]) {
    for (let facet: T | undefined = start; facet && !ordered.has(facet); facet = following.get(facet))
      ordered.add(facet);
  }
  return [...ordered];
}
