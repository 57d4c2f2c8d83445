import * as plane from 'volume-penalization';
import { maxError } from 'volume-penalization';
import {
  box,
  capsule,
  cylinder,
  difference,
  disc,
  ellipsoid,
  extrude,
  Grid,
  intersection,
  MaskFunction,
  mesh,
  revolve,
  rotate,
  scale,
  sphere,
  torus,
  translate,
  union,
} from 'volume-penalization/3d';
import { parseStl } from 'volume-penalization/io';
import { Scan } from 'volume-penalization/scan';
import { expectClose, PI, random, warningsOf } from '../helpers';
import { cube, solid } from './helpers';

const volumeOf = (shape) =>
  64 *
  (1 -
    Scan.fromShape(shape, {
      bounds: [
        [-2, 2],
        [-2, 2],
        [-2, 2],
      ],
      shape: [50, 50, 50],
    }).porosity);
const ball = sphere({ radius: 1.2 });

test.each([
  ['ellipsoid', rotate(ellipsoid({ radii: [1.5, 0.6, 1] }), 1, { axis: [1, 2, 3] }), 1.2 * PI],
  ['box', translate(box({ size: [1.3, 2.1, 1.7] }), [0.1, 0, 0.3]), 1.3 * 2.1 * 1.7],
  ['cylinder', cylinder({ from: [-1, 0, 0.5], to: [1, 1, -0.5], radius: 0.7 }), 0.49 * PI * Math.sqrt(6)],
  ['capsule', capsule({ from: [0, -1, 0], to: [0, 1, 0], radius: 0.8 }), PI * 0.64 * (2 + 3.2 / 3)],
  ['torus', torus({ radius: 1.2, tubeRadius: 0.6, axis: [1, 1, 0] }), 2 * PI * PI * 1.2 * 0.36],
  ['extrusion', extrude(plane.ellipse({ radii: [1.5, 1] }), { length: 2.3 }), 1.5 * PI * 2.3],
  ['revolution', revolve(plane.ellipse({ radii: [1.5, 1] })), 2 * PI],
  ['difference', difference(ball, sphere({ radius: 0.6 })), (4 / 3) * PI * (1.728 - 0.216)],
  ['intersection', intersection(ball, box({ center: [0, 1, 0], size: [4, 2, 4] })), (2 / 3) * PI * 1.728],
  ['scaled ball', scale(ball, [-1.5, 1, 0.8]), (4 / 3) * PI * 1.728 * 1.2],
])('a %s has its volume, and lies within its bounds', (_, shape, volume) => {
  expectClose(volumeOf(shape), volume, 0.01);
  expectClose(
    volumeOf(
      intersection(
        shape,
        box({ center: shape.bounds.map(([a, b]) => (a + b) / 2), size: shape.bounds.map(([a, b]) => b - a) }),
      ),
    ),
    volumeOf(shape),
    1e-3,
  );
});

test("an ellipsoid's distance is that of its ellipse in a plane of symmetry, and a turned one's bounds are tight", () => {
  const [solidOne, section, next] = [
    ellipsoid({ radii: [2, 0.5, 1] }),
    plane.ellipse({ radii: [2, 0.5] }),
    random(3),
  ];
  for (const [x, y] of [
    [0, 0],
    [0.7, 0],
    ...Array.from({ length: 50 }, () => [5 * next() - 2.5, 2 * next() - 1]),
  ])
    expect(solidOne.distance(x, y, 0)).toBeCloseTo(section.distance(x, y), 7);
  expectClose(rotate(solidOne, PI / 4).bounds[0][1], Math.sqrt(2.125), 1e-3);
});

describe('masks', () => {
  const grid = cube(30, [3, 3, 3]);
  const chi = (shape, profile = 'matched') =>
    new MaskFunction(shape, { nu: 0.01, eta: 0.02, profile }).sample(grid);
  const slab = (low, high) => box({ center: [(low + high) / 2, 0, 0], size: [high - low, 1.3, 1.5] });
  const where = grid.region((x, y, z) => Math.abs(x) < 0.35 && Math.min(Math.abs(y), Math.abs(z)) < 0.25);

  test('faces that abut leave no seam, and a flush cut leaves no film', () => {
    expect(
      maxError(chi(union(slab(-1, 0), slab(0, 1))), chi(slab(-1, 1)), {
        where: grid.region((x, y, z) => Math.max(Math.abs(y), Math.abs(z)) < 0.3),
      }),
    ).toBeLessThan(0.02);
    expect(maxError(chi(difference(slab(-1, 1), slab(-0.8, 1)), 'sharp'), grid.field(), { where })).toBe(0);
    const rod = chi(cylinder({ from: [-1.5, 0, 0], to: [1.5, 0, 0], radius: 0.6 }));
    expect(rod.get(0, 15, 15)).toBeCloseTo(1, 3);
  });

  test('a function that is no true distance, or a stretched shape, gives the same mask', () => {
    expect(
      maxError(
        chi((x, y, z) => 7 * (x * x + y * y + z * z - 0.81)),
        chi(sphere({ radius: 0.9 })),
      ),
    ).toBeLessThan(1e-3);
    expect(
      maxError(
        chi(scale(sphere({ radius: 1 }), [1.1, 0.8, 0.9])),
        chi(ellipsoid({ radii: [1.1, 0.8, 0.9] })),
      ),
    ).toBeLessThan(0.01);
  });

  test("a penalty acts in a user's own solver, on any grid and any view", () => {
    const own = new Grid({
      shape: [21, 17, 19],
      bounds: [
        [0, 2],
        [0, 2],
        [0, 2],
      ],
    });
    const body = solid(
      own,
      sphere({ center: [1, 1, 1], radius: 0.6 }),
      { nu: 0.1, eta: 0.05 },
      { targetAt: (t, x) => [t, x, 0] },
    );
    const [u, rates] = [
      [1, 2, 3].map((value) => own.sample(() => value)),
      [0, 1, 2].map(() => own.field().step(1, -1, 1)),
    ];
    body.addTo(4, u, rates);
    expect(rates.map((rate) => rate.get(10, 8, 9))).toEqual([60, -20, -60]);
    expect(rates[0].get(1, 1, 1)).toBe(0);
    expect(() => body.addTo(0, u[0], rates[0])).toThrow(/field is a scalar/);
    expect(warningsOf(() => chi(disc({ center: [0.05, 0, 0], radius: 1 }), 'sharp'))[0].code).toBe(
      'no-solid',
    );
  });
});

