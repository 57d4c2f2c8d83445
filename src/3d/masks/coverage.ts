import type { Field } from '../../support/field';
import type { Edge } from '../../walls/edge';
import type { Shape } from '../geometry/shape';
import { norm } from '../geometry/space';
import type { Grid } from '../grid/grid';
import { Surface } from './surface';

const { abs, ceil, floor, max, min, round } = Math;

/** The numbers of an entry: chi, the distance, its place in the shape's own period, and the normal times the root of the mask along it. */
export const [CHI, DISTANCE, POINT, ACROSS, ENTRY] = [0, 1, 2, 5, 8];

/** The lines along each axis, squared, on which the spacing across a surface is sampled. */
const LINES = 12;

/** The nodes that one shape's mask covers, in storage order. Nodes far from the surface are settled in runs, without asking the shape. */
export class Coverage {
  count = 0;
  nodes = new Int32Array(0);
  values = new Float64Array(0);
  /** The coarsest spacing across the surface. */
  coarsest = 0;
  /** The mask is 1 below `full` and 0 from `clear` on, for any spacing up to `limit`. Distances must be true within `reach`. */
  private full = 0;
  private clear = 0;
  private limit = 0;
  private reach = 0;
  private readonly surface: Surface;
  /** Along each axis: the period if the shape wraps, or else 0; and each node's place in the copy that is nearest to the shape. */
  private readonly periods: readonly number[];
  private readonly places: readonly Float64Array[];

  /** @param shape - Its bounds and its distance may change between scans. */
  constructor(
    readonly grid: Grid,
    private readonly edge: Edge,
    private readonly shape: Shape,
  ) {
    this.periods = grid.axes.map(({ periodic, length }, axis) =>
      periodic && shape.bounds[axis][1] - shape.bounds[axis][0] < Infinity ? length : 0,
    );
    this.places = grid.axes.map(({ nodes }) => nodes.slice());
    this.surface = new Surface((x, y, z) => this.nearestCopy(x, y, z), shape.traits, min(...grid.spacing));
    this.fold();
    this.allowFor((this.coarsest = this.spacingAcross()));
  }

  scan(): this {
    const [xs, ys] = this.places;
    this.fold();
    this.count = 0;
    for (let i = 0; i < xs.length; i++)
      for (let j = 0; j < ys.length && this.isNear(0, xs[i]); j++)
        if (this.isNear(1, ys[j])) this.scanLine(i, j);
    return this;
  }

  toField(): Field {
    const field = this.grid.field();
    for (let k = 0; k < this.count; k++) field.data[this.nodes[k]] = this.values[ENTRY * k + CHI];
    return field;
  }

  private scanLine(i: number, j: number): void {
    const { surface, places, full, clear, reach } = this;
    const { point } = surface;
    const zs = places[2];
    const { isTrue } = this.shape.traits;
    point[0] = places[0][i];
    point[1] = places[1][j];
    for (let k = 0, from = 0, slack = 0, distance = 0; k < zs.length; k++) {
      if (!this.isNear(2, (point[2] = zs[k]))) continue;
      if (!(abs(zs[k] - from) < slack)) {
        distance = surface.distanceAt(point[0], point[1], (from = zs[k]), reach);
        slack = isTrue ? max(distance - max(clear, 0), -distance - reach) : 0;
      }
      if (distance >= max(clear, surface.hair)) continue;
      surface.distance = distance;
      surface.chi = 1;
      surface.across = 0;
      if (distance >= min(full, 0) - surface.hair) this.maskNear(i, j, k);
      if (surface.chi !== 0 || surface.across > 0) this.keep((i * places[1].length + j) * zs.length + k);
    }
  }

  private maskNear(i: number, j: number, k: number): void {
    const { surface, edge, reach } = this;
    const { axes } = this.grid;
    const { normal } = surface;
    const rule = edge.normalSpacing ?? 'length';
    surface.look(reach);
    const x = abs(axes[0].widths[i] * normal[0]);
    const y = abs(axes[1].widths[j] * normal[1]);
    const z = abs(axes[2].widths[k] * normal[2]);
    surface.spacing = min(
      rule === 'length' ? norm(x, y, z) : max(rule[0] * x, rule[1] * y, rule[2] * z),
      this.limit,
    );
    if (surface.distance >= this.clear) surface.chi = 0;
    else if (surface.distance >= this.full) edge.writeChi(surface);
    if (edge.blocksThinParts) surface.probeThickness(reach);
  }

