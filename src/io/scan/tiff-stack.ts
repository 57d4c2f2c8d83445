import type { VoxelSize } from '../../scan/scan';
import { metresIn } from '../../support/lengths';
import { warn } from '../../support/warnings';
import { option } from '../../support/wording';
import { FormatError } from '../bytes';
import type { Source } from '../source';
import { isPlain } from '../tiff/codecs';
import { type Page, readPages } from '../tiff/directory';
import { readRows } from '../tiff/pixels';
import { labelsOf, type Volume } from './volume';

export function tiffStack(source: Source): Volume {
  const pages = slicesOf(readPages(source));
  const [{ width, height }] = pages;
  const odd = pages.findIndex((page) => page.width !== width || page.height !== height);
  if (odd >= 0)
    throw new FormatError(
      `${source.name}: its first slice is ${width} x ${height} pixels, but slice ${odd + 1} is ${pages[odd].width} x ${pages[odd].height}. Export slices of one size.`,
    );
  return {
    shape: [width, height, pages.length],
    read: (z, first, end) => labelsOf(readRows(pages[z], first, end), pages[z].value('channels', 1)),
    voxel: () => voxelOf(pages[0]),
  };
}

/** A property that ImageJ or OME has put in the description. */
function noted(page: Page, name: string): string | undefined {
  const [, plain, quoted] =
    new RegExp(`^${name}=(.*)$|\\s${name}="([^"]*)"`, 'm').exec(page.description) ?? [];
  return (plain ?? quoted)?.replaceAll('\0', '');
}

/** ImageJ may write one directory for a whole stack, as it does past 4 GB. Channels and times are pages too, and are no slices. */
function slicesOf(pages: Page[]): Page[] {
  const [first] = pages;
  const { name } = first.source;
  const sizes = [
    ['slices', 'SizeZ'],
    ['channels', 'SizeC'],
    ['frames', 'SizeT'],
  ].map((names) => Number(noted(first, names[0]) ?? noted(first, names[1]) ?? 1));
  if (first.value('channels', 1) > 1) sizes[1] = 1;
  if (sizes.filter((size) => size > 1).length > 1)
    throw new FormatError(
      `${name} is a hyperstack of ${sizes[0]} slices, ${sizes[1]} channels and ${sizes[2]} times. Export one channel at one time.`,
    );
  const count = Number(noted(first, 'images') ?? pages.length);
  if (!(count > pages.length)) return pages;
  const bytes =
    Math.ceil((first.width * first.value('channels', 1) * first.value('bits', 1)) / 8) * first.height;
  if (
    pages.length > 1 ||
    !isPlain(first) ||
    first.value('stripOffsets', 0) + count * bytes > first.source.size
  )
    throw new FormatError(
      `${name} is cut short: it says that it has ${count} slices, and holds fewer. Copy or export it again.`,
    );
  return Array.from({ length: count }, (_, z) => first.shifted(z * bytes));
}

/** From OME's or ImageJ's calibration. Dots per inch alone are a printer's setting, and say nothing of the sample. */
function voxelOf(page: Page): VoxelSize | undefined {
  const ome = ['X', 'Y', 'Z'].map(
    (axis) =>
      Number(noted(page, `PhysicalSize${axis}`)) *
      (metresIn(noted(page, `PhysicalSize${axis}Unit`) ?? 'um') ?? NaN),
  );
  const unit = noted(page, 'unit');
  const lengths = [
    1 / page.value('xResolution', NaN),
    1 / page.value('yResolution', NaN),
    Math.abs(Number(noted(page, 'spacing'))),
  ];
  const imageJ = lengths.map(
    (length, axis) => length * (metresIn(noted(page, ['unit', 'yunit', 'zunit'][axis]) ?? unit) ?? 1),
  );
  const [x, y, z] = ome[0] > 0 ? ome : imageJ;
  if (!(ome[0] > 0 || unit) || !(x > 0 && x < Infinity)) return undefined;
  if (!(z > 0) && lengths[0] !== 1)
    warn(
      'assumed',
      `${page.source.name} gives the size of its pixels but not the distance between its slices, which is taken to be the same. Pass ${option('voxel')} if it is not.`,
    );
  return { sides: [x, y > 0 ? y : x, z > 0 ? z : x], inMetres: ome[0] > 0 || metresIn(unit) !== undefined };
}
