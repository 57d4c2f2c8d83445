import CRC32 from 'crc-32';
import { Gunzip, unzlibSync } from 'fflate';
import { causeOf } from './bytes';

// The formats: RFC 1950 and RFC 1952. fflate does not look at their checksums.

/** Bytes that are unpacked at once. They can grow a thousandfold. */
const CHUNK = 2 ** 16;

/** How far before its end a stream's checksum is looked for, as writers pad it. */
const PADDING = 1024;

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b && head[2] === 8;
}

/** Unpacks zlib or gzip. It throws if the stream is damaged, or holds more than `most` bytes. */
export function inflate(packed: Uint8Array, most: number): Uint8Array<ArrayBuffer> {
  if (isGzip(packed)) return gunzip(packed, most);
  // With one byte to spare, too long a stream shows.
  const bytes = unzlibSync(packed, { out: new Uint8Array(Math.min(most, 1032 * packed.length) + 1) });
  if (bytes.length > most) throw new Error('it holds more than its header says');
  checkEnd(packed, new Uint8Array(Uint32Array.of(adler32(bytes)).buffer).reverse());
  return bytes;
}

function gunzip(packed: Uint8Array, most: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(Math.min(most, 1032 * packed.length));
  let [start, end] = [0, 0];
  const checkMember = (next: number): void => {
    checkEnd(
      packed.subarray(0, next),
      new Uint8Array(Uint32Array.of(CRC32.buf(bytes.subarray(start, end)), end - start).buffer),
    );
    start = end;
  };
  const stream = new Gunzip((chunk) => {
    if (end + chunk.length > most) throw new RangeError('it holds more than its header says');
    bytes.set(chunk, end);
    end += chunk.length;
  });
  stream.onmember = checkMember;
  try {
    for (let at = 0; at < packed.length; at += CHUNK) stream.push(packed.subarray(at, at + CHUNK));
  } catch (error) {
    // Padding after the last member is no header. The checksum tells that from damage.
    if (!/invalid gzip/.test(causeOf(error))) throw error;
  }
  checkMember(packed.length);
  return bytes.subarray(0, end);
}

function checkEnd(packed: Uint8Array, trailer: Uint8Array): void {
  for (let at = packed.length - trailer.length; at >= Math.max(packed.length - PADDING, 0); at--)
    if (trailer.every((byte, k) => packed[at + k] === byte)) return;
  throw new Error('it fails its checksum');
}

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  // So many bytes keep both sums within 31 bits.
  for (let at = 0; at < bytes.length; low %= 65521, high %= 65521)
    for (const end = Math.min(at + 3800, bytes.length); at < end; at++) {
      low += bytes[at];
      high += low;
    }
  return 65536 * high + low;
}
