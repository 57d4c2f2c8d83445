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
