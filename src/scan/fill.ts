import { refuse } from '../support/checks';
import { type Legend, OUTSIDE, SOLID } from './labels';
import { type ReadKinds, spread } from './layers';
import { type Block, MARGIN } from './pores/block';

/** The distance to the surface of a solid: negative inside it, and positive in the pores. */
export type SolidDistance = (x: number, y: number, z: number) => number;

/** What fills a scan: labelled voxels; or a shape, perhaps within the sample's own surface, which is positive inside. */
export type Contents =
  | { readonly kinds: ReadKinds; readonly legend: Legend }
  | { readonly distance: SolidDistance; readonly within?: SolidDistance };

/** A scan, as far as its voxels go. */
export interface Sample {
  readonly contents: Contents;
  readonly shape: readonly number[];
  readonly origin: readonly number[];
  readonly voxel: readonly number[];
}

/** Reads a slab and its margin from a scan: each voxel's role, or its distance from a shape. */
export function fillBlock(who: string, scan: Sample, block: Block): Uint8Array | Float32Array {
  const { contents, shape } = scan;
  const [xs, ys, zs] = block.counts.map((count, axis) =>
    Int32Array.from({ length: count + 2 * MARGIN }, (_, k) =>
      block.source(axis, block.start[axis] + k - MARGIN),
    ),
  );
  if ('distance' in contents) {
    const distances = new Float32Array(block.length);
    let v = 0;
    for (const z of zs)
      for (const y of ys)
        for (const x of xs) distances[v++] = distanceAt(who, scan, contents.distance, x, y, z);
    return distances;
  }
  const kinds = new Uint8Array(block.length);
  const [nx, ny, nz] = shape;
  const margins = [...xs.keys()].filter((k) => k < MARGIN || k >= MARGIN + nx);
  zs.forEach((z, k) => {
    if (z < 0 || z >= nz) return;
    const layer = rolesIn(contents, z, shape);
    ys.forEach((y, j) => {
      if (y < 0 || y >= ny) return;
      const [row, first] = [
        layer.subarray(y * nx, (y + 1) * nx),
        k * block.strides[2] + j * block.strides[1],
      ];
      kinds.set(row, first + MARGIN);
      for (const i of margins) kinds[first + i] = row[xs[i]] ?? SOLID;
    });
  });
  return kinds;
}

/** The roles of a layer's voxels, where what is outside is solid. */
export function rolesIn(
  { kinds, legend }: Extract<Contents, { legend: Legend }>,
  z: number,
  [nx, ny]: readonly number[],
): Uint8Array {
  const layer = kinds(z, [0, nx], [0, ny]);
  const { roles, hasOutside } = legend;
  if (!hasOutside && roles.every((role, kind) => role === kind)) return layer;
  const closed = new Uint8Array(layer.length);
  for (let v = 0; v < layer.length; v++) closed[v] = layer[v] === OUTSIDE ? SOLID : roles[layer[v]];
  return closed;
}

/** Far from the wall only the sign matters, and a shape may say Infinity. */
const FAR = 1e18;

/** In voxels, so that any unit fits single precision. */
export function distanceAt(
  who: string,
  { origin, voxel }: Sample,
  distance: SolidDistance,
  i: number,
  j: number,
  k: number,
): number {
  const x = origin[0] + (i + 0.5) * voxel[0];
  const y = origin[1] + (j + 0.5) * voxel[1];
  const z = origin[2] + (k + 0.5) * voxel[2];
  const value = distance(x, y, z);
  if (typeof value !== 'number' || Number.isNaN(value))
    refuse(who, `the shape's distance at (${x}, ${y}, ${z})`, 'a number', value);
  return Math.max(-FAR, Math.min(value / voxel[0], FAR));
}

/** The most points along each axis at which a shape's layer is sampled. */
const POINTS = 48;

/** The voxels of a layer that are not solid. For a shape it is an estimate. */
export function poresIn(who: string, scan: Sample, z: number): number {
  const { contents, shape } = scan;
  let count = 0;
  if ('kinds' in contents) {
    const kinds = rolesIn(contents, z, shape);
    for (let v = 0; v < kinds.length; v++) count += Number(kinds[v] !== SOLID);
    return count;
  }
  const [xs, ys] = [0, 1].map((axis) => spread(shape[axis], POINTS));
  for (const y of ys)
    for (const x of xs) count += Number(distanceAt(who, scan, contents.distance, x, y, z) > -0.5);
  return (count * shape[0] * shape[1]) / (xs.length * ys.length);
}
