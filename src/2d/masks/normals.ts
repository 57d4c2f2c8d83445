import type { Vector } from '../../support/vector';
import { discOf } from '../geometry/disc';
import { normalAt, type Shape } from '../geometry/shape';
import { Grid } from '../grid/grid';
import { MaskNode } from './mask-node';

const { abs, sqrt } = Math;

// Each works on the first `count` nodes of a row, in a short loop, so that the processor takes several nodes at once.

const normal = /* @__PURE__ */ new Float64Array(2);

/** @param step - For differences. A disc needs none. */
export function writeNormals(nodes: readonly MaskNode[], count: number, shape: Shape, step: number): void {
  const disc = discOf(shape);
  for (let k = 0; k < count; k++) {
    const node = nodes[k];
    if (disc && node.distance > -0.99 * disc.radius) {
      const inverse = 1 / (node.distance + disc.radius);
      node.nx = (node.x - disc.center[0]) * inverse;
      node.ny = (node.y - disc.center[1]) * inverse;
      continue;
    }
    normalAt(shape, node.x, node.y, step, normal);
    node.nx = normal[0];
    node.ny = normal[1];
  }
}

/**
 * The grid's spacing along each normal, in row i.
 *
 * @param limit - A cap, because far from a body on a graded grid every node is a few of its own cells away.
 */
export function writeSpacings(
  nodes: readonly MaskNode[],
  count: number,
  { axes }: Grid,
  i: number,
  rule: 'length' | Vector,
  limit: number,
): void {
  const isLength = rule === 'length';
  const width = axes[0].widths[i] * (isLength ? 1 : rule[0]);
  const factor = axes.length < 2 ? 0 : isLength ? 1 : rule[1];
  const { widths } = axes[axes.length - 1];
  for (let k = 0; k < count; k++) {
    const node = nodes[k];
    const x = abs(width * node.nx);
    const y = abs(factor * widths[node.j] * node.ny);
    const spacing = isLength ? sqrt(x * x + y * y) : x > y ? x : y;
    node.spacing = spacing < limit ? spacing : limit;
  }
}
