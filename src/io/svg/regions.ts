import { Clipper, EndType, FillRule, JoinType, type Paths64 } from 'clipper2-ts';
import type { Bounds } from '../../support/bounds';
import type { Vector } from '../../support/vector';

/** A part of the page, as outlines on a fine lattice. Outer ones run one way, and holes the other. */
export type Region = Paths64;

/** Steps of the lattice across a drawing. Products of two coordinates are then exact. */
const STEPS = 2 ** 25;

/** Unions, differences and offsets of regions, by Clipper2. Whole numbers keep them robust, so the result has no seam. */
export class Regions {
  private readonly scale: number;
  private readonly origin: number[];

  constructor(private readonly bounds: Bounds) {
    this.scale = 2 ** Math.floor(Math.log2(STEPS / Math.max(...bounds.map(([low, high]) => high - low))));
    this.origin = bounds.map(([low]) => Math.floor(low * this.scale));
  }

  filled(rings: readonly (readonly Vector[])[], evenOdd = false): Region {
    return Clipper.union(this.snapped(rings), evenOdd ? FillRule.EvenOdd : FillRule.NonZero);
  }

  /** The part of a box that lies near the drawing. */
  box(box: Bounds): Region {
    const [[left, right], [bottom, top]] = box.map((range, axis) => {
      const [low, high] = this.bounds[axis];
      return range.map((end) => Math.min(Math.max(end, low - 1 / this.scale), high + 1 / this.scale));
    });
    return this.filled([
      [
        [left, bottom],
        [right, bottom],
        [right, top],
        [left, top],
      ],
    ]);
  }

  join(regions: readonly Region[]): Region {
    return regions.length === 1 ? regions[0] : Clipper.union(regions.flat(), FillRule.NonZero);
  }

  cut(region: Region, hole: Region): Region {
    return Clipper.difference(region, hole, FillRule.NonZero);
  }

  meet(region: Region, other: Region): Region {
    return Clipper.intersect(region, other, FillRule.NonZero);
  }

  /** What some lines enclose, however they meet or cross, if no gap is wider than `gap`. Loose ends are left out. */
  enclosedBy(lines: readonly (readonly Vector[])[], gap: number): Region[] {
    const reach = (gap * this.scale) / 2;
    const inked = Clipper.inflatePaths(this.snapped(lines), reach, JoinType.Miter, EndType.Square, 20);
    return inked
      .filter((ring) => Clipper.area(ring) > 0)
      .map((ring) =>
        Clipper.inflatePaths([ring], -1.01 * reach - 2, JoinType.Miter, EndType.Polygon, 20).filter(
          (core) => Clipper.area(core) > 16 * reach * reach,
        ),
      )
      .filter((region) => region.length > 0);
  }

  grown(region: Region, by: number): Region {
    return Clipper.inflatePaths(region, by * this.scale, JoinType.Miter, EndType.Polygon);
  }

  /** Even-odd by nesting: a region that lies within another is a hole in it. Regions that only overlap, or are the same, are joined. */
  nested(regions: readonly Region[]): Region {
    const all = regions
      .filter((region) => region.length > 0)
      .map((region) => ({ region, area: Clipper.areaPaths(region), box: Clipper.getBoundsPaths(region) }));
    const distinct = [
      ...new Map(
        all.map((each) => [`${Math.round(each.area / 1e3)} ${Object.values(each.box).join()}`, each]),
      ).values(),
    ];
    const layers: Region[][] = [];
    for (const inner of distinct) {
      const { left, right, top, bottom } = inner.box;
      const holders = distinct.filter(
        ({ region, area, box }) =>
          area > inner.area &&
          box.left <= left &&
          box.right >= right &&
          box.top <= top &&
          box.bottom >= bottom &&
          Clipper.areaPaths(this.cut(inner.region, region)) < 1e-4 * inner.area,
      );
      (layers[holders.length] ??= []).push(inner.region);
    }
    return layers.reduce<Region>(
      (sum, layer, depth) => (depth % 2 ? this.cut(sum, this.join(layer)) : this.join([sum, ...layer])),
      [],
    );
  }

  /** Without slivers, which rounding leaves where two edges were meant to meet. */
  rings(region: Region): Vector[][] {
    const [x0, y0] = this.origin;
    const isWide = (ring: Region[number]): boolean =>
      Math.abs(Clipper.area(ring)) >
      ring.reduce(
        (sum, { x, y }, k) =>
          sum + Math.hypot(x - ring[(k + 1) % ring.length].x, y - ring[(k + 1) % ring.length].y),
        0,
      );
    return region
      .filter(isWide)
      .map((ring) => ring.map(({ x, y }) => [(x + x0) / this.scale, (y + y0) / this.scale]));
  }

  private snapped(rings: readonly (readonly Vector[])[]): Paths64 {
    return rings.map((ring) =>
      ring.map(([x, y]) => ({
        x: Math.round(x * this.scale) - this.origin[0],
        y: Math.round(y * this.scale) - this.origin[1],
      })),
    );
  }
}
