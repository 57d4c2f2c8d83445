// The package's own entry point needs Node's Buffer, so only its data is used.
import glyphNumbers from 'hershey/src/characterNumbers.js';
import encodedFont from 'hershey/src/rowmans.js';
import { MINUS } from '../support/characters';
import { greekGlyph, latinFor } from './greek';
import type { Label } from './scene';

let glyphs: Map<number, string> | undefined;

/**
 * A line of Hershey's font file has the glyph's number in five columns and a count in three. Then come pairs of
 * coordinates, each a letter's distance from 'R': first the left and right edges, then points, with ' R' to lift the pen.
 */
function glyphOf(letter: string): number[][] {
  glyphs ??= new Map(
    atob(encodedFont)
      .split(/\r?\n/)
      .map((line) => [parseInt(line.slice(0, 5), 10), line.slice(8)]),
  );
  const pairs = (glyphs.get(glyphNumbers[letter]) ?? glyphs.get(glyphNumbers['?']) ?? '').match(/../g) ?? [];
  return pairs.map((pair) =>
    pair === ' R' ? [] : [...pair].map((code) => code.charCodeAt(0) - 'R'.charCodeAt(0)),
  );
}

/** A label as line segments. Accents are dropped, and characters that the font lacks become '?'. */
export function letterStrokes({ text, x, y, size, anchor }: Label): number[] {
  const strokes: number[] = [];
  let cursor = 0;
  for (const letter of text.normalize('NFKD').replace(/\p{M}/gu, '').replaceAll(MINUS, '-')) {
    const [[left, right], ...points] = greekGlyph(letter) ?? glyphOf(latinFor(letter));
    points.slice(1).forEach((to, k) => {
      const from = points[k];
      if (from.length > 0 && to.length > 0)
        strokes.push(cursor - left + from[0], from[1], cursor - left + to[0], to[1]);
    });
    cursor += right - left;
  }
  // Capitals run from y = -12 to 9.
  const origin = { start: 0, middle: cursor / 2, end: cursor }[anchor];
  return strokes.map((value, k) =>
    k % 2 ? y + (size / 30) * (value + 1.5) : x + (size / 30) * (value - origin),
  );
}
