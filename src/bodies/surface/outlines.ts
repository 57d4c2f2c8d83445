import { cellAt } from '../../axis/axis';
import type { Vector } from '../../support/vector';
import { Grid } from '../../2d/grid/grid';
import { cutFacet, type Facet } from './facets';
import { Placement } from '../placement';

const { abs, floor, max, min, round } = Math;

/** In cells: facets whose ends are this close belong to one outline. */
const JOINT = 0.15;

/** A facet, and the body that it belongs to. */
export interface Face {
  readonly facet: Facet;
  readonly owner: Placement;
}

/** A facet of an unwrapped outline, where its owner was written. Adding `toBox` brings the outline's middle into the box. */
export interface WetFacet extends Facet {
  readonly owner: Placement;
  readonly toBox: Vector;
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
export function unwrap(grid: Grid, faces: readonly Face[]): WetFacet[] {
  const outlines = joinFaces(grid, faces);
  for (let axis = 0; axis < 2; axis++) {
    const endless = outlines.filter(({ winds }) => winds[axis]);
    if (endless.length === 0) continue;
    const cut = placeToCut(
      grid,
      axis,
      endless.flatMap((outline) => outline.faces),
    );
    for (const outline of endless)
      outline.faces = outline.faces.flatMap((face) => intoPeriod(face, axis, cut, grid.axes[axis].length));
  }
  return outlines.flatMap((outline) => toOwners(grid, outline.faces));
}

function moved({ facet, owner }: Face, [dx, dy]: Vector): Face {
  if (dx === 0 && dy === 0) return { facet, owner };
  const ends = facet.ends.map((at, k) => at + (k % 2 ? dy : dx));
  return { facet: { ...facet, ends, x: facet.x + dx, y: facet.y + dy }, owner };
}

function joinFaces(grid: Grid, faces: readonly Face[]): Outline[] {
  const periods = grid.axes.map(({ length }) => length);
  const joint = JOINT * min(...grid.spacing);
  const counts = periods.map((period) => floor(period / joint));
  const keyAt = (x: number, y: number, near: number): number =>
    [x, y].reduce((key, at, axis) => {
      const bin = floor((at / periods[axis]) * counts[axis]) + (axis === 0 ? near % 3 : floor(near / 3)) - 1;
      return key * counts[axis] + bin - counts[axis] * floor(bin / counts[axis]);
    }, 0);
  /** Each end of each facet, as twice its number plus 0 or 1. */
  const bins = new Map<number, number[]>();
  for (let end = 0; end < 2 * faces.length; end++) {
    const [x, y] = faces[end >> 1].facet.ends.slice(2 * (end % 2));
    const key = keyAt(x, y, 4);
    if (!bins.get(key)?.push(end)) bins.set(key, [end]);
  }

  const laid = new Array<Face | undefined>(faces.length);
  const outlines: Outline[] = [];
  faces.forEach((start, k) => {
    if (laid[k]) return;
    const outline = { faces: [(laid[k] = start)], winds: [false, false] };
    outlines.push(outline);
    for (const { facet } of outline.faces) {
      for (let look = 0; look < 18; look++) {
        const point = look < 9 ? facet.ends : facet.ends.slice(2);
        for (const end of bins.get(keyAt(point[0], point[1], look % 9)) ?? []) {
          const other = laid[end >> 1] ?? faces[end >> 1];
          const gaps = periods.map((_, axis) => point[axis] - other.facet.ends[2 * (end % 2) + axis]);
          const shift = gaps.map((gap, axis) => periods[axis] * round(gap / periods[axis]));
          if (Math.hypot(gaps[0] - shift[0], gaps[1] - shift[1]) > joint) continue;
          if (laid[end >> 1]) shift.forEach((by, axis) => (outline.winds[axis] ||= by !== 0));
          else outline.faces.push((laid[end >> 1] = moved(other, shift)));
        }
      }
    }
  });
  return outlines;
}

/**
 * Where one period of a wall without end begins. The mean pressure gradient's push depends on the wall's section there, so that is the
 * median one: a plain stretch, and not a rib or a groove that happens to lie on the edge.
 */
function placeToCut(grid: Grid, axis: number, faces: readonly Face[]): number {
  const { nodes, widths, length, count } = grid.axes[axis];
  const spanOf = ({ body: { shape } }: Placement): number =>
    min(shape.bounds[axis][1] - shape.bounds[axis][0], length);
  const longest = faces.reduce(
    (best, { owner }) => (spanOf(owner) > spanOf(best) ? owner : best),
    faces[0].owner,
  );
  const edge = longest.coverage.period.bounds[axis][0];
  const toEdge = (x: number): number => x - edge - length * round((x - edge) / length);
  const lines = Array.from(nodes, (x, i) => ({
    offset: toEdge(x + widths[i] / 2),
    section: 0,
    isFree: true,
  }));
  for (const { facet, owner } of faces) {
    const [from, to] = [facet.ends[axis], facet.ends[2 + axis]];
    const line = lines[floor(cellAt(grid.axes[axis], (from + to) / 2)) % count];
    const at = edge + line.offset + length * round((from - edge - line.offset) / length);
    if (from <= at === to <= at) continue;
    const height =
      facet.ends[1 - axis] + ((at - from) / (to - from)) * (facet.ends[3 - axis] - facet.ends[1 - axis]);
    line.section += facet.share * Math.sign(axis === 0 ? facet.ny : facet.nx) * height;
    line.isFree &&= spanOf(owner) === spanOf(longest);
  }
  const free = lines.some(({ isFree }) => isFree) ? lines.filter(({ isFree }) => isFree) : lines;
  const median = free.toSorted((a, b) => a.section - b.section)[free.length >> 1].section;
  const plain = free.filter(({ section }) => abs(section - median) < 1e-3 * grid.spacing[axis]);
  const [before, after] = lines.toSorted((a, b) => abs(a.offset) - abs(b.offset));
  if (plain.includes(before) && plain.includes(after)) return edge;
  return edge + plain.reduce((a, b) => (abs(b.offset) < abs(a.offset) ? b : a)).offset;
}

/** A facet moved into the period that begins at `cut`, in two pieces if it lies across that. */
function intoPeriod({ facet, owner }: Face, axis: number, cut: number, length: number): Face[] {
  const [from, to] = [facet.ends[axis], facet.ends[2 + axis]];
  const share = (cut + length * round((from - cut) / length) - from) / (to - from);
  const pieces =
    share > 1e-6 && share < 1 - 1e-6 ? [cutFacet(facet, 0, share), cutFacet(facet, share, 1)] : [facet];
  return pieces.map((piece) =>
    moved(
      { facet: piece, owner },
      [0, 0].with(axis, -length * floor(((axis === 0 ? piece.x : piece.y) - cut) / length)),
    ),
  );
}

/** Moves each owner's part of an outline by whole periods, to where most of it was written. */
function toOwners(grid: Grid, faces: readonly Face[]): WetFacet[] {
  const periods = grid.axes.map(({ length }) => length);
  const intoBox = periods.map((period, axis) => {
    const places = faces.map(({ facet }) => facet.ends[axis]);
    const middle = (places.reduce((a, b) => min(a, b)) + places.reduce((a, b) => max(a, b))) / 2;
    return -period * floor((middle - grid.bounds[axis][0]) / period + 1e-9);
  });
  return [...new Set(faces.map(({ owner }) => owner))].flatMap((owner) => {
    const own = faces.filter((face) => face.owner === owner);
    const [turns, whole] = [[0, 0], own.reduce((sum, { facet }) => sum + facet.length, 0)];
    for (const {
      facet: { x, y, length },
    } of own) {
      const written = owner.coverage.placeOf(x, y);
      [x, y].forEach(
        (at, axis) => (turns[axis] += ((written[axis] - at) / periods[axis]) * (length / whole)),
      );
    }
    // An outline that the edge cuts into equal halves goes to the low side.
    const shift = turns.map((mean, axis) => periods[axis] * round(mean - 1e-3));
    const toBox = intoBox.map((by, axis) => by - shift[axis]);
    return own.map((face) => ({ ...moved(face, shift).facet, owner, toBox }));
  });
}
