import { checkShape, type VoxelSize } from '../../scan/scan';
import { metresIn } from '../../support/lengths';
import { checkLimit, FormatError, MEBIBYTE } from '../bytes';
import { isGzip } from '../inflate';
import { isPng } from '../png';
import type { SampleType } from '../samples';
import { headOf, type Source } from '../source';
import { isTiff } from '../tiff/directory';
import { bytesOfLayout, inflated, MOST_UNPACKED, type RawLayout, rawVolume } from './raw';
import type { OpenBeside, Volume } from './volume';

// The formats: https://teem.sourceforge.net/nrrd/format.html and https://docs.itk.org/en/latest/learn/metaio.html

/** The lines of text at the start of a file, as entries with names in lower case and without spaces. */
class Header {
  /** Where the data would begin. */
  readonly end: number;
  private readonly entries = new Map<string, string>();

  /** @param last - Matches the end of the header, if its lines end in line feeds. */
  constructor(
    private readonly source: Source,
    separator: RegExp,
    last: RegExp,
  ) {
    const bytes = headOf(source, 2 ** 20);
    const text = new TextDecoder('latin1').decode(bytes);
    const hasBareReturns = /^[^\n\r]*\r[^\n]/.test(text);
    const match = last.exec(hasBareReturns ? text.replaceAll('\r', '\n') : text);
    this.end = match ? match.index + match[0].length : bytes.length;
    for (const line of new TextDecoder().decode(bytes.subarray(0, this.end)).split(/[\r\n]+/)) {
      const parted = separator.exec(line);
      if (parted)
        this.entries.set(
          line.slice(0, parted.index).replace(/\s/g, '').toLowerCase(),
          line.slice(parted.index + parted[0].length).trim(),
        );
    }
  }

  get(name: string): string | undefined {
    return this.entries.get(name.replace(/\s/g, '').toLowerCase());
  }

  numbers(name: string): number[] | undefined {
    return this.get(name)?.split(/\s+/).map(Number);
  }

  shape(name: string): number[] {
    const sizes = this.numbers(name);
    return sizes?.length === 3 ? checkShape(this.source.name, sizes) : this.refuse(name, 'three sizes');
  }

  /** The one file that holds the data. */
  file(name: string, open: OpenBeside): Source {
    const file = this.get(name) ?? '';
    return file === '' || /^LIST\b|%\d*[di]/.test(file)
      ? this.refuse(name, 'all its data in one file')
      : open(file);
  }

  refuse(name: string, wanted: string): never {
    throw new FormatError(
      `${this.source.name}: its ${name} is ${this.get(name) === undefined ? 'missing' : `'${this.get(name)}'`}, but a scan needs ${wanted}. Export it again that way.`,
    );
  }
}

/** The type that a C name stands for, such as `unsigned short`, `uint16_t` or `ushort`. */
function typeNamed(name = ''): SampleType | undefined {
  const text = name.toLowerCase().replace(/\s|_/g, '');
  if (text === 'float' || text === 'double') return text === 'float' ? 'float32' : 'float64';
  const [, sign = '', size = ''] =
    /^(unsigned|signed|u)?(char|short|longlong|long|int(?:8|16|32|64)?)(?:int|t)?$/.exec(text) ?? [];
  const bits = { char: 8, short: 16, int: 32, long: 32, longlong: 64 }[size] ?? size.slice(3);
  return bits ? (`${sign.startsWith('u') ? 'u' : ''}int${bits}` as SampleType) : undefined;
}

