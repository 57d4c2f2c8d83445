import { meshShape } from '../3d/geometry/mesh';
import type { Shape } from '../3d/geometry/shape';
import { type Bytes, FormatError, readBytes, viewOf } from './bytes';

const WHO = 'parseStl';

/** In a binary file: the bytes before the first triangle, and in each. */
const [HEADER, RECORD] = [84, 50];

/**
 * A 3D shape from an STL file, text or binary, in the file's own unit. Its normals are not read, and gaps in it do no harm: see `mesh`
 * in `volume-penalization/3d`.
 */
export function parseStl(input: Bytes | string): Shape {
  const corners = typeof input === 'string' ? fromText(input) : fromBytes(readBytes(WHO, input));
  if (corners.length === 0)
    throw new FormatError(`${WHO}: the file has no triangles. Export the part again.`);
  const bad = corners.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0)
    throw new FormatError(
      `${WHO}: triangle ${Math.floor(bad / 9) + 1} has a corner that is no finite number. Export the part again.`,
    );
  return meshShape('STL mesh', corners);
}

/** Many binary files begin with "solid" too. But the count of their triangles has a zero byte, which text has only as UTF-16. */
function fromBytes(bytes: Uint8Array): Float64Array {
  const count = bytes.length >= HEADER ? viewOf(bytes).getUint32(80, true) : NaN;
  const spare = bytes.length - HEADER - RECORD * count;
  if (!(spare >= 0 && spare < RECORD)) {
    const encoding =
      bytes[0] === 0xff && bytes[1] === 0xfe
        ? 'utf-16le'
        : bytes[0] === 0xfe && bytes[1] === 0xff
          ? 'utf-16be'
          : 'utf-8';
    if (encoding !== 'utf-8' || !bytes.subarray(0, HEADER + RECORD).includes(0))
      return fromText(new TextDecoder(encoding).decode(bytes));
    throw new FormatError(
      spare > 0
        ? `${WHO}: the file says that it has ${count} triangles, but has ${spare} bytes more than those. It is damaged, or no STL file; export it again.`
        : `${WHO}: the file is cut short, or no STL file: it has ${bytes.length} bytes, and ${count > 0 ? `its ${count} triangles need ${HEADER + RECORD * count}` : 'no whole header'}. Copy or export it again.`,
    );
  }
  const view = viewOf(bytes);
  return new Float64Array(9 * count).map((_, k) =>
    view.getFloat32(HEADER + RECORD * Math.floor(k / 9) + 12 + 4 * (k % 9), true),
  );
}

/** Some exporters write a decimal comma, or Fortran's D for an exponent. */
function numberIn(word = ''): number {
  return Number(word || NaN) || Number(word.replace(',', '.').replace(/d/i, 'e') || NaN);
}

function fromText(text: string): Float64Array {
  const values: number[] = [];
  const fail = (at: number, cause: string): never => {
    throw new FormatError(
      `${WHO}: line ${text.slice(0, at).split(/\r\n?|\n/).length} ${cause}. Export the part again.`,
    );
  };
  if (!/^\s*(solid|facet)/im.test(text.slice(0, 4096)))
    throw new FormatError(
      `${WHO}: this is not an STL file, as it does not begin with "solid". Pass the contents of a part exported as STL.`,
    );
  let [corners, isEnded] = [0, false];
  // A solid's name may hold any word, so its line is passed over.
  for (const match of text.matchAll(
    /\b(?:vertex\s+(\S+)\s+(\S+)\s+(\S+)|end ?facet|(?:end ?)?solid(?:(?!facet\s+normal|endsolid).)*)/gi,
  )) {
    const isVertex = match[1] !== undefined;
    isEnded = !isVertex && /^end ?solid/i.test(match[0]);
    for (let axis = 1; isVertex && axis <= 3; axis++)
      if (!Number.isFinite(values[values.push(numberIn(match[axis])) - 1]))
        fail(match.index, `has '${match[axis].slice(0, 30)}' in place of a number`);
    if (isVertex) corners++;
    else if (corners === (/^end ?facet/i.test(match[0]) ? 3 : 0)) corners = 0;
    else fail(match.index, `ends a facet of ${corners} corners`);
  }
  if (!isEnded)
    throw new FormatError(
      `${WHO}: the file is cut short: it ends after ${Math.floor(values.length / 9)} triangles, with no "endsolid". Copy or export it again.`,
    );
  return Float64Array.from(values);
}
