import type { Layers } from '../../scan/layers';
import type { VoxelSize } from '../../scan/scan';
import type { Source } from '../source';

/** A file's voxels, and their size if it gives one. */
export interface Volume extends Layers {
  /** Called only if the user gives no size. */
  voxel?(): VoxelSize | undefined;
}

/** Opens a file that a header names. */
export type OpenBeside = (name: string) => Source;

/** One value for each pixel: its grey, or else its colour as 0xRRGGBB. Alpha is left out. */
export function labelsOf(samples: ArrayLike<number>, channels: number): ArrayLike<number> {
  if (channels === 1) return samples;
  return new Float64Array(samples.length / channels).map((_, pixel) => {
    const first = samples[pixel * channels];
    const green = channels < 3 ? first : samples[pixel * channels + 1];
    const blue = channels < 3 ? first : samples[pixel * channels + 2];
    return green === first && blue === first ? first : 65536 * first + 256 * green + blue;
  });
}
