import { lengthOf, type Point, type Range, type Vector } from '../support/vector';
import { type BaseShape, distanceAlong, distanceAt, normalAt } from './shape';

const { abs, max, min } = Math;

/** The places, in order along each axis, at which space is cut into cells. */
export type Lines = readonly ArrayLike<number>[];

/** A box of whole cells. */
export interface Block {
  /** The first line along each axis, and the last. */
  readonly first: readonly number[];
  readonly last: readonly number[];
  readonly center: Vector;
  readonly sides: Vector;
  /** Of the shape, at the centre. */
  readonly distance: number;
  /** Otherwise it is one cell, which the surface may cross. */
  readonly isSolid: boolean;
}

/** Lines from `low` until `high` is passed, each a step from the last. */
export function linesFrom(low: number, high: number, step: (place: number) => number): number[] {
  const lines = [low];
  for (let place = low; place < high; lines.push(place)) place += step(place);
  return lines;
}

/** So many equal cells, from the low end of a range to the high one. */
export function equalCells([low, high]: Range, count: number): number[] {
  return Array.from({ length: count + 1 }, (_, k) => low + (k * (high - low)) / count);
}

/**
 * Visits the cells that a shape's surface may cross, and blocks that lie wholly in the solid. Space is halved again and again, so the
 * work follows the surface.
 *
 * @param reach - How far from the surface a function that is not conservative is known to be a distance.
 */
export function subdivide(
  shape: BaseShape,
  lines: Lines,
  reach: number,
  visit: (block: Block) => void,
): void {
  function search(first: number[], last: number[]): void {
    const [center, sides] = [
      [0, 0, 0],
      [0, 0, 0],
    ];
    let longest = -1;
    for (let axis = 0; axis < lines.length; axis++) {
      sides[axis] = lines[axis][last[axis]] - lines[axis][first[axis]];
      center[axis] = lines[axis][first[axis]] + sides[axis] / 2;
      if (last[axis] - first[axis] > 1 && (longest < 0 || sides[axis] > sides[longest])) longest = axis;
    }
    const radius = 0.501 * lengthOf(sides);
    const sure = shape.traits.conservative ? radius : 1.5 * radius < reach ? 1.5 * radius : Infinity;
    const distance = sure < Infinity || longest < 0 ? distanceAt(shape, center) : 0;
    if (distance > sure) return;
    const isSolid = distance < -sure;
    if (isSolid || longest < 0) return visit({ first, last, center, sides, distance, isSolid });
    const middle = (first[longest] + last[longest]) >> 1;
    search(first, last.with(longest, middle));
    search(first.with(longest, middle), last);
  }
  if (lines.every(({ length }) => length > 1))
    search(
      lines.map(() => 0),
      lines.map(({ length }) => length - 1),
    );
}

/**
 * The solid fraction of a small cell, whose surface is taken to be a plane. If the cell is cut, that plane's normal is written.
 *
 * @param sides - 0 along an axis that the shape lacks.
 */
export function solidFraction(shape: BaseShape, center: Point, sides: Point, normal: Float64Array): number {
  const distance = distanceAt(shape, center);
  const radius = lengthOf(sides) / 2;
  if (abs(distance) >= radius) return distance < 0 ? 1 : 0;
  normalAt(shape, center, radius / 100, normal);
  // A plate has a surface but nothing behind it.
  if (shape.traits.hasPlates && distanceAlong(shape, center, -distance - radius / 8, normal) >= 0) return 0;
  return fractionBelow(
    -distance,
    [0, 1, 2].map((axis) => abs(normal[axis]) * sides[axis]),
  );
}

/**
 * The fraction of a cell below a plane, given the plane's offset from the centre and the cell's sides projected on its normal. That is the
 * distribution of a sum of uniform numbers, which inclusion and exclusion over the corners gives.
 */
function fractionBelow(offset: number, projected: number[]): number {
  const spans = projected.filter((span) => span > 1e-4 * max(...projected));
  const height = spans.reduce((sum, span) => sum + span / 2, -abs(offset));
  let sum = 0;
  for (let corner = 0; corner < 2 ** spans.length; corner++) {
    const taken = spans.filter((_, k) => corner & (1 << k));
    sum +=
      (-1) ** taken.length *
      max(
        taken.reduce((left, span) => left - span, height),
        0,
      ) **
        spans.length;
  }
  const smaller = min(
    spans.reduce((part, span, k) => part / (span * (k + 1)), sum),
    0.5,
  );
  return offset < 0 ? smaller : 1 - smaller;
}
