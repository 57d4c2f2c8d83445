import { remembered } from '../support/remembered';
import { along, type Vector } from '../support/vector';
import { type Lines, subdivide } from './cells';
import { type BaseShape, distanceAlong, distanceAt, makeShape } from './shape';

/** In the plane, the two ends of a segment with the solid on its left. In space, a polygon that runs anticlockwise as the fluid sees it. */
export type Corners = readonly Vector[];

/** The faces of a cell, each by its corners, anticlockwise from outside. A corner has a bit for each axis along which it is high. */
const FACES = {
  2: [[0, 1, 3, 2]],
  3: [
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
  ],
};

/** A point where lines meet, and the shape's distance there. */
interface Vertex {
  readonly key: number;
  readonly point: Vector;
  readonly distance: number;
}

/**
 * Where a shape changes sign, cell by cell: marching squares on each face of a cell, and in space those segments joined into polygons.
 * Every corner lies on the surface itself, and neighbours have theirs in common.
 *
 * @param reach - As for {@link subdivide}.
 */
export function traceSurface(shape: BaseShape, lines: Lines, reach = 0): Corners[] {
  const dimension = lines.length as 2 | 3;
  const [vertices, crossings] = [new Map<number, Vertex>(), new Map<number, Vector>()];
  const traced: Corners[] = [];

  function vertexAt(first: readonly number[], corner: number): Vertex {
    const point = [0, 0, 0];
    let key = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const line = first[axis] + ((corner >> axis) & 1);
      point[axis] = lines[axis][line];
      key = key * lines[axis].length + line;
    }
    return remembered(vertices, key, () => ({ key, point, distance: distanceAt(shape, point) }));
  }

  function crossing(a: Vertex, b: Vertex): Vector {
    const axis = a.point.findIndex((at, k) => at !== b.point[k]);
    return remembered(crossings, 3 * Math.min(a.key, b.key) + axis, () => zeroBetween(shape, a, b));
  }

  /** Each runs from where the way round the face leaves the solid to where it enters. The middle decides which corners are joined. */
  function segmentsOn(face: readonly Vertex[]): Vector[][] {
    const isSolid = (k: number): boolean => face[k % 4].distance < 0;
    const changes = [0, 1, 2, 3].filter((k) => isSolid(k) !== isSolid(k + 1));
    const middle = (): Vector => face[0].point.map((at, axis) => (at + face[2].point[axis]) / 2);
    const step = changes.length === 4 && distanceAt(shape, middle()) >= 0 ? 3 : 1;
    const on = (k: number): Vector => crossing(face[k], face[(k + 1) % 4]);
    return changes.flatMap((k, n) => (isSolid(k) ? [[on(k), on(changes[(n + step) % changes.length])]] : []));
  }

  subdivide(shape, lines, reach, ({ first, isSolid }) => {
    if (isSolid) return;
    const corners = Array.from({ length: 2 ** dimension }, (_, corner) => vertexAt(first, corner));
    if (corners.every(({ distance }) => distance < 0 === corners[0].distance < 0)) return;
    const segments = FACES[dimension].flatMap((face) => segmentsOn(face.map((corner) => corners[corner])));
    traced.push(...(dimension === 2 ? segments : loopsOf(segments)));
  });
  return traced;
}

/** By false position, in the Illinois form. */
function zeroBetween(shape: BaseShape, a: Vertex, b: Vertex): Vector {
  const way = along(b.point, -1, a.point);
  const tolerance = 1e-7 * Math.abs(b.distance - a.distance);
  let [kept, atKept, last, atLast] = [0, a.distance, 1, b.distance];
  for (let count = 0; count < 24 && Math.abs(atLast) > tolerance; count++) {
    const next = last - (atLast * (last - kept)) / (atLast - atKept);
    const atNext = distanceAlong(shape, a.point, next, way);
    [kept, atKept] = atNext < 0 === atLast < 0 ? [kept, atKept / 2] : [last, atLast];
    [last, atLast] = [next, atNext];
  }
  return along(a.point, last, way);
}

/** Segments on a cell's faces have the solid on their left from outside the cell, so the fluid sees them run backwards. */
function loopsOf(segments: readonly Vector[][]): Corners[] {
  const before = new Map(segments.map(([from, to]) => [to, from]));
  const loops: Corners[] = [];
  for (const start of before.keys()) {
    const loop = [start];
    for (let corner = before.get(start) as Vector; corner !== start; corner = before.get(corner) as Vector)
      loop.push(corner);
    for (const corner of loop) before.delete(corner);
    loops.push(loop);
  }
  return loops;
}

/** The shape, with any plate in it made just thick enough to be traced in such cells. */
export function traceable(shape: BaseShape, cell: number): BaseShape {
  const { name, bounds, distance, traits } = shape;
  return traits.hasPlates
    ? makeShape(name, bounds, (x, y, z) => distance(x, y, z) - 0.75 * cell, traits)
    : shape;
}

/** Shares of a cell with no simple ratio to anything, by which lines keep off a shape's faces and seams. */
export const ODD = [0.3183098861, 0.3678794412, 0.5772156649];
