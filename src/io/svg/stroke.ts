import { cross, type Vector } from '../../support/vector';
import type { Line } from './path';
import type { Style } from './styles';

const { abs, acos, atan2, ceil, cos, hypot, max, PI, sin } = Math;

/** Convex pieces whose union is a line's stroke: one for each segment, join and cap. They share their corners, so no gap can open. */
export function strokeOf(
  { points: given, isClosed }: Line,
  width: number,
  style: Style,
  tolerance: number,
): Vector[][] {
  const half = width / 2;
  const isApart = (a: Vector, b: Vector): boolean => hypot(a[0] - b[0], a[1] - b[1]) > 1e-3 * tolerance;
  const points = given.filter((point, k) => k === 0 || isApart(point, given[k - 1]));
  if (isClosed && points.length > 1 && !isApart(points[0], points[points.length - 1])) points.pop();
  const ends = points
    .slice(0, isClosed && points.length > 1 ? undefined : -1)
    .map((from, k) => [from, points[(k + 1) % points.length]]);
  const headings = ends.map(([from, to]) => atan2(to[1] - from[1], to[0] - from[0]));

  const off = ([x, y]: Vector, angle: number, reach = half): Vector => [
    x + reach * cos(angle),
    y + reach * sin(angle),
  ];
  const arc = (center: Vector, from: number, turn: number): Vector[] => {
    const steps = ceil(abs(turn) / (2 * acos(max(1 - tolerance / half, 0))));
    return Array.from({ length: max(steps - 1, 0) }, (_, k) => off(center, from + ((k + 1) * turn) / steps));
  };
  const sides = (point: Vector, heading: number): Vector[] => [
    off(point, heading - PI / 2),
    point,
    off(point, heading + PI / 2),
  ];
  const segments = ends.map(([from, to], k) => [
    ...sides(to, headings[k]),
    ...sides(from, headings[k]).reverse(),
  ]);

  const joins = headings.slice(isClosed ? 0 : 1).map((after, k) => {
    const [point, before] = isClosed
      ? [points[k], headings.at(k - 1) as number]
      : [points[k + 1], headings[k]];
    const turn = atan2(sin(after - before), cos(after - before));
    const outer = turn > 0 ? -PI / 2 : PI / 2;
    const { 'stroke-linejoin': join = 'miter', 'stroke-miterlimit': limit = '4' } = style;
    const miter =
      join === 'bevel' || cos(turn / 2) * Number(limit) < 1
        ? []
        : [off(point, before + outer + turn / 2, half / cos(turn / 2))];
    return [
      point,
      off(point, before + outer),
      ...(join === 'round' ? arc(point, before + outer, turn) : miter),
      off(point, after + outer),
    ];
  });

  const { 'stroke-linecap': cap = 'butt' } = style;
  const caps = (cap === 'butt' || (isClosed && ends.length > 0) ? [] : [-1, 1]).map((way) => {
    const [point, heading] =
      way > 0 ? [points[points.length - 1], headings.at(-1) ?? 0] : [points[0], headings[0] ?? 0];
    const tip = heading + (way > 0 ? 0 : PI);
    const beyond =
      cap === 'round'
        ? arc(point, tip - PI / 2, PI)
        : [-1, 1].map((side) => off(point, tip + (side * PI) / 4, Math.SQRT2 * half));
    const across = sides(point, heading);
    return [...(way > 0 ? across.reverse() : across), ...beyond];
  });
  return [...segments, ...joins, ...caps];
}

/** Positive if the ring runs anticlockwise. */
export function areaOf(ring: readonly Vector[]): number {
  const [x, y] = ring[0];
  return (
    ring.reduce(
      (sum, [px, py], k) =>
        sum + cross(px - x, py - y, ring[(k + 1) % ring.length][0] - x, ring[(k + 1) % ring.length][1] - y),
      0,
    ) / 2
  );
}
