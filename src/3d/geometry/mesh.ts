import { makeShape } from '../../geometry/shape';
import { middleOf } from '../../support/bounds';
import { checkOptions, refuse } from '../../support/checks';
import { norm, type Vector } from '../../support/vector';
import { solidsAndSheets } from './mesh-parts';
import { patchesOf } from './patches';
import type { Shape } from './shape';
import { TriangleTree } from './triangle-tree';

export interface MeshOptions {
  /** As a list of `[x, y, z]`, or flat. */
  vertices: readonly Vector[] | ArrayLike<number>;
  /** Three indices of vertices for each, likewise. Left out, each three vertices in turn are a triangle. */
  triangles?: readonly Vector[] | ArrayLike<number>;
}

/** The winding number is a half on either side of a fin, so the solid begins a little above that. */
const INSIDE = 0.55;

/** A point within this fraction of the mesh's size of the last one has the same nearest triangle. That makes normals cheap. */
const NEARBY = 1e-5;

/**
 * The solid within a surface of triangles. Inside and outside come from the winding number, so gaps, overlapping bodies and triangles
 * that face the wrong way do no harm. Each connected part with no inside, such as one sheet, is a plate of no thickness.
 */
export function mesh(options: MeshOptions): Shape {
  checkOptions('mesh', options, ['vertices', 'triangles']);
  const vertices = flat('vertices', options.vertices);
  const indices = options.triangles && flat('triangles', options.triangles);
  const stray = indices?.find(
    (index) => !(Number.isInteger(index) && index >= 0 && 3 * index < vertices.length),
  );
  if (stray !== undefined)
    refuse('mesh', 'each index of triangles', `a whole number below ${vertices.length / 3}`, stray);
  const corners = indices
    ? new Float64Array(3 * indices.length).map((_, k) => vertices[3 * indices[Math.floor(k / 3)] + (k % 3)])
    : vertices;
  if (corners.length % 9 !== 0)
    refuse('mesh', 'the number of vertices', 'a multiple of 3 if triangles is left out', corners.length / 3);
  return meshShape('mesh', corners);
}

function flat(name: string, list: MeshOptions['vertices']): Float64Array {
  const isNested = Array.isArray(list) && typeof list[0] === 'object';
  const values = Float64Array.from(
    isNested
      ? (list as Vector[]).flatMap((row) => (row?.length === 3 ? [...row] : NaN))
      : ((list ?? []) as number[]),
  );
  return values.length > 0 && values.length % 3 === 0 && values.every(Number.isFinite)
    ? values
    : refuse('mesh', name, 'finite numbers in threes', list);
}

/** @param corners - Nine finite numbers for each triangle. */
export function meshShape(name: string, corners: Float64Array): Shape {
  const bounds = [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let k = axis; k < corners.length; k += 3)
      [low, high] = [Math.min(low, corners[k]), Math.max(high, corners[k])];
    return [low, high];
  });
  const size = Math.max(...bounds.map(([low, high]) => high - low));
  const { solids, sheets } = solidsAndSheets(patchesOf(corners, middleOf(bounds), size), size);
  const [first, second] = [solids, sheets].flatMap((faces) =>
    faces.length > 0 ? [distanceTo(faces, faces === solids, size)] : [],
  );
  if (!first) throw new RangeError(`${name}: its triangles have no area. Check the export and its scale.`);
  const distance: Shape['distance'] = second ? (x, y, z) => Math.min(first(x, y, z), second(x, y, z)) : first;
  return makeShape(name, bounds, distance, { hasPlates: true, seamsInside: true });
}

function distanceTo(faces: Float64Array, hasInside: boolean, size: number): Shape['distance'] {
  const tree = new TriangleTree(faces);
  /** The last point that was searched for, and its distance. */
  const last = Float64Array.of(NaN, NaN, NaN, NaN);
  return (x, y, z) => {
    const step = norm(x - last[0], y - last[1], z - last[2]);
    const hasSameSide = step < 0.999 * Math.abs(last[3]);
    if (hasSameSide && step < NEARBY * size) return Math.sign(last[3]) * tree.distanceToLast(x, y, z);
    const isInside = hasInside && (hasSameSide ? last[3] < 0 : Math.abs(tree.winding(x, y, z)) > INSIDE);
    last[0] = x;
    last[1] = y;
    last[2] = z;
    return (last[3] = isInside ? -tree.distance(x, y, z) : tree.distance(x, y, z));
  };
}
