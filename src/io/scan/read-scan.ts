import { checkShape, Scan, SCAN_OPTIONS, type ScanOptions } from '../../scan/scan';
import { checkOptions, flag, integer, oneOf, refuse } from '../../support/checks';
import { type Bytes, FormatError, readBytes, startsWith } from '../bytes';
import { isPng } from '../png';
import { SAMPLE_TYPES, type SampleType } from '../samples';
import { bytesSource, fileSource, fileSystem, headOf, type Source } from '../source';
import { isTiff } from '../tiff/directory';
import { metaVolume, nrrdVolume } from './headers';
import { adviseOnSize, npyVolume, rawVolume } from './raw';
import { isSlice, pictureVolume, sliceStack } from './slices';
import type { OpenBeside, Volume } from './volume';

export interface ReadScanOptions extends ScanOptions {
  /** The numbers in a raw file. Default 'uint8'. */
  dtype?: SampleType;
  /** Of a raw file. Default true. */
  littleEndian?: boolean;
  /** The bytes before a raw file's first voxel. Default 0. */
  offset?: number;
  /** The indices of a `.npy` array. Default 'zyx', as NumPy holds a stack of pictures. `toNpy` writes 'xyz'. */
  axes?: 'zyx' | 'xyz';
}

/** A file that a visitor chose or dropped on a page. */
export interface NamedFile {
  readonly name: string;
  arrayBuffer(): Promise<ArrayBuffer>;
}

const WHO = 'readScan';

/**
 * Opens a 3D scan: a TIFF stack, a folder of TIFF or PNG slices, `.npy`, `.mhd`, `.mha`, `.nrrd`, or raw numbers with a `shape`. Labels
 * are the values as they are stored. A path is read only as it is needed, so leave the file in place while the scan is in use.
 *
 * @param input - A path, on Node. Or a file's contents; or one or more `File`s, such as slices, or a header and its data.
 */
export async function readScan(
  input: string | URL | Bytes | NamedFile | readonly NamedFile[],
  options: ReadScanOptions = {},
): Promise<Scan> {
  checkOptions(WHO, options, [...SCAN_OPTIONS, 'dtype', 'littleEndian', 'offset', 'axes']);
  const isPath = typeof input === 'string' || (input as URL | undefined)?.protocol === 'file:';
  const isFiles = Array.isArray(input) || typeof (input as NamedFile | undefined)?.arrayBuffer === 'function';
  const volume = isPath
    ? fromPath(input as string | URL, options)
    : isFiles
      ? await fromFiles([input as NamedFile | NamedFile[]].flat(), options)
      : fromFile(bytesSource(`${WHO}: the file`, readBytes(WHO, input as Bytes)), among(new Map()), options);
  return Scan.fromLayers(WHO, volume, options, options.voxel === undefined ? volume.voxel?.() : undefined);
}

function fromPath(given: string | URL, options: ReadScanOptions): Volume {
  const fs = fileSystem(WHO);
  const paths = process.getBuiltinModule('node:path');
  const path = paths.resolve(
    typeof given === 'string' ? given : process.getBuiltinModule('node:url').fileURLToPath(given),
  );
  const within =
    (folder: string): OpenBeside =>
    (name) =>
      fileSource(WHO, paths.resolve(folder, name));
  const source = fileSource(WHO, path);
  if (!fs.statSync(path).isDirectory()) return fromFile(source, within(paths.dirname(path)), options);
  return fromSlices(source.name, fs.readdirSync(path), within(path));
}

async function fromFiles(files: readonly NamedFile[], options: ReadScanOptions): Promise<Volume> {
  const sources = new Map<string, Source>();
  for (const file of files) {
    if (typeof file?.arrayBuffer !== 'function')
      refuse(WHO, 'each of a list', 'a File (for slices on a disk, pass their folder)', file);
    sources.set(file.name, bytesSource(`${WHO}: ${file.name}`, new Uint8Array(await file.arrayBuffer())));
  }
  const [names, open] = [[...sources.keys()], among(sources)];
  const main = names.length === 1 ? names[0] : names.find((name) => /\.(mhd|nhdr)$/i.test(name));
  return main === undefined
    ? fromSlices(`${WHO}: the list`, names, open)
    : fromFile(open(main), open, options);
}

function among(sources: ReadonlyMap<string, Source>): OpenBeside {
  return (name) => {
    const source = sources.get(name) ?? sources.get(name.replace(/^.*[/\\]/, ''));
    if (!source)
      throw new FormatError(
        `${WHO}: the data is in another file, ${name}. Pass both files, or the header's path.`,
      );
    return source;
  };
}

function fromSlices(where: string, names: readonly string[], open: OpenBeside): Volume {
  if (!names.some(isSlice))
    throw new FormatError(
      `${where} holds no TIFF or PNG slices${names.length > 0 ? `, but files such as ${names.slice(0, 3).join(', ')}` : ''}. Pass the scan's own file, or convert the slices.`,
    );
  return sliceStack(WHO, names.filter(isSlice), open);
}

/** A file is known by its first bytes, not by its name. */
function fromFile(source: Source, open: OpenBeside, options: ReadScanOptions): Volume {
  const head = headOf(source, 4096);
  if (isTiff(head) || isPng(head)) return pictureVolume(source);
  if (startsWith(head.subarray(1), 'NUMPY'))
    return npyVolume(source, oneOf(WHO, 'axes', options.axes ?? 'zyx', ['zyx', 'xyz']));
  if (startsWith(head, 'NRRD')) return nrrdVolume(source, open);
  if (/^\s*(NDims|DimSize)\s*=/im.test(new TextDecoder().decode(head))) return metaVolume(source, open);
  if (options.shape === undefined) {
    const isArchive = startsWith(head, 'PK') || (head[0] === 0x1f && head[1] === 0x8b);
    throw new FormatError(
      `${source.name} is not a TIFF, PNG, .npy, .mhd or .nrrd file. ${isArchive ? 'It is an archive; unpack it first.' : `If its ${source.size} bytes are raw voxels: ${adviseOnSize(source.size)}`}`,
    );
  }
  const layout = {
    shape: checkShape(WHO, options.shape),
    type: oneOf(WHO, 'dtype', options.dtype ?? 'uint8', Object.keys(SAMPLE_TYPES) as SampleType[]),
    littleEndian: flag(WHO, 'littleEndian', options.littleEndian ?? true),
    offset: integer(WHO, 'offset', options.offset ?? 0, 0),
  };
  return rawVolume(source, layout, adviseOnSize(source.size - layout.offset, layout.shape));
}
