import type { XmlElement } from '@rgrove/parse-xml';
import { EVERYWHERE, type Shape } from '../../2d/geometry/shape';
import type { Bounds } from '../../support/bounds';
import { warn } from '../../support/warnings';
import { type Bytes, FormatError, MEBIBYTE } from '../bytes';
import { outlineShape } from '../outline';
import { readText } from '../text';
import { readRoot, WHO } from './document';
import { fitted, lengthOf, numbersIn } from './elements';
import { Figures } from './figures';
import { Painter } from './painter';

/** The shape in a drawing. */
export interface Drawing extends Shape {
  /** How long one of its units is, if its page is measured in mm, cm, inches or points. `scale(drawing, metresPerUnit)` is in metres. */
  readonly metresPerUnit?: number;
}

/** CSS has 96 pixels to an inch. */
const METRES_PER_PIXEL = 0.0254 / 96;

/**
 * A shape from a whole SVG file of up to 4 MiB. What a browser paints dark on the page is solid, strokes included, and light paint erases.
 * Hairlines that close a region outline a solid, and an outline inside another is a hole. A warning names whatever is left out, such as text.
 *
 * Lengths are the drawing's user units, and y is negated, so the shape stands as it was drawn.
 */
export function parseSvg(input: Bytes | string): Drawing {
  const root = readRoot(readText(WHO, input, 4 * MEBIBYTE));
  const { page, viewport, metresPerUnit } = pageOf(root);
  const { all, skipped } = new Figures(root, viewport);
  const rings = all.length > 0 ? new Painter(all, skipped).rings(page) : [];
  const left =
    skipped.size > 0
      ? ` It leaves out ${[...skipped].join(', ')}. Convert what you need to plain paths.`
      : '';
  if (rings.length === 0)
    throw new FormatError(
      `${WHO}: the drawing has no filled shape, stroke or closed outline on its page.${left || ' Fit the page to the drawing, and paint the solid dark.'}`,
    );
  if (left) warn('skipped', `${WHO}: not all of the drawing is read.${left}`);
  return { ...outlineShape(WHO, 'drawing', rings, 'evenodd'), metresPerUnit };
}

/** What a browser shows of the plane, with y negated. A page of no stated size has no edge. */
function pageOf({ attributes }: XmlElement): { page: Bounds; viewport: number[]; metresPerUnit?: number } {
  const box = numbersIn(attributes.viewBox);
  const hasBox = box.length === 4 && box[2] > 0 && box[3] > 0;
  const given = ['width', 'height'].map((name) =>
    attributes[name]?.includes('%') ? 0 : lengthOf(attributes, name, [0, 0]),
  );
  const stretch = given[0] / box[2] || given[1] / box[3] || 1;
  const sizes = given.map((size, axis) => size || (hasBox ? stretch * box[2 + axis] : Infinity));
  const [sx, , , sy, x, y] = fitted(attributes, sizes[0], sizes[1]);
  const isPhysical =
    /(mm|cm|in|pt|pc)\s*$/i.test(attributes.width ?? attributes.height ?? '') && Math.abs(sx / sy - 1) < 1e-3;
  const ranges = [
    [-x / sx, (sizes[0] - x) / sx],
    [(y - sizes[1]) / sy, y / sy],
  ];
  return {
    page: ranges.map((range, axis) => (sizes[axis] < Infinity ? range : EVERYWHERE[axis])),
    viewport: hasBox ? box.slice(2) : sizes.map((size) => (size < Infinity ? size : 100)),
    metresPerUnit: isPhysical ? sx * METRES_PER_PIXEL : undefined,
  };
}