describe('meshes', () => {
  /** The triangles of a box from `low` to `high` on every axis, facing outwards. */
  const faces = (low, high) =>
    [0, 1, 2].flatMap((axis) =>
      [low, high].flatMap((side) => {
        const corners = [
          [low, low],
          [high, low],
          [high, high],
          [low, high],
        ].map(([a, b]) => [0, 1, 2].map((k) => [side, a, b][(k - axis + 3) % 3]));
        const [a, b, c, d] = side === high ? corners : corners.toReversed();
        return [
          [a, b, c],
          [a, c, d],
        ];
      }),
    );
  const of = (triangles) => mesh({ vertices: triangles.flat() });
  const turned = (triangles, which) =>
    triangles.map((triangle, k) => (which(k) ? triangle.toReversed() : triangle));
  const whole = faces(-1, 1);
  const text = (triangles) =>
    `solid my vertex part\n${triangles.map((corners) => `facet normal 0 0 0\n outer loop\n${corners.map((corner) => `  vertex ${corner.map((value) => value.toExponential(3)).join(' ')}\n`).join('')} endloop\nendfacet\n`).join('')}endsolid\n`;
  function binary(triangles) {
    const bytes = Buffer.alloc(84 + 50 * triangles.length);
    bytes.write('solid, though binary');
    bytes.writeUInt32LE(triangles.length, 80);
    triangles.forEach((corners, k) =>
      corners.flat().forEach((value, i) => bytes.writeFloatLE(value, 96 + 50 * k + 4 * i)),
    );
    return bytes;
  }

  test.each([
    ['whole', () => of(whole)],
    ['inside out', () => of(turned(whole, () => true))],
    ['with triangles flipped', () => of(turned(whole, (k) => k % 2))],
    ['listed twice', () => of([...whole, ...whole])],
    ['as text', () => parseStl(text(whole))],
    [
      'as text from Windows, with commas',
      () =>
        parseStl(
          Buffer.from(
            `\ufeff${text(whole).toUpperCase().replaceAll('\n', '\r\n').replaceAll('.', ',')}`,
            'utf16le',
          ),
        ),
    ],
    ['in binary', () => parseStl(binary(whole))],
  ])('a cube %s has the distance of a box', (_, make) => {
    const [shape, exact, next] = [make(), box({ size: [2, 2, 2] }), random(1)];
    for (let k = 0; k < 200; k++) {
      const point = [0, 1, 2].map(() => 3 * next() - 1.5);
      expect(shape.distance(...point)).toBeCloseTo(exact.distance(...point), 9);
    }
  });

  test('gaps, cavities and overlaps give the right solid, and one sheet is a plate', () => {
    expectClose(volumeOf(of(whole.slice(1))), 8, 0.03);
    expectClose(volumeOf(of([...whole, ...turned(faces(-0.5, 0.5), () => true)])), 7, 0.01);
    expectClose(volumeOf(of([...whole, ...faces(0, 1.5)])), 8 + 3.375 - 1, 0.02);
    const sheet = of(whole.slice(0, 2));
    expect([-1.01, -0.99].map((x) => +sheet.distance(x, 0.2, 0.1).toFixed(6))).toEqual([0.01, 0.01]);
  });

  test.each([
    [() => binary(whole).subarray(0, 400), /cut short.*12 triangles need 684/],
    [() => text(whole).slice(0, -9), /cut short.*12 triangles/],
    [() => text(whole).replace('-1.000e+0', 'nan'), /line 4 has 'nan'/],
    [() => text(whole).replace(/ {2}vertex.*\n/, ''), /facet of 2 corners/],
    [() => 'v 0 0 0\nv 1 0 0', /not an STL/],
    [() => binary([]), /no triangles/],
  ])('a damaged file is refused with its cause (%#)', (make, message) =>
    expect(() => parseStl(make())).toThrow(message),
  );
});
