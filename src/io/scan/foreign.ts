import { FormatError } from '../bytes';
import { headOf, type Source } from '../source';

/** Formats that are not read: a signature, where it stands, and a way to convert the file. */
const FOREIGN: readonly (readonly [name: string, signature: RegExp, at: number, remedy: string])[] = [
  ['a MATLAB', /^MATLAB \d/, 0, 'Write its array with fwrite, and read that as raw voxels'],
  ['an HDF5', /^.HDF\r\n/s, 0, "In Python: numpy.save('scan.npy', h5py.File(path)[dataset][...])"],
  [
    'a netCDF',
    /^CDF.\0\0\0/s,
    0,
    "In Python: numpy.save('scan.npy', xarray.open_dataset(path)[variable].values)",
  ],
  [
    'an Avizo or Amira',
    /^# (AmiraMesh|Avizo)/,
    0,
    'Export it as a 3D TIFF, or open it in Fiji and save it as TIFF',
  ],
  ['a DICOM', /^DICM/, 128, 'Import the series in Fiji or 3D Slicer, and save it as TIFF or NRRD'],
  [
    'a VTK',
    /^# vtk DataFile|^(<\?xml[^>]*>)?\s*<VTKFile/,
    0,
    'Open it in ParaView, and save it as a MetaImage (.mhd)',
  ],
  ['a NIfTI', /^n[+i]1\0/, 344, 'Open it in Fiji or 3D Slicer, and save it as TIFF or NRRD'],
];

/** Refuses a file of a known format, which might otherwise be taken for raw voxels. */
export function refuseForeign(source: Source): void {
  const head = new TextDecoder('latin1').decode(headOf(source, 1024));
  for (const [name, signature, at, remedy] of FOREIGN)
    if (signature.test(head.slice(at)))
      throw new FormatError(`${source.name} is ${name} file, which cannot be read. ${remedy}.`);
}
