import { FormatError, viewOf } from '../bytes';
import { decodePng, isPng, pngSamples } from '../png';
import { headOf, type Source } from '../source';
import { tiffStack } from './tiff-stack';
import { labelsOf, type Volume } from './volume';

/** Whether a name is that of a slice. Hidden files are not: macOS leaves one beside each real file. */
export function isSlice(name: string): boolean {
  return /^[^.].*\.(tiff?|png)$/i.test(name);
}

/** A picture that is already a volume, of one slice or more. */
export function pictureVolume(source: Source): Volume {
  if (!isPng(headOf(source, 8))) return tiffStack(source);
  const size = viewOf(source.read(16, 8));
  const width = size.getUint32(0);
  return {
    shape: [width, size.getUint32(4), 1],
    read(_, first, end) {
      const image = decodePng(source.name, source.read(0, source.size));
      return labelsOf(
        pngSamples(image).subarray(first * width * image.channels, end * width * image.channels),
        image.channels,
      );
    },
  };
}

/** One slice from each file, in natural order: 2 comes before 10. */
export function sliceStack(who: string, names: readonly string[], open: (name: string) => Source): Volume {
  const sorted = [...names].sort(new Intl.Collator('en', { numeric: true }).compare);
  checkSeries(who, sorted);
  const slices = sorted.map((name) => pictureVolume(open(name)));
  const [{ shape }] = slices;
  slices.forEach(({ shape: [width, height, depth] }, z) => {
    if (depth > 1 && slices.length > 1)
      throw new FormatError(
        `${who}: ${sorted[z]} is a stack of ${depth} slices itself. Pass that file alone, or a folder with one slice in each file.`,
      );
    if (width !== shape[0] || height !== shape[1])
      throw new FormatError(
        `${who}: ${sorted[0]} is ${shape[0]} x ${shape[1]} pixels, but ${sorted[z]} is ${width} x ${height}. Every slice must be of one size; move any other picture out of the folder.`,
      );
  });
  if (slices.length === 1) return slices[0];
  return {
    ...slices[0],
    shape: [shape[0], shape[1], slices.length],
    read: (z, first, end) => slices[z].read(0, first, end),
  };
}

/** A missing slice, or a preview among the slices, would change the rock without a word. */
function checkSeries(who: string, names: readonly string[]): void {
  const parts = names.map((name) => /^(.*?)(\d+)(\D*)$/.exec(name.replace(/\.\w+$/, '')));
  const patterns = parts.map((part) => part && `${part[1]}#${part[3]}`);
  const usual = patterns[names.length >> 1];
  if (!usual || 2 * patterns.filter((pattern) => pattern === usual).length <= names.length) return;
  const stranger = patterns.findIndex((pattern) => pattern !== usual);
  if (stranger >= 0)
    throw new FormatError(
      `${who}: ${names[stranger]} is not named as the slices are (${usual}). Move it out of the folder.`,
    );
  const steps = parts.slice(1).map((part, k) => Number(part?.[2]) - Number(parts[k]?.[2]));
  const step = [...steps].sort((a, b) => a - b)[(steps.length - 1) >> 1];
  const gap = steps.findIndex((other) => other !== step || other === 0);
  // Numbers with no usual step are only an order.
  if (gap >= 0 && 3 * steps.filter((other) => other !== step).length <= steps.length)
    throw new FormatError(
      `${who}: a slice is ${steps[gap] === 0 ? 'doubled' : 'missing'} between ${names[gap]} and ${names[gap + 1]}. Restore the series, or number the files without gaps.`,
    );
}
