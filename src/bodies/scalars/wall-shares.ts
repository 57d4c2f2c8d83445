import type { Coverage } from '../../masks/coverage';
import { contains } from '../../support/bounds';
import { along, createPoint, type Point, tangentsOf } from '../../support/vector';
import type { Placement } from '../placement';
import { FLUSH, type Rank, shareOfFace } from '../surface/faces';
import { mayMeet } from '../touching';

const { abs, min } = Math;

/** For each dimension: a node's cell is seen on the surface at this many points along each tangent, so that a wall may end between two nodes. */
const SAMPLES = { 2: 8, 3: 4 };

/** Where an entry at the edge of a flux meets the surface, and the normal there. */
export function writeFoot(
  coverage: Coverage,
  entry: number,
  foot: Float64Array,
  normal: Float64Array,
): Float64Array {
  coverage.pointAt(entry, foot);
  for (let axis = 0; axis < coverage.normals.length; axis++) {
    normal[axis] = coverage.normals[axis][entry];
    foot[axis] -= coverage.distance[entry] * normal[axis];
  }
  return foot;
}

/** The size of an entry's cell along a direction. */
export function cellAlong({ grid, nodes }: Coverage, entry: number, direction: Point): number {
  let sum = 0;
  for (let axis = 0; axis < grid.dimension; axis++)
    sum += (grid.axes[axis].widths[grid.index(nodes[entry], axis)] * direction[axis]) ** 2;
  return Math.sqrt(sum);
}

/** How much of the surface is one wall's, at each entry of a layer that it is part of. */
export class WallShares {
  values = new Float32Array(0);
  private isKnown = false;
  private readonly flush: Placement[] = [];
  private readonly distances: Float64Array;
  private readonly foot = createPoint();
  private readonly normal = createPoint();

  /** @param solids - Every wall with a surface. */
  constructor(
    private readonly wall: Placement,
    private readonly layer: Placement,
    private readonly solids: readonly Placement[],
    private readonly rank: Rank,
  ) {
    this.distances = new Float64Array(solids.length);
  }

  /** Says whether a share has changed where the layer itself did not. */
  update(): boolean {
    const { coverage, body } = this.layer;
    const isPassed = this.hasNeighbour(true);
    if (this.isKnown && !isPassed && !body.changes) return false;
    this.isKnown = true;
    if (this.values.length < coverage.count) this.values = new Float32Array(coverage.nodes.length);
    const isAlone = !this.wall.body.within && body.mask === this.wall.body.mask && !this.hasNeighbour(false);
    let hasChanged = false;
    for (let k = 0; k < coverage.count; k++) {
      const share = !(coverage.across[k] > 0) ? 0 : isAlone ? 1 : this.shareOfCell(k);
      hasChanged ||= isPassed && abs(share - this.values[k]) > 1e-6;
      this.values[k] = share;
    }
    return hasChanged;
  }

  private hasNeighbour(onlyMoving: boolean): boolean {
    const { wall, solids } = this;
    for (let s = 0; s < solids.length; s++) {
      const { body, coverage } = solids[s];
      if (
        solids[s] !== wall &&
        (!onlyMoving || body.moves || body.deforms) &&
        mayMeet(wall.coverage, coverage)
      )
        return true;
    }
    return false;
  }

  /** The mean over the patch of surface that an entry's cell stands for. */
  private shareOfCell(entry: number): number {
    const { foot, normal, wall } = this;
    const { coverage } = this.layer;
    writeFoot(coverage, entry, foot, normal);
    const tangents = tangentsOf(normal, wall.body.dimension);
    const sides = tangents.map((tangent) => cellAlong(coverage, entry, tangent));
    if (abs(wall.coverage.distanceAt(foot)) > Math.hypot(...sides) + coverage.spacing) return 0;
    const samples = SAMPLES[wall.body.dimension as 2 | 3];
    let sum = 0;
    for (let n = 0; n < samples ** tangents.length; n++) {
      const way = (k: number): number =>
        sides[k] * (((Math.floor(n / samples ** k) % samples) + 0.5) / samples - 0.5);
      sum += this.shareAt(tangents.reduce((point: Point, tangent, k) => along(point, way(k), tangent), foot));
    }
    return sum / samples ** tangents.length;
  }

  /** A point of the surface is the wall's that is nearest to the fluid just outside it. A face that another wall covers is dry. */
  private shareAt(point: Point): number {
    const { wall, solids, flush, distances } = this;
    if (wall.body.within && !contains(wall.body.within, point)) return 0;
    const tolerance = FLUSH * wall.coverage.spacing;
    const outside = along(point, tolerance, this.normal);
    for (let s = 0; s < solids.length; s++) distances[s] = solids[s].coverage.distanceAt(outside);
    const least = min(...distances);
    flush.length = 0;
    for (let s = 0; s < solids.length; s++) if (distances[s] < least + tolerance) flush.push(solids[s]);
    return flush.includes(wall) ? shareOfFace(wall, flush, point, this.rank) : 0;
  }
}
