/** The squared distance from (x, y) to the segment stored as `x0, y0, x1, y1` at `segments[at]`. */
export function squaredDistanceToSegment(segments: Float64Array, at: number, x: number, y: number): number {
  const px = x - segments[at];
  const py = y - segments[at + 1];
  const ex = segments[at + 2] - segments[at];
  const ey = segments[at + 3] - segments[at + 1];
  const along = px * ex + py * ey;
  const length = ex * ex + ey * ey;
  const fraction = along <= 0 ? 0 : along >= length ? 1 : along / length;
  const dx = px - fraction * ex;
  const dy = py - fraction * ey;
  return dx * dx + dy * dy;
}
