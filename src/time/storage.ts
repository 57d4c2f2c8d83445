import type { BaseGrid, GridOptions, MadeAxes } from '../axis/base-grid';
import type { State } from './equation';

/** A state as named arrays that mean the same to every back end and every release. */
export type StoredParts = ReadonlyMap<string, Float64Array>;

/** A checkpoint that is being loaded, whatever grid it is from. */
export interface Checkpoint {
  readonly t: number;
  /** Of the parts of its state. */
  readonly names: readonly string[];
  /** What a study wrote of itself. Release 0.3.0 wrote an empty one, and earlier ones none. */
  readonly note?: Float64Array;
  /** Whether it has a flow's grid and parts. */
  fits(grid: BaseGrid, storage: Storage): boolean;
  /** The arguments that make its grid. */
  grid(): [GridOptions, MadeAxes];
  /** Its state, for a flow that it fits. */
  open(storage: Storage): State;
}

/** A study has more than one grid, and another release may have chosen others. */
export interface StudyStorage {
  /** What a later release needs, to make this flow again. */
  note(): Float64Array;
  /** Makes a state for this flow from any checkpoint of the same study. */
  receive(checkpoint: Checkpoint): State | undefined;
}

/** All that a file format needs to know of a flow. */
export interface Storage {
  study?: StudyStorage;
  /** The length of each part. */
  readonly lengths: ReadonlyMap<string, number>;
  pack(state: State): StoredParts;
  /** Each part must be there, with its own length. */
  unpack(t: number, stored: StoredParts): State;
}
