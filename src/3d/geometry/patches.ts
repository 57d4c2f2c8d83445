import { turnedCorner } from './triangle';

/** Corners that agree to this fraction of the mesh's size are one. Exporters round each triangle's own copy. */
const WELD = 1e-6;

/** In place of an edge's partner. */
const [ALONE, CROWDED] = [-1, -2];

/** The two ends of an edge of a patch, in its triangle's order. */
export type Rim = readonly { readonly name: number; readonly point: Float64Array }[];

/** Triangles that are joined edge to edge, and face one way. */
export interface Patch {
  /** Nine numbers for each. */
  readonly faces: Float64Array;
  /** Its edges that no other triangle has, and all of its edges. A closed patch has neither. */
  readonly rims: readonly Rim[];
  readonly border: readonly Rim[];
}

/** Finds items by a key of three integers, and numbers them as they come. */
class Register {
  private count = 0;
  private readonly slots: Int32Array;
  private readonly keys: Int32Array;

  constructor(most: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * most))).fill(-1);
    this.keys = new Int32Array(3 * most);
  }

  numberOf(a: number, b: number, c: number): number {
    const { slots, keys } = this;
    const hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
    for (let slot = hash ^ (hash >>> 15); ; slot++) {
      const item = slots[(slot &= slots.length - 1)];
      if (item >= 0 && keys[3 * item] === a && keys[3 * item + 1] === b && keys[3 * item + 2] === c)
        return item;
      if (item >= 0) continue;
      keys[3 * this.count] = a;
      keys[3 * this.count + 1] = b;
      keys[3 * this.count + 2] = c;
      return (slots[slot] = this.count++);
    }
  }
}

/**
 * Sorts triangles into patches, each turned the way that most of its triangles face. A triangle that is listed twice is kept once.
 *
 * @param corners - Nine numbers for each triangle, within `size` of `center`.
 */
export function patchesOf(corners: Float64Array, center: readonly number[], size: number): Patch[] {
  const vertices = new Register(corners.length / 3);
  const cell = (at: number, axis: number): number =>
    Math.round((corners[3 * at + axis] - center[axis]) / (WELD * size));
  const names = new Int32Array(corners.length / 3).map((_, at) =>
    vertices.numberOf(cell(at, 0), cell(at, 1), cell(at, 2)),
  );
  const listed = sidesListed(names);
  const partners = partnersOf(names, listed);
  const endOf = (corner: number): Rim[number] => ({
    name: names[corner],
    point: corners.subarray(3 * corner, 3 * corner + 3),
  });

  const patches: Patch[] = [];
  const [sides, queue] = [new Int8Array(listed.length), new Int32Array(listed.length)];
  for (let seed = 0; seed < sides.length; seed++) {
    if (sides[seed] !== 0 || !listed[seed]) continue;
    const triangles = spreadFrom(seed, names, partners, sides, queue);
    const vote = triangles.reduce((sum, triangle) => sum + sides[triangle], 0) >= 0 ? 1 : -1;
    const faces = new Float64Array(9 * triangles.length);
    const [rims, border]: Rim[][] = [[], []];
    triangles.forEach((triangle, n) => {
      const isTurned = sides[triangle] !== vote;
      for (let k = 0; k < 9; k++) faces[9 * n + k] = corners[9 * triangle + (isTurned ? turnedCorner(k) : k)];
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (partners[edge] >= 0) continue;
        const ends = (isTurned ? [nextCorner(edge), edge] : [edge, nextCorner(edge)]).map(endOf);
        border.push(ends);
        if (partners[edge] === ALONE) rims.push(ends);
      }
    });
    // Where a fin stands on a patch, the patch runs along that edge both ways, and does not end there.
    const ways = new Set(border.map(([from, to]) => `${from.name} ${to.name}`));
    patches.push({
      faces,
      rims,
      border: border.filter(([from, to]) => !ways.has(`${to.name} ${from.name}`)),
    });
  }
  return patches;
}

const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

/** The triangles of a seed's patch. Each is given a side: 1 if it faces as the seed does, and otherwise -1. */
function spreadFrom(
  seed: number,
  names: Int32Array,
  partners: Int32Array,
  sides: Int8Array,
  queue: Int32Array,
): Int32Array {
  let end = 1;
  queue[0] = seed;
  sides[seed] = 1;
  for (let next = 0; next < end; next++)
    for (let edge = 3 * queue[next]; edge < 3 * queue[next] + 3; edge++) {
      const other = Math.floor(partners[edge] / 3);
      if (other < 0 || sides[other] !== 0) continue;
      // Two triangles agree if they run along their edge in opposite directions.
      sides[other] = (names[edge] === names[partners[edge]] ? -1 : 1) * sides[queue[next]];
      queue[end++] = other;
    }
  return queue.subarray(0, end);
}

/** For the first triangle with some three corners: in how many of their two orders they are listed. It is 0 for the rest. */
function sidesListed(names: Int32Array): Uint8Array {
  const seen = new Register(names.length / 3);
  const [listed, firsts, senses] = [
    new Uint8Array(names.length / 3),
    new Int32Array(names.length / 3),
    new Int8Array(names.length / 3),
  ];
  for (let triangle = 0; triangle < listed.length; triangle++) {
    const [a, b, c] = [names[3 * triangle], names[3 * triangle + 1], names[3 * triangle + 2]];
    const sense = Math.sign((a - b) * (b - c) * (c - a));
    if (sense === 0) continue;
    const [least, most] = [Math.min(a, b, c), Math.max(a, b, c)];
    const face = seen.numberOf(least, a + b + c - least - most, most);
    if (senses[face] === 0) [firsts[face], senses[face], listed[triangle]] = [triangle, sense, 1];
    else if (senses[face] !== sense) listed[firsts[face]] = 2;
  }
  return listed;
}

/**
 * For each edge of each triangle, named by its first corner: the one other that joins the same two vertices, if there is just one.
 * Two bodies that abut have a face in each order, and such a face gives way to the two surfaces that meet round it.
 */
function partnersOf(names: Int32Array, listed: Uint8Array): Int32Array {
  const edges = new Register(names.length);
  const [firsts, uses] = [new Int32Array(names.length), new Int32Array(names.length)];
  const partners = new Int32Array(names.length).fill(ALONE);
  for (const sides of [1, 2])
    for (let at = 0; at < names.length; at++) {
      if (listed[Math.floor(at / 3)] !== sides) continue;
      const next = names[nextCorner(at)];
      const edge = edges.numberOf(Math.min(names[at], next), Math.max(names[at], next), 0);
      if (++uses[edge] === 1) firsts[edge] = at;
      const [first, second] = [firsts[edge], partners[firsts[edge]]];
      if (uses[edge] === 2) [partners[at], partners[first]] = [first, at];
      if (uses[edge] < 3) continue;
      partners[at] = CROWDED;
      if (second >= 0 && listed[Math.floor(second / 3)] === sides)
        partners[first] = partners[second] = CROWDED;
    }
  return partners;
}
