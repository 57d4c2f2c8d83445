import { circle, Grid, MaskFunction, type Shape, union } from 'volume-penalization';
import { fromArray, parseOutline, parseSvgPath } from 'volume-penalization/io';
import { square } from './couette';
import { row, time } from './timing';

const { cos, PI, sin, sqrt } = Math;

const mask = (shape: Shape, grid = square(512)): unknown =>
  new MaskFunction(shape, { nu: 1, eta: (0.1 * grid.spacing[0]) ** 2, profile: 'calibrated' }).sample(grid);
const ring = (count: number): string[] =>
  Array.from({ length: count }, (_, k) =>
    [cos, sin].map((wave) => wave((2 * PI * k) / count).toFixed(9)).join(' '),
  );
const discs = (count: number): Shape[] =>
  Array.from({ length: count }, (_, k) =>
    circle({ center: [3 * sin(k * k), 3 * sin(k * k * k)], radius: 2 / sqrt(count) }),
  );

/** Grains some 30 pixels across. */
function rock(side: number): () => unknown {
  const array = Array.from({ length: side }, (_, i) =>
    new Uint8Array(side).map((__, j) =>
      Number(sin(i / 9 + 2 * sin(j / 23)) + sin(j / 8 + 2 * sin(i / 19)) > 0.2),
    ),
  );
  const grid = new Grid({
    shape: [side, side],
    bounds: [
      [0, side],
      [0, side],
    ],
    periodic: true,
  });
  return () => mask(fromArray(array), grid);
}

export function readers(): void {
  row('Ten times the input', 'usual, ms', 'larger, ms', 'ratio');
  const cases: Record<string, [number, (size: number) => () => unknown]> = {
    'an outline of 20,000 points': [
      20_000,
      (size, text = ring(size).join('\n')) =>
        () =>
          parseOutline(text),
    ],
    'a path of 15,000 points': [
      15_000,
      (size, text = `M${ring(size).join('L')}`) =>
        () =>
          parseSvgPath(text),
    ],
    '500 discs as a list': [500, (size) => () => mask(union(discs(size)))],
    '500 discs one at a time': [
      500,
      (size) => () => mask(discs(size).reduce((all, disc) => union(all, disc))),
    ],
    'a rock of 1296 x 1296, masked': [1296 ** 2, (size) => rock(Math.min(Math.round(sqrt(size)), 4096))],
  };
  for (const [name, [size, prepare]] of Object.entries(cases)) {
    const [usual, larger] = [1, 10].map((factor) => time(prepare(factor * size)));
    row(name, usual, larger, larger / usual);
  }
  row('peak memory so far, MB', process.resourceUsage().maxRSS / 976.5625);

  row('Refusing', 'ms');
  const refusals = {
    'a path of 4 MiB': () => parseSvgPath(`M0 0${'h1v1'.repeat(2 ** 20 - 1)}`),
    '32 MiB of empty lines': () => parseOutline('\n'.repeat(2 ** 25)),
    '32 MiB of points': () => parseOutline('1 2\n'.repeat(2 ** 23)),
  };
  for (const [name, read] of Object.entries(refusals)) {
    row(
      name,
      time(() => {
        try {
          read();
        } catch {
          return;
        }
        throw new Error(`${name} was not refused.`);
      }),
    );
  }
}
