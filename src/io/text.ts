import { characters } from '../support/characters';
import { type Bytes, checkLimit, FormatError, readBytes, startsWith } from './bytes';

/** Text from UTF-8, UTF-16 (with or without a byte-order mark) or, failing those, Latin-1. */
export function readText(who: string, input: Bytes | string, limit: number): string {
  const raw = typeof input === 'string' ? input : readBytes(who, input);
  checkLimit(who, "the file's size in bytes", raw.length, limit);
  // Old editors end a file with Ctrl-Z, and a file that was joined or converted can hold more than one mark.
  const text = (typeof raw === 'string' ? raw : decode(raw)).replace(/\ufeff/g, '').replaceAll('\x1a', '');
  let end = text.length;
  while (text[end - 1] === '\0') end--;
  if (text.lastIndexOf('\0', end - 1) >= 0) {
    throw new FormatError(
      `${who}: this is not text in UTF-8, UTF-16 or Latin-1. Export it as plain text or CSV, and pass the file's bytes.`,
    );
  }
  return text.slice(0, end);
}

function decode(bytes: Uint8Array): string {
  // Digits in UTF-16 have a zero for every other byte.
  const head = bytes.subarray(0, 4096);
  const [even, odd] = [0, 1].map((parity) => head.filter((byte, k) => byte === 0 && k % 2 === parity).length);
  if (startsWith(bytes, characters(0xff, 0xfe)) || odd > head.length / 4 + even)
    return new TextDecoder('utf-16le').decode(bytes);
  if (startsWith(bytes, characters(0xfe, 0xff)) || even > head.length / 4 + odd)
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('latin1').decode(
      bytes.subarray(startsWith(bytes, characters(0xef, 0xbb, 0xbf)) ? 3 : 0),
    );
  }
}
