import { isFiniteRange } from '../geometry/shape';
import { smoothed } from '../grid/filter';
import type { Grid } from '../grid/grid';
import type { Placement } from './placement';
import { type Facet, wettedFacets } from './wetted';

const { abs, max, min, round } = Math;

/** A cut cell is sampled at this many points along each side. */
const SAMPLES = 4;

/** Solids that touch, as one: what they fill, what the fluid wets, and whose part each node is. */
export class Cluster {
  /** The share of each node's cell that is solid. */
  readonly fraction: Float64Array;
  /** 0 under the edge of the mask, where the flow still shears though the true solid does not, and 1 from two cells below that. */
  readonly firmness: Float64Array;
  /** The member that is nearest to each node, or that it lies deepest in. */
  readonly nearest: Int32Array;
  /** The wetted surface of each member. */
  readonly facets: Facet[][];
  private readonly grid: Grid;
  private readonly least: Float64Array;
  private readonly claims: Float64Array;

  constructor(readonly members: readonly Placement[]) {
    const grid = (this.grid = members[0].coverage.grid);
    const coverages = members.map(({ coverage }) => coverage);
    this.facets = coverages.map((coverage) => wettedFacets(coverage, coverages));
    this.least = new Float64Array(grid.size).fill(Infinity);
    this.nearest = new Int32Array(grid.size);
    this.claims = new Float64Array(grid.size);
    members.forEach((member, index) => {
      this.eachDistance(member, (node, distance) => {
        if (distance < this.least[node]) [this.least[node], this.nearest[node]] = [distance, index];
      });
    });
    if (members.length > 1)
      for (const member of members)
        this.eachDistance(member, (node, d) => (this.claims[node] += this.claim(node, d)));
    this.fraction = this.least.map((_, node) => this.solidFraction(node));
    this.firmness = smoothed(grid, this.fraction, 1.2).map((share) => min(max((share - 0.89) / 0.09, 0), 1));
  }

  /**
   * How far each node, of fluid or solid, is one member's. It is 1 along that member's wetted surface and 0 along
   * the others', and it does not depend on their order.
   */
  territory(member: Placement): Float64Array {
    const share = new Float64Array(this.grid.size).fill(1);
    if (this.members.length > 1)
      this.eachDistance(member, (node, d) => (share[node] = this.claim(node, d) / this.claims[node]));
    return share;
  }

  /** The whole periods by which to move a member so that the cluster is in one piece, with its middle in the box. */
  shiftIntoBox(member: Placement, axis: number): number {
    const period = this.grid.axes[axis].length;
    const middleOf = ({ coverage: { window } }: Placement): number => (window[axis][0] + window[axis][1]) / 2;
    const toward = (from: number, to: number): number => period * round((to - from) / period);
    const bounded = this.members.every(({ coverage }) => isFiniteRange(coverage.shape.bounds[axis]));
    const own = middleOf(member);
    const middles = (bounded ? this.members : [member]).map(
      (other) => middleOf(other) + toward(middleOf(other), own),
    );
    return toward(middles.reduce((a, b) => a + b) / middles.length, this.grid.bounds[axis][0] + period / 2);
  }

  private claim(node: number, distance: number): number {
    return max(1 - (distance - this.least[node]) / this.members[0].coverage.spacing, 0);
  }

  /** A node on the low edge of a period lies on its high edge too. */
  private eachDistance(
    { coverage: { shape, xs, ys, window } }: Placement,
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

    const near = this.members.flatMap(({ coverage: { shape, xs, ys } }) => {
      const at = (dx: number, dy: number): number => shape.distance(xs[i] + dx * width, ys[j] + dy * height);
      return at(0, 0) > radius ? [] : at;
    });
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
