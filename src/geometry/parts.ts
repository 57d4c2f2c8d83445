import { type Bounds, boxAround, commonPart, enclose, gapTo, sidesOf } from '../support/bounds';
import { sizeOf } from '../support/field';
import type { Vector } from '../support/vector';
import { type Lines, linesFrom, subdivide } from './cells';
import { type BaseShape, footOf, makeShape } from './shape';

const { max, min } = Math;

/** For each dimension: cells along the longest side of the box that is searched. Parts that are closer than one or two of them count as one. */
const CELLS = { 2: 256, 3: 64 };

/** What a cell is marked as. */
const [FLUID, SOLID, SURFACE] = [0, 1, 2];

/** One connected piece of a solid. */
export interface SolidPart {
  readonly bounds: Bounds;
  /** Points of its surface. */
  readonly outline: readonly Vector[];
}

/** The connected pieces of a shape within a finite box, however the shape was written. */
export function partsOf(shape: BaseShape, box: Bounds): SolidPart[] {
  const dimension = box.length as 2 | 3;
  const cell = max(...sidesOf(box)) / (CELLS[dimension] - 2);
  if (!(cell > 0)) return [];
  const lines = box.map(([low, high]) => linesFrom(low - cell, high + cell / 2, () => cell));
  const within = box.map(([low, high]) => [min(low, high - cell / 100), max(high, low + cell / 100)]);
  const clipped = makeShape(shape.name, box, (x, y = 0, z = 0) =>
    max(shape.distance(x, y, z), gapTo(within, x, y, z)),
  );
  const { marks, strides } = markCells(clipped, lines);
  const centerOf = (at: number): Vector =>
    [0, 1, 2].map((axis) =>
      axis < dimension ? lines[axis][Math.floor(at / strides[axis]) % lines[axis].length] + cell / 2 : 0,
    );

  const parts: SolidPart[] = [];
  for (let start = 0; start < marks.length; start++) {
    if (marks[start] === FLUID) continue;
    const outline = takeSurface(marks, strides, start).map((at) =>
      footOf(clipped, centerOf(at), cell / 1000).slice(0, dimension),
    );
    parts.push({
      outline,
      bounds: enclose(
        outline.map((point) => boxAround(point)),
        dimension,
      ),
    });
  }
  // A small part among distant ones is found again on its own scale.
  return parts.flatMap((part) => {
    const room = commonPart(
      box,
      part.bounds.map(([low, high]) => [low - cell / 2, high + cell / 2]),
    );
    const isSmall = parts.length > 1 && parts.length <= 64 && max(...sidesOf(room)) < 16 * cell;
    return isSmall ? partsOf(shape, room) : part;
  });
}

/** Each axis has one cell more than its lines enclose. That one stays fluid, so no neighbour wraps round. */
function markCells(shape: BaseShape, lines: Lines): { marks: Uint8Array; strides: number[] } {
  const counts = lines.map(({ length }) => length);
  const strides = counts.map((_, axis) => sizeOf(counts.slice(axis + 1)));
  const marks = new Uint8Array(sizeOf(counts));
  subdivide(shape, lines, 0, ({ first, last, isSolid }) => {
    const fill = (axis: number, at: number): void => {
      if (axis === lines.length) marks[at] = isSolid ? SOLID : SURFACE;
      else for (let line = first[axis]; line < last[axis]; line++) fill(axis + 1, at + line * strides[axis]);
    };
    fill(0, 0);
  });
  return { marks, strides };
}

/** Clears the marked cells that are joined to one, and returns those among them at the surface. */
function takeSurface(marks: Uint8Array, strides: readonly number[], start: number): number[] {
  const surface: number[] = [];
  for (const stack = [start]; stack.length > 0;) {
    const at = stack.pop() as number;
    if (!marks[at]) continue;
    if (marks[at] === SURFACE) surface.push(at);
    marks[at] = FLUID;
    for (const stride of strides) stack.push(at - stride, at + stride);
  }
  return surface;
}
