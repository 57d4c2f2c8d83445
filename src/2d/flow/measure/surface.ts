import type { Facet } from '../../../bodies/surface/facet';
import type { StressedFacet } from '../../../flow/measure/plate-stresses';
import { BoxTree } from '../../../geometry/box-tree';
import { boxAround } from '../../../support/bounds';
import { cross, inner } from '../../../support/vector';

/** What the fluid does to a body, per unit density and unit depth. */
export interface Load {
  readonly force: [number, number];
  /** Anticlockwise. */
  readonly torque: number;
}

/** One short piece of a body's wetted outline. The fluid's force on it is `length (shear tangent - pressure normal)`. */
export interface SurfacePoint {
  readonly position: [number, number];
  /** Into the fluid. */
  readonly normal: [number, number];
  /** The normal turned anticlockwise by a right angle: the way that the points run, with the solid on the left. */
  readonly tangent: [number, number];
  readonly length: number;
  /** With the same zero as `flow.pressure`. */
  readonly pressure: number;
  /** The viscous stress along the tangent. Both stresses are per unit density. */
  readonly shear: number;
}

export function outlineOf(facets: readonly StressedFacet[]): SurfacePoint[] {
  return inOrder(facets).map(({ center: [x, y], normal: [nx, ny], area, share, pressure, shear }) => ({
    position: [x, y],
    normal: [nx, ny],
    tangent: [-ny, nx],
    length: area * share,
    pressure,
    shear: cross(nx, ny, shear[0], shear[1]),
  }));
}

/** The facets in their order along each outline. An outline that is cut open starts at its cut. */
function inOrder<T extends Facet>(facets: readonly T[]): T[] {
  if (facets.length === 0) return [];
  const tree = new BoxTree(Float64Array.from(facets.flatMap(({ corners: [[x, y]] }) => [x, x, y, y])));
  const longest = facets.reduce((most, { area }) => Math.max(most, area), 0);
  // The two faces of a plate meet at every point, so of two facets that start there, the one that runs on is next.
  const next = facets.map((facet) => {
    const [x, y] = facet.corners[1];
    const near: T[] = [];
    tree.search(
      boxAround([x, y], longest / 100, longest / 100),
      (k) => void (facets[k] !== facet && near.push(facets[k])),
    );
    const cost = ({ corners: [start], normal }: Facet): number =>
      Math.hypot(start[0] - x, start[1] - y) / longest - inner(normal, facet.normal) / 10;
    return near.sort((a, b) => cost(a) - cost(b))[0];
  });
  const following = new Map(facets.map((facet, k) => [facet, next[k]]));
  const followed = new Set(next);
  const ordered = new Set<T>();
  for (const start of [...facets.filter((facet) => !followed.has(facet)), ...facets]) {
    for (let facet: T | undefined = start; facet && !ordered.has(facet); facet = following.get(facet))
      ordered.add(facet);
  }
  return [...ordered];
}
