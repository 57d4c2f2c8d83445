import { isList, isTriple, refuse } from '../../support/checks';
import { checkField, checkFinite, packedValues, sizeOf } from '../../support/field';
import type { Modes } from '../transforms/modes';
import { type VectorField, WHO } from './options';

/** The three components at the nodes that are computed. */
export function sampled(
  name: string,
  modes: Modes,
  field: VectorField,
  out: Float64Array[] = [0, 1, 2].map(() => new Float64Array(sizeOf(modes.nodes))),
): Float64Array[] {
  const { grid } = modes;
  if (typeof field !== 'function' && !(isList(field) && field.length === 3))
    refuse(WHO, name, 'a function of (x, y, z), or three fields', field);
  const given =
    typeof field === 'function'
      ? []
      : field.map(
          (part) => (
            checkField(WHO, name, part, grid.shape),
            checkFinite(WHO, name, part),
            packedValues(part)
          ),
        );
  const [xs, ys, zs] = grid.axes.map(({ nodes }) => nodes);
  const [nx, ny, nz] = modes.nodes;
  for (let i = 0, at = 0; i < nx; i++)
    for (let j = 0; j < ny; j++)
      for (let k = 0; k < nz; k++, at++) {
        const value = typeof field === 'function' ? field(xs[i], ys[j], zs[k]) : undefined;
        if (given.length === 0 && !isTriple(value))
          refuse(WHO, `${name} at (${xs[i]}, ${ys[j]}, ${zs[k]})`, 'three finite numbers', value);
        for (let axis = 0; axis < 3; axis++)
          out[axis][at] = value ? value[axis] : given[axis][(i * ys.length + j) * zs.length + k];
      }
  return out;
}
