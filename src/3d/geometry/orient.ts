/** Corners that agree to this share of the mesh's size are one. Exporters round each triangle's own copy. */
const WELD = 1e-6;

/** In place of an edge's partner. */
const [ALONE, CROWDED] = [-1, -2];

/** The two ends of an edge that only one triangle has, in that triangle's order. */
export type Rim = readonly { readonly name: number; readonly point: Float64Array }[];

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
 * Turns triangles so that those which share an edge face the same way: the way that most of their patch faces. A triangle that is
 * listed twice is kept once.
 *
 * @param corners - Nine numbers for each triangle, within `size` of `center`.
 */
export function oriented(
  corners: Float64Array,
  center: readonly number[],
  size: number,
): { faces: Float64Array; rims: Rim[] } {
  const vertices = new Register(corners.length / 3);
  const cell = (at: number, axis: number): number =>
    Math.round((corners[3 * at + axis] - center[axis]) / (WELD * size));
  const names = new Int32Array(corners.length / 3).map((_, at) =>
    vertices.numberOf(cell(at, 0), cell(at, 1), cell(at, 2)),
  );
  const isKept = distinct(names);
  const partners = partnersOf(names, isKept);

  const rims: Rim[] = [];
  const sides = new Int8Array(isKept.length);
  const patch = new Int32Array(isKept.length);
  const result = new Float64Array(9 * isKept.reduce((sum, kept) => sum + kept, 0));
  for (let seed = 0, at = 0; seed < sides.length; seed++) {
    if (sides[seed] !== 0 || !isKept[seed]) continue;
    let [end, vote] = [1, 0];
    sides[(patch[0] = seed)] = 1;
    for (let next = 0; next < end; vote += sides[patch[next++]])
      for (let edge = 3 * patch[next]; edge < 3 * patch[next] + 3; edge++) {
        const other = Math.floor(partners[edge] / 3);
        if (other < 0 || sides[other] !== 0) continue;
        // Two triangles agree if they run along their edge in opposite directions.
        sides[(patch[end++] = other)] =
          names[edge] === names[partners[edge]] ? -sides[patch[next]] : sides[patch[next]];
      }
    for (const triangle of patch.subarray(0, end)) {
      const isTurned = sides[triangle] < 0 === vote >= 0;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (partners[edge] !== ALONE) continue;
        const ends = [edge, 3 * triangle + ((edge + 1) % 3)].map((corner) => ({
          name: names[corner],
          point: corners.subarray(3 * corner, 3 * corner + 3),
        }));
        rims.push(isTurned ? ends.reverse() : ends);
      }
      for (let k = 0; k < 9; k++)
        result[at++] = corners[9 * triangle + (isTurned && k >= 3 ? (k < 6 ? k + 3 : k - 3) : k)];
    }
  }
  return { faces: result, rims };
}

/** 1 for each triangle that has three corners, and is the first with them in that order. Two bodies that abut have a face in each order. */
function distinct(names: Int32Array): Uint8Array {
  const seen = new Register(names.length / 3);
  let count = 0;
  return new Uint8Array(names.length / 3).map((_, triangle) => {
    const at = 3 * triangle;
    const first =
      names[at] < names[at + 1] ? (names[at] < names[at + 2] ? 0 : 2) : names[at + 1] < names[at + 2] ? 1 : 2;
    const [a, b, c] = [names[at + first], names[at + ((first + 1) % 3)], names[at + ((first + 2) % 3)]];
    return a !== b && b !== c && c !== a && seen.numberOf(a, b, c) === count ? Math.sign(++count) : 0;
  });
}

/** For each edge of each triangle, named by its first corner: the one other that joins the same two vertices, if there is just one. */
function partnersOf(names: Int32Array, isKept: Uint8Array): Int32Array {
  const edges = new Register(names.length);
  const [firsts, uses] = [new Int32Array(names.length), new Int32Array(names.length)];
  const partners = new Int32Array(names.length).fill(ALONE);
  for (let at = 0; at < names.length; at++) {
    if (!isKept[Math.floor(at / 3)]) continue;
    const next = names[at % 3 === 2 ? at - 2 : at + 1];
    const edge = edges.numberOf(Math.min(names[at], next), Math.max(names[at], next), 0);
    const first = uses[edge]++ === 0 ? (firsts[edge] = at) : firsts[edge];
    if (uses[edge] === 2) partners[(partners[at] = first)] = at;
    if (uses[edge] === 3) partners[partners[first]] = CROWDED;
    if (uses[edge] >= 3) partners[first] = partners[at] = CROWDED;
  }
  return partners;
}
