// Adam7 and the row filters: https://www.w3.org/TR/png-3/#8Interlace. The decoder gets them wrong below 8 bits.

/** For each pass: its first column and row, and its steps along both. */
const PASSES = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

function predict(filter: number, left: number, above: number, corner: number): number {
  if (filter < 4) return [0, left, above, (left + above) >> 1][filter];
  if (filter > 4) throw new Error('a row has an unknown filter');
  const [a, b, c] = [above - corner, left - corner, left + above - 2 * corner].map(Math.abs);
  return a <= b && a <= c ? left : b <= c ? above : corner;
}

/** The packed rows of a picture of one channel and 1, 2 or 4 bits, from its unpacked data stream, which it overwrites. */
export function deinterlace(stream: Uint8Array, width: number, height: number, depth: number): Uint8Array {
  const rowBytes = Math.ceil((width * depth) / 8);
  const out = new Uint8Array(rowBytes * height);
  let at = 0;
  for (const [firstX, firstY, stepX, stepY] of PASSES) {
    const count = Math.ceil((width - firstX) / stepX);
    const bytes = Math.ceil((count * depth) / 8);
    let above: Uint8Array = new Uint8Array(Math.max(bytes, 0));
    for (let y = firstY; y < height && count > 0; y += stepY, at += 1 + bytes) {
      const row = stream.subarray(at + 1, at + 1 + bytes);
      if (row.length < bytes) throw new Error('it holds fewer pixels than its header says');
      for (let k = 0; k < bytes && stream[at] > 0; k++)
        row[k] += predict(stream[at], row[k - 1] ?? 0, above[k], above[k - 1] ?? 0);
      for (let k = 0, to = firstX * depth; k < count; k++, to += stepX * depth) {
        const sample = (row[(k * depth) >> 3] >> (8 - depth - ((k * depth) & 7))) & (2 ** depth - 1);
        out[y * rowBytes + (to >> 3)] |= sample << (8 - depth - (to & 7));
      }
      above = row;
    }
  }
  return out;
}
