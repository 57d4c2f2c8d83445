import { ballOf, type BaseShape, distanceAlong, gradientAt } from '../geometry/shape';
import { AXES, createPoint, crossAlong, norm } from '../support/vector';
import { ASIDE, LEAST_RADIUS, mayLeak, PROBE, writeAcross } from '../walls/thin-parts';
import type { SurfaceNode } from './surface-node';

const { max, sqrt } = Math;

const [aside, slope] = [/* @__PURE__ */ createPoint(), /* @__PURE__ */ createPoint()];

/** Whether a shape is a ball so large that no node within two cells of its surface takes it for a corner. */
export function isThick(shape: BaseShape, spacing: number): boolean {
  return (ballOf(shape)?.radius ?? 0) >= LEAST_RADIUS * spacing;
}

/** Probes how thick the solid is behind a node, and sets the drag across it: see `walls/thin-parts.ts`. The node's chi must be set. */
export function writeThinDrag(node: SurfaceNode, shape: BaseShape): void {
  node.across = 0;
  if (!mayLeak(node)) return;
  const behind = distanceAlong(shape, node.point, -node.distance - PROBE * node.spacing, node.normal);
  writeAcross(node, behind, greatestAside(node, shape));
  if (node.across > 0) turnAcrossRidge(node, shape);
}

/** The greatest distance to any side of a node. In space the sides are the axes as they fall on the surface, so that none is favoured. */
function greatestAside({ point, normal, spacing }: SurfaceNode, shape: BaseShape): number {
  const isFlat = shape.bounds.length < 3;
  let most = -Infinity;
  for (let axis = 0; axis < (isFlat ? 1 : 3); axis++) {
    const length = isFlat ? 1 : sqrt(1 - normal[axis] ** 2);
    if (!(length > 0.2)) continue;
    for (let k = 0; k < 3; k++)
      aside[k] = isFlat
        ? crossAlong(k, AXES[2], normal)
        : (Number(k === axis) - normal[axis] * normal[k]) / length;
    most = max(
      most,
      distanceAlong(shape, point, ASIDE * spacing, aside),
      distanceAlong(shape, point, -ASIDE * spacing, aside),
    );
  }
  return most;
}

/** A node midway between two faces has the normal of one. Its drag must favour neither, so it is turned square to their ridge. */
function turnAcrossRidge({ point, normal, spacing }: SurfaceNode, shape: BaseShape): void {
  gradientAt(shape, point, spacing / 1000, slope);
  const size = norm(normal[0] - slope[0], normal[1] - slope[1], normal[2] - slope[2]);
  for (let axis = 0; axis < 3 && size >= 0.1; axis++) normal[axis] = (normal[axis] - slope[axis]) / size;
}
