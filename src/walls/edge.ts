import type { Axes } from '../axis/axis';
import { brief } from '../support/checks';
import type { Vector } from '../support/vector';
import { calibratedShift, calibratedWidth, tabulated } from './calibration';
import type { Scheme } from './channel';
import { SMOOTH_STEPS, type SmoothStep } from './profiles';

const { abs, max, min } = Math;

/** In cells. Not far below this, rounding swamps the channel problem that gives the calibrated shift. */
export const THINNEST = 1e-4;

/** Where a mask falls from 1 to 0, as distances from the surface. */
export interface Extent {
  /** chi is 1 for d below `full`, and 0 from `clear` on. */
  readonly full: number;
  readonly clear: number;
  /** Where chi is one half, and the width of the fall. */
  readonly shift: number;
  readonly width: number;
}

/** A node near a surface. Numbers pass in its fields because V8 boxes arguments on the heap. */
export class WallNode {
  distance = NaN;
  /** The grid's spacing along the normal. */
  spacing = NaN;
  chi = NaN;
  /** What acts along the normal, beside chi: the drag across a thin part, or the slope of a flux wall's weight. */
  across = NaN;
}

/** How chi falls with the distance from the surface, on one grid. */
export interface Edge {
  /**
   * How the spacing along a normal follows from its parts `hx nx` and `hy ny`: as their length, or as the larger once each is
   * multiplied by one of these factors. Left out if the edge is the same everywhere.
   */
  readonly normalSpacing?: 'length' | Vector;
  extent(spacing: number): Extent;
  writeChi(this: void, node: WallNode): void;
  /** Call it after `writeChi`. */
  writeAcross?(this: void, node: WallNode): void;
  /** Whether the velocity across a thin part gets a drag of its own. */
  readonly blocksThinParts?: boolean;
}

/** A node on the wall is fluid. The allowance keeps rounding from deciding otherwise. */
export function sharpEdge(grid: Axes, shift: number): Edge {
  const wall = shift - 1e-13 * max(...grid.bounds.flat().map(abs));
  const extent = { full: wall, clear: wall, shift, width: 0 };
  return {
    extent: () => extent,
    writeChi(node) {
      node.chi = node.distance < wall ? 1 : 0;
    },
  };
}

export function smoothEdge({ cut, value }: SmoothStep, shift: number, width: number): Edge {
  const extent = { full: shift - cut * width, clear: shift + cut * width, shift, width };
  return {
    extent: () => extent,
    writeChi(node) {
      node.chi = value((node.distance - shift) / width);
    },
  };
}

/** @param given - A shift to use in place of the calibrated one. */
export function calibratedEdge(
  grid: Axes,
  layer: number,
  scheme: Scheme,
  cells: number,
  given?: number,
): Edge {
  const { erf } = SMOOTH_STEPS;
  const finest = min(...grid.spacing);
  const coarsest = max(...grid.spacing);
  if (given === undefined) checkLayer(grid, layer);
  const widthAt = (h: number): number => h * calibratedWidth(layer / h, cells);
  if (coarsest - finest < 1e-9 * finest && grid.axes.every(({ uniform }) => uniform))
    return smoothEdge(
      erf,
      given ?? -finest * calibratedShift(scheme, layer / finest, cells),
      widthAt(finest),
    );

  const table = tabulated(8, (inCells) => calibratedShift(scheme, inCells, cells));
  const shiftAt = (h: number): number => given ?? -h * table(max(layer / h, THINNEST));
  return {
    normalSpacing: 'length',
    extent: (h) => smoothEdge(erf, shiftAt(h), widthAt(h)).extent(h),
    writeChi(node) {
      node.chi = erf.value((node.distance - shiftAt(node.spacing)) / widthAt(node.spacing));
    },
  };
}

export function checkLayer(grid: Axes, layer: number): void {
  const spacing = max(...grid.spacing);
  if (layer >= THINNEST * spacing) return;
  throw new RangeError(
    `MaskFunction: sqrt(nu eta) = ${brief(layer)} is under ${THINNEST} of the grid spacing, ${brief(spacing)}, ` +
      'which is too little to calibrate for. Raise nu or eta, or refine the grid.',
  );
}
