import { cellAt } from '../../axis/axis';
import { Lattice } from '../../grid/lattice';
import { HAIR, shareOfFace } from './faces';
import { type Facet, wettedFacets } from './facets';
import { unwrap, type WetFacet } from './outlines';
import { Placement } from '../placement';

const { round } = Math;

/** Where the fluid meets solids that touch each other. Loads and wall stresses are taken over it. */
export class WettedSurface {
  readonly facets: readonly WetFacet[];

  /** @param solids - All that may cover the members. */
  constructor(
    readonly members: readonly Placement[],
    solids = members,
  ) {
    const faces = members.flatMap((owner) => wettedFacets(owner, solids).map((facet) => ({ facet, owner })));
    this.facets = unwrap(members[0].coverage.grid, faces);
  }

  facetsOf(member: Placement): WetFacet[] {
    return this.facets.filter(({ owner, share }) => owner === member && share > 0);
  }

  /** The members to which one leaves some of its surface. */
  insertsIn(member: Placement): Placement[] {
    const left = this.facets.filter(({ owner, share }) => owner === member && share === 0);
    const hair = HAIR * member.coverage.spacing;
    const has = (other: Placement, { x, y }: Facet): boolean =>
      Math.abs(other.coverage.distanceAt(x, y)) < hair &&
      shareOfFace(
        member,
        this.members.filter((each) => each === member || each === other),
        x,
        y,
      ) === 0;
    return this.members.filter((other) => other !== member && left.some((facet) => has(other, facet)));
  }

  /** Each node's x and y, moved by whole periods to lie beside the nearest of a member's facets. */
  placesNear(member: Placement): Float64Array[] {
    const { grid, period } = member.coverage;
    const [facets, lattice] = [this.facetsOf(member), new Lattice(grid)];
    const nearest = new Int32Array(grid.size).fill(-1);
    facets.forEach(({ x, y }, k) => {
      const [i, j] = [x, y].map((at, axis) => round(cellAt(grid.axes[axis], at)) % grid.shape[axis]);
      nearest[i * grid.shape[1] + j] = k;
    });
    lattice.flood(nearest);
    return [period.xs, period.ys].map((nodes, axis) =>
      Float64Array.from(nearest, (k, node) => {
        const [at, { length }] = [nodes[lattice.index(node, axis)], grid.axes[axis]];
        return k < 0 ? at : at + length * round(((axis === 0 ? facets[k].x : facets[k].y) - at) / length);
      }),
    );
  }
}
