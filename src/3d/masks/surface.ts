import { WallNode } from '../../walls/edge';
import { ASIDE, mayLeak, PROBE, writeAcross } from '../../walls/thin-parts';
import type { DistanceFunction, Traits } from '../geometry/shape';
import { norm } from '../geometry/space';

const { abs, max, min } = Math;

/** In cells: the step of a difference, how far beyond a face to look for fluid, and how far from a false face to measure afresh. */
const [STEP, BEYOND, AFRESH] = [1e-4, 0.01, 4];

/** Looks at a shape's surface from a node: how far it is, which way it faces, and how thick the solid is behind it. */
export class Surface extends WallNode {
  readonly point = new Float64Array(3);
  /** Outwards. */
  readonly normal = new Float64Array(3);
  /** A node this near to a face may be on a false one. */
  readonly hair: number;
  private readonly moved = new Float64Array(3);
  /** From the last point that was measured to the surface. */
  private readonly way = new Float64Array(3);
  private readonly slope = new Float64Array(3);
  private readonly step: number;

  /** @param cell - The finest spacing of the grid. */
  constructor(
    private readonly given: DistanceFunction,
    private readonly traits: Traits,
    private readonly cell: number,
  ) {
    super();
    this.step = STEP * cell;
    this.hair = BEYOND * cell;
  }

  /** The distance at a point. Where a function is no true distance, it is the way down its slope to the surface, if that is near. */
  distanceAt(x: number, y: number, z: number, reach: number): number {
    const { given, slope, way } = this;
    const value = given(x, y, z);
    if (this.traits.isTrue) return value;
    let [px, py, pz, left, guess] = [x, y, z, value, value];
    for (let pass = 0; pass < 6; pass++) {
      const size = this.slopeAt(px, py, pz, slope);
      if (pass === 0) guess = size > 0 ? value / size : Math.sign(value) * 1e3 * reach;
      if (!(abs(guess) < 3 * reach && size > 0)) break;
      px -= (left * slope[0]) / (size * size);
      py -= (left * slope[1]) / (size * size);
      pz -= (left * slope[2]) / (size * size);
      left = given(px, py, pz);
      if (abs(left) >= size * this.step) continue;
      way[0] = px - x;
      way[1] = py - y;
      way[2] = pz - z;
      return Math.sign(value) * norm(way[0], way[1], way[2]);
    }
    way.fill(0);
    return guess;
  }

  /** Finds the normal at `point`, whose `distance` is set. A face that is buried in the solid, or stands in the fluid, is passed over. */
  look(reach: number): void {
    const { point, normal, moved, cell, traits, distance } = this;
    // A function that is no true distance has the true normal only at its surface.
    for (let axis = 0; axis < 3; axis++)
      moved[axis] = traits.isTrue ? point[axis] : point[axis] + 0.99 * this.way[axis];
    this.normalAt(moved);
    const beyond = this.along(BEYOND * cell - distance);
    const isBuried = beyond < 0 && distance < BEYOND * cell;
    const isFilm =
      !isBuried &&
      traits.isCut &&
      !traits.hasSheets &&
      distance >= 0 &&
      this.along(-BEYOND * cell - distance) > 0;
    if (!isBuried && !isFilm) return;
    // Away from a false face, the distance is that of the true surface which it meets.
    const sign = isBuried ? -1 : 1;
    for (let side = -1; side <= 1; side += 2) {
      const offset = side * AFRESH * cell - distance;
      const found = this.distanceAt(
        point[0] + offset * normal[0],
        point[1] + offset * normal[1],
        point[2] + offset * normal[2],
        reach,
      );
      if (sign * found <= sign * this.distance) continue;
      this.distance = found;
      for (let axis = 0; axis < 3; axis++) moved[axis] = point[axis] + offset * normal[axis];
    }
    if (this.distance !== distance) this.normalAt(moved);
  }

  /** Sets `across`, once `chi` and `spacing` are set. The sides are the axes as they fall on the surface, so no axis is favoured. */
  probeThickness(reach: number): void {
    const { point, normal, slope, spacing, distance } = this;
    if (!mayLeak(this)) return;
    let aside = distance;
    for (let axis = 0; axis < 3; axis++) {
      const length = Math.sqrt(1 - normal[axis] ** 2);
      for (let side = -1; side <= 1 && length > 0.2; side += 2) {
        const scale = (side * ASIDE * spacing) / length;
        const x = point[0] + scale * (Number(axis === 0) - normal[axis] * normal[0]);
        const y = point[1] + scale * (Number(axis === 1) - normal[axis] * normal[1]);
        const z = point[2] + scale * (Number(axis === 2) - normal[axis] * normal[2]);
        aside = max(aside, this.distanceAt(x, y, z, reach));
      }
    }
    const back = distance + PROBE * spacing;
    writeAcross(
      this,
      this.distanceAt(
        point[0] - back * normal[0],
        point[1] - back * normal[1],
        point[2] - back * normal[2],
        reach,
      ),
      aside,
    );
    if (this.across === 0 || !this.traits.isTrue) return;
    // A node midway between two faces has the normal of one. Its drag must favour neither, so it is turned square to their ridge.
    this.slopeAt(point[0], point[1], point[2], slope);
    const size = norm(normal[0] - slope[0], normal[1] - slope[1], normal[2] - slope[2]);
    for (let axis = 0; axis < 3 && size > 0.1 && abs(distance) < spacing; axis++)
      normal[axis] = (normal[axis] - slope[axis]) / size;
  }

  /** The given function, some way along the normal. */
  private along(offset: number): number {
    const { point, normal } = this;
    return this.given(
      point[0] + offset * normal[0],
      point[1] + offset * normal[1],
      point[2] + offset * normal[2],
    );
  }

  /** On a sheet, or midway between two faces, it is the normal of one side. */
  private normalAt(place: Float64Array): void {
    const { normal, given } = this;
    const step = 4 * this.step;
    let size = this.slopeAt(place[0], place[1], place[2], normal);
    const here = given(place[0], place[1], place[2]);
    if (this.traits.isTrue ? size < 0.995 : abs(here) < step || size === 0) {
      const dx = abs(given(place[0] + step, place[1], place[2]) - here);
      const dy = abs(given(place[0], place[1] + step, place[2]) - here);
      const dz = abs(given(place[0], place[1], place[2] + step) - here);
      const axis = dx >= max(dy, dz) ? 0 : dy >= dz ? 1 : 2;
      size = this.slopeAt(
        place[0] + (axis === 0 ? step : 0),
        place[1] + (axis === 1 ? step : 0),
        place[2] + (axis === 2 ? step : 0),
        normal,
      );
    }
    for (let axis = 0; axis < 3; axis++)
      normal[axis] = size > 0 ? max(-1, min(normal[axis] / size, 1)) : Number(axis === 0);
  }

  /** Writes the gradient, and returns its length. */
  private slopeAt(x: number, y: number, z: number, out: Float64Array): number {
    const { given, step } = this;
    out[0] = (given(x + step, y, z) - given(x - step, y, z)) / (2 * step);
    out[1] = (given(x, y + step, z) - given(x, y - step, z)) / (2 * step);
    out[2] = (given(x, y, z + step) - given(x, y, z - step)) / (2 * step);
    return norm(out[0], out[1], out[2]);
  }
}
