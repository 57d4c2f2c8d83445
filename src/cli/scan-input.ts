import type * as scans from '../scan/index';
import { SAMPLE_TYPES, type SampleType } from '../io/samples';
import { readScan } from '../io/scan/read-scan';
import { warn } from '../support/warnings';
import type { Arguments, Flags } from './arguments';
import { numbersIn } from './units';

export const SCAN_FLAGS: Flags = {
  voxel: ['LENGTH', "a voxel's side, such as 5.345um, or three as 1x1x2um; by default the file's"],
  crop: ['X0:X1,Y0:Y1,Z0:Z1', 'in voxels; the second of each is left out'],
  cylinder: [
    'AXIS[:R[:A,B]]',
    'keep a round core along x, y or z: the largest, or of this radius and centre in voxels',
  ],
  outside: ['VALUES', 'the stored values that are no part of the sample, such as air round a core'],
  pore: ['VALUES', 'the stored values that are fluid; by default the lower of two'],
  solid: ['VALUES', 'those that are solid, if there are several'],
  phase: [
    'VALUE:K:D[:P]',
    'a microporous value, its permeability in m^2, its relative diffusivity and its porosity',
  ],
  threshold: ['GREY', 'in a grey scan, the value below which a voxel is pore'],
  invert: ['', 'with --threshold: the bright side is pore'],
  shape: ['NXxNYxNZ', 'of a raw file, such as 400x400x400'],
  dtype: ['TYPE', 'of a raw file: uint8 (the default), uint16, float32 and so on'],
  'big-endian': ['', 'of a raw file'],
  offset: ['BYTES', "the length of a raw file's header"],
};

/** In metres: a voxel with no unit that is this large has probably lost its unit. */
const COARSE = 0.01;

export async function openScan(given: Arguments): Promise<scans.Scan> {
  const values = (flag: string): number[] | undefined =>
    given.read(flag, 'a stored value, or several such as 0,2', (text) =>
      numbersIn(
        text.replace(/0x[\da-f]+/gi, (colour) => String(Number(colour))),
        /,/,
      ),
    );
  const phases = given.all('phase').map((text): [number, scans.Phase] => {
    const [label, permeability, diffusivity, porosity, extra] =
      numbersIn(given.name === 'tortuosity' ? text.replace('::', ':0:') : text, /[:=,]/) ?? [];
    if (diffusivity === undefined || extra !== undefined)
      throw new Error(
        `--phase must be VALUE:K:D or VALUE:K:D:P, such as 2:1e-15:0.1:0.3, but got '${text}'.`,
      );
    return [label, { permeability, diffusivity, porosity }];
  });
  const crop = given.read('crop', 'three ranges of voxels, such as 0:128,0:128,0:128', (text) =>
    /^(\d*:\d*,){2}\d*:\d*$/.test(text) ? text.split(',') : undefined,
  );
  const voxel = given.lengths('voxel');
  if (voxel && voxel[0] >= COARSE && !/[a-df-wyz]/i.test(given.text('voxel') as string))
    warn(
      'assumed',
      `--voxel has no unit, so it is taken as ${voxel[0]} metres. If you mean microns, write ${voxel[0]}um.`,
    );
  const core = readCylinder(given);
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
    outside: values('outside'),
    threshold: given.number('threshold'),
    invert: given.has('invert'),
    phases: Object.fromEntries(phases),
  });
  const part = crop
    ? whole.crop(
        crop.map((range, axis) =>
          range.split(':').map((end, side) => Number(end || side * whole.shape[axis])),
        ),
      )
    : whole;
  return core ? part.cylinder(core) : part;
}

export function readCylinder(given: Arguments): scans.CylinderOptions | undefined {
  return given.read(
    'cylinder',
    'an axis, perhaps with a radius and a centre in voxels, such as z or z:30:32,35',
    (text) => {
      const [, axis, radius, a, b] =
        /^([xyz])(?::([\d.]+)(?::([\d.]+),([\d.]+))?)?$/.exec(text.toLowerCase()) ?? [];
      return axis
        ? {
            axis: axis as scans.ScanAxis,
            radius: radius ? Number(radius) : undefined,
            center: a ? [Number(a), Number(b)] : undefined,
          }
        : undefined;
    },
  );
}
