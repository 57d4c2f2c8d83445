import { basename, dirname, join } from 'node:path';
import { slice } from '../3d/grid/slice';
import { toCsv } from '../io/csv';
import { anyVti, toPvti } from '../io/vtk';
import { renderPng } from '../plot/field';
import type { ScanAxis, ScanSolveOptions, World } from '../scan/options';
import { permeability, type ScanPermeability } from '../scan/permeability';
import type { ScanResult } from '../scan/result';
import { tortuosity } from '../scan/tortuosity';
import { brief } from '../support/checks';
import type { Field } from '../support/field';
import { warn } from '../support/warnings';
import type { Arguments, Command, Flags } from './arguments';
import { onInterrupt } from './background';
import { type Messages, textOf } from './messages';
import { OutputFile } from './output';
import { openScan, readCylinder, SCAN_FLAGS } from './scan-input';

const SUBJECT = ['SCAN', 'a TIFF stack, a folder of slices, .npy, .mhd, .nrrd, or raw with --shape'] as const;

const FLAGS: Flags = {
  axis: ['x|y|z|all', 'or several, such as xz; by default x, or that of --cylinder'],
  boundary: ['KIND', 'sealed (the default), mirrored or periodic'],
  ...SCAN_FLAGS,
  refine: ['NUMBER', 'split each voxel into so many along each axis'],
  tolerance: ['FRACTION', "the solver's error; by default 0.001"],
  threads: ['NUMBER', 'in each process'],
  json: ['', 'print one JSON object, in SI units'],
  out: ['FILE.csv', 'a row for each axis'],
  picture: ['FILE.png', 'the solution in the middle slice'],
  vtk: ['FILE.vti', 'the solution, for ParaView; from several processes, FILE.pvti'],
  verbose: ['', "show the solver's own figures"],
};

export const PERMEABILITY: Command = {
  subject: SUBJECT,
  summary: 'The permeability and the tortuosity of a 3D scan. Under mpiexec, the processes share it.',
  example: 'permeability berea.tif --voxel 5.345um --axis x --crop 0:128,0:128,0:128 --json',
  flags: FLAGS,
};

export const TORTUOSITY: Command = {
  subject: SUBJECT,
  summary: 'The tortuosity of a 3D scan alone, which is several times quicker.',
  example: 'tortuosity electrode.tif --pore 0 --axis all',
  flags: FLAGS,
};

/** What is known along one axis. */
type Row = { axis: ScanAxis; porosity: number; converged: boolean } & Record<string, unknown>;

export async function solveScan(given: Arguments, messages: Messages, world: World): Promise<void> {
  const [table, picture, vtk] = [
    OutputFile.of(given, messages, 'out', '.csv'),
    OutputFile.of(given, messages, 'picture', '.png'),
    OutputFile.of(given, messages, 'vtk', ...(world.size > 1 ? [] : ['.vti']), '.pvti'),
  ];
  const axes = given.read('axis', 'x, y, z, several of them, or all', axesIn) ?? [
    readCylinder(given)?.axis ?? 'x',
  ];
  if ((picture ?? vtk) && axes.length > 1)
    throw new Error('--picture and --vtk show the solution along one axis. Give one --axis.');
  const [hasFlow, isVerbose, stopper] = [
    given.name === 'permeability',
    given.has('verbose'),
    new AbortController(),
  ];
  const options = {
    boundary: given.choice('boundary', ['sealed', 'mirrored', 'periodic'] as const) ?? 'sealed',
    refine: given.positive('refine'),
    tolerance: given.fraction('tolerance') ?? 1e-3,
    threads: given.positive('threads'),
    progress: false,
    signal: stopper.signal,
    world,
  };
  const scan = await openScan(given);
  const isSI = scan.inMetres || given.has('voxel');
  if (!isSI && hasFlow)
    warn(
      'assumed',
      `the file gives no ${scan.voxel[0] === 1 ? 'size' : 'unit'} for its voxels, so the permeability is not in m^2. Give --voxel.`,
    );
  messages.note(`${basename(given.subject)}: ${String(scan)}`);
  // A launcher ends all its processes itself.
  if (world.size === 1) onInterrupt(() => stopper.abort());

  const [rows, lines] = [new Map<ScanAxis, Row>(), [] as string[]];
  const optionsFor = (what: string, axis: ScanAxis): ScanSolveOptions => ({
    ...options,
    axis,
    fields: what === given.name && Boolean(picture ?? vtk),
    onProgress: ({ iterations, error }) =>
      messages.progress(
        `${what} along ${axis}${isVerbose ? `: iteration ${iterations}, error ${brief(error)}` : ''}`,
        Math.log(error) / Math.log(options.tolerance),
      ),
  });
  const keep = (result: ScanResult, figures: object): void => {
    const { axis, porosity, connectedPorosity, hasPath, converged, iterations, error } = result;
    const before = rows.get(axis);
    const common = { connectedPorosity, hasPath, iterations, error };
    rows.set(axis, {
      axis,
      porosity,
      ...figures,
      ...common,
      ...before,
      converged: converged && (before?.converged ?? true),
    });
    const text = isVerbose || !converged ? String(result) : String(result).replace(/; converged to.*/, '');
    lines.push(before ? text.split('\n')[0] : text.replace('pass voxel', 'give --voxel'));
    if (world.rank === 0) table?.write(() => tableOf([...rows.values()]));
  };

  let isComplete = false;
  try {
    for (const axis of axes) {
      if (hasFlow) {
        const flow = await permeability(scan, optionsFor('permeability', axis));
        const { value, millidarcy, throatWidth, column } = flow;
        keep(flow, { permeability: value, millidarcy, throatWidth, column });
        saveFlow(flow, picture, vtk);
      }
      const diffusion = await tortuosity(scan, optionsFor('tortuosity', axis));
      const { value, formationFactor, effectiveDiffusivity, fields } = diffusion;
      keep(diffusion, { tortuosity: value, formationFactor, effectiveDiffusivity });
      if (fields)
        saveFields(
          diffusion,
          fields,
          [fields.concentration],
          `Concentration, for diffusion along ${axis}`,
          picture,
          vtk,
        );
    }
    isComplete = true;
  } catch (error) {
    if (!stopper.signal.aborted) throw error;
    messages.note(
      rows.size > 0 ? 'Stopped. What was finished is kept.' : 'Stopped before there was a result.',
    );
  } finally {
    const entries = Object.fromEntries([...rows.values()].map(({ axis, ...row }) => [axis, row]));
    const { shape, voxel } = scan;
    const json = {
      porosity: rows.get(axes[0])?.porosity,
      ...entries,
      boundary: options.boundary,
      shape,
      voxel,
      unit: isSI ? 'm' : 'unknown',
      complete: isComplete,
    };
    if (world.rank === 0 && (rows.size > 0 || stopper.signal.aborted))
      await messages.print(textOf(given, { json, lines }));
  }
}

