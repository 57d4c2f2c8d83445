import { LEAST_RADIUS, mayLeak, PROBE, ASIDE, writeAcross } from '../../walls/thin-parts';
import { discOf } from '../geometry/disc';
import type { Shape } from '../geometry/shape';
import { MaskNode } from './mask-node';

const { max } = Math;

/** Whether a shape is a disc so large that no node within two cells of its surface takes it for a corner. */
export function isThick(shape: Shape, spacing: number): boolean {
  return (discOf(shape)?.radius ?? 0) >= LEAST_RADIUS * spacing;
}

/** See `walls/thin-parts.ts`. */
export function writeNormalMask(node: MaskNode, shape: Shape): void {
  const { x, y, distance: d, nx, ny, spacing } = node;
  const { distance } = shape;
  node.across = 0;
  if (!mayLeak(node)) return;
  const back = d + PROBE * spacing;
  const tx = -ASIDE * spacing * ny;
  const ty = ASIDE * spacing * nx;
  writeAcross(
    node,
    distance(x - back * nx, y - back * ny),
    max(distance(x + tx, y + ty), distance(x - tx, y - ty)),
  );
  if (node.across > 0) turnAcrossRidge(node, shape);
}

/** A node midway between two faces has the normal of one. Its drag must favour neither, so it is turned square to their ridge. */
function turnAcrossRidge(node: MaskNode, { distance }: Shape): void {
  const { x, y } = node;
  const step = node.spacing / 1000;
  const nx = node.nx - (distance(x + step, y) - distance(x - step, y)) / (2 * step);
  const ny = node.ny - (distance(x, y + step) - distance(x, y - step)) / (2 * step);
  const size = Math.sqrt(nx * nx + ny * ny);
  if (size < 0.1) return;
  node.nx = nx / size;
  node.ny = ny / size;
}
