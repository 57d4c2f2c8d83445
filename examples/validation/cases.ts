import type { Case } from './case';
import { cavity } from './cavity';
import { channelShedding, channelSteady } from './channel';
import { dipole } from './dipole';
import { eccentric } from './eccentric';
import { jeffery, settling } from './free';
import { heatedCavity, hotCylinder, onset, stirredDye } from './heat';
import { oscillating } from './oscillating';
import { squareArray } from './square-array';
import { airfoil, cylinder20, cylinder40, flatPlate, shedding } from './stream';
import { towed } from './towed';

const CASES: Record<string, Case> = {
  'square-array': squareArray,
  eccentric,
  'cylinder-20': cylinder20,
  'cylinder-40': cylinder40,
  airfoil,
  plate: flatPlate,
  'free-stream': shedding,
  'channel-steady': channelSteady,
  'channel-shedding': channelShedding,
  oscillating,
  cavity,
  dipole,
  towed,
  'hot-cylinder': hotCylinder,
  'heated-cavity': heatedCavity,
  onset,
  dye: stirredDye,
  settling,
  jeffery,
};

/** The cases of these names, or all of them. */
export function casesNamed(names: string[]): Case[] {
  const unknown = names.filter((name) => !Object.hasOwn(CASES, name));
  if (unknown.length === 0) return names.length > 0 ? names.map((name) => CASES[name]) : Object.values(CASES);
  console.error(
    `There is no case called ${unknown.join(' or ')}. The cases are ${Object.keys(CASES).join(', ')}.`,
  );
  return process.exit(2);
}
