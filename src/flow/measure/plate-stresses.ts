import { spacingAt } from '../../axis/axis';
import type { Placement } from '../../bodies/placement';
import type { WetFacet } from '../../bodies/surface/outlines';
import { BoxTree } from '../../geometry/box-tree';
import { along, createPoint, inner, lengthOf, type Point, type Vector } from '../../support/vector';
import { forEachReaction } from './load';
import type { BaseSnapshot } from './snapshot';

/** A wetted facet, and the fluid's stress on it per unit density. */
export interface StressedFacet extends WetFacet {
  readonly pressure: number;
  /** The viscous stress, which lies along the surface. */
  readonly shear: Vector;
}

/** In cells: a part is a plate if it is thinner than the first, and a force is spread over the facets within the second. */
const [THIN, RADIUS] = [0.5, 3];

/**
 * Mends the stresses on the plates of a solid. At a plate's edge they go as one over the root of the distance, which no extrapolation
 * follows. But the penalty there is the sum of the stresses on the two sides, so each side is given half of what they miss of it.
 */
export function balancePlates(
  snapshot: BaseSnapshot,
  placement: Placement,
  facets: StressedFacet[],
): StressedFacet[] {
  const { coverage } = placement;
  const { axes, dimension } = snapshot.problem.grid;
  const cellAt = (place: Point): number =>
    Math.max(...axes.map((line, axis) => spacingAt(line, place[axis])));
  const isThin = facets.map(({ center, normal }) =>
    [0.5, 1].some((part) => coverage.distanceAt(along(center, -part * THIN * coverage.spacing, normal)) > 0),
  );
  if (!isThin.includes(true)) return facets;

  const tree = new BoxTree(
    Float64Array.from(
      facets.flatMap(({ center }) => axes.flatMap((_, axis) => [center[axis], center[axis]])),
    ),
    dimension,
  );
  const missed = facets.map(() => createPoint());
  const isBesideThick = new Uint8Array(facets.length);
  const spread = (place: Point, force: Point, isThick = false): void => {
    const radius = Math.max(RADIUS * cellAt(place), 2 * coverage.reach);
    const near: [facet: number, weight: number][] = [];
    tree.search(
      axes.map((_, axis) => [place[axis] - radius, place[axis] + radius]),
      (k) => {
        const fraction = lengthOf(along(facets[k].center, -1, place)) / radius;
        if (fraction < 1) near.push([k, (1 - fraction ** 2) ** 2]);
      },
    );
    const total = near.reduce((sum, [k, weight]) => sum + weight * facets[k].area * facets[k].share, 0);
    for (const [k, weight] of near) {
      if (isThick) isBesideThick[k] = 1;
      for (let axis = 0; axis < dimension; axis++) missed[k][axis] += (weight * force[axis]) / total;
    }
  };
  forEachReaction(snapshot, placement, spread);
  facets.forEach(({ center, normal, area, share, pressure, shear }, k) =>
    spread(
      center,
      along(shear, -pressure, normal).map((stress) => -stress * area * share),
      !isThin[k],
    ),
  );
  return facets.map((facet, k) => {
    if (isBesideThick[k]) return facet;
    const pull = inner(missed[k], facet.normal);
    return {
      ...facet,
      pressure: facet.pressure - pull,
      shear: along(along(facet.shear, 1, missed[k]), -pull, facet.normal),
    };
  });
}
