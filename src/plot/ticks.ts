import { scaleLinear } from 'd3-scale';
import { MINUS } from '../support/characters';
import type { Range } from '../support/vector';

export interface Tick {
  /** From 0 at the low end of the range to 1 at the high end. */
  readonly fraction: number;
  /** Empty for a minor tick. */
  readonly text: string;
  /** If given, the text is raised to this power. */
  readonly power?: number;
}

export function linearTicks(range: Range, count: number): Tick[] {
  const scale = scaleLinear(range, [0, 1]);
  const size = Math.max(...range.map(Math.abs));
  const format = scale.tickFormat(count, size >= 1e5 || size < 1e-3 ? '~e' : '~f');
  return scale.ticks(count).map((value) => ({
    fraction: scale(value),
    text: value === 0 ? '0' : (value < 0 ? MINUS : '') + format(Math.abs(value)),
  }));
}

/** Powers of ten; over a short range, the numbers between them too. */
export function logTicks([low, high]: Range): Tick[] {
  const [from, to] = [Math.log10(low), Math.log10(high)];
  const decades = to - from;
  const ticks: Tick[] = [];
  for (let power = Math.floor(from); power <= to + 1e-9; power++) {
    for (let digit = 1; digit < (decades > 12 ? 2 : 10); digit++) {
      const fraction = (power + Math.log10(digit) - from) / decades;
      if (fraction < -1e-9 || fraction > 1 + 1e-9) continue;
      const plain =
        decades < 2 && (decades < 0.4 || (decades < 0.8 ? [1, 2, 3, 5, 7] : [1, 2, 5]).includes(digit));
      if (plain)
        ticks.push({
          fraction,
          text: Math.abs(power) < 5 ? String(Number(`${digit}e${power}`)) : `${digit}e${power}`,
        });
      else if (digit === 1 && power % Math.ceil(decades / 10) === 0)
        ticks.push({ fraction, text: '10', power });
      else ticks.push({ fraction, text: '' });
    }
  }
  return ticks.some(({ text }) => text !== '')
    ? ticks
    : [low, high].map((value, fraction) => ({ fraction, text: value.toPrecision(4) }));
}
