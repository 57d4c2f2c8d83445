import { type Axis, cellAt } from '../../axis/axis';
import type { BaseGrid } from '../../axis/base-grid';
import { middleOf } from '../../support/bounds';
import { remembered } from '../../support/remembered';
import { createPoint, type Point, type Vector } from '../../support/vector';
import type { Placement } from '../placement';
import { clipped, type Facet, rangeOf, shifted } from './facet';

const { abs, floor, max, min, round } = Math;

/** In cells: facets whose corners are this close belong to one outline. */
const JOINT = 0.15;

/** A facet, and the body that it belongs to. */
export interface Face extends Facet {
  readonly owner: Placement;
}

/** A facet of an unwrapped outline, where its owner was written. Adding `toBox` brings the outline's middle into the box. */
export interface WetFacet extends Face {
  readonly toBox: Point;
}

/** Facets that join up, each moved by whole periods to lie beside its neighbours. */
interface Outline {
  faces: Face[];
  /** For each axis, whether it goes on round the box without end. */
  readonly winds: boolean[];
}

/**
 * Joins facets into outlines across the periodic edges, and lays each out in one piece. Lever arms and a mean pressure gradient are
 * not periodic, so they are only right along such an outline.
 */
export function unwrap(grid: BaseGrid, faces: readonly Face[]): WetFacet[] {
  const outlines = joinFaces(grid, faces);
  grid.axes.forEach(({ length }, axis) => {
    const endless = outlines.filter(({ winds }) => winds[axis]);
    if (endless.length === 0) return;
    const cut = placeToCut(
      grid,
      axis,
      endless.flatMap((outline) => outline.faces),
    );
    for (const outline of endless)
      outline.faces = outline.faces.flatMap((face) => intoPeriod(face, axis, cut, length));
  });
  return outlines.flatMap((outline) => toOwners(grid, outline.faces));
}

/** Finds the faces that have a corner near a point, or near any of its periodic copies. */
class CornerBins {
  private readonly bins = new Map<number, number[]>();
  private readonly counts: number[];

  constructor(
    private readonly periods: readonly number[],
    private readonly radius: number,
    faces: readonly Face[],
  ) {
    this.counts = periods.map((period) => max(floor(period / (4 * radius)), 1));
    faces.forEach(({ corners }, face) => {
      for (const corner of corners)
        remembered(this.bins, this.keysAt(corner, 0)[0], (): number[] => []).push(face);
    });
  }

  near(point: Point): number[] {
    return this.keysAt(point, this.radius).flatMap((key) => this.bins.get(key) ?? []);
  }

  /** On a very wide grid the keys are rounded, which only puts more faces in a bin. */
  private keysAt(point: Point, radius: number): number[] {
    let keys = [0];
    this.counts.forEach((count, axis) => {
      const binAt = (place: number): number => {
        const bin = floor((place / this.periods[axis]) * count);
        return bin - count * floor(bin / count);
      };
      const [low, high] = [binAt(point[axis] - radius), binAt(point[axis] + radius)];
      keys = keys.flatMap((key) =>
        low === high ? key * count + low : [key * count + low, key * count + high],
      );
    });
    return keys;
  }
}

function joinFaces({ periods, spacing }: BaseGrid, faces: readonly Face[]): Outline[] {
  const joint = JOINT * min(...spacing);
  const bins = new CornerBins(periods, joint, faces);
  /** The whole periods that bring one corner to another, if there are such. */
  const shiftBetween = (from: Vector, to: Vector): Vector | undefined => {
    const shift = periods.map((period, axis) => period * round((to[axis] - from[axis]) / period));
    return shift.reduce((sum, by, axis) => sum + (to[axis] - from[axis] - by) ** 2, 0) > joint ** 2
      ? undefined
      : shift;
  };
  const laid = new Array<Face | undefined>(faces.length);
  const outlines: Outline[] = [];
  const join = (outline: Outline, corner: Vector, k: number): void => {
    for (const other of (laid[k] ?? faces[k]).corners) {
      const shift = shiftBetween(other, corner);
      if (!shift) continue;
      if (laid[k]) return shift.forEach((by, axis) => (outline.winds[axis] ||= by !== 0));
      laid[k] = shifted(faces[k], shift);
      return void outline.faces.push(laid[k]);
    }
  };
  faces.forEach((start, first) => {
    if (laid[first]) return;
    laid[first] = start;
    const outline = { faces: [start], winds: periods.map(() => false) };
    const seen = new Set<Vector>();
    outlines.push(outline);
    for (const { corners } of outline.faces)
      for (const corner of corners) {
        if (!seen.has(corner)) for (const k of bins.near(corner)) join(outline, corner, k);
        seen.add(corner);
      }
  });
  return outlines;
}

