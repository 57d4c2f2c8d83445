import { readFileSync } from 'node:fs';
import * as plane from 'volume-penalization';
import * as space from 'volume-penalization/3d';
import { loadCheckpoint, saveCheckpoint, toCsv } from 'volume-penalization/io';
import { channel, windTunnel } from 'volume-penalization/studies';
import { expectSame } from '../3d/helpers';
import { errorOf, expectClose, PI, warningsOf } from '../helpers';

plane.setWarningHandler(() => {});

const at = (reynolds, more = {}) => ({
  nu: 1 / reynolds,
  speed: 1,
  length: 1,
  threads: 1,
  log() {},
  ...more,
});
const [rod, ball] = [plane.circle({ radius: 0.5 }), space.sphere({ radius: 0.5 })];
const wing = plane.rotate(
  plane.plate([
    [-0.5, 0],
    [0.5, 0],
  ]),
  -0.3,
);

describe('stability', () => {
  const isUnstable = (tunnel, options?) =>
    warningsOf(() => tunnel.steady(options)).some(({ code }) => code === 'unstable');

  test.each([
    ['a cylinder', rod, 43, 50],
    [
      'a plate across the stream',
      plane.plate([
        [0, -0.5],
        [0, 0.5],
      ]),
      27,
      38,
    ],
  ])('%s is stable at Re %d and not at %d', (_, shape, below, above) => {
    expect([below, above].map((reynolds) => isUnstable(windTunnel(shape, at(reynolds))))).toEqual([
      false,
      true,
    ]);
    expect(isUnstable(windTunnel(shape, at(above)), { testStability: false })).toBe(false);
  });

  test('a disc sheds at Re 170, where a sphere does not', () => {
    expect(
      isUnstable(space.windTunnel(space.disc({ radius: 0.5, normal: [1, 0, 0] }), at(170, { cells: 8 }))),
    ).toBe(true);
  });

  test('a ring goes by its wire', () => {
    const ring = space.torus({ radius: 1.5, tubeRadius: 0.06, axis: [1, 0, 0] });
    expect(isUnstable(space.windTunnel(ring, { ...at(1), nu: 0.012, length: 0.12, cells: 1.5 }))).toBe(false);
  });
});

describe('creeping flow, in microns and water', () => {
  const water = (reynolds) => ({ ...at(1), nu: 1e-6, length: 1e-5, speed: reynolds / 10 });

  test.each([1e-4, 1e-6])('a fibre at Re %d has the drag of Lamb and Kaplun', (reynolds) => {
    const s = 0.5 - 0.5772157 - Math.log(reynolds / 8);
    expectClose(
      windTunnel(plane.circle({ radius: 5e-6 }), water(reynolds)).steady().cd,
      ((8 * PI) / (reynolds * s)) * (1 - 0.87 / s ** 2),
      0.005,
    );
  });

  test('a bead at Re 1e-6 has the drag of Stokes', () => {
    expectClose(space.windTunnel(space.sphere({ radius: 5e-6 }), water(1e-6)).steady().cd, 24e6, 0.005);
  });

  test('a fibre that is slower than a grid can hold is refused', () => {
    expect(() => windTunnel(plane.circle({ radius: 5e-6 }), water(1e-9)).steady()).toThrow(/Re 1e-9.*units/);
  });

  test.each([1e7, 1e9])('a zone keeps its spacing in a lopsided box %d wide', (width) => {
    const { nodes } = plane.Grid.graded({
      bounds: [[-2 * width, width]],
      periodic: true,
      zones: [{ bounds: [[-0.5, 0.5]], spacing: 0.0125 }],
    }).axes[0];
    expectClose(nodes.filter((x) => Math.abs(x) < 0.5).length, 80, 0.02);
  });
});

describe('a 3D tunnel', () => {
  const slab = (y, size) => space.box({ center: [0, y, 0], size });

  test('has no mirror across a wing at a small angle', () => {
    const mirrorsAt = (degrees) =>
      String(
        space.windTunnel(space.rotate(slab(0, [1, 0.1, 6]), (degrees * PI) / 180), at(20, { cells: 8 })),
      );
    expect(mirrorsAt(0)).toMatch(/mirrored in y and z$/);
    expect(mirrorsAt(0.1)).toMatch(/mirrored in z$/);
  });

  test('finds cubes symmetric whose ridges pass through nodes', () => {
    const cubes = [0.5, 5.5].map((x) => space.box({ size: [1, 1, 1], center: [x, 0.5, 0.5] }));
    const mask = space.windTunnel(cubes, at(10, { cells: 8 })).body.sample();
    const inner = mask.lo(0, 1, 0);
    expect(plane.maxError(inner, inner.step(1, -1, 1))).toBeLessThan(1e-3);
  });

  test('gives a union the cells of a list', () => {
    const balls = [ball, space.translate(ball, [5, 5, 0])];
    expect([balls, space.union(balls)].map((bodies) => space.windTunnel(bodies, at(20)).cells)).toEqual([
      14, 14,
    ]);
  });

  test.each([0, 0.5, PI / 2])('has the frontal area of thin parts, rolled by %d', (roll) => {
    const fins = space.rotate(space.union(slab(0, [1, 0.02, 2]), slab(0, [1, 2, 0.02])), roll, {
      axis: [1, 0, 0],
    });
    expectClose(space.windTunnel(fins, at(20, { cells: 8 })).area, 0.08 - 0.02 ** 2, 0.01);
  });

  test('has the moments of the drag about a pivot off the middle', () => {
    const { cd, moments } = space
      .windTunnel({ shape: ball, pivot: [0, 1, -3] }, at(5, { length: 2, cells: 16 }))
      .steady();
    expectSame(moments, [0, (3 * cd) / 2, cd / 2], 1e-6);
  });

  test('runs on from a state that is set', () => {
    const tunnel = space.windTunnel(ball, at(10, { cells: 5 }));
    tunnel.state = { ...tunnel.flow.createState(), t: 7 };
    const observers = (_, { from }) => {
      throw new Error(`from ${from}`);
    };
    expect(() => tunnel.run({ to: 8, progress: false, observers })).toThrow('from 7');
  });
});

