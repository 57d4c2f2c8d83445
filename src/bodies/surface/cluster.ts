import { contains } from '../../2d/geometry/shape';
import { smoothed } from '../../grid/filter';
import type { Grid } from '../../2d/grid/grid';
import type { Placement } from '../placement';
import { WettedSurface } from './wetted-surface';

const { abs, max, min } = Math;

/** A cut cell is sampled at this many points along each side. */
const SAMPLES = 4;

/**
 * Under the edge of a mask the flow still shears, though the true solid does not. So the viscous stress counts only from a depth of 1.5 cells, and
 * in full from 2.5. These are the shares of a Gaussian of `BLUR` cells that lie in a flat solid at those depths.
 */
const [BLUR, SOFT, FIRM] = [1.2, 0.89, 0.98];

function firmnessOf(solidShare: number): number {
  return min(max((solidShare - SOFT) / (FIRM - SOFT), 0), 1);
}

/** Solids that touch, as one: what they fill, what the fluid wets, and whose part each node is. */
export class Cluster {
  /** The share of each node's cell that is solid. */
  readonly fraction: Float64Array;
  /** 0 under the edge of the mask, and 1 where the solid is deep enough to shear no more than the true one. */
  readonly firmness: Float64Array;
  /** The member that is nearest to each node, or that it lies deepest in. */
  readonly nearest: Int32Array;
  readonly surface: WettedSurface;
  private readonly grid: Grid;
  private readonly least: Float64Array;
  private allClaims?: Float64Array;

  constructor(readonly members: readonly Placement[]) {
    const grid = (this.grid = members[0].coverage.grid);
    this.surface = new WettedSurface(members);
    this.least = new Float64Array(grid.size).fill(Infinity);
    this.nearest = new Int32Array(grid.size);
    members.forEach((member, index) => {
      this.eachDistance(member, (node, distance) => {
        if (distance < this.least[node]) [this.least[node], this.nearest[node]] = [distance, index];
      });
    });
    this.fraction = this.least.map((_, node) => this.solidFraction(node));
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
    grid.forEachNode((x, y, node) => contains(within, x, y) || (share[node] = 0));
    return share;
  }

  /** 1 where a member is the nearest, falling to 0 where it trails by a cell. It gives way to its inserts. */
  private claims(member: Placement, yields = true): Float64Array {
    const claims = new Float64Array(this.grid.size).fill(1);
    if (this.members.length === 1) return claims;
    const { spacing } = member.coverage;
    this.eachDistance(
      member,
      (node, distance) => (claims[node] = max(1 - (distance - this.least[node]) / spacing, 0)),
    );
    for (const insert of yields ? this.surface.insertsIn(member) : [])
      this.claims(insert, false).forEach((claim, node) => (claims[node] *= max(1 - claim, 1e-9)));
    return claims;
  }

  /** A node on the low edge of a period lies on its high edge too. */
  private eachDistance(
    {
      coverage: {
        shape,
        period: { xs, ys, bounds: window },
      },
    }: Placement,
    visit: (node: number, distance: number) => void,
  ): void {
    const [[left, right], [bottom, top]] = window;
    for (let i = 0, node = 0; i < xs.length; i++) {
      for (let j = 0; j < ys.length; j++) {
        let distance = shape.distance(xs[i], ys[j]);
        if (xs[i] === left) distance = min(distance, shape.distance(right, ys[j]));
        if (ys[j] === bottom) distance = min(distance, shape.distance(xs[i], top));
        visit(node++, distance);
      }
    }
  }

  /** The members' shares are added, so that two which abut leave no crack. */
  private solidFraction(node: number): number {
    const [x, y] = this.grid.axes;
    const [i, j] = [Math.floor(node / y.count), node % y.count];
    const [width, height] = [x.widths[i], y.widths[j]];
    const radius = (width + height) / 2;
    if (abs(this.least[node]) > radius) return this.least[node] < 0 ? 1 : 0;

    const near = this.members.flatMap(
      ({
        coverage: {
          shape,
          period: { xs, ys },
        },
      }) => {
        const at = (dx: number, dy: number): number =>
          shape.distance(xs[i] + dx * width, ys[j] + dy * height);
        return at(0, 0) > radius ? [] : at;
      },
    );
    let sum = 0;
    for (let k = 0; k < SAMPLES ** 2; k++) {
      const [dx, dy] = [Math.floor(k / SAMPLES), k % SAMPLES].map((n) => (n + 0.5) / SAMPLES - 0.5);
      let solid = 0;
      for (const at of near) {
        const d = at(dx, dy);
        const across = Math.hypot(at(dx + 1e-3, dy) - d, at(dx, dy + 1e-3) - d) * 1e3 || radius;
        solid += min(max(0.5 - (SAMPLES * d) / across, 0), 1);
      }
      sum += min(solid, 1);
    }
    return sum / SAMPLES ** 2;
  }
}
