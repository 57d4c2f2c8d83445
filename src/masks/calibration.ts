import { symbol } from '../compact/schemes';
import { SMOOTH_STEPS, zeroShiftWidth } from './profiles';

const { abs, ceil, cos, exp, floor, log2, max, PI, sqrt } = Math;

/** How a solver takes second derivatives: {@link SpectralNS2D}, or {@link CompactDerivative} of order 4 or 6. */
export type Scheme = 'fourier' | 'compact4' | 'compact6';

/** The width of the driving Gaussian, in cells. */
const SIGMA = 3;

/** Places of the wall within a cell that are averaged over. */
const PLACES = 8;

/** With this many cells across the layer, the grid moves the wall by less than 1e-5 of a cell. */
const RESOLVED = 2;

/** Table entries per doubling of `eps / h`, for grids whose spacing varies. */
const ENTRIES = 8;

/** The width of the calibrated mask in cells, for a layer of `layer` cells. */
export function calibratedWidth(layer: number, cells: number): number {
  return max(cells, zeroShiftWidth(SMOOTH_STEPS.erf) * layer);
}

const shifts = new Map<string, number>();

/**
 * How far into the solid, in cells, the erf mask must be moved for the discrete operator to see the wall in its place.
 *
 * A channel `-u'' + chi u / eps^2 = f` is solved with the scheme's own second derivative. A unit Gaussian force
 * in the middle leaves pure shear at the walls, and then `integral(f u) = H / 2 - sigma / sqrt(pi)` gives the
 * half-width H that the solver feels. The shift is what that lacks of the true one.
 *
 * @param layer - `sqrt(nu eta) / h`
 * @param cells - The least width of the mask.
 */
export function calibratedShift(scheme: Scheme, layer: number, cells: number): number {
  const width = calibratedWidth(layer, cells);
  if (layer >= RESOLVED && width > cells) return 0;
  const key = `${scheme} ${layer} ${cells}`;
  let shift = shifts.get(key);
  if (shift === undefined) {
    const quarter = max(64, ceil(3 * width + 7 * SIGMA));
    shift = 0;
    for (let place = 0; place < PLACES; place++) {
      const half = quarter + (place + 0.5) / PLACES;
      const chi = (x: number): number => SMOOTH_STEPS.erf.value((half - abs(x)) / width);
      shift += (half - feltHalfWidth(scheme, 4 * quarter, (x) => chi(x) / layer ** 2)) / PLACES;
    }
    if (shifts.size > 4096) shifts.clear();
    shifts.set(key, shift);
  }
  return shift;
}

/** {@link calibratedShift} for any layer, by cubic interpolation in a table that fills as it is used. */
export function calibratedShiftTable(scheme: Scheme, cells: number): (layer: number) => number {
  const table = new Map<number, number>();
  const entry = (k: number): number => {
    if (!table.has(k)) table.set(k, calibratedShift(scheme, 2 ** (k / ENTRIES), cells));
    return table.get(k) as number;
  };
  return (layer) => {
    const place = ENTRIES * log2(layer);
    const k = floor(place);
    const s = place - k;
    const here = entry(k);
    const next = entry(k + 1);
    const bow = (2 - s) * (entry(k - 1) - 2 * here + next) + (1 + s) * (here - 2 * next + entry(k + 2));
    return here + s * (next - here) - (s * (1 - s) * bow) / 6;
  };
}

/** Solves the periodic channel of n nodes in cosines, in which every scheme's second derivative is diagonal. */
function feltHalfWidth(scheme: Scheme, n: number, drag: (x: number) => number): number {
  const modes = scheme === 'fourier' ? ceil(n / 3) : n / 2 + 1;
  const nodes = Array.from({ length: n }, (_, j) => j - n / 2);
  const cosines = nodes.map((_, j) => cos((2 * PI * j) / n));
  const transform = (values: number[], count: number): number[] =>
    Array.from({ length: count }, (_, m) =>
      values.reduce((sum, v, j) => sum + v * cosines[(m * (j + n / 2)) % n], 0),
    );
  const drags = transform(nodes.map(drag), 2 * modes);
  const force = transform(
    nodes.map((x) => exp(-((x / SIGMA) ** 2) / 2) / (SIGMA * sqrt(2 * PI))),
    modes,
  );

  // With A = L L^T, integral(f u) = f^T A^-1 f = |L^-1 f|^2.
  const factor: Float64Array[] = [];
  let work = 0;
  for (let m = 0; m < modes; m++) {
    const k = (2 * PI * m) / n;
    const stiffness = scheme === 'fourier' ? k * k : symbol(2, scheme === 'compact4' ? 4 : 6, k);
    const row = (factor[m] = new Float64Array(m + 1));
    for (let p = 0; p <= m; p++) {
      let sum = (drags[m - p] + drags[m + p]) / 2 + (p === m ? stiffness * (2 * m === n ? n : n / 2) : 0);
      for (let q = 0; q < p; q++) sum -= row[q] * factor[p][q];
      row[p] = p < m ? sum / factor[p][p] : sqrt(sum);
      force[m] = p < m ? force[m] - row[p] * force[p] : force[m] / row[p];
    }
    work += force[m] ** 2;
  }
  return 2 * (work + SIGMA / sqrt(PI));
}
