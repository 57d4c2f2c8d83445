import { checkOptions, nonNegative, refuse } from '../support/checks';
import type { Field } from '../support/field';
import { warn } from '../support/warnings';
import { censusOf } from './census';
import { type Contents, distanceAt, type SolidDistance } from './fill';
import { FIRST_PHASE, type Legend, OUTSIDE, PORE, SOLID } from './labels';
import type { ReadKinds } from './layers';
import { type ScanSolveOptions, type Settings, settingsOf, SOLVE_OPTIONS } from './options';
import { describeSolve, fieldOf, figure, potentialOf, resultOf, type ScanResult } from './result';
import { run, type Solution } from './run';
import type { Scan } from './scan';

export interface ConductivityOptions extends ScanSolveOptions {
  /**
   * The conductivity of each stored value, in any one unit, such as `{ 0: 0.026, 1: 400 }`. The keys `pore` and `solid` stand for all values
   * of that role that have none of their own, and are the only keys for a thresholded scan or a shape.
   */
  values: Readonly<Record<number, number>> & { readonly pore?: number; readonly solid?: number };
}

export interface ScanConductivity extends ScanResult {
  /** The mean flux over the whole sample, over the gradient, in the unit of `values`. */
  readonly value: number;
  /**
   * With `fields: true`: the temperature under a unit gradient, which falls to 0 at the outlet, and the flux along x, y and z. `conducts` is 1
   * where there is a solution. Elsewhere every field is 0.
   */
  readonly fields?: {
    readonly temperature: Field;
    readonly flux: readonly [Field, Field, Field];
    readonly conducts: Field;
  };
}

const WHO = 'conductivity';

/** The thermal or electrical conductivity of a scan along one axis, from `div (k grad T) = 0`. Two voxels meet in series, with no resistance between. */
export async function conductivity(scan: Scan, options: ConductivityOptions): Promise<ScanConductivity> {
  checkOptions(WHO, options, [...SOLVE_OPTIONS, 'values']);
  const { values, ...others } = options;
  const settings = settingsOf(WHO, scan, others);
  // A shape is refined before it is cut into voxels.
  const fine = 'distance' in scan.contents ? scan.refined(WHO, settings.refine) : scan;
  const conductors = withConductors(fine, values, settings);
  const solution = await run(conductors, fine === scan ? settings : { ...settings, refine: 1 }, {
    physics: 'conduction',
    needsField: false,
    valueOf: (power) => power,
  });
  const common = resultOf(solution, settings);
  const { scale } = solution.materials;
  const value = (scale * solution.slabs[0].power) / solution.volume;
  return {
    value,
    ...common,
    ...(settings.fields && { fields: fieldsOf(solution, settings) }),
    toString: () =>
      `Conductivity along ${settings.axis}, ${settings.boundary}: ${figure(value)}\n${describeSolve(common)}`,
  };
}

function fieldsOf(solution: Solution, settings: Settings): ScanConductivity['fields'] {
  const [x, y, z] = [2, 3, 4].map((index) =>
    fieldOf(solution, settings, index, (flux) => flux * solution.materials.scale),
  );
  return {
    temperature: potentialOf(solution, settings, 1),
    flux: [x, y, z],
    conducts: fieldOf(solution, settings, 0, () => 1),
  };
}

/** The same scan, in which each kind of voxel is a phase with its conductivity. */
function withConductors(scan: Scan, values: ConductivityOptions['values'], { processes }: Settings): Scan {
  if (typeof values !== 'object' || values === null)
    refuse(WHO, 'values', 'a conductivity for each label, such as { 0: 0.026, 1: 400 }', values);
  for (const [key, value] of Object.entries(values)) {
    if (key !== 'pore' && key !== 'solid' && Number.isNaN(Number(key)))
      refuse(WHO, 'each key of values', "a label, 'pore' or 'solid'", key);
    nonNegative(WHO, `values[${key}]`, value);
  }
  const { kinds, legend } = 'legend' in scan.contents ? scan.contents : voxelsOf(scan, scan.contents);
  const { counts } = censusOf(scan.filledWith({ kinds, legend }), processes);
  const present = [...counts.keys()].filter((kind) => counts[kind] > 0 && kind !== OUTSIDE);
  const [roles, phases] = [new Uint8Array(256).fill(OUTSIDE, OUTSIDE), [] as Legend['phases'][number][]];
  const unused = Object.keys(values).filter(
    (key) => !Number.isNaN(Number(key)) && !legend.labels.includes(Number(key)),
  );
  if (unused.length > 0 && (values.pore ?? values.solid) !== undefined)
    warn(
      'assumed',
      `${WHO}: the scan has no label ${unused.join(' or ')}, so that value is not used. Check the keys of values.`,
    );
  for (const kind of present) {
    const [label, role] = [legend.labels[kind], legend.roles[kind]];
    const name = (['solid', 'pore'] as const)[role];
    const diffusivity = values[label ?? NaN] ?? values[name];
    if (diffusivity === undefined)
      throw new TypeError(
        `${WHO}: values has none for ${label === undefined ? `'${name}'` : `the label ${label}`}. Give it one, or 0 if it conducts nothing.`,
      );
    const porosity = role === PORE ? 1 : legend.phases[role - FIRST_PHASE]?.porosity;
    const known = phases.findIndex(
      (phase) => phase.diffusivity === diffusivity && phase.porosity === porosity,
    );
    roles[kind] =
      FIRST_PHASE + (known >= 0 ? known : phases.push({ label: label ?? NaN, diffusivity, porosity }) - 1);
    if (roles[kind] === OUTSIDE)
      throw new RangeError(
        `${WHO}: the scan has more than ${OUTSIDE - FIRST_PHASE} conductivities. Join some labels.`,
      );
  }
  return scan.filledWith({ kinds, legend: { phases, roles, labels: [], hasOutside: legend.hasOutside } });
}

/** A shape as a staircase, by the middle of each voxel. */
function voxelsOf(
  scan: Scan,
  { distance, within }: Extract<Contents, { distance: unknown }>,
): Extract<Contents, { legend: Legend }> {
  const kinds: ReadKinds = (z, [left, right], [first, end]) =>
    new Uint8Array((right - left) * (end - first)).map((_, v) => {
      const isPositive = (field: SolidDistance): boolean =>
        distanceAt(WHO, scan, field, left + (v % (right - left)), first + Math.floor(v / (right - left)), z) >
        0;
      return within && !isPositive(within) ? OUTSIDE : isPositive(distance) ? PORE : SOLID;
    });
  return {
    kinds,
    legend: { phases: [], roles: Uint8Array.of(SOLID, PORE), labels: [], hasOutside: within !== undefined },
  };
}
