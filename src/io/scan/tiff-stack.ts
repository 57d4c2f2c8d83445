import { checkShape } from '../../scan/scan';
import { warn } from '../../support/warnings';
import { FormatError } from '../bytes';
import { isPlain } from '../tiff/codecs';
import type { Page } from '../tiff/directory';
import { readRows } from '../tiff/pixels';
import { greys, type Slice } from './colours';
import { noted, notedShape } from './tiff-notes';

const [WHITE_IS_ZERO, PALETTE] = [0, 3];

/** So few channels or times are more likely to be just that than slices with the wrong name. */
const FEW = 4;

/**
 * The slices of a TIFF, which its own description of its depth, channels and series decides.
 *
 * @param isAlone - Whether the file is the whole scan. One of a series may describe all of it.
 */
export function tiffSlices(pages: Page[], isAlone: boolean): Slice[] {
  const [first] = pages;
  const { width, height, source } = first;
  const odd = pages.findIndex((page) => page.width !== width || page.height !== height);
  if (odd >= 0)
    throw new FormatError(
      `${source.name}: its first slice is ${width} x ${height} pixels, but slice ${odd + 1} is ${pages[odd].width} x ${pages[odd].height}. Export slices of one size.`,
    );
  if (isAlone && pages.length === 1 && hasSlicesAsColours(first))
    return planesOf(sliceOf(first), source.name);
  const depth =
    !isAlone && pages.length === 1 && noted(first, 'images') === undefined
      ? first.value('imageDepth', 1)
      : depthOf(first, pages.length);
  if (depth > 1 && depth < pages.length)
    warn(
      'assumed',
      `${source.name} says that it has ${depth} slices, but has ${pages.length} pages. All are taken as one stack. If it holds several, export one.`,
    );
  return (depth > pages.length ? unrolled(pages, depth) : pages).map(sliceOf);
}

function sliceOf(page: Page): Slice {
  const [channels, bits, kind] = [
    page.value('channels', 1),
    page.value('bits', 1),
    page.value('photometric', 1),
  ];
  const colours = kind === PALETTE && bits <= 8 ? page.list('palette') : [];
  const count = Math.min(Math.floor(colours.length / 3), 256);
  const colourAt = (k: number): number =>
    [0, 1, 2].reduce((sum, part) => 256 * sum + (colours[part * count + k] >> 8), 0);
  const isGrey = channels < 3 && page.value('sampleFormat', 1) === 1;
  return {
    width: page.width,
    height: page.height,
    channels,
    isIndexed: count > 0,
    palette:
      count > 0
        ? Array.from({ length: count }, (_, k) => colourAt(k))
        : isGrey
          ? greys(bits, kind === WHITE_IS_ZERO)
          : undefined,
    read: (first, end) => readRows(page, first, end),
  };
}

/** tifffile saves an array of three or four slices as the planes of one colour picture. */
function hasSlicesAsColours(page: Page): boolean {
  const channels = page.value('channels', 1);
  return (
    channels > 1 &&
    page.value('planar', 1) === 2 &&
    notedShape(page)?.[0] === channels &&
    !/"axes":\s*"[SC]/.test(page.description)
  );
}

function planesOf({ width, height, channels, read }: Slice, name: string): Slice[] {
  warn(
    'assumed',
    `${name} is an array of ${channels} planes, saved as one colour picture. They are taken as slices. If they are colours, export it as grey.`,
  );
  return Array.from({ length: channels }, (_, plane) => ({
    width,
    height,
    channels: 1,
    read: (first, end) => (read(first, end) as Float64Array).filter((_, k) => k % channels === plane),
  }));
}

/** How many slices a file says that it has. It refuses one that has more axes than three. */
function depthOf(first: Page, pages: number): number {
  const { name } = first.source;
  const sizes = [
    ['slices', 'SizeZ'],
    ['channels', 'SizeC'],
    ['frames', 'SizeT'],
  ].map(([imageJ, ome]) => Number(noted(first, imageJ) ?? noted(first, ome) ?? 1));
  const isColour = first.value('channels', 1) > 1;
  if (isColour) sizes[1] = 1;
  const stacked = sizes.filter((size) => size > 1);
  if (stacked.length > 1)
    throw new FormatError(
      `${name} is a hyperstack of ${sizes[0]} slices, ${sizes[1]} channels and ${sizes[2]} times. Export one channel at one time.`,
    );
  if (sizes[0] === 1 && stacked[0] <= FEW)
    warn(
      'assumed',
      `${name} has ${stacked[0]} ${sizes[1] > 1 ? 'channels' : 'times'} of one slice, which are taken as slices. If they are not, export one.`,
    );
  const images = first.description.match(/<(\w+:)?Pixels\b/g)?.length ?? 1;
  if (images > 1 && stacked.length > 0 && pages > stacked[0])
    throw new FormatError(`${name} holds ${images} separate images. Export the one series that you want.`);
  const shape = notedShape(first) ?? [];
  const outer = shape.slice(
    0,
    -[first.width, first.height].filter((side) => side > 1).length - Number(isColour),
  );
  if (outer.length > 1)
    throw new FormatError(
      `${name} holds an array of shape (${shape.join(', ')}), but a scan has three axes. Save one channel of it, at one time.`,
    );
  return Math.max(
    Number(noted(first, 'images')) || 1,
    stacked[0] ?? 1,
    outer[0] ?? 1,
    first.value('imageDepth', 1),
  );
}

/** One directory may stand for a whole stack, as ImageJ's does past 4 GB. */
function unrolled(pages: readonly Page[], depth: number): Page[] {
  const [first] = pages;
  const { name, size } = first.source;
  const bytes =
    Math.ceil((first.width * first.value('channels', 1) * first.value('bits', 1)) / 8) * first.height;
  const isPromised =
    noted(first, 'images') !== undefined ||
    /"truncated":\s*true/.test(first.description) ||
    first.value('imageDepth', 1) > 1;
  const isInRows = isPlain(first) && first.list('tileWidth').length === 0;
  if (first.value('imageDepth', 1) > 1 && !isInRows)
    throw new FormatError(
      `${name} holds all its slices in one tiled or compressed page, which cannot be read. Export it with a page for each slice.`,
    );
  if (
    pages.length > 1 ||
    !isPromised ||
    !isInRows ||
    !(bytes >= 1 && first.value('stripOffsets', 0) + depth * bytes <= size)
  )
    throw new FormatError(
      `${name} is cut short: it says that it has ${depth} slices, and holds fewer. Copy or export it again, or if the rest are in other files, join them.`,
    );
  checkShape(name, [first.width, first.height, depth]);
  return Array.from({ length: depth }, (_, z) => first.shifted(z * bytes));
}
