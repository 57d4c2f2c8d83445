import { circle, ellipse, naca, rectangle, rotate, scale, type Shape, translate } from 'volume-penalization';
import { fromArray, fromNpy, parseOutline, parsePng, parseSvg, parseTiff } from 'volume-penalization/io';
import type { Settings } from './messages';

const { max } = Math;

/** The file has three dimensions. */
export class ScanFound extends Error {}

async function readShape(file: File): Promise<Shape> {
  const [bytes, extension] = [await file.arrayBuffer(), file.name.split('.').pop()?.toLowerCase()];
  if (extension === 'stl')
    throw new Error(
      'This page is two-dimensional. For a mesh, run: volume-penalization drag part.stl --re 100',
    );
  if (extension === 'npy') {
    const array = fromNpy(bytes);
    if (array.dimension === 3) throw new ScanFound();
    return fromArray(array);
  }
  try {
    return (
      { svg: parseSvg, png: parsePng, tif: parseTiff, tiff: parseTiff }[extension ?? ''] ?? parseOutline
    )(bytes);
  } catch (error) {
    throw /is a stack/.test((error as Error).message) ? new ScanFound() : error;
  }
}

/** The chosen body, centred, one unit long, with its nose turned up by the angle. */
export async function placeBody({ body, files = [], angle }: Settings): Promise<Shape> {
  const shape = await {
    cylinder: () => circle({ radius: 1 }),
    square: () => rectangle({ size: [1, 1] }),
    ellipse: () => ellipse({ radii: [1, 0.4] }),
    airfoil: () => naca('4424'),
    file: () => readShape(files[0]),
  }[body]();
  const [[left, right], [bottom, top]] = shape.bounds;
  const centred = scale(
    translate(shape, [-(left + right) / 2, -(bottom + top) / 2]),
    1 / max(right - left, top - bottom),
  );
  return body === 'cylinder' ? centred : rotate(centred, (-Number(angle) * Math.PI) / 180);
}
