import { brief } from '../support/checks';
import type { Field } from '../support/field';
import { warn } from '../support/warnings';
import { option } from '../support/wording';
import { unitOf } from './materials';
import { AXES, type ScanSolveOptions, type Settings, settingsOf } from './options';
import { describeSolve, fieldOf, figure, potentialOf, resultOf, type ScanResult } from './result';
import { run, type Solution } from './run';
import type { Scan } from './scan';
import { reportSides } from './sides';

export interface ScanPermeability extends ScanResult {
  /** Darcy's: the mean velocity over the whole sample, times the viscosity, over the pressure gradient. An area, in the voxel's unit. */
  readonly value: number;
  /** Undefined if the scan's lengths are not in metres. */
  readonly millidarcy?: number;
  /** For a periodic sample: the mean flow along x, y and z in the unit of `value`, which is a column of the tensor. */
  readonly column?: readonly number[];
  /** A typical width of the throats, each weighed by the flow that it carries. For a round pipe it is the diameter. */
  readonly throatWidth: number;
  /**
   * With `fields: true`: the flow of a fluid of unit viscosity under a unit pressure gradient, which falls to 0 at the outlet. `pores` is 1
   * where there is a solution. Elsewhere every field is 0.
   */
  readonly fields?: Readonly<Record<'u' | 'v' | 'w' | 'pressure' | 'pores', Field>>;
}

export interface PermeabilityTensor {
  /** `value[i][j]` is the mean flow along axis i under a gradient along axis j. */
  readonly value: readonly (readonly number[])[];
  /** The solves along x, y and z. */
  readonly axes: readonly ScanPermeability[];
  toString(): string;
}

/** In square metres. */
const MILLIDARCY = 9.869233e-16;

/** Voxels across a throat at which a round pipe's flow is within about 5 %: as a staircase, and with its true wall. */
const TRUSTED = { kinds: 8, distance: 4 };

/** The permeability of a scan along one axis, from creeping flow in its pores. */
export async function permeability(scan: Scan, options: ScanSolveOptions = {}): Promise<ScanPermeability> {
  const settings = settingsOf('permeability', scan, options);
  const isPeriodic = settings.boundary === 'periodic';
  const valueOf = (power: number, solved: Scan): number => power * unitOf(solved) ** 2;
  const solution = await run(scan, settings, { physics: 'flow', needsField: isPeriodic, valueOf });
  const common = resultOf(solution, settings);
  const [{ power, summary }] = solution.slabs;
  const [unit, { volume }] = [unitOf(solution.scan), solution];
  const value = valueOf(power / volume, solution.scan);
  // In a pipe of radius R, the integral of u^2 is R^2 / 6 of the dissipation.
  const throatWidth = power > 0 ? 2 * unit * Math.sqrt((6 * summary[3]) / power) : 0;
  const throatVoxels = throatWidth / voxelAcross(solution.scan, settings);
  if (common.hasPath) checkThroats(solution.scan, settings, throatVoxels);
  if (common.hasPath) reportSides(scan, settings, value);
  const millidarcy = scan.inMetres ? value / MILLIDARCY : undefined;
  const area = scan.voxel.every((side) => side === 1) ? 'voxels^2' : "in the file's unit squared";
  const units =
    millidarcy === undefined
      ? `${area} (pass voxel for m^2 and millidarcy)`
      : `m^2 (${figure(millidarcy)} millidarcy)`;
  const throats = common.hasPath ? `\nthe flow passes throats about ${brief(throatVoxels)} voxels wide` : '';
  return {
    value,
    millidarcy,
    throatWidth,
    ...common,
    ...(isPeriodic && {
      column: AXES.map((axis, k) =>
        axis === settings.axis ? value : valueOf(summary[k] / volume, solution.scan),
      ),
    }),
    ...(settings.fields && { fields: fieldsOf(solution, settings) }),
    toString: () =>
      `Permeability along ${settings.axis}, ${settings.boundary}: ${figure(value)} ${units}\n${describeSolve(common)}${throats}`,
  };
}

/** The whole tensor of a periodic sample, from a solve along each axis. It is symmetric to within the tolerance. */
export async function permeabilityTensor(
  scan: Scan,
  options: Omit<ScanSolveOptions, 'axis' | 'boundary'> = {},
): Promise<PermeabilityTensor> {
  const { boundary = 'periodic', axis } = options as ScanSolveOptions;
  settingsOf('permeabilityTensor', scan, options);
  if (boundary !== 'periodic' || axis)
    throw new TypeError(
      'permeabilityTensor: it solves a periodic sample along every axis. Leave out axis and boundary, or use permeability.',
    );
  const axes: ScanPermeability[] = [];
  for (const name of AXES) axes.push(await permeability(scan, { ...options, axis: name, boundary }));
  const value = AXES.map((_, row) => axes.map(({ column }) => (column as number[])[row]));
  const rows = value.map((row) => row.map((entry) => figure(entry).padStart(12)).join(''));
  return {
    value,
    axes,
    toString: () => [`Permeability tensor, periodic${scan.inMetres ? ', in m^2' : ''}:`, ...rows].join('\n'),
  };
}

/** The longer side of a voxel across the flow. */
function voxelAcross({ voxel, shape }: Scan, { along }: Settings): number {
  const across = [0, 1, 2].filter((axis) => axis !== along);
  const resolved = across.filter((axis) => shape[axis] > 1);
  return Math.max(...(resolved.length > 0 ? resolved : across).map((axis) => voxel[axis]));
}

/** A crack of g voxels passes `1 + 2 / g^2` times its true flow, and has a throat width of `sqrt(2.4 g^2 + 3.6)`. This is that excess, in per cent. */
function excessAt(voxels: number): number {
  return 10 * Math.max(Math.round(48 / Math.max(voxels ** 2 - 3.6, 1.9)), 1);
}

function checkThroats(scan: Scan, { who, refine }: Settings, voxels: number): void {
  const { contents } = scan;
  // A width below a voxel is that of a microporous phase, which needs no resolving.
  if (
    voxels >= TRUSTED['kinds' in contents ? 'kinds' : 'distance'] ||
    (voxels < 1 && 'legend' in contents && contents.legend.phases.length > 0)
  )
    return;
  warn(
    'under-resolved',
    `${who}: the throats that carry the flow are only about ${brief(voxels)} voxels wide, so the result may be ${'kinds' in contents ? excessAt(voxels) : 10} % or more out. Pass ${option('refine', 2 * refine)} to see how much it depends on the voxels.`,
  );
}

function fieldsOf(solution: Solution, settings: Settings): ScanPermeability['fields'] {
  const unit = unitOf(solution.scan);
  const [u, v, w] = [1, 2, 3].map((index) =>
    fieldOf(solution, settings, index, (value) => value * unit * unit),
  );
  const pressure = potentialOf(solution, settings, 4);
  return { u, v, w, pressure, pores: fieldOf(solution, settings, 0, () => 1) };
}
