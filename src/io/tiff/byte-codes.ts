// Both are from TIFF 6.0, sections 9 and 13. Each returns fewer bytes than were asked for if its input runs out.

export function unpackRuns(packed: Uint8Array, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  let end = 0;
  for (let at = 0; at + 1 < packed.length && end < length;) {
    const header = packed[at++];
    if (header === 128) continue;
    const count = header < 128 ? Math.min(header + 1, packed.length - at) : 257 - header;
    if (header < 128) bytes.set(packed.subarray(at, at + Math.min(count, length - end)), end);
    else bytes.fill(packed[at], end, end + count);
    at += header < 128 ? count : 1;
    end += count;
  }
  return bytes.subarray(0, end);
}

const [CLEAR, END, FIRST_STRING, STRINGS] = [256, 257, 258, 4096];

/** Each string in the table is a stretch of what has been unpacked already. */
const [starts, lengths] = [
  /* @__PURE__ */ new Uint32Array(STRINGS),
  /* @__PURE__ */ new Uint32Array(STRINGS),
];

/** LZW. Files from before 1992 have the lowest bit first, and widen their codes one later; their first code shows it. */
export function unpackLzw(packed: Uint8Array, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  const isOld = packed[0] === 0 && (packed[1] & 1) === 1;
  let [end, strings, width, lastLength] = [0, FIRST_STRING, 9, 0];
  for (let bit = 0; end < length && bit + width <= 8 * packed.length;) {
    const at = Math.floor(bit / 8);
    const window = isOld
      ? (packed[at] | (packed[at + 1] << 8) | (packed[at + 2] << 16)) >> (bit & 7)
      : ((packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2]) >> (24 - width - (bit & 7));
    const code = window & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      [strings, width, lastLength] = [FIRST_STRING, 9, 0];
      continue;
    }
    if (lastLength > 0 && strings < STRINGS) {
      starts[strings] = end - lastLength;
      lengths[strings++] = lastLength + 1;
      if (strings + Number(!isOld) === 1 << width && width < 12) width++;
    }
    if (code >= strings) throw new Error('a strip holds a code that is not in its table');
    lastLength = code < CLEAR ? 1 : lengths[code];
    if (code < CLEAR) bytes[end++] = code;
    else
      for (let from = starts[code], last = Math.min(end + lastLength, length); end < last;)
        bytes[end++] = bytes[from++];
  }
  return bytes.subarray(0, end);
}
