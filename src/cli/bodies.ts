import { extname } from 'node:path';
import * as solid from '../3d/index';
import * as plane from '../index';
import { parseOutline, parsePng, parseStl, parseSvg, parseTiff } from '../io/index';
import { fileSource } from '../io/source';
import { middleOf, sidesOf } from '../support/bounds';
import { LENGTH_UNITS, metresIn } from '../support/lengths';
import type { Arguments, Flags } from './arguments';

/** A body whose longest side is 1, centred on the origin. `size` is that side in the file, and `metres` is the same if its unit is known. */
export type Body = ({ dimension: 2; shape: plane.Shape } | { dimension: 3; shape: solid.Shape }) & {
  size: number;
  metres?: number;
};

export const PICTURE_FLAGS: Flags = {
  threshold: ['GREY', 'in a picture, the grey below which a pixel is solid'],
  invert: ['', 'in a picture, light is solid'],
};

/** The turn about x that brings each axis of a mesh to y, which is up in the tunnel. */
const TURNS = { y: 0, z: -Math.PI / 2, '-y': Math.PI, '-z': Math.PI / 2 };

export function readBody(given: Arguments): Body {
  const found = shapeNamed(given);
  const [size, offset] = [Math.max(...sidesOf(found.bounds)), middleOf(found.bounds).map((at) => -at)];
  const unit =
    given.read('unit', `one of ${LENGTH_UNITS.join(', ')}`, metresIn) ??
    (found as { metresPerUnit?: number }).metresPerUnit;
  const sizes = { size, metres: unit && unit * size };
  const up = given.choice('up', Object.keys(TURNS) as (keyof typeof TURNS)[]) ?? 'y';
  if (found.bounds.length === 3) {
    const shape = solid.scale(solid.translate(found, offset), 1 / size);
    return {
      dimension: 3,
      shape: up === 'y' ? shape : solid.rotate(shape, TURNS[up], { axis: [1, 0, 0] }),
      ...sizes,
    };
  }
  const unused = ['up', 'area'].find((flag) => given.has(flag));
  if (unused) throw new Error(`--${unused} is for a 3D body. Leave it out.`);
  return {
    dimension: 2,
    shape: plane.scale(plane.translate(found as plane.Shape, offset), 1 / size),
    ...sizes,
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
  if (subject.toLowerCase() === 'circle') return plane.circle({ radius: 0.5 });
  if (subject.toLowerCase() === 'sphere') return solid.sphere({ radius: 0.5 });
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
