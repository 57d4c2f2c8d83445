import { characters } from '../support/characters';
import { metresIn } from '../support/lengths';

/** A kind of quantity: what a unit's symbol is in SI, if it is one of that kind. */
export type Units = (symbol: string) => number | undefined;

const MICRO = /* @__PURE__ */ new RegExp(`[${characters(0xb5, 0x3bc)}]`, 'g');

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i;

export function numberIn(text: string): number | undefined {
  return NUMBER.exec(text)?.[0] === text && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

export function numbersIn(text: string, separator: RegExp): number[] | undefined {
  const numbers = text.split(separator).map((part) => numberIn(part.trim()));
  return numbers.every((number) => number !== undefined) ? numbers : undefined;
}

export const positiveOnly = (value = NaN): number | undefined =>
  value > 0 && value < Infinity ? value : undefined;

/** What follows the number, in a plain spelling. */
export function symbolIn(text: string): string {
  return text
    .trim()
    .replace(NUMBER, '')
    .normalize('NFKC')
    .replace(MICRO, 'u')
    .toLowerCase()
    .replace(/[\s^*.\u00b7]/g, '');
}

/** A positive quantity in SI. A bare number has the unit `otherwise`, or is in SI already. */
export function quantityIn(text: string, units: Units, otherwise = ''): number | undefined {
  const symbol = symbolIn(text) || otherwise;
  return positiveOnly(
    Number((Number(NUMBER.exec(text.trim())?.[0]) * (symbol ? (units(symbol) ?? NaN) : 1)).toPrecision(15)),
  );
}

const among =
  (table: Record<string, number>): Units =>
  (symbol) =>
    Object.hasOwn(table, symbol) ? table[symbol] : undefined;

const SECONDS = among({ s: 1, min: 60, h: 3600 });

export const AREAS: Units = (symbol) =>
  symbol.endsWith('2') ? (metresIn(symbol.slice(0, -1)) ?? NaN) ** 2 : undefined;
export const SPEEDS: Units = (symbol) =>
  (metresIn(symbol.replace(/\/\w+$/, '')) ?? NaN) / (SECONDS(symbol.split('/')[1]) ?? NaN);
export const DENSITIES = among({ 'kg/m3': 1, 'g/cm3': 1e3, 'g/ml': 1e3, 'kg/l': 1e3 });
export const DYNAMIC_VISCOSITIES = among({ pas: 1, mpas: 1e-3, upas: 1e-6, cp: 1e-3 });
export const KINEMATIC_VISCOSITIES = among({ 'm2/s': 1, 'mm2/s': 1e-6, cst: 1e-6 });
