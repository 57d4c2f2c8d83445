import { createField } from '../../support/field';
import type { State } from '../../time/equation';
import { Grid } from '../grid/grid';
import type { StateLayout } from './state/state';
import type { Dynamics } from './system/dynamics';

/** A state as named arrays that mean the same to every back end and every release. */
export type StoredParts = ReadonlyMap<string, Float64Array>;

/** A checkpoint from another grid than that of the flow which it is being loaded into. */
export interface Visitor {
  /** Whether a study of this release wrote it. Earlier ones left no mark, and may have chosen other grids. */
  readonly isMarked: boolean;
  fits(grid: Grid): boolean;
  grid(): Grid;
  /** Its state, for a flow on a grid that it fits. */
  open(storage: Storage): State;
}

/** All that a file format needs to know of a flow. */
export class Storage {
  /** Set by a study, which has more than one grid: makes a state for this flow from a checkpoint of another, if that is the study's own. */
  receive?: (visitor: Visitor) => State | undefined;

  constructor(
    private readonly layout: StateLayout,
    private readonly dynamics: Dynamics,
    private readonly read: (state: State) => Float64Array,
  ) {}

  /** The length of each part. */
  get lengths(): ReadonlyMap<string, number> {
    return new Map(this.layout.parts.map(({ name, length }) => [name, length]));
  }

  pack(state: State): StoredParts {
    const { layout } = this;
    const values = this.read(state).slice();
    this.dynamics.constrain(state.t, values);
    return new Map(
      layout.parts.map((part) => [
        part.name,
        part.store?.(layout.view(values, part)) ?? layout.view(values, part),
      ]),
    );
  }

  /** Each part must be there, with its own length. */
  unpack(t: number, stored: StoredParts): State {
    const { layout } = this;
    const u = createField([layout.length]);
    for (const part of layout.parts) {
      const values = stored.get(part.name) as Float64Array;
      layout.view(u.data, part).set(part.restore?.(values) ?? values);
    }
    this.dynamics.constrain(t, u.data);
    return { t, u };
  }
}
