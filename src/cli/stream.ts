import type { Arguments, Flags } from './arguments';
import type { Body } from './bodies';
import { DENSITIES, DYNAMIC_VISCOSITIES, KINEMATIC_VISCOSITIES, quantityIn, SPEEDS } from './units';

/** At 20 degrees Celsius and one atmosphere, in kg/m^3 and m^2/s. */
const FLUIDS = { air: { density: 1.204, nu: 1.516e-5 }, water: { density: 998.2, nu: 1.004e-6 } };

/** In metres per second. */
export const STREAM_FLAGS: Flags = {
  re: ['NUMBER', "the Reynolds number, by the body's longest side"],
  speed: ['SPEED', 'in place of --re: such as 0.3 (m/s) or 2mm/s'],
  length: ['LENGTH', "with --speed: the body's longest side, such as 2mm"],
  fluid: ['FLUID', 'with --speed: air, water, or a viscosity and a density, such as 3.5mPa.s,1060kg/m3'],
  unit: ['UNIT', "in place of --length: that of the file's coordinates, such as mm"],
  cells: ['NUMBER', 'cells along that side; by default enough for 1 or 2 %'],
  threads: ['NUMBER', 'by default, as many as pay'],
};

/** The Reynolds number, and the real stream if one was given. */
export interface Stream {
  readonly reynolds: number;
  readonly real?: { readonly speed: number; readonly length: number; readonly density: number };
}

export function readStream(given: Arguments, body: Body): Stream {
  const stream = given.has('re') ? { reynolds: given.positive('re') as number } : realStream(given, body);
  const clash = ['speed', 'length', 'fluid'].find((flag) => given.has(flag) && given.has('re'));
  if (clash)
    throw new Error(
      `--re and --${clash} do not go together. Give --re alone, or --speed, --length and --fluid.`,
    );
  return stream;
}

function realStream(given: Arguments, { metres }: Body): Stream {
  const speed = given.read('speed', 'a positive speed, such as 0.3m/s, 2mm/s or 10km/h', (text) =>
    quantityIn(text, SPEEDS),
  );
  const [length = metres, ...more] = given.lengths('length') ?? [];
  const fluid = given.read(
    'fluid',
    'air, water, or a viscosity and a density, such as 3.5mPa.s,1060kg/m3',
    fluidIn,
  );
  if (given.has('length') && given.has('unit'))
    throw new Error('--length and --unit both give the size of the body. Leave one out.');
  if (more.length > 0) throw new Error("--length is one length: the body's longest side.");
  if (!speed || !length || !fluid) {
    const missing = Object.entries({ speed, length, fluid }).flatMap(([flag, value]) =>
      value ? [] : `--${flag}`,
    );
    throw new Error(
      `Give the Reynolds number with --re, or else ${given.has('speed') ? `add ${missing.join(' and ')}` : '--speed, --length and --fluid'}.`,
    );
  }
  return {
    reynolds: (speed * length) / fluid.nu,
    real: { speed, length, density: fluid.density },
  };
}

/** A bare viscosity is the dynamic one, in Pa s. */
function fluidIn(text: string): { nu: number; density: number } | undefined {
  const name = (['air', 'water'] as const).find((each) => each === text.toLowerCase());
  if (name) return FLUIDS[name];
  const [first, second = '', extra] = text.split(/[,:]/);
  const density = quantityIn(second, DENSITIES) ?? NaN;
  const nu =
    (quantityIn(first, DYNAMIC_VISCOSITIES) ?? NaN) / density || quantityIn(first, KINEMATIC_VISCOSITIES);
  return nu && density && extra === undefined ? { nu, density } : undefined;
}
