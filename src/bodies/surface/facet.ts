import type { Corners } from '../../geometry/trace';
import { bisect } from '../../support/bisect';
import {
  along,
  AXES,
  createPoint,
  crossAlong,
  lengthOf,
  type Point,
  type Range,
  type Vector,
} from '../../support/vector';

/** A small flat piece of a surface: a segment in the plane, or a polygon in space. */
export interface Facet {
  readonly corners: Corners;
  readonly center: Vector;
  /** Into the fluid. */
  readonly normal: Vector;
  /** In the plane, its length. */
  readonly area: number;
  /** How much of it is its body's: 1, or less where other bodies have the same surface. */
  readonly share: number;
}

/** A polygon need not be quite flat. It is a fan of triangles, and its normal times its area is the sum of theirs. */
export function facetOf(corners: Corners, share = 1): Facet {
  const [first] = corners;
  const spokes = corners.slice(1).map((corner) => along(corner, -1, first));
  const [sum, moment] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  let weights = 0;
  for (let k = corners.length > 2 ? 1 : 0; k < spokes.length; k++) {
    const part = sum.map((_, axis) =>
      k > 0 ? crossAlong(axis, spokes[k - 1], spokes[k]) / 2 : crossAlong(axis, spokes[0], AXES[2]),
    );
    weights += lengthOf(part);
    for (let axis = 0; axis < 3; axis++) {
      sum[axis] += part[axis];
      moment[axis] +=
        lengthOf(part) * (k > 0 ? (spokes[k - 1][axis] + spokes[k][axis]) / 3 : spokes[0][axis] / 2);
    }
  }
  const area = lengthOf(sum);
  return {
    corners,
    center: along(first, 1 / (weights || 1), moment),
    normal: sum.map((part) => part / (area || 1)),
    area,
    share,
  };
}

/** What is left of a facet where a test holds, which may change once along each side. */
export function clipped(facet: Facet | undefined, holds: (point: Point) => boolean): Facet | undefined {
  const isKept = facet?.corners.map(holds) ?? [];
  if (!facet || !isKept.includes(true)) return undefined;
  if (!isKept.includes(false)) return facet;
  const { corners, normal, share } = facet;
  const between = (kept: Vector, lost: Vector): Vector => {
    const way = along(lost, -1, kept);
    return along(
      kept,
      bisect((fraction) => holds(along(kept, fraction, way)), 0, 1, 24),
      way,
    );
  };
  const left = corners.flatMap((corner, k) => {
    if (isKept[k]) return [corner];
    const neighbours = corners.length > 2 ? [k + corners.length - 1, k + 1] : [k + 1];
    return neighbours.flatMap((n) =>
      isKept[n % corners.length] ? [between(corners[n % corners.length], corner)] : [],
    );
  });
  return { ...facetOf(left, share), normal };
}

export function shifted<F extends Facet>(facet: F, shift: Vector): F {
  if (!shift.some(Boolean)) return facet;
  const by = createPoint(shift);
  return {
    ...facet,
    corners: facet.corners.map((corner) => along(corner, 1, by)),
    center: along(facet.center, 1, by),
  };
}

/** The lowest and the highest place of some facets along an axis. */
export function rangeOf(facets: readonly Facet[], axis: number): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const { corners } of facets)
    for (const corner of corners) [low, high] = [Math.min(low, corner[axis]), Math.max(high, corner[axis])];
  return [low, high];
}
