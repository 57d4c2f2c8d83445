import fc from 'fast-check';
import {
  capsule,
  circle,
  difference,
  ellipse,
  fromDistance,
  fromLevelSet,
  halfPlane,
  intersection,
  interval,
  naca,
  outside,
  polygon,
  rectangle,
  rotate,
  scale,
  translate,
  union,
} from 'volume-penalization';
import { between, expectClose, PI, property, random } from '../../helpers';

const { abs, cos, hypot, min, sin } = Math;
const point = [between(-3, 3), between(-3, 3)];
const square = [
  [-1, -0.5],
  [1, -0.5],
  [1, 0.5],
  [-1, 0.5],
];

function toEllipseByScan(a, b, x, y) {
  let best = Infinity;
  for (let k = 0; k < 20000; k++)
    best = min(best, hypot(a * cos((k * PI) / 1e4) - x, b * sin((k * PI) / 1e4) - y));
  return (x / a) ** 2 + (y / b) ** 2 < 1 ? -best : best;
}

test.each([
  [interval(1, 2), [0.5, 9], 0.5],
  [circle({ center: [1, 1], radius: 2 }), [4, 5], 3],
  [rectangle({ size: [2, 4] }), [4, 6], 5],
  [rectangle({ size: [2, 4], cornerRadius: 0.5 }), [3.5, 5.5], 4.5],
  [capsule({ from: [0, 0], to: [2, 0], radius: 1 }), [5, 4], 4],
  [halfPlane({ point: [1, 1], normal: [3, 4] }), [-2, -3], -5],
  [outside(circle({ radius: 2 })), [0, 0.5], 1.5],
  [intersection(circle({ radius: 2 }), halfPlane({ normal: [1, 0] })), [1, 0], 1],
  [difference(circle({ radius: 2 }), circle({ radius: 1 })), [0.25, 0], 0.75],
  [rotate(translate(circle({ radius: 1 }), [3, 0]), PI / 2), [0, 3], -1],
  [scale(circle({ center: [1, 0], radius: 1 }), 3, { about: [2, 0] }), [5, 0], 3],
])('distance of case %#', (shape, [x, y], expected) =>
  expect(shape.distance(x, y)).toBeCloseTo(expected, 13),
);

test.each([
  [2, 0.5],
  [0.3, 1.5],
  [1, 1],
])('an ellipse of %f by %f has true distances, on its axes too', (a, b) => {
  const { distance } = ellipse({ radii: [a, b] });
  const check = (x, y) =>
    expect(abs(distance(x, y) - toEllipseByScan(a, b, x, y))).toBeLessThan(
      1e-5 + (abs(distance(x, y)) < 0.01 ? 4e-4 : 0),
    );
  property(point, check, 15);
  for (const [x, y] of [
    [0, 0],
    [0.2, 0],
    [0, 0.2],
    [0.2, 1e-14],
    [2.5, 0],
  ])
    check(x, y);
});

test('uneven scaling and level sets give true distances', () => {
  const next = random(3);
  const pairs = [
    [scale(circle({ radius: 1 }), [2, 0.5]), ellipse({ radii: [2, 0.5] })],
    [scale(rectangle({ size: [1, 1] }), [3, -1]), rectangle({ size: [3, 1] })],
    [fromLevelSet((x, y) => x * x + y * y - 1), circle({ radius: 1 })],
    [fromLevelSet((x, y) => 1e-6 * ((x / 2) ** 2 + y * y - 1)), ellipse({ radii: [2, 1] })],
  ];
  for (const [found, exact] of pairs) {
    for (let k = 0; k < 1500; k++) {
      const [x, y] = k === 0 ? [0, 0] : [5 * next() - 2.5, 3 * next() - 1.5];
      const error = abs(found.distance(x, y) - exact.distance(x, y));
      expect(error).toBeLessThan(abs(exact.distance(x, y)) < 0.1 ? 2e-3 : 0.05);
    }
  }
});

