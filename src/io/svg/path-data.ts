import type { Vector } from '../../support/vector';
import { checkLimit, FormatError } from '../bytes';
import { MOST_POINTS } from '../outline';

const { abs, atan2, ceil, cos, hypot, max, PI, sin, sqrt, tan } = Math;

// Path data: https://www.w3.org/TR/SVG2/paths.html, and its arcs in https://www.w3.org/TR/SVG2/implnote.html

/** A Bezier curve by its control points. A lone point starts a subpath. */
export type Piece = Vector[];

const ARGUMENTS: Record<string, number> = { m: 2, l: 2, h: 1, v: 1, c: 6, s: 4, q: 4, t: 2, a: 7, z: 0 };

/** A cubic follows an arc of this angle to 1e-7 of its radius. */
const LONGEST_ARC = PI / 8;

/** The pieces of a path's `d` attribute, in its own coordinates. It stops at once if there are too many. */
export function readPathData(who: string, text: string): Piece[] {
  const [blank, number, flag] = [/[\s,]*/y, /[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y, /[01]/y];
  const pieces: Piece[] = [];
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  };
  const fail = (wanted: string): never => {
    throw new FormatError(
      `${who}: the path needs ${wanted} at character ${at + 1}. Pass the whole d attribute, as the drawing program wrote it.`,
    );
  };

  let [start, here]: Vector[] = [
    [0, 0],
    [0, 0],
  ];
  for (let letter = ''; take(blank), at < text.length;) {
    // Numbers after a command's own repeat it, and after a move they draw lines.
    if (Object.hasOwn(ARGUMENTS, text[at].toLowerCase())) letter = text[at++];
    else letter = { M: 'L', m: 'l', Z: '', z: '' }[letter] ?? letter;
    const command = letter.toLowerCase();
    if (command === '' || (pieces.length === 0 && command !== 'm'))
      fail(pieces.length === 0 ? 'an M' : 'a command');
    const values = Array.from(
      { length: ARGUMENTS[command] },
      (_, k) => (
        take(blank),
        Number(take(command === 'a' && (k === 3 || k === 4) ? flag : number) ?? fail('a number'))
      ),
    );
    const [x, y] = here;
    const [dx, dy] = letter === command ? here : [0, 0];
    const flat =
      command === 'h'
        ? [values[0] + dx, y]
        : command === 'v'
          ? [x, values[0] + dy]
          : values.slice(command === 'a' ? 5 : 0).map((value, k) => value + (k % 2 ? dy : dx));
    const points = Array.from({ length: flat.length / 2 }, (_, k) => flat.slice(2 * k, 2 * k + 2));
    if (command === 'm' || command === 'z') pieces.push([(start = points[0] ?? start)]);
    else if (command === 'a') pieces.push(...arcPieces(here, points[0], values));
    else if (command === 's' || command === 't')
      pieces.push([here, mirroredControl(pieces[pieces.length - 1], command === 's' ? 4 : 3), ...points]);
    else pieces.push([here, ...points]);
    here = points.at(-1) ?? start;
    checkLimit(who, 'the number of points', pieces.length, MOST_POINTS);
  }
  return pieces;
}

/** A smooth curve mirrors the last control point of the one before, if that is of the same kind. */
function mirroredControl(last: Piece, points: number): Vector {
  const end = last[last.length - 1];
  return last.length === points ? end.map((value, axis) => 2 * value - last[points - 2][axis]) : end;
}

/** It ends with a piece of no length, so that no smooth curve mirrors the arc's own control points. */
function arcPieces(
  from: Vector,
  to: Vector,
  [radiusX, radiusY, degrees, large, sweep]: readonly number[],
): Piece[] {
  const [c, s] = [cos((degrees * PI) / 180), sin((degrees * PI) / 180)];
  const [halfX, halfY] = [(from[0] - to[0]) / 2, (from[1] - to[1]) / 2];
  // Half of the chord, on the unit circle that the ellipse is an image of. Radii that are too small grow to fit.
  const [p, q] = [(c * halfX + s * halfY) / abs(radiusX), (c * halfY - s * halfX) / abs(radiusY)];
  const growth = max(hypot(p, q), 1);
  if (!(hypot(p, q) > 0 && growth < Infinity)) return [[from, to]];
  const [u, v, rx, ry] = [p / growth, q / growth, abs(radiusX) * growth, abs(radiusY) * growth];
  const side = (large === sweep ? -1 : 1) * sqrt(max(1 / (u * u + v * v) - 1, 0));
  const [cu, cv] = [side * v, -side * u];
  const first = atan2(v - cv, u - cu);
  const turn = ((atan2(-v - cv, -u - cu) - first + 2 * PI) % (2 * PI)) - (sweep ? 0 : 2 * PI);
  const count = Math.min(ceil(abs(turn) / LONGEST_ARC) || 1, 16);
  const reach = (4 / 3) * tan(turn / count / 4);
  const place = (angle: number, along: number): Vector => {
    const [x, y] = [rx * (cu + cos(angle) - along * sin(angle)), ry * (cv + sin(angle) + along * cos(angle))];
    return [to[0] + halfX + c * x - s * y, to[1] + halfY + s * x + c * y];
  };
  const curves = Array.from({ length: count }, (_, k) => {
    const [a, b] = [first + (k * turn) / count, first + ((k + 1) * turn) / count];
    return [
      k === 0 ? from : place(a, 0),
      place(a, reach),
      place(b, -reach),
      k === count - 1 ? to : place(b, 0),
    ];
  });
  return [...curves, [to, to]];
}
