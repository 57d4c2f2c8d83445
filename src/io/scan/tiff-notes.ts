import type { VoxelSize } from '../../scan/scan';
import { characters } from '../../support/characters';
import { brief } from '../../support/checks';
import { metresIn } from '../../support/lengths';
import { warn } from '../../support/warnings';
import { option } from '../../support/wording';
import type { Page } from '../tiff/directory';

// What ImageJ, OME and tifffile put in a TIFF's description. ImageJ's rules are those of its TiffDecoder and FileOpener.

/** A property in ImageJ's form or in OME's. */
export function noted({ description }: Page, name: string): string | undefined {
  const [, plain, , quoted] =
    new RegExp(`^${name}=(.*)$|\\s${name}\\s*=\\s*(["'])(.{0,99}?)\\2`, 'm').exec(description) ?? [];
  return (plain ?? quoted)
    ?.trim()
    .replace(/&#(x[\da-f]{1,4}|\d{1,5});|\\u([\da-f]{4})/gi, (_, entity?: string, escape?: string) =>
      characters(Number(`0${entity ?? `x${escape}`}`)),
    );
}

/** The shape of the array that tifffile saved, without its sides of 1. */
export function notedShape({ description }: Page): number[] | undefined {
  return /(?:"shape":\s*\[|^shape=\()([\d,\s]*)/m
    .exec(description)?.[1]
    .split(',')
    .map(Number)
    .filter((side) => side > 1);
}

/** Dots per inch that are a screen's or a printer's setting. */
const PRINTED = [72, 75, 96, 100, 120, 144, 150, 200, 300, 600];

const PER_CENTIMETRE = 3;

/** From OME's or ImageJ's calibration. A resolution alone says nothing of the sample. */
export function voxelOf(page: Page, isStack: boolean): VoxelSize | undefined {
  const assume = (what: string): void =>
    warn('assumed', `${page.source.name} ${what}. Pass ${option('voxel')} if that is wrong.`);
  const size = fromOme(page) ?? fromImageJ(page, isStack, assume);
  if (!size || !(size.sides[0] > 0 && size.sides[0] < Infinity)) return undefined;
  const [x] = size.sides;
  if (!(size.sides[2] > 0) && (size.inMetres || x !== 1))
    assume(
      'gives the size of its pixels but not the distance between its slices, which is taken to be the same',
    );
  return { ...size, sides: size.sides.map((side) => (side > 0 && side < Infinity ? side : x)) };
}

function fromOme(page: Page): VoxelSize | undefined {
  const sizes = [...'XYZ'].map((axis) => Number(noted(page, `PhysicalSize${axis}`)));
  const units = [...'XYZ'].map((axis) => metresIn(noted(page, `PhysicalSize${axis}Unit`) ?? 'um'));
  const inMetres = !units.includes(undefined);
  return sizes[0] > 0
    ? { sides: sizes.map((size, axis) => size * ((inMetres && units[axis]) || 1)), inMetres }
    : undefined;
}

function fromImageJ(page: Page, isStack: boolean, assume: (what: string) => void): VoxelSize | undefined {
  const unit = noted(page, 'unit');
  if (!unit) return undefined;
  const [metres, dots] = [metresIn(unit), [page.value('xResolution', NaN), page.value('yResolution', NaN)]];
  if (metres === metresIn('inch') && PRINTED.includes(Math.round(dots[0]))) {
    assume(
      `has ${brief(dots[0])} dots per inch, which is taken for a printer's setting and not the size of its voxels`,
    );
    return undefined;
  }
  const isPerCentimetre = page.value('resolutionUnit', 1) === PER_CENTIMETRE;
  if (isPerCentimetre && unit !== 'um' && metres !== metresIn('cm'))
    assume(
      `has a resolution per centimetre but the unit ${unit}. As in ImageJ, a pixel is taken to be ${brief(1 / dots[0])} ${unit}`,
    );
  const pixels = dots.map((count) => (isPerCentimetre && unit === 'um' ? 1e4 : 1) / count);
  // ImageJ leaves out a spacing of 1.
  const spacing = noted(page, 'spacing');
  if (isStack && spacing === undefined && pixels[0] !== 1)
    assume(
      `gives no distance between its slices. As in ImageJ, that is taken to be 1 ${unit}, beside pixels of ${brief(pixels[0])}`,
    );
  const lengths = [...pixels, Math.abs(Number(spacing ?? (isStack ? 1 : NaN)))];
  return {
    sides: lengths.map(
      (length, axis) => length * (metresIn(noted(page, ['unit', 'yunit', 'zunit'][axis])) ?? metres ?? 1),
    ),
    inMetres: metres !== undefined,
  };
}
