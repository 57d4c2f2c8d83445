import { mesh } from 'volume-penalization/3d';
import { expectClose } from '../helpers';

const { cos, PI, sin } = Math;

/** Triangles over a surface that is given on the unit square. */
const patch = (at, n = 1, m = 1) =>
  Array.from({ length: n * m }, (_, k) => {
    const [a, b, c, d] = [0, 1, 2, 3].map((corner) =>
      at((Math.floor(k / m) + Number(corner === 1 || corner === 2)) / n, ((k % m) + (corner >> 1)) / m),
    );
    return [
      [a, b, c],
      [a, c, d],
    ];
  }).flat();
const dome = ([x, y, z], r, top) =>
  patch(
    (s, t) => [
      x + r * cos(top * s),
      y + r * sin(top * s) * cos(2 * PI * t),
      z + r * sin(top * s) * sin(2 * PI * t),
    ],
    12,
    24,
  );
const block = (center, sides, shrunk = 1) =>
  [0, 1, 2].flatMap((axis) =>
    [-1, 1].flatMap((side) =>
      patch((s, t) => {
        const local = [side / 2, ...(side > 0 ? [s, t] : [t, s]).map((at) => shrunk * (at - 0.5))];
        return center.map((at, k) => at + sides[k] * local[(k + 3 - axis) % 3]);
      }),
    ),
  );
const flipped = (part) => part.map(([a, b, c]) => [a, c, b]);
const shapeOf = (...parts) => mesh({ vertices: parts.flat(2) });

const [cup, ball, unit] = [
  dome([0, 0.53, 0], 0.5, PI / 2),
  dome([-1.5, 0.8, 0], 0.3, PI),
  block([0, 0, 0], [1, 1, 1]),
];
const sheet = (x) => patch((s, t) => [x, 3 * s - 1.5, 3 * t - 1.5]);

test.each([
  [
    'a cup, beside one that faces the other way',
    cup,
    cup.map((corners) => corners.map(([x, y, z]) => [-x, -y, z])),
    [0.2, 0.53, 0],
  ],
  ['a cup, behind a ball', cup, ball, [0.2, 0.53, 0]],
  ['a ball, before a plate', ball, sheet(0), [-1.5, 0.8, 0]],
  ['a ball that a plate runs through', ball, sheet(-1.45), [-1.5, 0.8, 0]],
  ['a plate, beside one that faces it', sheet(0), flipped(sheet(0.4)), [0.1, 0, 0]],
  ['a block, with all its faces listed both ways', unit, flipped(unit), [0.1, 0.05, 0.02]],
  ['a block, with four faces listed both ways', unit, flipped(unit.slice(0, 8)), [0.1, 0.05, 0.02]],
  ['a block, beside one that is inside out', unit, flipped(block([0.9, 0, 0], [1, 2, 2])), [0.1, 0.45, 0]],
])('%s is what it is alone', (_, part, other, point) => {
  expectClose(shapeOf(part, other).distance(...point), shapeOf(part).distance(...point), 1e-9);
});

test('a bar that runs through a block inside out is solid, and a box that lies within it so is a cavity', () => {
  expect(shapeOf(unit, flipped(block([0, 0, 0], [0.6, 0.6, 3]))).distance(0.1, 0, 0)).toBeLessThan(0);
  for (const turn of [(part) => part, flipped]) {
    const hollow = shapeOf(turn(unit), turn(flipped(block([0, 0, 0], [0.5, 0.5, 0.5]))));
    expectClose(hollow.distance(0.1, 0, 0), 0.15, 1e-9);
    expectClose(hollow.distance(0.3, 0, 0), -0.05, 1e-9);
  }
});

test('a block with cracks between all its faces is solid, and so is the joint of two that abut', () => {
  expectClose(shapeOf(block([0, 0, 0], [1, 1, 1], 0.95)).distance(0.1, 0, 0), -0.4, 1e-9);
  expectClose(shapeOf(unit, block([1, 0, 0], [1, 1, 1])).distance(0.45, 0.2, 0), -0.3, 1e-9);
});
