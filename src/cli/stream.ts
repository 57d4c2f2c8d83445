import { brief } from '../support/checks';
import { warn } from '../support/warnings';
import { type Arguments, type Flags, numberIn, positiveOnly } from './arguments';
import type { Body } from './bodies';

/** At 20 degrees Celsius and one atmosphere, in kg/m^3 and m^2/s. */
const FLUIDS = { air: { density: 1.204, nu: 1.516e-5 }, water: { density: 998.2, nu: 1.004e-6 } };

/** In metres per second. */
const SPEEDS: Record<string, number> = {
  '': 1,
  'm/s': 1,
  'cm/s': 1e-2,
  'mm/s': 1e-3,
  'um/s': 1e-6,
  'km/h': 1 / 3.6,
};

/** By dimension: the Reynolds number from which a run takes hours, and from which it would not end. */
const REYNOLDS = { 2: { slow: 3000, most: 20_000 }, 3: { slow: 400, most: 2000 } };

export const STREAM_FLAGS: Flags = {
  re: ['NUMBER', "the Reynolds number, by the body's longest side"],
  speed: ['SPEED', 'in place of --re: such as 0.3 (m/s) or 2mm/s'],
  length: ['LENGTH', "with --speed: the body's longest side, such as 2mm"],
  fluid: ['air|water', 'with --speed: at 20 degrees Celsius'],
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
  const { slow, most } = REYNOLDS[body.dimension];
  const cause = `Re ${brief(stream.reynolds)} needs a very fine grid, as every eddy is resolved and there is no model of turbulence`;
  if (stream.reynolds > most && !given.has('cells'))
    throw new Error(
      `${cause}. Keep Re below ${most} in ${body.dimension}D, or choose the grid with --cells.`,
    );
  if (stream.reynolds > slow) warn('under-resolved', `${cause}. This may take hours.`);
  return stream;
}

function realStream(given: Arguments, { metres }: Body): Stream {
  const speed = given.read(
    'speed',
    `a positive speed, in ${Object.keys(SPEEDS).slice(1).join(', ')}`,
    (text) => {
      const [, number, unit] = /^(.*?)\s*([a-z]+\/[sh])?$/i.exec(text) as (string | undefined)[];
      return positiveOnly((numberIn(number ?? '') ?? NaN) * SPEEDS[unit ?? '']);
    },
  );
  const [length = metres, ...more] = given.lengths('length') ?? [];
  const fluid = given.choice('fluid', ['air', 'water'] as const);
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
    reynolds: (speed * length) / FLUIDS[fluid].nu,
    real: { speed, length, density: FLUIDS[fluid].density },
  };
}
