import type { Shape } from '../geometry/shape';
import type { Grid } from '../grid/grid';
import { brief } from '../support/checks';
import { calibratedShift, calibratedWidth, tabulated } from './calibration';
import type { Scheme } from './channel';
import { SMOOTH_STEPS, type SmoothStep } from './profiles';

const { abs, max, min, sqrt } = Math;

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

/** How chi falls with the distance d from the surface, on one grid. `spacing` is the grid's, along the normal. */
export interface Edge {
  /** The spacing along a normal, from its two parts `hx nx` and `hy ny`. Left out if the edge is the same everywhere. */
  normalSpacing?(this: void, x: number, y: number): number;
  /** What acts along the normal at a node, beside chi: the drag across a thin part, or the slope of a flux wall's weight. */
  alongNormal?(
    this: void,
    shape: Shape,
    x: number,
    y: number,
    d: number,
    normal: Float64Array,
    spacing: number,
    chi: number,
  ): number;
  extent(spacing: number): Extent;
  chi(this: void, d: number, spacing: number): number;
}

/** A node on the wall is fluid. The allowance keeps rounding from deciding otherwise. */
export function sharpEdge(grid: Grid, shift: number): Edge {
  const wall = shift - 1e-13 * max(...grid.bounds.flat().map(abs));
  const extent = { full: wall, clear: wall, shift, width: 0 };
  return { extent: () => extent, chi: (d) => (d < wall ? 1 : 0) };
}

export function smoothEdge({ cut, value }: SmoothStep, shift: number, width: number): Edge {
  const chi = (d: number): number => value((d - shift) / width);
  const extent = { full: shift - cut * width, clear: shift + cut * width, shift, width };
  return { extent: () => extent, chi };
}

/** @param given - A shift to use in place of the calibrated one. */
export function calibratedEdge(
  grid: Grid,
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
    normalSpacing: (x, y) => sqrt(x * x + y * y),
    extent: (h) => smoothEdge(erf, shiftAt(h), widthAt(h)).extent(h),
    chi: (d, h) => erf.value((d - shiftAt(h)) / widthAt(h)),
  };
}

export function checkLayer(grid: Grid, layer: number): void {
  const spacing = max(...grid.spacing);
  if (layer >= THINNEST * spacing) return;
  throw new RangeError(
    `MaskFunction: sqrt(nu eta) = ${brief(layer)} is under ${THINNEST} of the grid spacing, ${brief(spacing)}, ` +
      'which is too little to calibrate for. Raise nu or eta, or refine the grid.',
  );
}
