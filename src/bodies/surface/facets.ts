import { spacingAt } from '../../axis/axis';
import { distanceAt, footOf } from '../../geometry/shape';
import { ODD, traceable, traceSurface } from '../../geometry/trace';
import { linesAlong } from '../../grid/filter';
import type { Coverage } from '../../masks/coverage';
import { type Bounds, commonPart } from '../../support/bounds';
import { remembered } from '../../support/remembered';
import { along, type Point, type Range, type Vector } from '../../support/vector';
import type { Placement } from '../placement';
import { mayMeet } from '../touching';
import { FLUSH, type Rank, shareOfFace } from './faces';
import { clipped, type Facet, facetOf } from './facet';

const { abs } = Math;

/** With more nodes than this on a surface, its facets are a whole cell wide, and not half of one. */
const MANY = 20000;

/**
 * The part of a body's surface that meets the fluid, within the body's own period, in facets of about half a cell. Those that it
 * leaves to a body with the same surface have a share of 0.
 *
 * @param solids - All that may cover it, in the order listed.
 */
export function wettedFacets(own: Placement, solids: readonly Placement[], rank?: Rank): Facet[] {
  const { coverage, body } = own;
  const tolerance = FLUSH * coverage.spacing;
  const least = 1e-3 * tolerance * coverage.spacing ** (body.dimension - 2);
  const near = solids.filter((solid) => solid === own || mayMeet(coverage, solid.coverage));
  const others = near.filter((other) => other !== own);

  const wetPart = (facet: Facet | undefined, cover: readonly Placement[]): Facet[] => {
    const isWet = (point: Point): boolean =>
      cover.every((solid) => solid.coverage.distanceAt(along(point, tolerance, (facet as Facet).normal)) > 0);
    const wet = clipped(body.within ? insideBox(facet, body.within) : facet, isWet);
    if (!wet || wet.area < least) return [];
    // A sliver at the foot of another body is near that body too, but does not lie along it.
    const liesAlong = ({ coverage: other }: Placement): boolean =>
      wet.corners.every((corner) => abs(other.distanceAt(corner)) < tolerance) &&
      other.distanceAt(along(wet.center, 4 * tolerance, wet.normal)) > 2 * tolerance;
    const flush = near.filter((solid) => solid === own || liesAlong(solid));
    return [flush.length > 1 ? { ...wet, share: shareOfFace(own, flush, wet.center, rank) } : wet];
  };
  // A shape that does not wrap is cut off at the edges of the box, and the cut may meet the fluid too.
  const isSolid = (point: Point): boolean => distanceAt(coverage.shape, point) < -tolerance;
  const isExposed = ({ corners, normal }: Facet): boolean =>
    corners.some((corner) => coverage.distanceAt(along(corner, tolerance, normal)) > 0);
  return [
    ...outline(coverage)
      .flatMap((facet) => wetPart(insideBox(facet, coverage.period.bounds), others))
      .map((facet) => bulged(facet, coverage)),
    ...periodFaces(coverage)
      .filter(isExposed)
      .flatMap((facet) => wetPart(clipped(facet, isSolid), near)),
  ];
}

/** A curved surface bulges from a flat facet, on average by two thirds of what it does in the middle. */
function bulged(facet: Facet, { shape }: Coverage): Facet {
  const sag = distanceAt(shape, facet.center);
  // Across a plate the distance has no sign.
  return sag > 0 && shape.traits.hasPlates
    ? facet
    : { ...facet, center: along(facet.center, (-2 / 3) * sag, facet.normal) };
}

function insideBox(facet: Facet | undefined, box: Bounds): Facet | undefined {
  return box.reduce(
    (left, [low, high], axis) => clipped(left, (point) => point[axis] >= low && point[axis] < high),
    facet,
  );
}

/** The whole surface. It is traced on lines that follow the grid's own cells, so a long wall costs no more than its nodes. */
function outline({ grid, shape, period, spacing, coarsest, reach, distance, count }: Coverage): Facet[] {
  const isLarge = distance.subarray(0, count).filter((d) => abs(d) < spacing / 2).length > MANY;
  const cells = isLarge && grid.dimension > 2 ? 1 : 0.5;
  const box = commonPart(period.bounds, shape.bounds).map(([low, high], axis) => {
    const margin = (place: number): number => cells * Math.max(spacingAt(grid.axes[axis], place), coarsest);
    return [low - (1 + ODD[axis]) * margin(low), high + margin(high)];
  });
  const traced = traceSurface(traceable(shape, cells * coarsest), linesAlong(grid, box, cells), reach);
  if (!shape.traits.hasPlates) return traced.map((corners) => facetOf(corners));
  const feet = new Map<Vector, Vector>();
  return traced.map((corners) =>
    facetOf(corners.map((corner) => remembered(feet, corner, () => footOf(shape, corner, spacing / 2000)))),
  );
}

/** The faces of the body's period that its shape reaches, in a facet for each cell. */
function periodFaces({ period: { bounds, nodes }, shape }: Coverage): Facet[] {
  const lines = bounds.map(([low, high], axis) => [low, ...nodes[axis].toSorted(), high]);
  const spans = (axis: number): Range[] =>
    lines[axis]?.slice(1).map((to, k) => [lines[axis][k], to]) ?? [[0, 0]];
  return bounds.flatMap((ends, axis) =>
    ends.flatMap((place, side) => {
      if (side === 0 ? shape.bounds[axis][0] >= place : shape.bounds[axis][1] <= place) return [];
      const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
      const at = (a: number, b: number): Vector => [place, place, place].with(next, a).with(last, b);
      return spans(next).flatMap(([a0, a1]) =>
        spans(last).map(([b0, b1]) => {
          const corners =
            bounds.length > 2 ? [at(a0, b0), at(a1, b0), at(a1, b1), at(a0, b1)] : [at(a0, b1), at(a1, b0)];
          return facetOf(side === 0 ? corners.reverse() : corners);
        }),
      );
    }),
  );
}
