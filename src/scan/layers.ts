import type { Range } from '../support/vector';
import type { Labels } from './labels';

/** The values of a scan as they are stored, to be read one layer at a time. */
export interface Layers {
  readonly shape: readonly number[];
  /** The rows from `first` up to `end` of layer z, x fastest. */
  read(z: number, first: number, end: number): ArrayLike<number>;
}

/** The kinds of the voxels in a window of layer z, x fastest. Read only. */
export type ReadKinds = (z: number, xs: Range, ys: Range) => Uint8Array;

/** A scan of up to this many voxels is checked whole when it is opened. A larger one is sampled, and checked as it is read. */
const MOST_SURVEYED = 2 ** 24;
const SAMPLES = 9;

/** The layers of a scan of up to this many voxels are kept once they are read. */
const MOST_KEPT = 2 ** 26;

/** Up to `count` layers, spread evenly. */
export function spread(layers: number, count: number): number[] {
  const length = Math.min(count, layers);
  return Array.from({ length }, (_, k) => Math.floor(((k + 0.5) * layers) / length));
}

/** @param isCopied - Whether to read everything now, because the values may change. */
export function labelled(layers: Layers, labels: Labels, isCopied: boolean): ReadKinds {
  const [nx, ny, nz] = layers.shape;
  const isWhole = isCopied || nx * ny * nz <= MOST_SURVEYED;
  for (const z of spread(nz, isWhole ? nz : SAMPLES)) labels.tally(layers.read(z, 0, ny));
  for (let z = 0; z < nz && !isWhole && !labels.isSettled; z++) labels.tally(layers.read(z, 0, ny));
  labels.settle();

  const kept: Uint8Array[] = [];
  const whole = (z: number): Uint8Array => (kept[z] ??= labels.kindsOf(layers.read(z, 0, ny)));
  if (isWhole) for (let z = 0; z < nz; z++) whole(z);
  return (z, [left, right], [first, end]) => {
    const rows =
      isWhole || nx * ny * nz <= MOST_KEPT
        ? whole(z).subarray(first * nx, end * nx)
        : labels.kindsOf(layers.read(z, first, end));
    if (right - left === nx) return rows;
    const window = new Uint8Array((right - left) * (end - first));
    for (let y = 0; y < end - first; y++)
      window.set(rows.subarray(y * nx + left, y * nx + right), y * (right - left));
    return window;
  };
}
