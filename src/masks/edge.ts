import type { Grid } from '../grid/grid';
import { brief } from '../support/checks';
import { calibratedShift, calibratedShiftTable, calibratedWidth, type Scheme } from './calibration';
import { SMOOTH_STEPS, type SmoothStep } from './profiles';

const { abs, max, min } = Math;

/** In cells. Not far below this, rounding swamps the channel problem that gives the calibrated shift. */
const THINNEST = 1e-4;

/** How chi falls from 1 to 0 with the distance d from the surface, on one grid. */
export interface Edge {
  /** chi is 1 for d below `full`, and 0 from `clear` on. */
  readonly full: number;
  readonly clear: number;
  /** Where chi is one half, and the width of the fall; where these vary, at the finest spacing. */
  readonly shift: number;
  readonly width: number;
  /** Whether `chi` uses the spacing along the normal. */
  readonly local: boolean;
  chi(this: void, d: number, spacing: number): number;
}

/** A node on the wall is fluid. The allowance keeps rounding from deciding otherwise. */
export function sharpEdge(grid: Grid, shift: number): Edge {
  const wall = shift - 1e-13 * max(...grid.bounds.flat().map(abs));
  return { full: wall, clear: wall, shift, width: 0, local: false, chi: (d) => (d < wall ? 1 : 0) };
}

export function smoothEdge({ cut, value }: SmoothStep, shift: number, width: number): Edge {
  const chi = (d: number): number => value((d - shift) / width);
  return { full: shift - cut * width, clear: shift + cut * width, shift, width, local: false, chi };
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
  const coarsest = coarsestSpacing(grid);
  if (given === undefined && layer < THINNEST * coarsest) {
    throw new RangeError(
      `MaskFunction: sqrt(nu eta) = ${brief(layer)} is under ${THINNEST} of the grid spacing, ${brief(coarsest)}, ` +
        'which is too little to calibrate for. Raise nu or eta, or refine the grid.',
    );
  }
  const at = (h: number): Edge =>
    smoothEdge(
      erf,
      given ?? -h * calibratedShift(scheme, layer / h, cells),
      h * calibratedWidth(layer / h, cells),
    );
  if (coarsest - finest < 1e-9 * finest) return at(finest);

  const [fine, coarse] = [at(finest), at(coarsest)];
  const table = calibratedShiftTable(scheme, cells);
  return {
    ...fine,
    full: min(fine.full, coarse.full),
    clear: max(fine.clear, coarse.clear, erf.cut * coarse.width),
    local: true,
    chi: (d, h) =>
      erf.value((d - (given ?? -h * table(layer / h))) / (h * calibratedWidth(layer / h, cells))),
  };
}

export function coarsestSpacing(grid: Grid): number {
  return max(...grid.axes.map(({ widths }) => widths.reduce((a, b) => max(a, b))));
}
