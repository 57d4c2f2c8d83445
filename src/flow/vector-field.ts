import type { BaseGrid } from '../axis/base-grid';
import { flowName } from '../bodies/arrangement';
import { type AtPoint, ofPlace, type OfPlace } from '../support/callbacks';
import { isVector, letters, refuse, showPlace, vectorName } from '../support/checks';
import {
  checkField,
  checkFinite,
  type Components,
  createComponents,
  type Field,
  packedValues,
} from '../support/field';
import type { Vector } from '../support/vector';

/** A vector at each point, as a user of either dimension gives it: a function of place, or one field for each component. */
export type GivenVectors = OfPlace<Vector> | readonly Field[];

/** A vector field's components at the nodes. Any that is not finite is refused. */
export function sampleVectors(grid: BaseGrid, name: string, given: GivenVectors): Components {
  const { dimension } = grid;
  const out = createComponents(dimension, grid.size);
  if (typeof given === 'function') return sampleFunction(grid, name, ofPlace(given, dimension), 0, out);
  const [who, parts] = [flowName(grid), `[${letters(dimension, 'uvw')}]`];
  if (given?.length !== dimension)
    refuse(
      who,
      name,
      `a function (${letters(dimension)}) => ${parts}, or ${dimension === 3 ? 'three' : 'two'} fields ${parts}`,
      given,
    );
  out.forEach((values, axis) => {
    checkField(who, `${name}[${axis}]`, given[axis], grid.shape);
    checkFinite(who, `${name}[${axis}]`, given[axis]);
    values.set(packedValues(given[axis]));
  });
  return out;
}

/** @param counts - How many nodes are wanted along each axis. Default all. */
export function sampleFunction(
  grid: BaseGrid,
  name: string,
  at: AtPoint<Vector>,
  t: number,
  out: Components,
  counts?: readonly number[],
): Components {
  const { dimension } = grid;
  const { 0: x, 1: y, 2: z } = out;
  grid.forEachNode((node, point) => {
    const value = at(t, point);
    if (!isVector(value, dimension))
      refuse(flowName(grid), `${name} at ${showPlace(point, dimension)}`, vectorName(dimension), value);
    x[node] = value[0];
    y[node] = value[1];
    if (z) z[node] = value[2];
  }, counts);
  return out;
}
