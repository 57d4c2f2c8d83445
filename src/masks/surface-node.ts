import { ballOf, type BaseShape, normalAt } from '../geometry/shape';
import { createPoint, norm, type Vector } from '../support/vector';
import { WallNode } from '../walls/edge';

const { abs, max } = Math;

/** A node near a surface, while its mask is worked out. */
export class SurfaceNode extends WallNode {
  readonly point = createPoint();
  /** Outwards. */
  readonly normal = createPoint();
  /** The sides of its cell. */
  readonly widths = createPoint();
  /** Its place in a coverage. */
  entry = 0;
}

/** Given the node's distance. A ball needs no differences. */
export function writeNormal({ point, distance, normal }: SurfaceNode, shape: BaseShape, step: number): void {
  const ball = ballOf(shape);
  if (!ball || distance < -0.99 * ball.radius) return void normalAt(shape, point, step, normal);
  const inverse = 1 / (distance + ball.radius);
  for (let axis = 0; axis < 3; axis++) normal[axis] = (point[axis] - ball.center[axis]) * inverse;
}

/**
 * The grid's spacing along the node's normal.
 *
 * @param limit - A cap, because far from a body on a graded grid every node is a few of its own cells away.
 */
export function writeSpacing(node: SurfaceNode, rule: 'length' | Vector, limit: number): void {
  const { widths, normal } = node;
  const x = abs(widths[0] * normal[0]);
  const y = abs(widths[1] * normal[1]);
  const z = abs(widths[2] * normal[2]);
  const spacing = rule === 'length' ? norm(x, y, z) : max(rule[0] * x, y && rule[1] * y, z && rule[2] * z);
  node.spacing = spacing < limit ? spacing : limit;
}
