import { Groups } from '../../support/groups';
import { norm } from '../../support/vector';
import type { Rim } from './patches';
import { areaAlong } from './triangle';

/** A fan over a hole faces mostly one way. One over a crack folds back on itself. */
const FLAT = 0.5;

/**
 * Triangles that close the holes of a surface: a fan from the middle of each connected rim. Without them the distance would jump
 * across a hole. Cracks need none.
 */
export function capsOf(rims: readonly Rim[], cracks: ReadonlySet<Rim>): number[] {
  const holes = new Groups();
  for (const [from, to] of rims) holes.join(from.name, to.name);
  return holes
    .sort(rims, ([from]) => from.name)
    .flatMap((edges) => {
      if (edges.filter((rim) => cracks.has(rim)).length > edges.length / 2) return [];
      const middle = [0, 1, 2].map(
        (axis) => edges.reduce((sum, [from]) => sum + from.point[axis], 0) / edges.length,
      );
      const fan = Float64Array.from(edges.flatMap(([from, to]) => [...to.point, ...from.point, ...middle]));
      return opennessOf(fan) > FLAT ? [...fan] : [];
    });
}

/** The length of the sum of a surface's normals, over its area. It is 0 if it is closed and 1 if it is flat. */
export function opennessOf(corners: Float64Array): number {
  const [sum, own] = [new Float64Array(3), new Float64Array(3)];
  let area = 0;
  for (let at = 0; at < corners.length; at += 9) {
    for (let axis = 0; axis < 3; axis++) sum[axis] += own[axis] = areaAlong(corners, at, axis);
    area += norm(own[0], own[1], own[2]);
  }
  return Math.hypot(...sum) / area;
}
