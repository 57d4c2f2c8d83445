import { rgb } from 'd3-color';
import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import { oneOf, pair, refuse } from '../support/checks';
import type { Range } from '../support/vector';

const { abs, max, min, round } = Math;

/**
 * 'diverging' runs from blue through white at zero to red, at one rate on both sides. 'two-slope' scales each side by itself, so that a
 * trace of backflow leaves the rest of the map to the rest of the field. 'sequential' is viridis.
 */
export type ColorMap = 'diverging' | 'two-slope' | 'sequential';

/** Magenta, which neither map holds. */
export const NOT_FINITE = [255, 0, 255];

const LEVELS = 255;
const tables: Partial<Record<ColorMap, Uint8Array>> = {};

function tableOf(map: ColorMap): Uint8Array {
  return (tables[map] ??= Uint8Array.from(
    Array.from({ length: LEVELS }, (_, k) => {
      const fraction = k / (LEVELS - 1);
      const { r, g, b } = rgb(
        map !== 'sequential' ? interpolateRdBu(1 - fraction) : interpolateViridis(fraction),
      );
      return [r, g, b];
    }).flat(),
  ));
}

/** Turns values into colours. */
export class ColorScale {
  readonly range: Range;
  /** The values at the ends of the map. A diverging one may reach past the range, to keep zero white. */
  private readonly ends: Range;
  private readonly isTwoSlope: boolean;
  private readonly table: Uint8Array;

  constructor(who: string, values: Float64Array, map?: ColorMap, range?: Range) {
    let [low, high] = range === undefined ? finiteRange(values) : pair(who, 'range', range);
    if (range !== undefined && !(low < high)) refuse(who, 'range', '[low, high] with low < high', range);
    const signed = low < -0.01 * high && high > -0.01 * low;
    const chosen = oneOf<ColorMap>(who, 'colors', map ?? (signed ? 'diverging' : 'sequential'), [
      'diverging',
      'two-slope',
      'sequential',
    ]);
    if (range === undefined && chosen === 'diverging') [low, high] = [-max(-low, high), max(-low, high)];
    const pad = low < high ? 0 : abs(low) || 1;
    this.range = [low - pad, high + pad];
    const reach = max(-low, high);
    this.ends = chosen === 'diverging' && low < 0 && high > 0 ? [-reach, reach] : this.range;
    this.isTwoSlope = chosen === 'two-slope';
    this.table = tableOf(chosen);
  }

  /** Writes red, green and blue at `data[at]`. */
  paint(value: number, data: Uint8ClampedArray, at: number): void {
    if (!Number.isFinite(value)) return data.set(NOT_FINITE, at);
    const { range, ends, table } = this;
    const shown = min(max(value, range[0]), range[1]);
    const fraction = this.isTwoSlope
      ? 0.5 + (shown && shown / (2 * abs(ends[shown < 0 ? 0 : 1])))
      : (shown - ends[0]) / (ends[1] - ends[0]);
    const level = 3 * round((LEVELS - 1) * fraction);
    for (let c = 0; c < 3; c++) data[at + c] = table[level + c];
  }
}

function finiteRange(values: Float64Array): Range {
  let [low, high] = [Infinity, -Infinity];
  for (let k = 0; k < values.length; k++) {
    if (!Number.isFinite(values[k])) continue;
    low = min(low, values[k]);
    high = max(high, values[k]);
  }
  return low <= high ? [low, high] : [0, 0];
}
