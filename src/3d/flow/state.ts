import { createAxis } from '../../axis/axis';
import { Stretching } from '../../axis/stretching';
import type { Part } from '../../flow/state';
import { type Dense, product } from '../../support/dense';
import { sizeOf } from '../../support/field';
import { inner } from '../../support/vector';
import { AxisBasis } from '../transforms/axis-basis';
import { alongAxes, FAMILIES, type Modes } from '../transforms/modes';

/** One component of the velocity. A checkpoint holds it in cosines and sines of the node's index, which depend on no eigen-solver's signs. */
export function velocityPart(modes: Modes, part: number, nu: number): Part {
  const mirrors = modes.axes.map(({ isMirrored }, axis) => (isMirrored ? ` mirrored in ${'xyz'[axis]}` : ''));
  const shape = modes.axes.map(({ used }) => used);
  return {
    name: 'uvw'[part] + mirrors.join(''),
    length: modes.length,
    storedLength: sizeOf(shape),
    isSpectrum: true,
    stiffness: (out) => modes.forEach((at, k) => (out[at] = -nu * inner(k, k))),
    store: (series) => alongAxes(modes.unpack(series), changesOfBasis(modes, part, true)).values,
    restore: (values) => modes.pack(alongAxes({ values, shape }, changesOfBasis(modes, part, false)).values),
  };
}

function changesOfBasis(modes: Modes, part: number, isStoring: boolean): (Dense | undefined)[] {
  return modes.axes.map((own, axis) => {
    if (own.axis.uniform) return undefined;
    const plain = new AxisBasis(
      createAxis(own.axis.count, [0, 1], true, new Stretching([], 0, 1)),
      own.isMirrored,
    );
    const [to, from] = isStoring ? [plain, own] : [own, plain];
    return product(to.toModes(FAMILIES[part][axis]), from.toNodes(FAMILIES[part][axis]));
  });
}
