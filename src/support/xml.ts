import { characters } from './characters';

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
};

/** Text that stays text, in an element or an attribute. Characters that XML forbids become U+FFFD. */
export function escapeXml(text: string): string {
  return String(text).replace(/[&<>"'\p{Cc}\p{Cs}\ufffe\uffff]/gu, (letter) => {
    return (
      ENTITIES[letter] ?? ('\t\n\r'.includes(letter) ? `&#${letter.charCodeAt(0)};` : characters(0xfffd))
    );
  });
}

export function toBase64(bytes: Uint8Array): string {
  // A multiple of three, so that only the last piece is padded.
  const PIECE = 3 * 4096;
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += PIECE) {
    pieces.push(btoa(String.fromCharCode.apply(null, bytes.subarray(at, at + PIECE) as unknown as number[])));
  }
  return pieces.join('');
}
