import ndarray from 'ndarray';
import { createAxis } from '../../axis/axis';
import { Stretching } from '../../axis/stretching';
import { type Dense, product } from '../../support/dense';
import { sizeOf } from '../../support/field';
import type { State } from '../../time/equation';
import type { Storage, StoredParts } from '../../time/storage';
import { AxisBasis } from '../transforms/axis-basis';
import { alongAxes, FAMILIES, type Modes } from '../transforms/modes';

/** A 3D flow's state, as a checkpoint holds it: in cosines and sines of the node's index, which depend on no eigen-solver's signs. */
export class FlowStorage implements Storage {
  receive?: Storage['receive'];
  readonly lengths: ReadonlyMap<string, number>;

  constructor(
    private readonly modes: Modes,
    private readonly read: (state: State) => Float64Array,
  ) {
    const mirrors = modes.axes
      .map(({ isMirrored }, axis) => (isMirrored ? ` mirrored in ${'xyz'[axis]}` : ''))
      .join('');
    this.lengths = new Map(
      [...'uvw'].map((name) => [name + mirrors, sizeOf(modes.axes.map(({ used }) => used))]),
    );
  }

  pack(state: State): StoredParts {
    const { modes } = this;
    const values = this.read(state);
    return new Map(
      [...this.lengths.keys()].map((name, part) => [
        name,
        alongAxes(modes.unpack(modes.part(values, part)), this.changes(part, true)).values,
      ]),
    );
  }

  unpack(t: number, stored: StoredParts): State {
    const { modes } = this;
    const [u, shape] = [new Float64Array(3 * modes.length), modes.axes.map(({ used }) => used)];
    [...this.lengths.keys()].forEach((name, part) =>
      modes.pack(
        alongAxes({ values: stored.get(name) as Float64Array, shape }, this.changes(part, false)).values,
        modes.part(u, part),
      ),
    );
    return { t, u: ndarray(u) };
  }

  private changes(part: number, isStoring: boolean): (Dense | undefined)[] {
    return this.modes.axes.map((own, axis) => {
      if (own.axis.uniform) return undefined;
      const plain = new AxisBasis(
        createAxis(own.axis.count, [0, 1], true, new Stretching([], 0, 1)),
        own.isMirrored,
      );
      const [to, from] = isStoring ? [plain, own] : [own, plain];
      return product(to.toModes(FAMILIES[part][axis]), from.toNodes(FAMILIES[part][axis]));
    });
  }
}
