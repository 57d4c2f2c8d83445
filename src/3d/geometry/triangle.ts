import { norm } from '../../support/vector';

// Each function takes the triangle whose nine coordinates start at `at`.

/** The square of the distance from the origin. */
export function squareToSegment(
  ax: number,
  ay: number,
  az: number,
  bx: number,
  by: number,
  bz: number,
): number {
  const dx = bx - ax;
  const dy = by - ay;
  const dz = bz - az;
  const fraction = Math.min(
    Math.max(-(ax * dx + ay * dy + az * dz) / (dx * dx + dy * dy + dz * dz) || 0, 0),
    1,
  );
  return (ax + fraction * dx) ** 2 + (ay + fraction * dy) ** 2 + (az + fraction * dz) ** 2;
}

/** The square of the distance to a point. */
export function squareToTriangle(corners: Float64Array, at: number, x: number, y: number, z: number): number {
  const ax = corners[at] - x,
    ay = corners[at + 1] - y,
    az = corners[at + 2] - z;
  const bx = corners[at + 3] - x,
    by = corners[at + 4] - y,
    bz = corners[at + 5] - z;
  const cx = corners[at + 6] - x,
    cy = corners[at + 7] - y,
    cz = corners[at + 8] - z;
  const nx = (by - ay) * (cz - az) - (bz - az) * (cy - ay);
  const ny = (bz - az) * (cx - ax) - (bx - ax) * (cz - az);
  const nz = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
  const isOver =
    volume(nx, ny, nz, ax, ay, az, bx, by, bz) > 0 &&
    volume(nx, ny, nz, bx, by, bz, cx, cy, cz) > 0 &&
    volume(nx, ny, nz, cx, cy, cz, ax, ay, az) > 0;
  if (isOver) return (ax * nx + ay * ny + az * nz) ** 2 / (nx * nx + ny * ny + nz * nz);
  return Math.min(
    squareToSegment(ax, ay, az, bx, by, bz),
    squareToSegment(bx, by, bz, cx, cy, cz),
    squareToSegment(cx, cy, cz, ax, ay, az),
  );
}

/** `a . (b x c)` */
function volume(
  ax: number,
  ay: number,
  az: number,
  bx: number,
  by: number,
  bz: number,
  cx: number,
  cy: number,
  cz: number,
): number {
  return ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
}

/** The solid angle that it fills, seen from a point; positive from behind (Van Oosterom and Strackee 1983). */
export function solidAngle(corners: Float64Array, at: number, x: number, y: number, z: number): number {
  const ax = corners[at] - x,
    ay = corners[at + 1] - y,
    az = corners[at + 2] - z;
  const bx = corners[at + 3] - x,
    by = corners[at + 4] - y,
    bz = corners[at + 5] - z;
  const cx = corners[at + 6] - x,
    cy = corners[at + 7] - y,
    cz = corners[at + 8] - z;
  const a = norm(ax, ay, az),
    b = norm(bx, by, bz),
    c = norm(cx, cy, cz);
  const mixed =
    (ax * bx + ay * by + az * bz) * c + (bx * cx + by * cy + bz * cz) * a + (cx * ax + cy * ay + cz * az) * b;
  return 2 * Math.atan2(volume(ax, ay, az, bx, by, bz, cx, cy, cz), a * b * c + mixed);
}

/** One component of its area times its normal. */
export function areaAlong(corners: Float64Array, at: number, axis: number): number {
  const [p, q] = [at + ((axis + 1) % 3), at + ((axis + 2) % 3)];
  return (
    ((corners[p + 3] - corners[p]) * (corners[q + 6] - corners[q]) -
      (corners[q + 3] - corners[q]) * (corners[p + 6] - corners[p])) /
    2
  );
}

export function areaOfTriangle(corners: Float64Array, at: number): number {
  return norm(areaAlong(corners, at, 0), areaAlong(corners, at, 1), areaAlong(corners, at, 2));
}

/** Where each of its nine numbers comes from, when it is turned over. */
export const turnedCorner = (k: number): number => (k < 3 ? k : 3 + (k % 6));
