import { makeShape } from '../../geometry/shape';
import { boxAround, enclose } from '../../support/bounds';
import { checkOptions, nonNegative, positive, refuse, triple } from '../../support/checks';
import { norm, type Vector } from '../../support/vector';
import type { Shape } from './shape';
import { acrossBoth, direction } from './space';

const { abs, max, min, sqrt } = Math;

const ORIGIN = [0, 0, 0];

/** How far a circle of radius 1 about a direction reaches along each axis. */
const rimOf = (axis: Vector): number[] => axis.map((part) => sqrt(max(1 - part * part, 0)));

/** A ball. */
export function sphere(options: { center?: Vector; radius: number }): Shape {
  checkOptions('sphere', options, ['center', 'radius']);
  const [cx, cy, cz] = triple('sphere', 'center', options.center ?? ORIGIN);
  const radius = positive('sphere', 'radius', options.radius);
  const distance: Shape['distance'] = (x, y, z) => norm(x - cx, y - cy, z - cz) - radius;
  return makeShape('sphere', boxAround([cx, cy, cz], radius, radius, radius), distance, {
    ball: { distance, center: Float64Array.of(cx, cy, cz), radius },
  });
}

/** An ellipsoid with its axes along x, y and z. Its distance is exact (Eberly 2013). */
export function ellipsoid(options: { center?: Vector; radii: Vector }): Shape {
  checkOptions('ellipsoid', options, ['center', 'radii']);
  const center = triple('ellipsoid', 'center', options.center ?? ORIGIN);
  const radii = triple('ellipsoid', 'radii', options.radii).map((radius) =>
    positive('ellipsoid', 'each radius', radius),
  );
  const least = min(...radii);
  const [a, b, c] = radii;
  const [ea, eb, ec] = radii.map((radius) => radius * radius - least * least);
  return makeShape('ellipsoid', boxAround(center, ...radii), (x, y = 0, z = 0) => {
    // Just off the planes of symmetry, the nearest point is `p r^2 / (s + r^2 - least^2)` for one positive s.
    const px = max(abs(x - center[0]), 1e-12 * least);
    const py = max(abs(y - center[1]), 1e-12 * least);
    const pz = max(abs(z - center[2]), 1e-12 * least);
    let s = max(a * px - ea, b * py - eb, c * pz - ec);
    // Newton's method on a concave function, from below.
    for (let step = Infinity, count = 0; step > 1e-14 * s && count < 100; s += step, count++) {
      const u = (a * px) / (s + ea);
      const v = (b * py) / (s + eb);
      const w = (c * pz) / (s + ec);
      const square = u * u + v * v + w * w;
      step = (square * (sqrt(square) - 1)) / ((u * u) / (s + ea) + (v * v) / (s + eb) + (w * w) / (s + ec));
    }
    return (s - least * least) * norm(px / (s + ea), py / (s + eb), pz / (s + ec));
  });
}

/** A box with its sides along x, y and z. One side may be 0, for a plate. */
export function box(options: { center?: Vector; size: Vector; cornerRadius?: number }): Shape {
  checkOptions('box', options, ['center', 'size', 'cornerRadius']);
  const [cx, cy, cz] = triple('box', 'center', options.center ?? ORIGIN);
  const halves = triple('box', 'size', options.size).map((side) => nonNegative('box', 'each side', side) / 2);
  if (halves.filter((half) => half === 0).length > 1)
    refuse('box', 'size', 'zero along one axis at most', options.size);
  const radius = nonNegative('box', 'cornerRadius', options.cornerRadius ?? 0);
  if (radius > min(...halves))
    refuse('box', 'cornerRadius', `at most half the shortest side, ${min(...halves)}`, radius);
  const [a, b, c] = halves.map((half) => half - radius);
  return makeShape(
    'box',
    boxAround([cx, cy, cz], ...halves),
    (x, y = 0, z = 0) => acrossBoth(acrossBoth(abs(x - cx) - a, abs(y - cy) - b), abs(z - cz) - c) - radius,
    {
      hasPlates: halves.includes(0),
    },
  );
}

