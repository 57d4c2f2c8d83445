import { extname } from 'node:path';
import * as solid from '../3d/index';
import * as plane from '../index';
import { parseOutline, parsePng, parseStl, parseSvg, parseTiff } from '../io/index';
import { fileSource } from '../io/source';
import type { Arguments, Flags } from './arguments';

/** A body whose longest side is 1, centred on the origin. `metres` is that side, if the file gives it. */
export type Body = ({ dimension: 2; shape: plane.Shape } | { dimension: 3; shape: solid.Shape }) & {
  metres?: number;
};

export const PICTURE_FLAGS: Flags = {
  threshold: ['GREY', 'in a picture, the grey below which a pixel is solid'],
  invert: ['', 'in a picture, light is solid'],
};

export function readBody(given: Arguments): Body {
  const found = shapeNamed(given);
  const size = Math.max(...found.bounds.map(([low, high]) => high - low));
  const offset = found.bounds.map(([low, high]) => -(low + high) / 2);
  if (found.bounds.length === 3)
    return { dimension: 3, shape: solid.scale(solid.translate(found, offset), 1 / size) };
  const { metresPerUnit } = found as { metresPerUnit?: number };
  return {
    dimension: 2,
    shape: plane.scale(plane.translate(found as plane.Shape, offset), 1 / size),
    metres: metresPerUnit && metresPerUnit * size,
  };
}

function shapeNamed(given: Arguments): plane.Shape | solid.Shape {
  const { subject } = given;
  const extension = extname(subject).toLowerCase();
  const isPicture = /^\.(png|tiff?)$/.test(extension);
  const unused = Object.keys(PICTURE_FLAGS).find((flag) => given.has(flag) && !isPicture);
  if (unused) throw new Error(`--${unused} is for a PNG or TIFF picture. Leave it out.`);
  const digits = /^naca[ -]?(\d+)$/i.exec(subject)?.[1];
  if (digits) return plane.naca(digits);
  if (subject === 'circle') return plane.circle({ radius: 0.5 });
  if (subject === 'sphere') return solid.sphere({ radius: 0.5 });
  if (/^\.(jpe?g|bmp|gif|pdf|dxf|dwg|obj|ply|3mf|ste?p|ige?s)$/.test(extension))
    throw new Error(`${extension} files cannot be read. Export ${subject} as PNG, TIFF, SVG or STL.`);

  const source = fileSource('readBody', subject);
  const bytes = source.read(0, source.size);
  if (isPicture)
    return (extension === '.png' ? parsePng : parseTiff)(bytes, {
      threshold: given.number('threshold'),
      invert: given.has('invert'),
    });
  return extension === '.stl'
    ? parseStl(bytes)
    : extension === '.svg'
      ? parseSvg(bytes)
      : parseOutline(bytes);
}
