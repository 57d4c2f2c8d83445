import type { BaseGrid, GridOptions, MadeAxes } from '../axis/base-grid';
import type { State } from './equation';

/** A state as named arrays that mean the same to every back end and every release. */
export type StoredParts = ReadonlyMap<string, Float64Array>;

/** A checkpoint from another grid than that of the flow which it is being loaded into. */
export interface Visitor {
  /** Whether a study of this release wrote it. Earlier ones left no mark, and may have chosen other grids. */
  readonly isMarked: boolean;
  fits(grid: BaseGrid): boolean;
  /** The arguments that make its grid. */
  grid(): [GridOptions, MadeAxes];
  /** Its state, for a flow on a grid that it fits. */
  open(storage: Storage): State;
}

/** All that a file format needs to know of a flow. */
export interface Storage {
  /** Set by a study, which has more than one grid: makes a state for this flow from a checkpoint of another, if that is the study's own. */
  receive?: (visitor: Visitor) => State | undefined;
  /** The length of each part. */
  readonly lengths: ReadonlyMap<string, number>;
  pack(state: State): StoredParts;
  /** Each part must be there, with its own length. */
  unpack(t: number, stored: StoredParts): State;
}