/** A plane across an axis, midway between two nodes. */
interface Section {
  /** From the edge of the longest owner's period. */
  readonly offset: number;
  /** Of the solid in it, less a constant. */
  area: number;
  /** Whether only the longest owners have faces in it. */
  isFree: boolean;
}

/**
 * Where one period of a wall without end begins. The mean pressure gradient's push depends on the wall's section there, so that is the
 * median one: a plain stretch, and not a rib or a groove that happens to lie on the edge.
 */
function placeToCut(grid: BaseGrid, axis: number, faces: readonly Face[]): number {
  const { length } = grid.axes[axis];
  const spanOf = ({ body: { shape } }: Placement): number =>
    min(shape.bounds[axis][1] - shape.bounds[axis][0], length);
  const longest = faces.reduce(
    (best, { owner }) => (spanOf(owner) > spanOf(best) ? owner : best),
    faces[0].owner,
  );
  const edge = longest.coverage.period.bounds[axis][0];
  const all = sectionsOf(grid.axes[axis], axis, edge, faces, (owner) => spanOf(owner) === spanOf(longest));
  const free = all.some(({ isFree }) => isFree) ? all.filter(({ isFree }) => isFree) : all;
  const median = free.toSorted((a, b) => a.area - b.area)[free.length >> 1].area;
  const girth = faces.reduce((sum, { area }) => sum + area, 0) / length;
  const within = (cells: number): Section[] =>
    free.filter(({ area }) => abs(area - median) < cells * girth * grid.spacing[axis]);
  // Where bodies meet, their facets leave small gaps, and the areas drift a little.
  const nearest = all.toSorted((a, b) => abs(a.offset) - abs(b.offset)).slice(0, 2);
  if (nearest.every((section) => within(0.05).includes(section))) return edge;
  return edge + within(5e-4).reduce((a, b) => (abs(b.offset) < abs(a.offset) ? b : a)).offset;
}

/** By the divergence theorem, the area changes from one section to the next by what the facets between them face along the axis. */
function sectionsOf(
  line: Axis,
  axis: number,
  edge: number,
  faces: readonly Face[],
  isLongest: (owner: Placement) => boolean,
): Section[] {
  const { nodes, widths, length, count } = line;
  const nearest = (way: number): number => way - length * round(way / length);
  const sections = Array.from(nodes, (x, i) => ({
    offset: nearest(x + widths[i] / 2 - edge),
    area: 0,
    isFree: true,
  }));
  for (const face of faces) {
    const [low, high] = rangeOf([face], axis);
    const i = floor(cellAt(line, (low + high) / 2)) % count;
    const ahead = nearest(edge + sections[i].offset - low);
    const before = ahead <= 0 ? 0 : min(ahead / (high - low), 1);
    const change = -face.share * face.area * face.normal[axis];
    sections[i].area += before * change;
    sections[(i + 1) % count].area += (1 - before) * change;
    if (before > 0 && before < 1) sections[i].isFree &&= isLongest(face.owner);
  }
  for (let i = 1; i < count; i++) sections[i].area += sections[i - 1].area;
  return sections;
}

/** A facet moved into the period that begins at `cut`, in two pieces if it lies across that. */
function intoPeriod(face: Face, axis: number, cut: number, length: number): Face[] {
  const [low, high] = rangeOf([face], axis);
  const at = cut + length * round((low - cut) / length);
  const liesAcross = min(at - low, high - at) > 1e-6 * (high - low);
  const pieces = liesAcross
    ? [-1, 1].map((side) => ({ ...face, ...clipped(face, (point) => side * (point[axis] - at) >= 0) }))
    : [face];
  return pieces.map((piece) =>
    shifted(piece, [0, 0, 0].with(axis, -length * floor((piece.center[axis] - cut) / length))),
  );
}

/** Moves each owner's part of an outline by whole periods, to where most of it was written. */
function toOwners({ periods, bounds }: BaseGrid, faces: readonly Face[]): WetFacet[] {
  const middle = middleOf(periods.map((_, axis) => rangeOf(faces, axis)));
  const intoBox = periods.map(
    (period, axis) => -period * floor((middle[axis] - bounds[axis][0]) / period + 1e-6),
  );
  return [...new Set(faces.map(({ owner }) => owner))].flatMap((owner) => {
    const own = faces.filter((face) => face.owner === owner);
    const [turns, whole] = [periods.map(() => 0), own.reduce((sum, { area }) => sum + area, 0)];
    for (const { center, area } of own) {
      const written = owner.coverage.placeOf(center);
      periods.forEach(
        (period, axis) => (turns[axis] += ((written[axis] - center[axis]) / period) * (area / whole)),
      );
    }
    // An outline that the edge cuts into equal halves goes to the low side.
    const shift = turns.map((mean, axis) => periods[axis] * round(mean - 1e-3));
    const toBox = createPoint(intoBox.map((by, axis) => by - shift[axis]));
    return own.map((face) => ({ ...shifted(face, shift), toBox }));
  });
}