test('the stresses on a plate add up to its load', () => {
  const tunnel = windTunnel(wing, at(20));
  const { cd, cl } = tunnel.steady();
  const surface = tunnel.flow.surface(tunnel.state, tunnel.body);
  const summed = [0, 1].map((axis) =>
    surface.reduce(
      (sum, point) =>
        sum + 2 * point.length * (point.shear * point.tangent[axis] - point.pressure * point.normal[axis]),
      0,
    ),
  );
  expectSame(summed, [cd, cl], 0.01);
  // Along its middle the pressure is still smooth.
  const middle = surface
    .filter(({ position: [x], normal }) => Math.abs(x) < 0.25 && normal[1] > 0)
    .map(({ pressure }) => pressure);
  const ripples = middle.slice(2).map((pressure, k) => Math.abs(pressure - 2 * middle[k + 1] + middle[k]));
  expect(Math.max(...ripples)).toBeLessThan(0.02);
});

test.each([0.1, 20])(
  'at Re %d each of two cylinders that overlap has the moment of its own shear',
  (reynolds) => {
    const tunnel = windTunnel(
      [0.4, -0.4].map((y) => plane.translate(rod, [0, y])),
      at(reynolds, { cells: 32 }),
    );
    const [{ cm }] = tunnel.steady({ testStability: false }).bodies;
    expectClose(
      cm,
      tunnel.flow
        .surface(tunnel.state, tunnel.body)
        .reduce((sum, { length, shear }) => sum + length * shear, 0),
      0.06,
    );
  },
);

test('a checkpoint of another speed is warned of, and a result can be saved as a table', () => {
  const [first, second] = [1, 2].map((speed) => windTunnel(rod, at(10 / speed, { speed, cells: 8 })));
  expect(toCsv([first.steady()])).toMatch(/^cd,cl,cm\n2\.\d+,/);
  expect(
    warningsOf(() => loadCheckpoint(second.flow, saveCheckpoint(first.flow, first.state))).at(-1).message,
  ).toMatch(/another fluid, speed/);
  expect(toCsv({ t: [0], torque: [[1, 2, 3]] })).toBe('t,torque.x,torque.y,torque.z\n0,1,2,3\n');
  expect(toCsv([{ cd: { mean: 1 }, constructor: 'a' }, { cd: { mean: 2 } }])).toBe(
    'cd.mean,constructor\n1,a\n2,\n',
  );
});

test('a cylinder has more drag over a moving ground', () => {
  const ground = { shape: plane.halfPlane({ point: [0, -1], normal: [0, 1] }), target: [1, 0] };
  const { bodies } = windTunnel(
    [rod, ground],
    at(20, {
      region: [
        [-1, 1],
        [-1.2, 1],
      ],
    }),
  ).steady();
  expect(bodies[0].cd).toBeGreaterThan(1.2 * 2);
  expect(bodies[0].cd).toBeLessThan(2 * 2);
});

// The files stay as they are for good. Each force is what the release that wrote it gave.
describe.each([
  [
    'wing',
    (cells) => windTunnel(wing, at(10, { cells })),
    16,
    { steady: [0.804184, 0.456652], run: [0.881595, 0.31509] },
  ],
  [
    'channel',
    (cells) =>
      channel(
        plane.translate(rod, [2, 2]),
        at(10, {
          cells,
          bounds: [
            [0, 10],
            [0, 4.1],
          ],
        }),
      ),
    10,
    { steady: [4.222151, 0.036049], run: [4.262834, 0.05206] },
  ],
  [
    'sphere',
    (cells) => space.windTunnel(ball, at(10, { cells })),
    5,
    { steady: [1.682212, 0, 0], run: [1.796071983952997, -0.02850627815848409, 3.870864429789181e-14] },
  ],
])('the checkpoints of a study of a %s', (name, study, cells, forces) => {
  test.each(['steady', 'run'])(
    'give the stored force of its %s flow, on any grid, and again when saved anew',
    (kind) => {
      for (const tunnel of [study(cells), study(cells + 1)]) {
        let bytes = readFileSync(`${__dirname}/../fixtures/checkpoint-v2-marked-${name}-${kind}.bin`);
        for (let pass = 0; pass < 2; pass++) {
          tunnel.state = loadCheckpoint(tunnel.flow, bytes);
          expectSame(tunnel.flow.load(tunnel.state, tunnel.body).force, forces[kind], 2e-3);
          bytes = saveCheckpoint(tunnel.flow, tunnel.state);
        }
      }
    },
  );
});

test("a message is reworded with the caller's names for its options, and without advice about calls", () => {
  const error = errorOf(() => windTunnel(rod, at(20, { cells: -1 })));
  expect(error.message).toBe('windTunnel: cells must be a positive finite number, but got -1.');
  expect(plane.reword(error, (option) => `--${option}`)).toBe(
    '--cells must be a positive finite number, but got -1.',
  );
  const [warning] = warningsOf(() => windTunnel(rod, at(60)).steady());
  expect(warning.message).toMatch(/another drag. Use run\(\) for that.$/);
  expect(plane.reword(warning)).toMatch(/^at Re 60.*another drag.$/);
});