/** @param start - Where the data begins in its file, compressed or not. */
function volumeOf(
  data: Source,
  start: number,
  layout: RawLayout,
  isCompressed: boolean,
  voxel: VoxelSize | undefined,
): Volume {
  const { offset } = layout;
  if (!Number.isInteger(offset))
    throw new FormatError(`${data.name}: its header skips ${offset} bytes. Export it again.`);
  const [head, length] = [data.read(start, Math.min(8, data.size - start)), bytesOfLayout(layout)];
  const fits = data.size - start === length;
  if (!isCompressed && !fits && (isTiff(head) || isPng(head)))
    throw new FormatError(
      `${data.name} is a TIFF or PNG file, and not the raw voxels that its header describes. Pass that file itself.`,
    );
  const isPacked = isCompressed || (!fits && isGzip(head));
  if (isPacked) checkLimit(data.name, 'the unpacked size in bytes', length, MOST_UNPACKED);
  const volume = isPacked
    ? rawVolume(inflated(data, start, offset < 0 ? 2 * length + MEBIBYTE : length), layout)
    : rawVolume(data, { ...layout, offset: offset < 0 ? offset : start + offset });
  return {
    ...volume,
    voxel: () => (voxel?.sides.length === 3 && voxel.sides.every((side) => side > 0) ? voxel : undefined),
  };
}

export function nrrdVolume(source: Source, open: OpenBeside): Volume {
  const header: Header = new Header(source, /: /, /\n\r?\n/);
  const encoding = header.get('encoding')?.toLowerCase() ?? '';
  if (!['raw', 'gzip', 'gz'].includes(encoding)) header.refuse('encoding', 'raw or gzip');
  if (Number(header.get('line skip') ?? 0) !== 0) header.refuse('line skip', 'a byte skip in its place');
  const layout = {
    shape: header.shape('sizes'),
    type: typeNamed(header.get('type')) ?? header.refuse('type', 'integers or floats'),
    littleEndian: header.get('endian')?.toLowerCase() !== 'big',
    offset: Number(header.get('byte skip') ?? 0),
  };
  const directions = header
    .get('space directions')
    ?.match(/\([^)]*\)/g)
    ?.map((vector) => Math.hypot(...vector.slice(1, -1).split(',').map(Number)));
  const units = (header.get('space units') ?? header.get('units'))
    ?.match(/"[^"]*"/g)
    ?.map((unit) => metresIn(unit.slice(1, -1)));
  const inMetres = units?.length === 3 && !units.includes(undefined);
  const sides = (directions ?? header.numbers('spacings'))?.map(
    (side, axis) => Math.abs(side) * ((inMetres && units[axis]) || 1),
  );
  const isDetached = header.get('data file') !== undefined;
  return volumeOf(
    isDetached ? header.file('data file', open) : source,
    isDetached ? 0 : header.end,
    layout,
    encoding !== 'raw',
    sides && { sides, inMetres },
  );
}

export function metaVolume(source: Source, open: OpenBeside): Volume {
  const header: Header = new Header(source, /=/, /^[ \t]*ElementDataFile\s*=.*(\r?\n|$)/im);
  const isSet = (name: string): boolean => /^[t1]/i.test(header.get(name) ?? '');
  if (Number(header.get('ElementNumberOfChannels') ?? 1) !== 1)
    header.refuse('ElementNumberOfChannels', 'one');
  if (header.get('BinaryData') !== undefined && !isSet('BinaryData'))
    header.refuse('BinaryData', 'binary data');
  const layout = {
    shape: header.shape('DimSize'),
    type:
      typeNamed(header.get('ElementType')?.replace(/^MET_/i, '')) ??
      header.refuse('ElementType', 'integers or floats'),
    littleEndian: !isSet('BinaryDataByteOrderMSB') && !isSet('ElementByteOrderMSB'),
    offset: Number(header.get('HeaderSize') ?? 0),
  };
  const unit = metresIn(header.get('DistanceUnits'));
  const sides = (header.numbers('ElementSpacing') ?? header.numbers('ElementSize'))?.map(
    (side) => side * (unit ?? 1),
  );
  const isLocal = header.get('ElementDataFile')?.toUpperCase() === 'LOCAL';
  // HeaderSize counts from the start of the data's file, though some writers count it from the end of the header.
  const isFromStart =
    isLocal && layout.offset >= header.end && source.size !== header.end + bytesOfLayout(layout);
  return volumeOf(
    isLocal ? source : header.file('ElementDataFile', open),
    isFromStart ? layout.offset : isLocal ? header.end : 0,
    isFromStart ? { ...layout, offset: 0 } : layout,
    isSet('CompressedData'),
    sides && { sides, inMetres: unit !== undefined },
  );
}
