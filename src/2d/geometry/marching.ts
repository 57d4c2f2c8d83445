/**
 * Marching squares for one cell: where the values at its corners, taken as linear along each side, pass through zero.
 * Corners of zero or more are inside, and two that touch only diagonally are kept apart.
 *
 * The corners are a at (0, 0), b at (1, 0), c at (1, 1) and d at (0, 1). It writes `x0, y0, x1, y1` for up to two segments to
 * `out`, each with the inside on its left, and returns their number.
 */
export function cellSegments(a: number, b: number, c: number, d: number, out: Float64Array): number {
  corners[0] = corners[4] = a;
  corners[1] = b;
  corners[2] = c;
  corners[3] = d;
  let count = 0;
  for (let leaves = 0; leaves < 4; leaves++) {
    if (!(corners[leaves] >= 0 && corners[leaves + 1] < 0)) continue;
    let enters = (leaves + 3) % 4;
    while (corners[enters] >= 0) enters = (enters + 3) % 4;
    crossing(leaves, out, 4 * count);
    crossing(enters, out, 4 * count++ + 2);
  }
  return count;
}

const corners = /* @__PURE__ */ new Float64Array(5);

/** Sides are counted anticlockwise from the bottom. */
function crossing(side: number, out: Float64Array, at: number): void {
  const fraction = corners[side] / (corners[side] - corners[side + 1]);
  out[at] = side === 0 ? fraction : side === 1 ? 1 : side === 2 ? 1 - fraction : 0;
  out[at + 1] = side === 0 ? 0 : side === 1 ? fraction : side === 2 ? 1 : 1 - fraction;
}