const COLUMNS = [
  'axis',
  'porosity',
  'permeability',
  'millidarcy',
  'tortuosity',
  'formationFactor',
  'effectiveDiffusivity',
  'connectedPorosity',
  'throatWidth',
  'iterations',
  'error',
];

function tableOf(rows: readonly Row[]): string {
  return toCsv(
    rows.map((row) =>
      Object.fromEntries(COLUMNS.flatMap((name) => (row[name] === undefined ? [] : [[name, row[name]]]))),
    ),
  );
}

function axesIn(text: string): ScanAxis[] | undefined {
  const letters = text.toLowerCase().replace('all', 'xyz');
  return /^[xyz](,?[xyz])*$/.test(letters)
    ? (['x', 'y', 'z'] as const).filter((axis) => letters.includes(axis))
    : undefined;
}

function saveFlow(flow: ScanPermeability, picture?: OutputFile, vtk?: OutputFile): void {
  if (!flow.fields) return;
  const { u, v, w, pressure, pores } = flow.fields;
  saveFields(
    flow,
    { velocity: [u, v, w], pressure, pores },
    [u, v, w],
    `Speed over the mean, for flow along ${flow.axis}`,
    picture,
    vtk,
    flow.value || 1,
  );
}

/** @param shown - The components of what the picture has the size of, in `unit`. */
function saveFields(
  result: ScanResult,
  fields: Record<string, Field | readonly Field[]>,
  shown: readonly Field[],
  title: string,
  picture?: OutputFile,
  vtk?: OutputFile,
  unit = 1,
): void {
  const { grid, piece } = result;
  if (!grid || !piece) return;
  if (vtk?.extension === '.vti') vtk.write(() => anyVti(grid, fields));
  else if (vtk) {
    const name = basename(vtk.path).slice(0, -5);
    let files: Record<string, string> | undefined;
    for (const file of [`${name}-${piece.rank}.vti`, ...(piece.rank === 0 ? [`${name}.pvti`] : [])])
      vtk.write(() => (files ??= toPvti(name, result, fields))[file], join(dirname(vtk.path), file));
  }

  const middle = Math.floor(piece.cuts[piece.cuts.length - 1] / 2);
  if (middle < piece.cuts[piece.rank] || middle >= piece.cuts[piece.rank + 1]) return;
  picture?.write(() => {
    const cuts = shown.map((part) =>
      slice(grid, part, { z: grid.coordinates(2)[middle - piece.cuts[piece.rank]] }),
    );
    const [{ grid: plane, field }] = cuts;
    field.data.forEach(
      (_, node) => (field.data[node] = Math.hypot(...cuts.map((cut) => cut.field.data[node])) / unit),
    );
    return renderPng(plane, field, { title });
  });
}