/** A distance that depends only on how far a point lies along an axis and from it. */
function aboutAxis(
  [ox, oy, oz]: Vector,
  [ax, ay, az]: Vector,
  profile: (along: number, radius: number) => number,
): Shape['distance'] {
  return (x, y, z) => {
    const along = (x - ox) * ax + (y - oy) * ay + (z - oz) * az;
    return profile(along, norm(x - ox - along * ax, y - oy - along * ay, z - oz - along * az));
  };
}

function readRod(
  who: string,
  options: { from: Vector; to: Vector; radius: number },
): { ends: Vector[]; axis: Vector; length: number; radius: number } {
  checkOptions(who, options, ['from', 'to', 'radius']);
  const ends = [triple(who, 'from', options.from), triple(who, 'to', options.to)];
  const span = ends[1].map((end, k) => end - ends[0][k]);
  const length = Math.hypot(...span);
  return {
    ends,
    axis: length > 0 ? span.map((part) => part / length) : [1, 0, 0],
    length,
    radius: positive(who, 'radius', options.radius),
  };
}

/** A round cylinder with flat ends. */
export function cylinder(options: { from: Vector; to: Vector; radius: number }): Shape {
  const { ends, axis, length, radius } = readRod('cylinder', options);
  if (length === 0)
    throw new RangeError(
      'cylinder: from and to are one point, so it has no axis. For no thickness, use disc.',
    );
  const bounds = enclose(ends.map((end) => boxAround(end, ...rimOf(axis).map((reach) => reach * radius))));
  return makeShape(
    'cylinder',
    bounds,
    aboutAxis(ends[0], axis, (along, r) => acrossBoth(abs(along - length / 2) - length / 2, r - radius)),
  );
}

/** A cylinder with round ends. */
export function capsule(options: { from: Vector; to: Vector; radius: number }): Shape {
  const { ends, axis, length, radius } = readRod('capsule', options);
  const bounds = enclose(ends.map((end) => boxAround(end, radius, radius, radius)));
  return makeShape(
    'capsule',
    bounds,
    aboutAxis(ends[0], axis, (along, r) => norm(max(-along, along - length, 0), r, 0) - radius),
  );
}

/** A round plate of no thickness, by default across x. Only the 'matched' mask keeps the flow from going through it. */
export function disc(options: { center?: Vector; radius: number; normal?: Vector }): Shape {
  checkOptions('disc', options, ['center', 'radius', 'normal']);
  const center = triple('disc', 'center', options.center ?? ORIGIN);
  const [axis, radius] = [
    direction('disc', 'normal', options.normal ?? [1, 0, 0]),
    positive('disc', 'radius', options.radius),
  ];
  const bounds = boxAround(center, ...rimOf(axis).map((reach) => reach * radius));
  return makeShape(
    'disc',
    bounds,
    aboutAxis(center, axis, (along, r) => acrossBoth(abs(along), r - radius)),
    { hasPlates: true },
  );
}

/** A ring: a tube of `tubeRadius` along a circle of `radius`, by default about z. */
export function torus(options: {
  center?: Vector;
  radius: number;
  tubeRadius: number;
  axis?: Vector;
}): Shape {
  checkOptions('torus', options, ['center', 'radius', 'tubeRadius', 'axis']);
  const center = triple('torus', 'center', options.center ?? ORIGIN);
  const axis = direction('torus', 'axis', options.axis ?? [0, 0, 1]);
  const [radius, tube] = [
    positive('torus', 'radius', options.radius),
    positive('torus', 'tubeRadius', options.tubeRadius),
  ];
  const bounds = boxAround(center, ...rimOf(axis).map((reach) => reach * radius + tube));
  return makeShape(
    'torus',
    bounds,
    aboutAxis(center, axis, (along, r) => norm(along, r - radius, 0) - tube),
  );
}

/** All that lies behind a plane. The normal points into the fluid. */
export function halfSpace(options: { point?: Vector; normal: Vector }): Shape {
  checkOptions('halfSpace', options, ['point', 'normal']);
  const point = triple('halfSpace', 'point', options.point ?? ORIGIN);
  const normal = direction('halfSpace', 'normal', options.normal);
  const bounds = normal.map((part, axis) => [
    part === -1 ? point[axis] : -Infinity,
    part === 1 ? point[axis] : Infinity,
  ]);
  return makeShape(
    'halfSpace',
    bounds,
    aboutAxis(point, normal, (along) => along),
  );
}
