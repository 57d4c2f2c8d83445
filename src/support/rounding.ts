const { abs, max } = Math;

/** How many spans ahead a function that stands still is watched for its next stair. */
const REACH = 256;

/**
 * The height of the stairs of a function that was rounded, as by `toFixed` or a Float32Array, or 0 if it has none.
 * It is flat at t, jumps within `REACH` spans of t, and is flat again after the jump.
 */
export function stairHeight(f: (t: number) => number, t: number, span: number): number {
  const instant = Math.sign(span) * max(abs(span) * 2 ** -24, 16 * Number.EPSILON * abs(t));
  const level = f(t);
  if (!isFlat(f, t, level, instant)) return 0;
  let reach = span;
  try {
    for (; f(t + reach) === level; reach *= 16) if (reach / span >= REACH) return 0;
    // `bisect` gives the bracket's middle, and only at its far end is f known to have jumped.
    let before = t;
    let after = t + reach;
    while (abs(after - before) > abs(instant)) {
      const middle = (before + after) / 2;
      if (middle === before || middle === after) break;
      if (f(middle) === level) before = middle;
      else after = middle;
    }
    const next = f(after);
    const height = abs(next - level);
    return height > 64 * Number.EPSILON * abs(level) && isFlat(f, after, next, instant) ? height : 0;
  } catch {
    // Nothing was promised of times so far ahead.
    return 0;
  }
}

/** Two instants, since a stair may end within one. */
function isFlat(f: (t: number) => number, t: number, value: number, instant: number): boolean {
  const middle = f(t + instant);
  return middle === value || middle === f(t + 2 * instant);
}
