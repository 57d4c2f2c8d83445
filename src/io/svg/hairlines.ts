import type { Vector } from '../../support/vector';
import type { Line } from './path';

/** Joins lines end to end, wherever just two ends lie within `gap` of each other. A chain that comes back to its start is closed. */
export function chained(lines: readonly Line[], gap: number): Line[] {
  const open = lines.filter(({ isClosed }) => !isClosed);
  const ends = open.flatMap(({ points }) => [points[0], points[points.length - 1]]);
  const cells = new Map<string, number[]>();
  const keyOf = ([x, y]: Vector, dx = 0, dy = 0): string =>
    `${Math.floor(x / gap) + dx} ${Math.floor(y / gap) + dy}`;
  for (const end of ends) cells.set(keyOf(end), []);
  ends.forEach((end, k) => cells.get(keyOf(end))?.push(k));
  const partnerOf = (k: number): number | undefined => {
    const near = [-1, 0, 1]
      .flatMap((dx) => [-1, 0, 1].flatMap((dy) => cells.get(keyOf(ends[k], dx, dy)) ?? []))
      .map((other) => ({
        other,
        apart: Math.hypot(ends[other][0] - ends[k][0], ends[other][1] - ends[k][1]),
      }))
      .filter(({ other, apart }) => other !== k && apart <= gap)
      .sort((a, b) => a.apart - b.apart);
    // On a finely divided curve, further ends are near too. A junction has two that are as near as each other.
    return near.length > 1 && near[1].apart <= 2 * near[0].apart + 1e-3 * gap ? undefined : near[0]?.other;
  };
  const wanted = ends.map((_, k) => partnerOf(k));
  const partners = wanted.map((other, k) => (other !== undefined && wanted[other] === k ? other : undefined));

  const chains = lines.filter(({ isClosed }) => isClosed);
  const isUsed = new Uint8Array(open.length);
  // Chains with a free end come first, so that each is walked from that end.
  for (const start of [...ends.keys()].sort(
    (a, b) => Number(partners[a] !== undefined) - Number(partners[b] !== undefined),
  )) {
    if (isUsed[start >> 1]) continue;
    const parts: Vector[][] = [];
    let next: number | undefined = start;
    for (; next !== undefined && !isUsed[next >> 1]; next = partners[next ^ 1]) {
      isUsed[next >> 1] = 1;
      parts.push(next % 2 ? open[next >> 1].points.toReversed() : open[next >> 1].points);
    }
    chains.push({ points: parts.flat(), isClosed: next === start });
  }
  return chains;
}
