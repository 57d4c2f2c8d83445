import { basename, dirname, join } from 'node:path';
import { slice } from '../3d/index';
import { readScan, type SampleType, toCsv, toPvti, toVti } from '../io/index';
import { SAMPLE_TYPES } from '../io/samples';
import { renderPng } from '../plot/index';
import * as scans from '../scan/index';
import { brief } from '../support/checks';
import { warn } from '../support/warnings';
import { type Arguments, type Command, numbersIn } from './arguments';
import { type Messages, OutputFile, print } from './output';

export const PERMEABILITY: Command = {
  subject: ['SCAN', 'a TIFF stack, a folder of slices, .npy, .mhd, .nrrd, or raw with --shape'],
  summary: 'The permeability and the tortuosity of a 3D scan. Under mpiexec, the processes share it.',
  example: 'permeability berea.tif --voxel 5.345um --axis x --crop 0:128,0:128,0:128 --json',
  flags: {
    voxel: ['LENGTH', "a voxel's side, such as 5.345um, or three as 1x1x2um; by default the file's"],
    axis: ['x|y|z|all', 'or several, such as xz; by default x'],
    boundary: ['KIND', 'sealed (the default), mirrored or periodic'],
    crop: ['X0:X1,Y0:Y1,Z0:Z1', 'in voxels; the second of each is left out'],
    pore: ['VALUES', 'the stored values that are fluid; by default the lower of two'],
    solid: ['VALUES', 'those that are solid, if there are several'],
    phase: ['VALUE:K:D', 'a microporous value, its permeability in m^2 and its relative diffusivity'],
    threshold: ['GREY', 'in a grey scan, the value below which a voxel is pore'],
    invert: ['', 'with --threshold: the bright side is pore'],
    shape: ['NXxNYxNZ', 'of a raw file, such as 400x400x400'],
    dtype: ['TYPE', 'of a raw file: uint8 (the default), uint16, float32 and so on'],
    'big-endian': ['', 'of a raw file'],
    offset: ['BYTES', "the length of a raw file's header"],
    refine: ['NUMBER', 'split each voxel into so many along each axis'],
    tolerance: ['SHARE', "the solver's error; by default 0.001"],
    threads: ['NUMBER', 'in each process'],
    json: ['', 'print one JSON object, in SI units'],
    out: ['FILE.csv', 'a row for each axis'],
    picture: ['FILE.png', 'the speed in the middle slice'],
    vtk: ['FILE.vti', 'the flow, for ParaView; from several processes, FILE.pvti'],
  },
};

export async function permeability(given: Arguments, messages: Messages, world: scans.World): Promise<void> {
  const table = OutputFile.of(given, 'out', '.csv');
  const [picture, vtk] = [
    OutputFile.of(given, 'picture', '.png'),
    OutputFile.of(given, 'vtk', ...(world.size > 1 ? [] : ['.vti']), '.pvti'),
  ];
  const axes = given.read('axis', 'x, y, z, several of them, or all', axesIn) ?? ['x'];
  if ((picture ?? vtk) && axes.length > 1)
    throw new Error('--picture and --vtk show the flow along one axis. Give one --axis.');
  const options = {
    boundary: given.choice('boundary', ['sealed', 'mirrored', 'periodic'] as const) ?? 'sealed',
    refine: given.positive('refine'),
    tolerance: given.share('tolerance') ?? 1e-3,
    threads: given.positive('threads'),
    progress: false,
    world,
  };
  const scan = await openScan(given);
  const isSI = scan.inMetres || given.has('voxel');
  if (!isSI)
    warn(
      'assumed',
      `the file gives no ${scan.voxel[0] === 1 ? 'size' : 'unit'} for its voxels, so the permeability is not in m^2. Give --voxel.`,
    );
  messages.note(`${basename(given.subject)}: ${String(scan)}`);

  const [rows, lines] = [[] as { axis: string; porosity: number }[], [] as string[]];
  for (const axis of axes) {
    const watch = (what: string): scans.ScanSolveOptions => ({
      ...options,
      axis,
      onProgress: ({ iterations, error }) =>
        messages.progress(
          `${what} along ${axis}: iteration ${iterations}, error ${brief(error)}`,
          Math.log(error) / Math.log(options.tolerance),
        ),
    });
    const flow = await scans.permeability(scan, {
      ...watch('permeability'),
      fields: Boolean(picture ?? vtk),
    });
    saveFields(flow, picture, vtk);
    const diffusion = await scans.tortuosity(scan, watch('tortuosity'));
    const { porosity, connectedPorosity, millidarcy, throatWidth, hasPath, iterations, error, column } = flow;
    const { formationFactor, effectiveDiffusivity } = diffusion;
    const converged = flow.converged && diffusion.converged;
    const figures = {
      permeability: flow.value,
      millidarcy,
      tortuosity: diffusion.value,
      formationFactor,
      effectiveDiffusivity,
      connectedPorosity,
    };
    rows.push({
      axis,
      porosity,
      ...figures,
      ...{ throatWidth, hasPath, converged, iterations, error, column },
    });
    lines.push(String(flow), String(diffusion).split('\n')[0]);
  }
  messages.clear();
  if (world.rank > 0) return;
  const { shape, voxel } = scan;
  const entries = Object.fromEntries(rows.map(({ axis, ...row }) => [axis, row]));
  print(
    given,
    {
      porosity: rows[0].porosity,
      ...entries,
      boundary: options.boundary,
      shape,
      voxel,
      unit: isSI ? 'm' : 'unknown',
    },
    lines,
  );
  table?.write(
    toCsv(
      rows.map((row) =>
        Object.fromEntries(
          Object.entries(row).filter(([, value]) => ['number', 'string'].includes(typeof value)),
        ),
      ),
    ),
  );
}

