import { characters } from './characters';

const METRES: Record<string, number> = {
  m: 1,
  cm: 1e-2,
  mm: 1e-3,
  um: 1e-6,
  nm: 1e-9,
  pm: 1e-12,
  km: 1e3,
  in: 0.0254,
  ft: 0.3048,
  angstrom: 1e-10,
};

const NAMES: Record<string, string> = {
  meter: 'm',
  centimeter: 'cm',
  millimeter: 'mm',
  micrometer: 'um',
  micron: 'um',
  nanometer: 'nm',
  inch: 'in',
  inche: 'in',
  angstrom: 'angstrom',
  kilometer: 'km',
  picometer: 'pm',
  foot: 'ft',
  feet: 'ft',
};

/** The micro sign, the Greek letter, and the escape that ImageJ writes. */
const MICRO = /* @__PURE__ */ new RegExp(`[${characters(0xb5, 0x3bc, 0xfffd)}]|\\\\u00b5`, 'i');

const ANGSTROM = /* @__PURE__ */ new RegExp(`^[${characters(0xc5, 0xe5, 0x212b)}]$`);

export const LENGTH_UNITS = /* @__PURE__ */ Object.keys(METRES);

/** The metres in a unit of length, by its symbol or its name. */
export function metresIn(unit: string | undefined): number | undefined {
  const text = (unit ?? '').trim().replace(MICRO, 'u').replace(ANGSTROM, 'angstrom').toLowerCase();
  const name = text.replace(/s$/, '').replace(/re$/, 'er');
  const symbol = Object.hasOwn(NAMES, name) ? NAMES[name] : text;
  return Object.hasOwn(METRES, symbol) ? METRES[symbol] : undefined;
}
