import { Channel, type Scheme, SIGMA } from './channel';
import { SMOOTH_STEPS, zeroShiftWidth } from './profiles';

const { ceil, floor, log2, max } = Math;

/** Places of the wall within a cell that are averaged over. */
const PLACES = 8;

/** With this many cells across the layer, the grid moves the wall by less than 1e-5 of a cell. */
const RESOLVED = 2;

/** The width of the calibrated mask in cells, for a layer of `layer` cells. */
export function calibratedWidth(layer: number, cells: number): number {
  return max(cells, zeroShiftWidth(SMOOTH_STEPS.erf) * layer);
}

const known = new Map<string, readonly number[]>();

/** Solves a calibration only once, for however many masks need it. */
export function remembered(key: string, solve: () => readonly number[]): readonly number[] {
  if (known.size > 4096) known.clear();
  if (!known.has(key)) known.set(key, solve());
  return known.get(key) as readonly number[];
}

/**
 * How far behind its place a mask puts the wall, and its excess flux, as the mean over some places of the wall in a cell.
 *
 * @param chi - Of the distance from the wall, in cells.
 */
export function wallErrors(
  channel: Channel,
  halfWidth: number,
  places: number,
  layer: number,
  chi: (d: number) => number,
): number[] {
  const errors = [0, 0];
  for (let place = 0; place < places; place++) {
    const half = halfWidth + (place + 0.5) / places;
    const felt = channel.solve((x) => chi(half - x) / layer ** 2);
    errors[0] += (felt.halfWidth - half) / places;
    errors[1] += felt.excess / places;
  }
  return errors;
}

/**
 * How far into the solid, in cells, the erf mask must be moved for the discrete operator to see the wall in its place.
 *
 * @param layer - `sqrt(nu eta) / h`
 * @param cells - The least width of the mask.
 */
export function calibratedShift(scheme: Scheme, layer: number, cells: number): number {
  const width = calibratedWidth(layer, cells);
  if (layer >= RESOLVED && width > cells) return 0;
  const quarter = max(64, ceil(3 * width + 7 * SIGMA));
  const chi = (d: number): number => SMOOTH_STEPS.erf.value(d / width);
  return -remembered(`${scheme} ${layer} ${cells}`, () =>
    wallErrors(new Channel(scheme, 4 * quarter), quarter, PLACES, layer, chi),
  )[0];
}

/** A function of the layer, by cubic interpolation in a table that fills as it is used. It has so many entries per doubling. */
export function tabulated(entries: number, exact: (layer: number) => number): (layer: number) => number {
  const middle = 32 * entries;
  const table = new Float64Array(2 * middle + 4).fill(NaN);
  const entry = (k: number): number =>
    Number.isNaN(table[k]) ? (table[k] = exact(2 ** ((k - middle) / entries))) : table[k];
  return (layer) => {
    const place = middle + entries * Math.min(log2(layer), 32);
    const k = floor(place);
    const s = place - k;
    const here = entry(k);
    const next = entry(k + 1);
    const bow = (2 - s) * (entry(k - 1) - 2 * here + next) + (1 + s) * (here - 2 * next + entry(k + 2));
    return here + s * (next - here) - (s * (1 - s) * bow) / 6;
  };
}
