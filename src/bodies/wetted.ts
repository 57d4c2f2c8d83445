import { traceSurface } from '../geometry/contour';
import { normalAt } from '../geometry/shape';
import type { Coverage } from '../masks/coverage';
import { bisect } from '../support/bisect';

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
    if (whole < 1e-6 * hair) return;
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
    max(low, shape.bounds[axis][0]),
    min(high, shape.bounds[axis][1]),
  ]);
  const traced: number[] = [];
  const cells = 2 ** ceil(log2(max(right - left, top - bottom, 0) / cell + 2));
  traceSurface(shape, left - cell / Math.PI, bottom - cell / Math.E, cell, cells, traced, [right, top]);
  const normal = new Float64Array(2);
  return Array.from({ length: traced.length / 4 }, (_, k) => {
    const [x0, y0, x1, y1] = traced.slice(4 * k, 4 * k + 4);
    normalAt(shape, (x0 + x1) / 2, (y0 + y1) / 2, cell / 100, normal);
    return normal[0] * (y1 - y0) + normal[1] * (x0 - x1) > 0 ? [x0, y0, x1, y1] : [x1, y1, x0, y0];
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
