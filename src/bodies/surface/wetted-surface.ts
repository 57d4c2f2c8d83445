import { cellAt } from '../../axis/axis';
import { Lattice } from '../../grid/lattice';
import { meanPlace } from '../../masks/period';
import { isFiniteRange } from '../../support/bounds';
import type { Components } from '../../support/field';
import type { Point } from '../../support/vector';
import type { Placement } from '../placement';
import { FLUSH, shareOfFace } from './faces';
import { type Facet, rangeOf } from './facet';
import { wettedFacets } from './facets';
import { unwrap, type WetFacet } from './outlines';

const { round } = Math;

/** Where the fluid meets solids that touch each other. Loads and wall stresses are taken over it. */
export class WettedSurface {
  readonly facets: readonly WetFacet[];

  /** @param solids - All that may cover the members. */
  constructor(
    readonly members: readonly Placement[],
    solids = members,
  ) {
    const faces = members.flatMap((owner) =>
      wettedFacets(owner, solids).map((facet) => ({ ...facet, owner })),
    );
    this.facets = unwrap(members[0].coverage.grid, faces);
  }

  facetsOf(member: Placement): WetFacet[] {
    return this.facets.filter(({ owner, share }) => owner === member && share > 0);
  }

  /** The members to which one leaves some of its surface. */
  insertsIn(member: Placement): Placement[] {
    const left = this.facets.filter(({ owner, share }) => owner === member && share === 0);
    const tolerance = FLUSH * member.coverage.spacing;
    const has = (other: Placement, { center }: Facet): boolean =>
      Math.abs(other.coverage.distanceAt(center)) < tolerance &&
      shareOfFace(
        member,
        this.members.filter((each) => each === member || each === other),
        center,
      ) === 0;
    return this.members.filter((other) => other !== member && left.some((facet) => has(other, facet)));
  }

  /** Each node's place along each axis, moved by whole periods to lie beside the nearest of a member's facets. */
  placesNear(member: Placement): Components {
    const { grid, period, shape } = member.coverage;
    const facets = this.facetsOf(member);
    const nearest = new Int32Array(grid.size).fill(-1);
    const nodeAt = (point: Point): number =>
      grid.axes.reduce(
        (node, line, axis) => node * line.count + (round(cellAt(line, point[axis])) % line.count),
        0,
      );
    facets.forEach(({ center }, k) => (nearest[nodeAt(center)] = k));
    new Lattice(grid).flood(nearest);
    return grid.axes.map(({ length, widths }, axis) => {
      const [low, high] = rangeOf(facets, axis);
      const isEndless = Math.abs(high - low - length) < FLUSH * grid.spacing[axis];
      // A container is cut open at the edge of the box, inside its solid.
      const edges = period.bounds[axis];
      const isCut =
        !isFiniteRange(shape.bounds[axis]) && low > edges[0] + widths[0] && high < edges[1] - widths[0];
      return Float64Array.from(nearest, (k, node) => {
        const i = grid.index(node, axis);
        const own = period.nodes[axis][i];
        if (isCut) return meanPlace(own, widths[i], edges);
        const place = k < 0 ? own : own + length * round((facets[k].center[axis] - own) / length);
        return isEndless ? meanPlace(place, widths[i], [low, high]) : place;
      });
    });
  }
}
