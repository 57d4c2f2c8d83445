import type { BaseGrid } from '../../axis/base-grid';
import { solidFraction } from '../../geometry/cells';
import { distanceAt } from '../../geometry/shape';
import { smoothed } from '../../grid/filter';
import { contains, gapTo, isFiniteRange } from '../../support/bounds';
import { along, createPoint, lengthOf, type Point } from '../../support/vector';
import type { Placement } from '../placement';
import type { WettedSurface } from './wetted-surface';

const { abs, max, min } = Math;

/** For each dimension: a cut cell is divided into this many along each side. */
const PIECES = { 2: 4, 3: 2 };

/**
 * Under the edge of a mask the flow still shears, though the true solid does not. So the viscous stress counts only from a depth of 1.5 cells, and
 * in full from 2.5. These are the fractions of a Gaussian of `BLUR` cells that lie in a flat solid at those depths.
 */
const [BLUR, SOFT, FIRM] = [1.2, 0.89, 0.98];

/** In cells: no friction is found further than this from a surface. */
const FAR = 10;

function firmnessOf(blurred: number): number {
  return min(max((blurred - SOFT) / (FIRM - SOFT), 0), 1);
}

/** Solids that touch, as one: what they fill, what the fluid wets, and whose part each node is. */
export class SolidCluster {
  /** The fraction of each node's cell that is solid. */
  readonly fraction: Float64Array;
  /** 0 under the edge of the mask, and 1 where the solid is deep enough to shear no more than the true one. */
  readonly firmness: Float64Array;
  /** The member that is nearest to each node, or that it lies deepest in. */
  readonly nearest: Int32Array;

  private readonly grid: BaseGrid;
  private readonly isUniform: boolean;
  private readonly least: Float64Array;
  private allClaims?: Float64Array;
  private readonly sides = createPoint();

  readonly members: readonly Placement[];

  constructor(readonly surface: WettedSurface) {
    const members = (this.members = surface.members);
    const grid = (this.grid = members[0].coverage.grid);

    this.isUniform = grid.axes.every(({ uniform }) => uniform);
    this.least = new Float64Array(grid.size).fill(Infinity);
    this.nearest = new Int32Array(grid.size);
    members.forEach((member, index) => {
      this.eachDistance(member, (node, distance) => {
        if (distance < this.least[node]) [this.least[node], this.nearest[node]] = [distance, index];
      });
    });
    this.fraction = this.least.map((_, node) => this.fractionAt(node));
    this.firmness = smoothed(grid, this.fraction, BLUR).map(firmnessOf);
  }

  /**
   * How far each node, of fluid or solid, is one member's. It is 1 along that member's wetted surface and 0 along
   * the others', and it does not depend on their order.
   */
  territory(member: Placement): Float64Array {
    const { grid, members } = this;
    const all = (this.allClaims ??= members.reduce(
      (sum, each) => this.claims(each).map((claim, node) => claim + sum[node]),
      new Float64Array(grid.size) as Float64Array,
    ));
    const { within } = member.body;
    const share = this.claims(member).map((claim, node) => claim && claim / all[node]);
    grid.forEachNode((node, point) => {
      if (!this.isNear(node, member) || (within && !contains(within, point))) share[node] = 0;
    });
    return share;
  }

  /** Far out on a graded grid, rounding and ripples would be weighed by huge cells and levers. */
  isNear(node: number, { coverage }: Placement): boolean {
    return this.isUniform || this.least[node] < FAR * coverage.coarsest;
  }

  /** 1 where a member is the nearest, falling to 0 where it trails by a cell. It gives way to its inserts. */
  private claims(member: Placement, yields = true): Float64Array {
    const claims = new Float64Array(this.grid.size);
    if (this.members.length === 1) return claims.fill(1);
    const { spacing } = member.coverage;
    this.eachDistance(
      member,
      (node, distance) => (claims[node] = max(1 - (distance - this.least[node]) / spacing, 0)),
    );
    for (const insert of yields ? this.surface.insertsIn(member) : [])
      this.claims(insert, false).forEach((claim, node) => (claims[node] *= max(1 - claim, 1e-9)));
    return claims;
  }

  /** Visits the nodes where a member may be the nearest, or trail by less than a cell. A shape that does not wrap has a face at the edge of its period, which lies beside the other edge. */
  private eachDistance({ coverage }: Placement, visit: (node: number, distance: number) => void): void {
    const { shape, period, spacing, reach } = coverage;
    const point = createPoint();
    const within = (place: Point, limit: number): number =>
      gapTo(shape.bounds, place[0], place[1], place[2]) > limit ? Infinity : distanceAt(shape, place);
    for (let node = 0; node < this.grid.size; node++) {
      const limit = this.members.length === 1 ? reach : max(this.least[node], 0) + spacing;
      let distance = within(period.pointAt(node, point), limit);
      for (let axis = 0; axis < period.bounds.length; axis++) {
        const [low, high] = period.bounds[axis];
        const gap = min(point[axis] - low, high - point[axis]);
        if (gap > 0 && (gap > min(limit, distance) || isFiniteRange(shape.bounds[axis]))) continue;
        const beyond = within(point.with(axis, point[axis] - low === gap ? high : low), limit);
        distance = min(distance, gap > 0 ? max(gap, beyond) : beyond);
      }
      if (distance < Infinity) visit(node, distance);
    }
  }

  /** The members' fractions are added, so that two which abut leave no crack. */
  private fractionAt(node: number): number {
    const { grid, least } = this;
    const { sides } = this;
    for (let axis = 0; axis < grid.dimension; axis++)
      sides[axis] = grid.axes[axis].widths[grid.index(node, axis)];
    const radius = lengthOf(sides) / 2;
    if (abs(least[node]) >= radius) return least[node] < 0 ? 1 : 0;

    const pieces = PIECES[grid.dimension as 2 | 3];
    const [small, normal] = [sides.map((side) => side / pieces), createPoint()];
    const near = this.members
      .map(({ coverage: { shape, period } }) => ({ shape, center: period.pointAt(node, createPoint()) }))
      .filter(({ shape, center }) => distanceAt(shape, center) < radius);
    let sum = 0;
    for (let k = 0; k < pieces ** grid.dimension; k++) {
      const way = small.map(
        (side, axis) => side * ((Math.floor(k / pieces ** axis) % pieces) + (1 - pieces) / 2),
      );
      sum += min(
        near.reduce(
          (solid, { shape, center }) => solid + solidFraction(shape, along(center, 1, way), small, normal),
          0,
        ),
        1,
      );
    }
    return sum / pieces ** grid.dimension;
  }
}
