import ndarray from 'ndarray';
import { Grid } from '../3d/grid/grid';
import { brief } from '../support/checks';
import { type Field, sizeOf } from '../support/field';
import { warn } from '../support/warnings';
import { option } from '../support/wording';
import { unitOf } from './materials';
import type { ScanAxis, ScanBoundary, Settings } from './options';
import type { Solution } from './run';
import { reportSection } from './sides';
import { LEAST_ERROR } from './solve/iterate';
import { BREAKDOWN } from './solve/minres';

/** What every result of a scan has. */
export interface ScanResult {
  readonly axis: ScanAxis;
  readonly boundary: ScanBoundary;
  /** The fraction of the sample that is fluid, and the fraction that is fluid on a path along the axis. */
  readonly porosity: number;
  readonly connectedPorosity: number;
  /** False if no path leads through the sample. */
  readonly hasPath: boolean;
  readonly iterations: number;
  /** The relative error that the solver has left, estimated on the safe side. The voxels' own error is another matter: see `refine`. */
  readonly error: number;
  readonly converged: boolean;
  /** With `fields: true`: the centres of the voxels. */
  readonly grid?: Grid;
  /** With `fields: true`: the first slice of each process and then the number of slices, and which process this is. */
  readonly piece?: { readonly cuts: readonly number[]; readonly rank: number };
  toString(): string;
}

/** The parts of a result that both physics share. It warns of a solve that fell short. */
export function resultOf(solution: Solution, settings: Settings): Omit<ScanResult, 'toString'> {
  const { who, axis, boundary, tolerance } = settings;
  const { scan, slabs, layers, cuts, volume, materials } = solution;
  const [{ nodes, iterations, error, power }] = slabs;
  const [porosity, connectedPorosity] = [slabs[0].porosity, slabs[0].connectedPorosity].map(
    (ofBox) => ofBox * (sizeOf(scan.shape) / volume),
  );
  if (!(power >= 0 && power < Infinity))
    throw new RangeError(
      iterations < settings.maxIterations
        ? BREAKDOWN
        : `${who}: ${iterations} iterations are too few for any estimate. Raise maxIterations.`,
    );
  const converged = error <= Math.max(tolerance, LEAST_ERROR);
  reportSection(solution.census?.areas[settings.along], settings);
  if (nodes === 0)
    warn(
      'sealed',
      `${who}: no path leads through the sample along ${axis}, so nothing passes. Its porosity is ${brief(porosity)}; check that the right value is ${who === 'conductivity' ? 'given to each label' : 'pore'}.`,
    );
  if (!converged)
    warn(
      'not-converged',
      `${who}: after ${iterations} iterations the error is still about ${brief(error)}. ${adviseOnStall(materials.contrast, iterations < settings.maxIterations)}`,
    );
  const common = {
    axis,
    boundary,
    porosity,
    connectedPorosity,
    hasPath: nodes > 0,
    iterations,
    error,
    converged,
  };
  if (!settings.fields) return common;

  const shape = [scan.shape[0], scan.shape[1], layers[1] - layers[0]];
  const bounds = shape.map((count, k) => {
    const first = scan.origin[k] + (0.5 + (k === 2 ? layers[0] : 0)) * scan.voxel[k];
    return [first, first + Math.max(count - 1, 1) * scan.voxel[k]];
  });
  return {
    ...common,
    piece: { cuts, rank: settings.processes.rank },
    grid: new Grid({ shape, bounds, periodic: shape.map((count) => count === 1) }),
  };
}

/** The ratio of two conductivities beyond which single precision may stall a solve. */
const HIGH_CONTRAST = 1e6;

function adviseOnStall(contrast: number, isByRounding: boolean): string {
  if (contrast > HIGH_CONTRAST)
    return `It has stalled, because one material conducts ${brief(contrast)} times as well as another. Bring that within ${HIGH_CONTRAST / 10}, or make the poorer one 0.`;
  return isByRounding ? 'Rounding allows no better here.' : `Raise ${option('maxIterations')}.`;
}

/**
 * One of the slabs' fields as a whole. It is 0 outside the connected pores.
 *
 * @param convert - Gives the value from the solver's, and from the fraction of the sample's length that lies downstream.
 */
export function fieldOf(
  { scan, slabs, layers }: Solution,
  { along }: Settings,
  index: number,
  convert: (value: number, ahead: number) => number,
): Field {
  const [nx, ny, nz] = [scan.shape[0], scan.shape[1], layers[1] - layers[0]];
  const data = new Float64Array(nx * ny * nz);
  const [stride, first] = [[1, nx, nx * ny][along], nx * ny * layers[0]];
  const count = scan.shape[along];
  let at = 0;
  for (const { fields } of slabs)
    for (let v = 0; v < fields[0].length; v++, at++)
      if (fields[0][v])
        data[at] = convert(fields[index][v], 1 - ((Math.floor((first + at) / stride) % count) + 0.5) / count);
  return ndarray(data, [nx, ny, nz], [1, nx, nx * ny]);
}

/** A pressure or a temperature under a unit gradient, which falls to 0 at the outlet. The solver has what it differs by from that. */
export function potentialOf(solution: Solution, settings: Settings, index: number): Field {
  const { shape, voxel } = solution.scan;
  const [unit, length] = [unitOf(solution.scan), shape[settings.along] * voxel[settings.along]];
  return fieldOf(solution, settings, index, (excess, ahead) => excess * unit + ahead * length);
}

/** The line of a result that tells of the sample and the solve. */
export function describeSolve({
  porosity,
  connectedPorosity,
  hasPath,
  converged,
  error,
  iterations,
}: Omit<ScanResult, 'toString'>): string {
  const progress = `${converged ? 'converged' : 'NOT converged, only'} to ${error.toExponential(0)} in ${iterations} iterations`;
  return `porosity ${porosity.toFixed(4)}, of which ${connectedPorosity.toFixed(4)} connected; ${hasPath ? progress : 'no path leads through the sample'}`;
}

/** Four significant digits, with an exponent where that is shorter to read. */
export function figure(value: number): string {
  const size = Math.abs(value);
  return size === 0 || size === Infinity
    ? String(value)
    : size < 1e-3 || size >= 1e4
      ? value.toExponential(3)
      : value.toPrecision(4);
}
