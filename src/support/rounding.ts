const { abs, max } = Math;

/** How many spans ahead a function that stands still is watched for its next stair. */
const REACH = 256;

/**
 * The height of the stairs of a function that was rounded, as by `toFixed` or a Float32Array, or 0 if it has none.
 * It is flat at t, jumps within a few spans of t, and is flat again after the jump.
 */
export function stairHeight(f: (t: number) => number, t: number, span: number): number {
  const instant = Math.sign(span) * max(abs(span) * 2 ** -24, 16 * Number.EPSILON * abs(t));
  if (!isFlat(f, t, instant)) return 0;
  const level = f(t);
  let reach = span;
  try {
    for (; f(t + reach) === level; reach *= 16) if (reach / span >= REACH) return 0;
    let before = t;
    let after = t + reach;
    while (abs(after - before) > abs(instant)) {
      const middle = (before + after) / 2;
      if (middle === before || middle === after) break;
      if (f(middle) === level) before = middle;
      else after = middle;
    }
    const height = abs(f(after) - level);
    return height > 64 * Number.EPSILON * abs(level) && isFlat(f, after, instant) ? height : 0;
  } catch {
    // Nothing was promised of times so far ahead.
    return 0;
  }
}

/** Two instants, since a stair may end within one. */
function isFlat(f: (t: number) => number, t: number, instant: number): boolean {
  const middle = f(t + instant);
  return middle === f(t) || middle === f(t + 2 * instant);
}
