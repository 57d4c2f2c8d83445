import type { Layers } from '../../scan/layers';
import { warn } from '../../support/warnings';
import { option } from '../../support/wording';
import { FormatError } from '../bytes';

/** One picture of a stack. */
export interface Slice {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  /** The colour of each stored value, as 0xRRGGBB, if there is one channel of up to 8 bits. */
  readonly palette?: readonly number[];
  /** Whether the file has that palette, and not just greys. */
  readonly isIndexed?: boolean;
  /** The stored samples of the rows from `first` up to `end`. */
  read(this: void, first: number, end: number): ArrayLike<number>;
}

const GREY = 0x010101;

/** The palette of a grey picture, if it has few enough values for one. */
export function greys(bits: number, isReversed = false): number[] | undefined {
  const top = 2 ** bits - 1;
  return bits > 8
    ? undefined
    : Array.from({ length: top + 1 }, (_, k) => GREY * Math.round((255 * (isReversed ? top - k : k)) / top));
}

/** A scan holds a blue and a grey that would have the same label. */
export class ColourClash extends FormatError {}

/**
 * A stack's labels. They are the stored values, unless the slices show one value in different colours. A colour's label is 0xRRGGBB, and a
 * grey's is its level. Alpha is left out.
 *
 * @param packsGreys - Gives greys as 0xRRGGBB too, to tell them from blues.
 * @param isNamed - Whether the user has said which labels are pore.
 */
export function stackOf(
  name: string,
  slices: readonly Slice[],
  packsGreys: boolean,
  isNamed: boolean,
): Layers {
  const known: number[] = [];
  const isAlike = slices.every(
    ({ palette, channels }) =>
      channels > 2 === slices[0].channels > 2 &&
      (palette ?? []).every((colour, k) => (known[k] ??= colour) === colour),
  );
  const greenOf = (colour: number): number => (colour >> 8) & 255;
  if (!isNamed && isAlike && slices[0].isIndexed && greenOf(known[0]) > greenOf(known[1]) + 64)
    warn(
      'assumed',
      `${name} shows its value 0 in the lighter colour, and that is taken as pore. If the dark one is pore, pass ${option('pore', 1)}.`,
    );
  let hasAlpha = false;
  /** For each level: 1 if it has been seen as a grey, and 2 as a blue. */
  const seen = new Uint8Array(256);
  const labelOf = (red: number, green: number, blue: number): number => {
    const isGrey = red === blue && green === blue;
    if (packsGreys || !(isGrey || red + green === 0)) return 65536 * red + 256 * green + blue;
    if ((seen[blue] |= isGrey ? 1 : 2) === 3)
      throw new ColourClash(
        `${name} holds a blue and a grey of the same level, ${blue}. Export it as grey, with a value for each label.`,
      );
    return blue;
  };
  return {
    shape: [slices[0].width, slices[0].height, slices.length],
    read(z, first, end) {
      const { channels, palette } = slices[z];
      const samples = slices[z].read(first, end);
      for (
        let at = 2 * channels - 1;
        channels % 2 === 0 && !hasAlpha && at < samples.length;
        at += channels
      ) {
        hasAlpha = samples[at] !== samples[channels - 1];
        if (hasAlpha)
          warn(
            'skipped',
            `${name} is partly transparent, which is left out. If that marks its pores, save the alpha channel as grey.`,
          );
      }
      if (channels === 1 && (isAlike || !palette)) return samples;
      return new Float64Array(samples.length / channels).map((_, pixel) => {
        const at = pixel * channels;
        if (channels > 2) return labelOf(samples[at], samples[at + 1], samples[at + 2]);
        const colour = isAlike ? undefined : palette?.[samples[at]];
        return colour === undefined ? samples[at] : labelOf(colour >> 16, (colour >> 8) & 255, colour & 255);
      });
    },
  };
}
