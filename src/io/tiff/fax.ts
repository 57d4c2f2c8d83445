// The codes are those of ITU-T T.4 and T.6. Each is written in hexadecimal behind a leading 1, which gives its length.

/** For runs of 0 to 63 pixels, and then of 64, 128 and so on. The two colours have the same codes from 1792. */
const WHITE =
  '135 47 17 18 1b 1c 1e 1f 33 34 27 28 48 43 74 75 6a 6b a7 8c 88 97 83 84 a8 ab 93 a4 98 102 103 11a ' +
  '11b 112 113 114 115 116 117 128 129 12a 12b 12c 12d 104 105 10a 10b 152 153 154 155 124 125 158 159 ' +
  '15a 15b 14a 14b 132 133 134 3b 32 57 b7 136 137 164 165 168 167 2cc 2cd 2d2 2d3 2d4 2d5 2d6 2d7 2d8 ' +
  '2d9 2da 2db 298 299 29a 58 29b ';
const BLACK =
  '437 a 7 6 b 13 12 23 45 44 84 85 87 104 107 218 417 418 408 867 868 86c 837 828 817 818 10ca 10cb ' +
  '10cc 10cd 1068 1069 106a 106b 10d2 10d3 10d4 10d5 10d6 10d7 106c 106d 10da 10db 1054 1055 1056 1057 ' +
  '1064 1065 1052 1053 1024 1037 1038 1027 1028 1058 1059 102b 102c 105a 1066 1067 40f 10c8 10c9 105b ' +
  '1033 1034 1035 206c 206d 204a 204b 204c 204d 2072 2073 2074 2075 2076 2077 2052 2053 2054 2055 205a ' +
  '205b 2064 2065 ';
const LONG = '808 80c 80d 1012 1013 1014 1015 1016 1017 101c 101d 101e 101f ';

const RUNS = /* @__PURE__ */ [WHITE, BLACK].map(
  (codes) =>
    new Map(
      (codes + LONG)
        .trim()
        .split(' ')
        .map((code, k) => [parseInt(code, 16), k < 64 ? k : 64 * (k - 63)]),
    ),
);

/** In a row that is coded from the one above: how far a change lies from the one there, or one of two other modes. */
const [PASS, HORIZONTAL] = [8, 9];
const MODES = /* @__PURE__ */ new Map([
  [0b11, 0],
  [0b1011, 1],
  [0b1010, -1],
  [0b1000011, 2],
  [0b1000010, -2],
  [0b10000011, 3],
  [0b10000010, -3],
  [0b10001, PASS],
  [0b1001, HORIZONTAL],
]);

const LONGEST_CODE = 13;

/** The zeros that begin the mark between two rows. */
const MARK_ZEROS = 11;

/** Runs with each row on a new byte; Group 3, with marks between rows, some of which may be coded from the row above; or Group 4, where all are. */
export type FaxScheme = 'runs' | 'group 3' | 'group 3, mixed' | 'group 4';

class Bits {
  at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  next(): number {
    if (this.at >= 8 * this.bytes.length) throw new Error('a strip holds too few pixels');
    return (this.bytes[this.at >> 3] >> (7 - (this.at++ & 7))) & 1;
  }

  code(table: ReadonlyMap<number, number>): number {
    for (let code = 1; code < 2 ** LONGEST_CODE;) {
      const meaning = table.get((code = 2 * code + this.next()));
      if (meaning !== undefined) return meaning;
    }
    throw new Error('a strip holds a code that no fax has');
  }

  run(colour: number): number {
    for (let length = 0; ;) {
      const part = this.code(RUNS[colour]);
      length += part;
      if (part < 64) return length;
    }
  }

  /** Passes over a mark, if one comes next. */
  skipMark(): void {
    const start = this.at;
    while (this.next() === 0);
    if (this.at - start <= MARK_ZEROS) this.at = start;
  }
}

/** Rows of bits, 1 for black, each beginning on a byte. Every row must end exactly at the picture's edge. */
export function unpackFax(
  packed: Uint8Array,
  scheme: FaxScheme,
  width: number,
  rows: number,
): Uint8Array<ArrayBuffer> {
  const [bits, rowBytes] = [new Bits(packed), Math.ceil(width / 8)];
  const bytes = new Uint8Array(rows * rowBytes);
  let changes: number[] = [];
  for (let row = 0; row < rows; row++) {
    if (scheme === 'runs') bits.at = 8 * Math.ceil(bits.at / 8);
    else if (scheme !== 'group 4') bits.skipMark();
    const isRelative = scheme === 'group 4' || (scheme === 'group 3, mixed' && bits.next() === 0);
    changes = isRelative ? relativeRow(bits, changes, width) : rowOfRuns(bits, width);
    if (changes.some((x, k) => x > width || x < (changes[k - 1] ?? 0)))
      throw new Error('a row does not fit the picture');
    for (let k = 0; k < changes.length; k += 2)
      for (let x = changes[k], end = changes[k + 1] ?? width; x < end; x++)
        bytes[row * rowBytes + (x >> 3)] |= 128 >> (x & 7);
  }
  return bytes;
}

/** Where the colour changes, beginning with white. */
function rowOfRuns(bits: Bits, width: number): number[] {
  const changes: number[] = [];
  for (let x = 0; x < width; changes.push(x)) x += bits.run(changes.length % 2);
  return changes;
}

function relativeRow(bits: Bits, above: readonly number[], width: number): number[] {
  const changes: number[] = [];
  for (let x = -1, k = 0; x < width;) {
    // The first change above that lies beyond x, and is away from the present colour.
    const colour = changes.length % 2;
    while (k > 0 && (above[k - 1] ?? width) > x) k--;
    while (k % 2 !== colour || (above[k] ?? width) <= x) k++;
    const mode = bits.code(MODES);
    if (mode === PASS) x = above[k + 1] ?? width;
    else if (mode !== HORIZONTAL) changes.push((x = (above[k] ?? width) + mode));
    else for (const own of [colour, 1 - colour]) changes.push((x = Math.max(x, 0) + bits.run(own)));
  }
  return changes;
}