describe('polygon', () => {
  test('equals the rectangle in either winding, with repeated points, at any scale', () => {
    const exact = rectangle({ size: [2, 1] });
    property([...point, fc.boolean(), fc.constantFrom(1e-6, 1, 1e6)], (x, y, reversed, unit) => {
      const points = [...square, square[3], square[0]].map(([a, b]) => [a * unit, b * unit]);
      const shape = polygon(reversed ? points.reverse() : points);
      expect(shape.distance(x * unit, y * unit) / unit).toBeCloseTo(exact.distance(x, y), 12);
    });
  });

  test('has no stray sign on rays through its vertices', () => {
    const notched = polygon([
      [0, 0],
      [4, 0],
      [4, 2],
      [3, 1],
      [2, 2],
      [1, 1],
      [0, 2],
    ]);
    expect([-1, 0.5, 2, 3.5, 5].map((x) => Math.sign(notched.distance(x, 1)))).toEqual([1, -1, -1, -1, 1]);
    expect([-1, 1, 3, 5].map((x) => Math.sign(notched.distance(x, 2)))).toEqual([1, 1, 1, 1]);
  });

  test('follows the fill rule where it crosses itself', () => {
    const star = [0, 2, 4, 6, 8].map((k) => [sin(0.4 * PI * k), cos(0.4 * PI * k)]);
    expect(polygon(star).distance(0, 0)).toBeGreaterThan(0);
    expect(polygon(star, { fillRule: 'nonzero' }).distance(0, 0)).toBeLessThan(0);
  });

  test('with many points tends to the circle', () => {
    const { distance } = polygon(
      Array.from({ length: 2000 }, (_, k) => [cos((PI * k) / 1000), sin((PI * k) / 1000)]),
    );
    property(point, (x, y) => expect(distance(x, y)).toBeCloseTo(hypot(x, y) - 1, 5));
  });
});

test('NACA sections have their thickness and camber', () => {
  expectClose(naca('0012', { chord: 2, leadingEdge: [1, 1] }).distance(1.6, 1), -0.12, 1e-3);
  // Abbott and von Doenhoff's stations for the 2412, in per cent of the chord.
  for (const [x, y] of [
    [30, 7.88],
    [30, -4.12],
    [60, 6.36],
    [60, -2.76],
  ]) {
    expect(abs(naca('2412', { chord: 100 }).distance(x, y))).toBeLessThan(0.03);
  }
});

test('a large union is the least of its members', () => {
  const next = random(7);
  const discs = Array.from({ length: 200 }, () =>
    circle({ center: [6 * next() - 3, 6 * next() - 3], radius: 0.05 + 0.3 * next() }),
  );
  const all = union(discs);
  property(
    point,
    (x, y) => expect(all.distance(x, y)).toBe(min(...discs.map((disc) => disc.distance(x, y)))),
    200,
  );
});

test('bounds hold a shape through any motion', () => {
  property(
    [between(-7, 7), between(0.2, 3), ...point],
    (angle, factor, x, y) => {
      const { bounds, distance } = rotate(scale(translate(polygon(square), [0.3, 0.2]), -factor), angle, {
        about: [0.1, 0],
      });
      const outsideBox = x < bounds[0][0] || x > bounds[0][1] || y < bounds[1][0] || y > bounds[1][1];
      expect(outsideBox && distance(x, y) < -1e-12).toBe(false);
    },
    200,
  );
});

test.each([
  [() => circle({ radius: -1 }), /circle: radius.*-1/],
  [() => circle({ centre: [0, 0], radius: 1 }), /unknown option 'centre'/],
  [
    () =>
      polygon([
        [0, 0],
        [1, 1],
        [0, 0],
      ]),
    /three distinct points, but got 2/,
  ],
  [
    () =>
      polygon([
        [0, 0],
        [1, 1],
        [2, 2],
      ]),
    /one line/,
  ],
  [
    () =>
      polygon([
        [0, 0],
        [1, NaN],
        [2, 0],
      ]),
    /point 1/,
  ],
  [() => rectangle({ size: [1, 1], cornerRadius: 0.6 }), /cornerRadius/],
  [() => naca('23012'), /four digits/],
  [() => scale(circle({ radius: 1 }), 0), /other than zero/],
  [() => union(), /no shape/],
  [() => fromDistance(() => NaN, { name: 'blob' }).distance(1, 2), /blob.*\(1, 2\).*NaN/],
])('bad input %# is named', (action, message) => expect(action).toThrow(message));
