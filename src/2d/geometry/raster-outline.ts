import { cellSegments } from './marching';
import { squaredDistanceToSegment } from './segment';

const { ceil, floor, max, min, sqrt } = Math;

/** How much of each pixel is solid, from 0 to 1, row by row from the bottom. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly values: Float32Array;
}

/** Cells along one side of a tile, and tiles whose lists of segments are kept. */
const [TILE, KEPT] = [4, 2 ** 14];

/**
 * The half-way contour of a picture, in pixels from its lower left corner. It is never stored, as a rock has millions of
 * segments. A pyramid of marks says where segments are, and each tile that is asked about lists those that can be nearest.
 *
 * Cell (i, j) lies between the centres of pixels i - 1 and i, and j - 1 and j.
 */
export class RasterOutline {
  /** Level 0 has a mark for each cell with a segment; each next level has one for every two by two. */
  private readonly levels: { marks: Uint8Array; width: number; height: number }[] = [];
  private readonly lists = new Array<Float64Array | undefined>(KEPT);
  private readonly keys = new Float64Array(KEPT).fill(NaN);
  private readonly segments = new Float64Array(8);
  private found: number[] = [];
  /** The distance within which segments are wanted. */
  private limit = 0;

  /** @param wraps - Whether the picture repeats. If not, its edge pixels go on to its edge, where the contour ends. */
  constructor(
    private readonly raster: Raster,
    private readonly wraps: boolean,
  ) {
    let [width, height] = [raster.width + (wraps ? 0 : 1), raster.height + (wraps ? 0 : 1)];
    let marks = new Uint8Array(width * height);
    for (let j = 0; j < height; j++) {
      for (let i = 0; i < width; i++) {
        const inside =
          +(this.value(i - 1, j - 1) >= 0) +
          +(this.value(i, j - 1) >= 0) +
          +(this.value(i - 1, j) >= 0) +
          +(this.value(i, j) >= 0);
        if (inside % 4 > 0) marks[j * width + i] = 1;
      }
    }
    for (
      this.levels.push({ marks, width, height });
      width * height > 1;
      this.levels.push({ marks, width, height })
    ) {
      const [fine, stride] = [marks, width];
      [width, height] = [ceil(width / 2), ceil(height / 2)];
      marks = new Uint8Array(width * height);
      for (let k = fine.indexOf(1); k >= 0; k = fine.indexOf(1, k + 1))
        marks[(floor(k / stride) >> 1) * width + ((k % stride) >> 1)] = 1;
    }
  }

  /** For a point within the picture. */
  isSolid(x: number, y: number): boolean {
    const { segments } = this;
    const i = floor(x + 0.5);
    const j = floor(y + 0.5);
    const count = this.segmentsOf(i, j);
    for (let at = 0; at < 4 * count; at += 4) {
      const left =
        (segments[at + 2] - segments[at]) * (y + 0.5 - j - segments[at + 1]) -
        (segments[at + 3] - segments[at + 1]) * (x + 0.5 - i - segments[at]);
      if (left > 0) return true;
    }
    return count === 0 && this.value(i, j) >= 0;
  }

  /** To the nearest segment; infinite if there is none. */
  distance(x: number, y: number): number {
    const i = floor(x / TILE);
    const j = floor(y / TILE);
    const slot = (Math.imul(i, 2053) + j) & (KEPT - 1);
    if (this.keys[slot] !== i * 2 ** 26 + j) {
      this.lists[slot] = this.near((i + 0.5) * TILE, (j + 0.5) * TILE);
      this.keys[slot] = i * 2 ** 26 + j;
    }
    const list = this.lists[slot] as Float64Array;
    let least = Infinity;
    for (let at = 0; at < list.length; at += 4) least = min(least, squaredDistanceToSegment(list, at, x, y));
    return sqrt(least);
  }

  /** A distance changes no faster than the point moves, so a segment that trails by a tile's diagonal cannot take the lead. */
  private near(x: number, y: number): Float64Array {
    const { width, height } = this.raster;
    this.limit = Infinity;
    this.found = [];
    for (let copy = 0; copy < (this.wraps ? 9 : 1); copy++)
      this.search(
        this.levels.length - 1,
        0,
        0,
        x,
        y,
        (((copy + 1) % 3) - 1) * width,
        ((floor(copy / 3 + 1) % 3) - 1) * height,
      );
    const all = Float64Array.from(this.found);
    let kept = 0;
    for (let at = 0; at < all.length; at += 4) {
      if (squaredDistanceToSegment(all, at, x, y) > this.limit ** 2) continue;
      for (let k = 0; k < 4; k++) all[kept++] = all[at + k];
    }
    return all.subarray(0, kept);
  }

  private search(level: number, i: number, j: number, x: number, y: number, dx: number, dy: number): void {
    const { marks, width, height } = this.levels[level];
    if (i >= width || j >= height || !marks[j * width + i]) return;
    const size = 2 ** level;
    const px = x - dx + 0.5 - i * size;
    const py = y - dy + 0.5 - j * size;
    if (max(-px, px - size, 0) ** 2 + max(-py, py - size, 0) ** 2 > this.limit ** 2) return;
    if (level === 0) return this.collect(i, j, x, y, dx, dy);
    const nearest = (px > size / 2 ? 1 : 0) + (py > size / 2 ? 2 : 0);
    for (let k = 0; k < 4; k++)
      this.search(level - 1, 2 * i + ((k ^ nearest) & 1), 2 * j + ((k ^ nearest) >> 1), x, y, dx, dy);
  }

  private collect(i: number, j: number, x: number, y: number, dx: number, dy: number): void {
    const { segments, raster, wraps } = this;
    for (let at = 0, end = 4 * this.segmentsOf(i, j); at < end; at += 4) {
      for (let k = at; k < at + 4; k++) {
        const place = segments[k] - 0.5 + (k % 2 ? j + dy : i + dx);
        this.found.push(
          (segments[k] = wraps ? place : min(max(place, 0), k % 2 ? raster.height : raster.width)),
        );
      }
      this.limit = min(this.limit, sqrt(squaredDistanceToSegment(segments, at, x, y)) + Math.SQRT2 * TILE);
    }
  }

  private segmentsOf(i: number, j: number): number {
    return cellSegments(
      this.value(i - 1, j - 1),
      this.value(i, j - 1),
      this.value(i, j),
      this.value(i - 1, j),
      this.segments,
    );
  }

  private value(i: number, j: number): number {
    const { width, height, values } = this.raster;
    const column = i < 0 ? (this.wraps ? width - 1 : 0) : i < width ? i : this.wraps ? 0 : width - 1;
    const row = j < 0 ? (this.wraps ? height - 1 : 0) : j < height ? j : this.wraps ? 0 : height - 1;
    return values[row * width + column] - 0.5;
  }
}
