import type { BaseGrid } from '../axis/base-grid';
import { type BaseShape, distanceAlong, normalAt } from '../geometry/shape';
import { spacingAlong } from '../grid/filter';
import type { Mask } from '../masks/mask';
import { bisect } from '../support/bisect';
import { along, createPoint, inner, type Point, type Vector } from '../support/vector';

const { abs, max } = Math;

/** Two surfaces face each other when their normals are within about 25 degrees of opposite. */
const FACING = -0.9;

/** The narrowest place found, and the fraction of the surface that is narrower than the limit asked about. */
export interface Narrowest {
  readonly width: number;
  readonly at: Vector;
  readonly fraction: number;
}

/** A shape's surface as points with normals, for measuring how thick the solid is and how wide its gaps are. */
export class SurfaceSamples {
  private readonly samples: { point: Vector; normal: Point }[] = [];
  /** It can be asked at a point of any period. */
  private readonly shape: BaseShape;

  constructor(
    private readonly grid: BaseGrid,
    mask: Mask,
  ) {
    const near = mask.within(grid, 0).coarsest;
    const coverage = mask.within(grid, near);
    const { count, distance, shape, spacing } = coverage;
    this.shape = { ...shape, distance: (x, y = 0, z = 0) => coverage.distanceAt([x, y, z]) };
    for (let k = 0; k < count; k++) {
      if (abs(distance[k]) > near) continue;
      const node = coverage.pointAt(k, createPoint());
      const normal = normalAt(shape, node, spacing / 1000, createPoint());
      this.samples.push({ point: along(node, -distance[k], normal), normal });
    }
  }

  /** The coarsest spacing across the surface, or undefined if no surface lies in the box. */
  spacingAcross(): number | undefined {
    const spacings = this.samples.map(({ point, normal }) => spacingAlong(this.grid, point, normal));
    return spacings.length > 0 ? spacings.reduce((a, b) => max(a, b)) : undefined;
  }

  /** Looks from each point along the normal, into the solid (-1) or the fluid (+1), for a facing surface within `limit`. */
  narrowest(side: 1 | -1, limit: number): Narrowest | undefined {
    let found: { width: number; at: Vector } | undefined;
    let narrow = 0;
    for (const { point, normal } of this.samples) {
      const room = (s: number): number => side * distanceAlong(this.shape, point, side * s, normal);
      let [inside, beyond] = [limit / 1000, limit / 1000];
      while (beyond < limit && room(beyond) > 0)
        [inside, beyond] = [beyond, beyond + max(room(beyond), limit / 200)];
      if (beyond >= limit) continue;
      // If even the first probe is through, the solid is thinner than that.
      const atOnce = inside === beyond;
      if (atOnce && side > 0) continue;
      const width = atOnce ? max(beyond + room(beyond), 0) : bisect((s) => room(s) > 0, inside, beyond, 12);
      const past = atOnce ? beyond : width;
      const far = normalAt(this.shape, along(point, side * past, normal), past / 100, createPoint());
      if (inner(far, normal) > FACING) continue;
      narrow++;
      if (!found || width < found.width) found = { width, at: point.slice(0, this.shape.bounds.length) };
    }
    return found && { ...found, fraction: narrow / this.samples.length };
  }
}
