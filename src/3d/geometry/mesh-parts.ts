import { BoxTree } from '../../geometry/box-tree';
import { Groups } from '../../support/groups';
import { along, lengthOf } from '../../support/vector';
import { capsOf, opennessOf } from './caps';
import type { Patch, Rim } from './patches';
import { areaAlong, areaOfTriangle, squareToSegment, turnedCorner } from './triangle';
import { TriangleTree } from './triangle-tree';

const { max, min, sign, sqrt } = Math;

/** A part that is more open than this has no inside. A cube with one face missing has 0.2, and a hemisphere 0.5. */
const SHEET = 0.35;

/** The widest crack between two patches of one part, over the root of the smaller one's area. */
const CRACK = 0.06;

/** Triangles at which a part is tested for lying within others, at most. */
const SAMPLES = 500;

/** The triangles of a mesh's solids, closed and facing outwards, and those of its sheets. Each connected part is judged by itself. */
export function solidsAndSheets(
  patches: readonly Patch[],
  size: number,
): { solids: Float64Array; sheets: Float64Array } {
  const [solids, sheets]: Float64Array[][] = [[], []];
  const { parts, cracks } = joinedAtCracks(patches);
  for (const part of parts) {
    const faces = joined(part.map((patch) => patch.faces));
    const openness = opennessOf(faces);
    if (openness > SHEET) sheets.push(faces);
    else if (openness >= 0)
      solids.push(
        joined([
          faces,
          capsOf(
            part.flatMap(({ rims }) => rims),
            cracks,
          ),
        ]),
      );
  }
  return { solids: joined(turnedOutwards(solids, size)), sheets: joined(sheets) };
}

function joined(lists: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(lists.reduce((sum, { length }) => sum + length, 0));
  lists.reduce((at, list) => (all.set(list, at), at + list.length), 0);
  return all;
}

/** Patches are one part if they meet, and each meets others along most of its border. */
function joinedAtCracks(patches: readonly Patch[]): { parts: Patch[][]; cracks: Set<Rim> } {
  const widths = patches.map(
    ({ faces, border }) => border.length && CRACK * sqrt(sumOver(faces, areaOfTriangle)),
  );
  const edges = patches.flatMap(({ border }, patch) =>
    border.map((rim) => ({ patch, rim, from: rim[0].point, to: rim[1].point })),
  );
  const extents = edges.flatMap(({ from, to }) =>
    [0, 1, 2].flatMap((axis) => [min(from[axis], to[axis]), max(from[axis], to[axis])]),
  );
  const tree = new BoxTree(Float64Array.from(extents), 3);
  /** The length of each patch's border that meets another's, less the length that does not. */
  const surplus = new Float64Array(patches.length);
  const neighbours = edges.map(({ patch, from, to }) => {
    const [x, y, z] = from.map((start, axis) => (start + to[axis]) / 2);
    const near: number[] = [];
    tree.search(
      [x, y, z].map((at) => [at - widths[patch], at + widths[patch]]),
      (k) => {
        const { patch: other, from: a, to: b } = edges[k];
        const square = squareToSegment(a[0] - x, a[1] - y, a[2] - z, b[0] - x, b[1] - y, b[2] - z);
        if (other !== patch && square <= min(widths[patch], widths[other]) ** 2) near.push(other);
      },
    );
    surplus[patch] += (near.length > 0 ? 1 : -1) * lengthOf(along(to, -1, from));
    return near;
  });
  const parts = new Groups();
  edges.forEach(({ patch }, k) => {
    for (const other of neighbours[k]) if (surplus[patch] > 0 && surplus[other] > 0) parts.join(patch, other);
  });
  const cracks = edges.filter(({ patch }, k) =>
    neighbours[k].some((other) => parts.root(other) === parts.root(patch)),
  );
  return { parts: parts.sort(patches, (_, k) => k), cracks: new Set(cracks.map(({ rim }) => rim)) };
}

function sumOver(faces: Float64Array, term: (faces: Float64Array, at: number) => number): number {
  let sum = 0;
  for (let at = 0; at < faces.length; at += 9) sum += term(faces, at);
  return sum;
}

/** Closed parts, turned to face away from their insides. One that lies wholly within others and faces against them is a cavity. */
function turnedOutwards(parts: readonly Float64Array[], size: number): readonly Float64Array[] {
  const senses = parts.map(
    (faces) =>
      sign(
        [0, 1, 2].reduce(
          (sum, axis) =>
            sum + sumOver(faces, (_, at) => (faces[at + axis] - faces[axis]) * areaAlong(faces, at, axis)),
          0,
        ),
      ) || 1,
  );
  if (senses.every((sense) => sense === senses[0])) return parts;
  const tree = new TriangleTree(joined(parts));
  const isCavity = (faces: Float64Array, sense: number): boolean => {
    for (let at = 0; at < faces.length; at += 9 * Math.ceil(faces.length / 9 / SAMPLES)) {
      const step = (1e-5 * size * sense) / areaOfTriangle(faces, at);
      const [x, y, z] = [0, 1, 2].map(
        (axis) =>
          (faces[at + axis] + faces[at + 3 + axis] + faces[at + 6 + axis]) / 3 +
          step * areaAlong(faces, at, axis),
      );
      if (sense * tree.winding(x, y, z) > -0.5) return false;
    }
    return true;
  };
  return parts.map((faces, k) =>
    senses[k] > 0 === isCavity(faces, senses[k])
      ? faces.map((_, at) => faces[at - (at % 9) + turnedCorner(at % 9)])
      : faces,
  );
}
