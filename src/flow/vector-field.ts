import { isPair, refuse } from '../support/checks';
import { checkField, checkFinite, type Field, packedValues } from '../support/field';
import type { Vector } from '../support/vector';
import type { Grid } from '../2d/grid/grid';

/** A vector at each point: a function that returns `[u, v]`, or one field for each component. */
export type VectorField = ((x: number, y: number) => Vector) | readonly Field[];

/** One array for each component, of values at the nodes or of modes. */
export type Components = readonly Float64Array[];

const WHO = 'SpectralNS2D';

export function createComponents(length: number): Components {
  return [new Float64Array(length), new Float64Array(length)];
}

/** Writes a vector field's components at the nodes to `out`, refusing any that is not finite. */
export function sampleVectors(
  grid: Grid,
  name: string,
  vectors: VectorField,
  out = createComponents(grid.size),
): Components {
  const { 0: x, 1: y } = out;
  if (typeof vectors === 'function') {
    grid.forEachNode((px, py, node) => {
      const value = vectors(px, py);
      if (!isPair(value)) refuse(WHO, `${name} at (${px}, ${py})`, 'a pair of finite numbers', value);
      x[node] = value[0];
      y[node] = value[1];
    });
    return out;
  }
  if (vectors?.length !== 2) refuse(WHO, name, 'a function (x, y) => [u, v], or two fields [u, v]', vectors);
  out.forEach((values, axis) => {
    checkField(WHO, `${name}[${axis}]`, vectors[axis], grid.shape);
    checkFinite(WHO, `${name}[${axis}]`, vectors[axis]);
    values.set(packedValues(vectors[axis]));
  });
  return out;
}
