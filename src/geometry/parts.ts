import type { Vector } from '../support/vector';
import { intersection } from '../2d/geometry/combine';
import { rectangle } from '../2d/geometry/primitives';
import { type Bounds, boxAround, normalAt, type Shape } from '../2d/geometry/shape';
import { enclose } from '../support/bounds';

const { abs, max, min } = Math;

/** Cells along the longer side of the box that is searched. Parts that are closer than one or two of them count as one. */
const CELLS = 256;

/** One connected piece of a solid. */
export interface SolidPart {
  readonly bounds: Bounds;
  /** Points of its surface. */
  readonly outline: readonly Vector[];
}

/** The connected pieces of a shape within a finite box, however the shape was written. */
export function partsOf(shape: Shape, box: Bounds): SolidPart[] {
  const cell = max(...box.map(([low, high]) => high - low)) / (CELLS - 2);
  if (!(cell > 0)) return [];
  const centerOf = (at: number, axis: number): number => box[axis][0] + (at - 1) * cell;
  /** 1 for a cell deep in the solid, and 2 for one that the surface may cross. */
  const marks = new Uint8Array(CELLS * CELLS);
  const distances = new Float64Array(marks.length);
  const clipped = intersection(
    shape,
    rectangle({
      center: box.map(([low, high]) => (low + high) / 2),
      size: box.map(([low, high]) => max(high - low, cell / 100)),
    }),
  );

  function search(i: number, j: number, side: number): void {
    const d = clipped.distance(centerOf(i + side / 2, 0), centerOf(j + side / 2, 1));
    const radius = side * cell * Math.SQRT1_2;
    if (d > radius) return;
    if (d < -radius)
      for (let row = i; row < i + side; row++) marks.fill(1, row * CELLS + j, row * CELLS + j + side);
    else if (side === 1) [marks[i * CELLS + j], distances[i * CELLS + j]] = [2, d];
    else for (let k = 0; k < 4; k++) search(i + ((k & 1) * side) / 2, j + ((k >> 1) * side) / 2, side / 2);
  }
  search(0, 0, CELLS);

  const normal = new Float64Array(2);
  const footOf = (at: number): Vector => {
    const [x, y] = [centerOf(Math.floor(at / CELLS) + 0.5, 0), centerOf((at % CELLS) + 0.5, 1)];
    normalAt(clipped, x, y, cell / 1000, normal);
    return [x - distances[at] * normal[0], y - distances[at] * normal[1]];
  };
  const parts: SolidPart[] = [];
  for (let start = 0; start < marks.length; start++) {
    if (!marks[start]) continue;
    const outline = takeSurface(marks, start).map(footOf);
    parts.push({ outline, bounds: enclose(outline.map((point) => boxAround(point, 0, 0))) });
  }
  // A small part among distant ones is found again on its own scale.
  return parts.flatMap((part) => {
    const room = part.bounds.map(([low, high], axis) => [
      max(low - cell / 2, box[axis][0]),
      min(high + cell / 2, box[axis][1]),
    ]);
    const isSmall =
      parts.length > 1 &&
      parts.length <= 64 &&
      room.every(([low, high]) => abs(high - low) < (CELLS / 16) * cell);
    return isSmall ? partsOf(shape, room) : part;
  });
}

/** Clears the marked cells that are joined to one, and returns those among them at the surface. */
function takeSurface(marks: Uint8Array, start: number): number[] {
  const surface: number[] = [];
  for (const stack = [start]; stack.length > 0;) {
    const at = stack.pop() as number;
    if (!marks[at]) continue;
    if (marks[at] === 2) surface.push(at);
    marks[at] = 0;
    stack.push(at - CELLS, at + CELLS);
    if (at % CELLS > 0) stack.push(at - 1);
    if (at % CELLS < CELLS - 1) stack.push(at + 1);
  }
  return surface;
}