  private keep(node: number): void {
    if (this.count === this.nodes.length) {
      const { nodes, values } = this;
      (this.nodes = new Int32Array(min(2 * this.count + 1024, this.grid.size))).set(nodes);
      (this.values = new Float64Array(ENTRY * this.nodes.length)).set(values);
    }
    const { values, surface } = this;
    const at = ENTRY * this.count;
    const extra = Math.sqrt(max(surface.across - max(surface.chi, 0), 0));
    this.nodes[this.count++] = node;
    values[at + CHI] = surface.chi;
    values[at + DISTANCE] = surface.distance;
    for (let axis = 0; axis < 3; axis++) {
      values[at + POINT + axis] = surface.point[axis];
      values[at + ACROSS + axis] = extra * surface.normal[axis];
    }
  }

  private isNear(axis: number, place: number): boolean {
    const range = this.shape.bounds[axis];
    const margin = max(this.clear, 0) + this.surface.hair;
    return place >= range[0] - margin && place <= range[1] + margin;
  }

  private fold(): void {
    for (let axis = 0; axis < 3; axis++) {
      const period = this.periods[axis];
      const range = this.shape.bounds[axis];
      const { nodes } = this.grid.axes[axis];
      for (let i = 0; i < nodes.length && period > 0; i++)
        this.places[axis][i] = nodes[i] - period * round((nodes[i] - (range[0] + range[1]) / 2) / period);
    }
  }

  /** The least distance of the periodic copies that come within reach of a point. */
  private nearestCopy(x: number, y: number, z: number): number {
    const { periods, shape } = this;
    let least = Infinity;
    for (let a = this.copy(0, x, 0), lastA = this.copy(0, x, 1); a <= lastA; a++)
      for (let b = this.copy(1, y, 0), lastB = this.copy(1, y, 1); b <= lastB; b++)
        for (let c = this.copy(2, z, 0), lastC = this.copy(2, z, 1); c <= lastC; c++)
          least = min(least, shape.distance(x + a * periods[0], y + b * periods[1], z + c * periods[2]));
    return least;
  }

  /** The first or the last shift, in periods, that brings a place near the shape. */
  private copy(axis: number, place: number, end: number): number {
    const period = this.periods[axis];
    const range = this.shape.bounds[axis];
    if (period === 0) return 0;
    return end
      ? max(floor((range[1] + this.reach - place) / period), 0)
      : min(ceil((range[0] - this.reach - place) / period), 0);
  }

  /** Two nodes on either side of the surface have distances that add up to the spacing along its normal. A sheet has no two such. */
  private spacingAcross(): number {
    const { grid, shape, places } = this;
    if (grid.axes.every(({ uniform }) => uniform)) return max(...grid.spacing);
    const near = places.map((line, axis) =>
      [...line.keys()].filter(
        (i) =>
          abs(line[i] - min(max(line[i], shape.bounds[axis][0]), shape.bounds[axis][1])) <=
          grid.axes[axis].widths[i],
      ),
    );
    const sampled = near.map((indices) => indices.filter((_, k) => k % ceil(indices.length / LINES) === 0));
    let crossing = 0;
    for (const axis of [0, 1, 2])
      for (const a of sampled[(axis + 1) % 3])
        for (const b of sampled[(axis + 2) % 3]) {
          const distances = near[axis].map((i) => {
            const [x, y, z] = [0, 1, 2].map((k) => places[k][[i, a, b][(k - axis + 3) % 3]]);
            return this.surface.distanceAt(x, y, z, 0);
          });
          distances.forEach((distance, k) => {
            const [jump, width] = [abs(distance - distances[k - 1]), grid.axes[axis].widths[near[axis][k]]];
            if (distance < 0 === distances[k - 1] >= 0 && jump < 1.2 * width) crossing = max(crossing, jump);
          });
        }
    const widest = near.map((indices, axis) =>
      indices.reduce((most, i) => max(most, grid.axes[axis].widths[i]), 0),
    );
    return max(crossing || min(...widest), min(...grid.spacing));
  }

  /** Far from a body on a graded grid every node is a few of its own cells away, so the mask's spacing has a limit. */
  private allowFor(coarsest: number): void {
    const { grid, edge } = this;
    this.limit = (grid.axes.every(({ uniform }) => uniform) ? 1.25 : 2) * coarsest;
    const extents = [min(...grid.spacing), this.limit].map((spacing) => edge.extent(spacing));
    this.full = min(...extents.map(({ full }) => full));
    this.clear = max(...extents.map(({ clear }) => clear));
    this.reach = max(abs(this.full), abs(this.clear)) + 2 * this.limit;
  }
}
