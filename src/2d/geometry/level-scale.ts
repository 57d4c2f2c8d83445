const { abs, cos, max, PI, sin } = Math;

/** Lines through the origin, along which a function is looked at. */
const LINES = 12;

/**
 * The length over which a function stops being a plane, seen from the origin. For a level set that is the size of
 * its shape or the distance to it, in whatever unit the function uses. It is 1 for a plane.
 */
export function scaleOf(level: (x: number, y: number) => number): number {
  const value = (x: number, y: number): number => {
    try {
      return level(x, y);
    } catch {
      // It was never meant to be asked at every scale.
      return NaN;
    }
  };
  const centre = value(0, 0);
  const look = (radius: number): { slope: number; bend: number } => {
    let [slope, bend] = [0, 0];
    for (let line = 0; line < LINES; line++) {
      const [x, y] = [radius * cos((PI * line) / LINES), radius * sin((PI * line) / LINES)];
      const [behind, ahead, beyond] = [-1, 1, 2].map((k) => value(k * x, k * y));
      if (Number.isNaN(behind + ahead + beyond)) continue;
      slope = max(slope, abs(ahead - behind));
      bend = max(bend, abs(ahead - 2 * centre + behind), abs(beyond - 2 * ahead + centre));
    }
    return { slope, bend };
  };
  for (let radius = 2 ** -50; radius < 2 ** 50; radius *= Math.SQRT2) {
    const { slope, bend } = look(radius);
    if (!(bend > 0.25 * max(slope, abs(centre)))) continue;
    // Rounding bends a function too, but then it is a plane again further out.
    const further = look(1024 * radius);
    if (!(further.bend < 0.01 * further.slope)) return 2 * radius;
  }
  return 1;
}
