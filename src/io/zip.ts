import CRC32 from 'crc-32';
import { inflateSync } from 'fflate';
import { viewOf } from './bytes';

// The layout is in PKWARE's APPNOTE, sections 4.3.7, 4.3.12, 4.3.14 to 4.3.16 and 4.5.3.

/** One file of an archive. */
export interface ZipEntry {
  readonly name: string;
  /** The larger of its packed and unpacked sizes, as the directory declares them. */
  readonly size: number;
  /** Throws if it cannot be unpacked, or fails its checksum. */
  unpack(): Uint8Array;
}

/** A field of 32 bits holds this where the true value is in a zip64 record. */
const ELSEWHERE = 0xffffffff;

/** Reads the directory, and unpacks nothing. */
export function listZip(bytes: Uint8Array): ZipEntry[] {
  const view = viewOf(bytes);
  const [short, word] = [
    (at: number): number => view.getUint16(at, true),
    (at: number): number => view.getUint32(at, true),
  ];
  const long = (at: number): number => Number(view.getBigUint64(at, true));
  let end = bytes.length - 22;
  while (word(end) !== 0x06054b50) end--;
  const record = end >= 20 && word(end - 20) === 0x07064b50 ? long(end - 12) : undefined;
  const [count, start] =
    record === undefined ? [short(end + 10), word(end + 16)] : [long(record + 32), long(record + 48)];

  const entries: ZipEntry[] = [];
  for (let at = start; word(at) === 0x02014b50; at += 46 + short(at + 28) + short(at + 30) + short(at + 32)) {
    const [method, checksum] = [short(at + 10), view.getInt32(at + 16, true)];
    let extra = at + 46 + short(at + 28);
    const name = new TextDecoder().decode(bytes.subarray(at + 46, extra));
    for (const last = extra + short(at + 30); extra < last && short(extra) !== 1;)
      extra += 4 + short(extra + 2);
    let next = extra - 4;
    const [size, packed, header] = [24, 20, 42].map((field) =>
      word(at + field) === ELSEWHERE ? long((next += 8)) : word(at + field),
    );
    const unpack = (): Uint8Array => {
      const data = bytes.subarray(header + 30 + short(header + 26) + short(header + 28)).subarray(0, packed);
      if (method !== 0 && method !== 8) throw new Error(`its compression method, ${method}, is not deflate`);
      const file = method === 0 ? data : inflateSync(data, { out: new Uint8Array(size) });
      if (CRC32.buf(file) !== checksum) throw new Error('it fails its checksum, so it is damaged');
      return file;
    };
    entries.push({ name, size: Math.max(size, packed), unpack });
  }
  if (entries.length !== count) throw new Error('it lists another number of files than it counts');
  return entries;
}
