import { checkShape, Scan, SCAN_OPTIONS, type ScanOptions } from '../../scan/scan';
import { checkOptions, flag, integer, oneOf, refuse } from '../../support/checks';
import { explained, option } from '../../support/wording';
import { type Bytes, FormatError, readBytes, startsWith } from '../bytes';
import { isGzip } from '../inflate';
import { isPng } from '../png';
import { SAMPLE_TYPES, type SampleType } from '../samples';
import { bytesSource, fileSource, fileSystem, headOf, type Source } from '../source';
import { isTiff } from '../tiff/directory';
import { ColourClash, stackOf } from './colours';
import { refuseForeign } from './foreign';
import { metaVolume, nrrdVolume } from './headers';
import { adviseOnSize, bytesOfLayout, inflated, npyVolume, rawVolume } from './raw';
import { isSlice, type Pictures, picturesIn, picturesInSeries } from './slices';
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

/** A file that someone chose or dropped on a page. */
export interface NamedFile {
  readonly name: string;
  arrayBuffer(): Promise<ArrayBuffer>;
}

/** What is read before the labels are known. */
type Opened = Volume | Pictures;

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
  const opened = isPath
    ? fromPath(input as string | URL, options)
    : isFiles
      ? await fromFiles([input as NamedFile | NamedFile[]].flat(), options)
      : fromFile(bytesSource(`${WHO}: the file`, readBytes(WHO, input as Bytes)), among(new Map()), options);
  const voxel = options.voxel === undefined ? opened.voxel?.() : undefined;
  const isNamed = (options.pore ?? options.solid ?? options.threshold) !== undefined;
  const scanOf = (packsGreys: boolean): Scan =>
    Scan.fromLayers(
      WHO,
      'slices' in opened ? stackOf(`${WHO}: the scan`, opened.slices, packsGreys, isNamed) : opened,
      options,
      voxel,
    );
  try {
    return scanOf(false);
  } catch (error) {
    if (error instanceof ColourClash) return scanOf(true);
    throw error;
  }
}

function fromPath(given: string | URL, options: ReadScanOptions): Opened {
  const fs = fileSystem(WHO);
  const paths = process.getBuiltinModule('node:path');
  const path = paths.resolve(
    typeof given === 'string' ? given : process.getBuiltinModule('node:url').fileURLToPath(given),
  );
  const within =
    (folder: string): OpenBeside =>
    (name) =>
      // A header that was written on Windows has its own separators.
      fileSource(
        WHO,
        paths.resolve(folder, fs.existsSync(paths.resolve(folder, name)) ? name : name.replaceAll('\\', '/')),
      );
  const source = fileSource(WHO, path);
  if (!fs.statSync(path).isDirectory()) return fromFile(source, within(paths.dirname(path)), options);
  return fromSlices(source.name, fs.readdirSync(path), within(path));
}

async function fromFiles(files: readonly NamedFile[], options: ReadScanOptions): Promise<Opened> {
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

function fromSlices(where: string, names: readonly string[], open: OpenBeside): Opened {
  const other = names.find((name) => /^[^.].*\.(dcm|ima|h5|am|vt[ik])$/i.test(name));
  if (!names.some(isSlice) && other) refuseForeign(open(other));
  if (!names.some(isSlice))
    throw new FormatError(
      `${where} holds no TIFF or PNG slices${names.length > 0 ? `, but files such as ${names.slice(0, 3).join(', ')}` : ''}. Pass the scan's own file, or convert the slices.`,
    );
  return picturesInSeries(WHO, names.filter(isSlice), open);
}

/** A file is known by its first bytes, not by its name. */
function fromFile(source: Source, open: OpenBeside, options: ReadScanOptions): Opened {
  if (source.size === 0) throw new FormatError(`${source.name} is empty. Copy or export it again.`);
  const head = headOf(source, 4096);
  if (isTiff(head) || isPng(head)) return picturesIn(source, true);
  if (startsWith(head.subarray(1), 'NUMPY'))
    return npyVolume(source, oneOf(WHO, 'axes', options.axes ?? 'zyx', ['zyx', 'xyz']));
  const text = new TextDecoder().decode(head);
  if (text.startsWith('NRRD')) return nrrdVolume(source, open);
  if (/^[ \t]*(NDims|DimSize)\s*=/im.test(text)) return metaVolume(source, open);
  // With an offset, the user knows where the voxels of such a file begin.
  if (!options.offset) refuseForeign(source);
  if (options.shape === undefined) {
    const isArchive = startsWith(head, 'PK') || isGzip(head);
    throw explained(
      new FormatError(
        `${source.name} is not a TIFF, PNG, .npy, .mhd or .nrrd file. ${isArchive ? `It is an archive; unpack it first${isGzip(head) ? `, or if it is of raw voxels, pass their ${option('shape')}` : ''}.` : `If its ${source.size} bytes are raw voxels: ${adviseOnSize(source.size)}`}`,
      ),
    );
  }
  const layout = {
    shape: checkShape(WHO, options.shape),
    type: oneOf(WHO, 'dtype', options.dtype ?? 'uint8', Object.keys(SAMPLE_TYPES) as SampleType[]),
    littleEndian: flag(WHO, 'littleEndian', options.littleEndian ?? true),
    offset: integer(WHO, 'offset', options.offset ?? 0, 0),
  };
  const isPacked = isGzip(head) && source.size !== bytesOfLayout(layout);
  const data = isPacked ? inflated(source, 0, 8 * bytesOfLayout(layout)) : source;
  if (isPacked && !options.offset) refuseForeign(data);
  return rawVolume(data, layout, adviseOnSize(data.size - layout.offset, layout.shape));
}
