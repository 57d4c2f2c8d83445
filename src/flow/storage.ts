import { createField } from '../support/field';
import type { State } from '../time/equation';
import type { Storage, StoredParts, StudyStorage } from '../time/storage';
import type { StateLayout } from './state';

/** A flow's state, as a checkpoint holds it. */
export class FlowStorage implements Storage {
  study?: StudyStorage;

  constructor(
    private readonly layout: StateLayout,
    private readonly constrain: (t: number, state: Float64Array) => void,
    private readonly read: (state: State) => Float64Array,
  ) {}

  get lengths(): ReadonlyMap<string, number> {
    return new Map(this.layout.parts.map(({ name, length, storedLength }) => [name, storedLength ?? length]));
  }

  pack(state: State): StoredParts {
    const { layout } = this;
    const values = this.read(state).slice();
    this.constrain(state.t, values);
    return new Map(
      layout.parts.map((part) => [
        part.name,
        part.store?.(layout.view(values, part)) ?? layout.view(values, part),
      ]),
    );
  }

  unpack(t: number, stored: StoredParts): State {
    const { layout } = this;
    const u = createField([layout.length]);
    for (const part of layout.parts) {
      const values = stored.get(part.name) as Float64Array;
      layout.view(u.data, part).set(part.restore?.(values) ?? values);
    }
    this.constrain(t, u.data);
    return { t, u };
  }
}
