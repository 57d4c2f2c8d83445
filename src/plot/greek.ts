/** Greek capitals in order, by the Latin letter that looks the same. A space is one that is drawn below, or has no code. */
const LOOK_ALIKES = 'AB  EZH IK MN O P  TY X  ';

/**
 * Greek letters as pen strokes, by their place in the alphabet. A stroke is a list of `x,y` points on the font's grid: x from 0,
 * capitals from y = -12 to the baseline at 9, small letters from -5. One that starts with `~` is a smooth curve through its points.
 */
const CAPITALS: Record<number, string> = {
  2: '0,9 0,-12 12,-12',
  3: '0,9 8,-12 16,9 0,9',
  7: '~8,-12 2,-9 0,-1.5 2,6 8,9 14,6 16,-1.5 14,-9 8,-12|4,-2 12,-2',
  10: '0,9 8,-12 16,9',
  13: '0,-12 14,-12|3,-2 11,-2|0,9 14,9',
  15: '0,9 0,-12 14,-12 14,9',
  18: '14,-12 0,-12 7,-2 0,9 14,9',
  21: '8,-12 8,9|~8,-7 2,-6 0,-1.5 2,3 8,4 14,3 16,-1.5 14,-6 8,-7',
  23: '8,-12 8,9|~0,-9 1,-1 8,3 15,-1 16,-9',
  24: '0,9 5,9|11,9 16,9|~5,9 1,0 2,-9 8,-12 14,-9 15,0 11,9',
};
const SMALL = [
  '~15,-5 11,3 5,9 0,4 2,-3 7,-5 11,2 13,8 16,9',
  '~0,16 1,-6 6,-12 10,-8 5,-3|~5,-3 11,0 11,7 6,9 1,6',
  '~0,-5 3,-3 7,9 6,16|13,-5 7,9',
  '~11,-11 6,-12 3,-9 9,-3 12,3 6,9 0,3 6,-4',
  '~10,-4 5,-5 1,-2 6,1|~6,1 0,5 5,9 11,7',
  '2,-12 11,-12|~11,-12 3,-4 0,5 9,10 7,15',
  '1,-5 1,9|~1,0 7,-5 12,-1 12,16',
  '~6,-12 1,-7 0,2 5,9 10,4 11,-5 6,-12|0,-1.5 11,-1.5',
  '~1,-5 0,6 2,9 5,8',
  '0,-5 0,9|10,-5 0,3|3,1 11,9',
  '~1,-12 4,-10 13,9|7,-3 0,9',
  '0,-5 0,16|~0,3 2,8 7,8 11,2|~11,-5 11,6 14,9',
  '0,-5 4,9|~4,9 10,2 12,-5',
  '~10,-12 4,-11 2,-7 9,-3|~9,-3 2,0 1,6 10,10 7,15',
  '~6,-5 1,-2 1,6 6,9 11,6 11,-2 6,-5',
  '0,-5 16,-5|4,-5 3,9|~12,-5 12,6 15,9',
  '~0,16 1,0 6,-5 12,1 7,9 1,5',
  '~11,-4 5,-5 0,2 9,9 7,14',
  '~15,-5 6,-5 0,2 5,9 11,4 8,-5',
  '0,-5 13,-5|~6,-5 6,6 10,9',
  '~0,-5 0,4 5,9 11,4 11,-5',
  '~4,-5 0,2 7,9 14,2 11,-5 7,-1 7,16',
  '0,-5 12,16|12,-5 0,16',
  '7,-10 7,16|~0,-5 1,5 7,9 13,5 14,-5',
  '~3,-5 0,4 4,9 8,2|~8,2 12,9 16,4 13,-5',
];

const [FIRST_CAPITAL, FIRST_SMALL] = [0x391, 0x3b1];

/** The Latin letter that stands for a Greek capital of the same shape; any other letter is itself. */
export function latinFor(letter: string): string {
  return LOOK_ALIKES[letter.charCodeAt(0) - FIRST_CAPITAL]?.trim() || letter;
}

/** A Greek letter as a glyph: its left and right edges, then points, with an empty one to lift the pen. */
export function greekGlyph(letter: string): number[][] | undefined {
  const code = letter.charCodeAt(0);
  const drawing = CAPITALS[code - FIRST_CAPITAL] ?? SMALL[code - FIRST_SMALL];
  const points = drawing?.split('|').flatMap((stroke) => {
    const given = stroke
      .replace('~', '')
      .split(' ')
      .map((pair) => pair.split(',').map(Number));
    return [...(stroke.startsWith('~') ? smooth(given) : given), []];
  });
  return points && [[-4, 4 + Math.max(...points.map(([x = 0]) => x))], ...points];
}

/** A Catmull-Rom spline, in three segments from each point to the next. */
function smooth(points: number[][]): number[][] {
  const curve = points.slice(1).flatMap((c, k) => {
    const [a, b, d] = [points[k - 1] ?? points[k], points[k], points[k + 2] ?? c];
    return [1 / 3, 2 / 3, 1].map((t) =>
      b.map(
        (at, n) =>
          at +
          (t / 2) *
            (c[n] - a[n] + t * (2 * a[n] - 5 * at + 4 * c[n] - d[n] + t * (3 * (at - c[n]) + d[n] - a[n]))),
      ),
    );
  });
  return [points[0], ...curve];
}