function axesIn(text: string): scans.ScanAxis[] | undefined {
  const letters = text.toLowerCase().replace('all', 'xyz');
  return /^[xyz](,?[xyz])*$/.test(letters)
    ? (['x', 'y', 'z'] as const).filter((axis) => letters.includes(axis))
    : undefined;
}

async function openScan(given: Arguments): Promise<scans.Scan> {
  const values = (flag: string): number[] | undefined =>
    given.read(flag, 'a stored value, or several such as 0,2', (text) => numbersIn(text, /,/));
  const phases = given.all('phase').map((text): [number, scans.Phase] => {
    const [label, permeability, diffusivity, extra] = numbersIn(text, /[:=,]/) ?? [];
    if (diffusivity === undefined || extra !== undefined)
      throw new Error(`--phase must be VALUE:K:D, such as 2:1e-15:0.1, but got '${text}'.`);
    return [label, { permeability, diffusivity }];
  });
  const crop = given.read('crop', 'three ranges of voxels, such as 0:128,0:128,0:128', (text) =>
    /^(\d*:\d*,){2}\d*:\d*$/.test(text) ? text.split(',') : undefined,
  );
  const voxel = given.lengths('voxel');
  const whole = await readScan(given.subject, {
    voxel: voxel?.length === 1 ? voxel[0] : voxel,
    shape: given.read('shape', 'the voxels along x, y and z, such as 400x400x400', (text) =>
      /^(\d+[x,]){2}\d+$/i.test(text) ? numbersIn(text, /[x,]/i) : undefined,
    ),
    dtype: given.choice('dtype', Object.keys(SAMPLE_TYPES) as SampleType[]),
    littleEndian: !given.has('big-endian'),
    offset: given.number('offset'),
    pore: values('pore'),
    solid: values('solid'),
    threshold: given.number('threshold'),
    invert: given.has('invert'),
    phases: Object.fromEntries(phases),
  });
  return crop
    ? whole.crop(
        crop.map((range, axis) =>
          range.split(':').map((end, side) => Number(end || side * whole.shape[axis])),
        ),
      )
    : whole;
}

function saveFields(flow: scans.ScanPermeability, picture?: OutputFile, vtk?: OutputFile): void {
  const { grid, fields, piece, axis } = flow;
  if (!grid || !fields || !piece) return;
  const { u, v, w, pressure, pores } = fields;
  const named = { velocity: [u, v, w], pressure, pores };
  if (vtk?.extension === '.vti') vtk.write(toVti(grid, named));
  else if (vtk)
    for (const [name, text] of Object.entries(toPvti(basename(vtk.path).slice(0, -5), flow, named)))
      vtk.write(text, join(dirname(vtk.path), name));

  const middle = Math.floor(piece.cuts[piece.cuts.length - 1] / 2);
  if (!picture || middle < piece.cuts[piece.rank] || middle >= piece.cuts[piece.rank + 1]) return;
  const cuts = [u, v, w].map((part) =>
    slice(grid, part, { z: grid.coordinates(2)[middle - piece.cuts[piece.rank]] }),
  );
  const [{ grid: plane, field }] = cuts;
  field.data.forEach(
    (_, node) =>
      (field.data[node] = Math.hypot(...cuts.map((cut) => cut.field.data[node])) / (flow.value || 1)),
  );
  picture.write(renderPng(plane, field, { title: `Speed over the mean, for flow along ${axis}` }));
}
