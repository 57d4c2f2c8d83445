import { spacingAt } from '../axis/axis';
import { bisect } from '../support/bisect';
import type { Vector } from '../support/vector';
import { sharpEdge } from '../walls/edge';
import { normalAt, type Shape } from '../2d/geometry/shape';
import type { Grid } from '../2d/grid/grid';
import { Coverage } from '../2d/masks/coverage';

const { abs, max } = Math;

/** Two surfaces face each other when their normals are within about 25 degrees of opposite. */
const FACING = -0.9;

/** The narrowest place found, and the share of the surface that is narrower than the limit asked about. */
export interface Narrowest {
  readonly width: number;
  readonly at: Vector;
  readonly share: number;
}

/** A shape's surface as points with normals, for measuring how thick the solid is and how wide its gaps are. */
export class SurfaceSamples {
  private readonly points: number[][] = [];
  private readonly shape: Shape;
  private readonly periodic: (x: number, y: number) => number;
  private readonly normal = new Float64Array(2);

  constructor(
    private readonly grid: Grid,
    shape: Shape,
  ) {
    const near = new Coverage(grid, sharpEdge(grid, 0)).scan(shape).coarsest;
    const coverage = new Coverage(grid, sharpEdge(grid, near)).scan(shape);
    const { count, distance } = coverage;
    this.shape = coverage.shape;
    this.periodic = (x, y) => coverage.distanceAt(x, y);
    for (let k = 0; k < count; k++) {
      if (abs(distance[k]) > near) continue;
      const [x, y] = [coverage.period.xs[coverage.row(k)], coverage.period.ys[coverage.column(k)]];
      normalAt(this.shape, x, y, coverage.spacing / 1000, this.normal);
      const [nx, ny] = this.normal;
      this.points.push([x - distance[k] * nx, y - distance[k] * ny, nx, ny]);
    }
  }

  /** The coarsest spacing across the surface, or undefined if no surface lies in the box. */
  spacingAcross(): number | undefined {
    const width = (axis: number, at: number): number =>
      axis < this.grid.dimension ? spacingAt(this.grid.axes[axis], at) : 0;
    const spacings = this.points.map(([x, y, nx, ny]) => Math.hypot(nx * width(0, x), ny * width(1, y)));
    return spacings.length > 0 ? spacings.reduce((a, b) => max(a, b)) : undefined;
  }

  /** Looks from each point along the normal, into the solid (-1) or the fluid (+1), for a facing surface within `limit`. */
  narrowest(side: 1 | -1, limit: number): Narrowest | undefined {
    let found: { width: number; at: Vector } | undefined;
    let narrow = 0;
    for (const [x, y, nx, ny] of this.points) {
      const room = (s: number): number => side * this.periodic(x + side * s * nx, y + side * s * ny);
      let [inside, beyond] = [limit / 1000, limit / 1000];
      while (beyond < limit && room(beyond) > 0)
        [inside, beyond] = [beyond, beyond + max(room(beyond), limit / 200)];
      if (beyond >= limit) continue;
      // If even the first probe is through, the solid is thinner than that.
      const atOnce = inside === beyond;
      if (atOnce && side > 0) continue;
      const width = atOnce ? max(beyond + room(beyond), 0) : bisect((s) => room(s) > 0, inside, beyond, 12);
      const past = atOnce ? beyond : width;
      const far = { ...this.shape, distance: this.periodic };
      normalAt(far, x + side * past * nx, y + side * past * ny, past / 100, this.normal);
      if (this.normal[0] * nx + this.normal[1] * ny > FACING) continue;
      narrow++;
      if (!found || width < found.width) found = { width, at: [x, y] };
    }
    return found && { ...found, share: narrow / this.points.length };
  }
}
