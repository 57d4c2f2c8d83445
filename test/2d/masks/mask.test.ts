import ops from 'ndarray-ops';
import {
  assess,
  capsule,
  circle,
  difference,
  ellipse,
  fromDistance,
  Grid,
  halfPlane,
  interval,
  MaskFunction,
  maxError,
  naca,
  outside,
  PenalizedOperator,
  polygon,
  recommend,
  rectangle,
  RK4Stepper,
  rotate,
  SpectralNS2D,
  union,
} from 'volume-penalization';
import { box, expectClose, noise, PI, random, solid, warningsOf } from '../../helpers';

const profiles = ['sharp', 'erf', 'tanh', 'calibrated'];
const grid = box(64, 64, 4);
const wall = { nu: 0.01, eta: 0.1 };
const sample = (shape, options = {}, on = grid) =>
  new MaskFunction(shape, { ...wall, ...options }).sample(on);

test.each([
  [true, 0.1],
  [false, 0],
  [0.25, 0.25],
  [-0.1, -0.1],
])('shift %p moves the edge by %f', (shift, length) => {
  const expected = grid.sample((x, y) => Number(Math.hypot(x, y) < 0.97 + length));
  expect(maxError(sample(circle({ radius: 0.97 }), { nu: 0.1, shift }), expected)).toBe(0);
});

test.each([
  ['tanh', 2.648226, [0.825119, 0.386294, -1]],
  ['erf', 3.113471, [0.863407, 0.526053, -0.498247]],
])('the %s shifts match Hester, Vasil and Burns', (profile, zeroShift, shifts) => {
  const mask = (width) => new MaskFunction(interval(-100, 0), { nu: 1, eta: 1, profile, width });
  [1, 2, 4].forEach((width, k) => expect(mask(width).shiftOn(grid)).toBeCloseTo(shifts[k], 5));
  const line = new Grid({ shape: [3], bounds: [[-1e-4, 1e-4]] });
  const chi = mask(undefined).sample(line);
  expectClose(2e-4 / (chi.get(0) - chi.get(2)), zeroShift, 1e-6);
});

test('the erf profile is erfc', () => {
  const line = new Grid({ shape: [3], bounds: [[-1 / Math.sqrt(PI), 3 / Math.sqrt(PI)]] });
  const chi = sample(interval(-100, 0), { profile: 'erf', width: 1, shift: false }, line);
  [1.8427007929497148, 0.15729920705028513, 2.209049699858544e-5].forEach((erfc, k) =>
    expect(2 * chi.get(k)).toBeCloseTo(erfc, 10),
  );
});

describe.each(profiles)('the %s mask', (profile) => {
  const block = (x, width) => rectangle({ center: [x, 0], size: [width, 2] });

  test('has no seam where shapes abut, on nodes or at an angle', () => {
    for (const angle of [0, 0.4]) {
      for (const shift of [true, false]) {
        const [parts, whole] = [union(block(-0.5, 1), block(0.5, 1)), block(0, 2)].map((shape) =>
          sample(rotate(shape, angle), { profile, shift }),
        );
        expect(maxError(parts, whole)).toBeLessThan(profile === 'sharp' ? 1e-12 : 2e-3);
      }
    }
  });

  test('leaves no ghost wall where a cut shares an edge', () => {
    const where = grid.region((x) => x > 0.6);
    expect(
      maxError(sample(difference(block(0, 2), block(0.5, 1)), { profile }), grid.field(), { where }),
    ).toBeLessThan(1e-9);
  });

  test('has no seam along the slit of a keyhole polygon', () => {
    const outer = [
      [0, 1.75],
      [-1.75, 1.75],
      [-1.75, -1.75],
      [1.75, -1.75],
      [1.75, 1.75],
      [0, 1.75],
    ];
    const keyhole = polygon([...outer, ...outer.map(([x, y]) => [-x / 7, y / 7])]);
    expect(sample(keyhole, { profile }).get(32, 48)).toBeGreaterThan(1 - 1e-9);
  });

  test('wraps a bounded solid across periodic edges, in a union too', () => {
    const [centred, cornered] = [
      [0, 0],
      [2, -2],
    ].map((center) => sample(ellipse({ center, radii: [0.7, 0.4] }), { profile }));
    const rolled = grid.sample((x, y) => centred.get((16 * x + 64) % 64, (16 * y + 64) % 64));
    expect(maxError(cornered, rolled)).toBeLessThan(1e-12);
    const mixed = sample(
      union(halfPlane({ point: [0, -1.5], normal: [0, 1] }), circle({ center: [2, 0], radius: 0.9 })),
      { profile },
    );
    expect([mixed.get(0, 32), mixed.get(32, 63)].map(Math.round)).toEqual([1, 0]);
  });

  test('joins a strip as long as the box to itself', () => {
    const strips = [rectangle({ size: [4, 2] }), rotate(interval(-1, 1), PI / 2)].map((shape) =>
      sample(shape, { profile }),
    );
    expect(maxError(strips[0], strips[1])).toBeLessThan(1e-3);
  });

  test('skips only nodes that it may: it equals a node-by-node evaluation', () => {
    const wing = rotate(naca('4430', { chord: 3, leadingEdge: [-1.5, 0] }), 0.3);
    expect(
      maxError(
        sample(wing, { profile }),
        sample(fromDistance(wing.distance, { bounds: wing.bounds }), { profile }),
      ),
    ).toBe(0);
  });
});

test('a union of many overlapping discs covers what they cover', () => {
  const next = random(5);
  const discs = Array.from({ length: 60 }, () =>
    circle({ center: [3 * next() - 1.5, 3 * next() - 1.5], radius: 0.1 + 0.2 * next() }),
  );
  const expected = grid.sample((x, y) => Number(discs.some((disc) => disc.distance(x, y) < Math.sqrt(1e-3))));
  expect(maxError(sample(union(discs)), expected)).toBe(0);
});

test('a mask with no solid or no fluid is reported', () => {
  const codes = (shape) =>
    warningsOf(() => solid(grid, shape, { nu: 1e-4, eta: 1e-4 })).map(({ code }) => code);
  expect(codes(circle({ center: [0.03, 0.03], radius: 0.01 }))).toEqual(['no-solid']);
  expect(codes(circle({ radius: 9 }))).toEqual(['no-fluid']);
  expect(codes(circle({ radius: 1 }))).toEqual([]);
});

test.each([
  [{ eta: 0 }, /eta must be a positive/],
  [{ shift: 'yes' }, /true, false or a length/],
  [{ profile: 'smooth' }, /'erf', 'tanh', 'calibrated'/],
  [{ profile: 'calibrated', nu: 1e-12, eta: 1e-6 }, /too little to calibrate/],
  [{ width: 0.1 }, /when a width is given/],
])('refuses %j', (options, message) => expect(() => sample(circle({ radius: 1 }), options)).toThrow(message));

describe('PenalizedOperator', () => {
  const mask = new MaskFunction(circle({ radius: 1 }), { ...wall, profile: 'erf' });
  const expected = (u, target) =>
    ops.mulseq(ops.muleq(ops.subeq(grid.sample(target), u), mask.sample(grid)), 1 / wall.eta);

  test('adds -(chi / eta)(u - u_s) to a scalar, through views', () => {
    const u = noise(grid, 1).transpose(1, 0);
    const dudt = grid.sample(() => 1).step(-1, 1);
    new PenalizedOperator(grid, mask, { targetAt: (t, x) => t * x }).addTo(3, u, dudt);
    expect(
      maxError(
        ops.subseq(dudt, 1),
        expected(u, (x) => 3 * x),
      ),
    ).toBeLessThan(1e-13);
  });

  test('adds it for a solid at rest to packed fields, call after call', () => {
    const penalty = new PenalizedOperator(grid, mask);
    for (const seed of [1, 2]) {
      const [u, dudt] = [noise(grid, seed), grid.sample(() => 1)];
      penalty.addTo(seed, u, dudt);
      expect(
        maxError(
          ops.subseq(dudt, 1),
          expected(u, () => 0),
        ),
      ).toBeLessThan(1e-13);
    }
  });

  test('adds it to each component of a vector', () => {
    const [u, v, dudt, dvdt] = [noise(grid, 1), noise(grid, 2), grid.field(), grid.field()];
    new PenalizedOperator(grid, mask, { motion: (t) => ({ angle: 2 * t }) }).addTo(0, [u, v], [dudt, dvdt]);
    expect(
      maxError(
        dudt,
        expected(u, (x, y) => -2 * y),
      ),
    ).toBeLessThan(1e-11);
    expect(
      maxError(
        dvdt,
        expected(v, (x) => 2 * x),
      ),
    ).toBeLessThan(1e-11);
  });

  test('refuses a target that does not suit', () => {
    const [u, make] = [grid.field(), (options) => new PenalizedOperator(grid, mask, options)];
    expect(() => make({ target: [1, 0] }).addTo(0, u, grid.field())).toThrow(/field is a scalar/);
    expect(() => make({ target: 1 }).addTo(0, [u, u], [u, u])).toThrow(/single number/);
    expect(() => make({ target: (t, x, y) => [t, x + y] })).toThrow(/use targetAt/);
    expect(() => make({ target: () => [NaN, 0] })).toThrow(/target at \(/);
    expect(() => make({ motion: () => ({ ofset: [0, 0] }) }).sample(0)).toThrow(/unknown option 'ofset'/);
  });
});

describe('advice', () => {
  const fine = box(128, 128, 4);
  const scales = { speed: 1, length: 1 };
  const problems = (shapes, options, more = {}) =>
    assess(
      fine,
      shapes.map(
        (shape) => new MaskFunction(shape, { nu: 0.01, eta: 5e-3, profile: 'calibrated', ...options }),
      ),
      { ...scales, ...more },
    ).findings.filter(({ ok }) => !ok);
  const disc = (x, radius = 0.5) => circle({ center: [x, 0], radius });

  test.each([0.1, 0.01, 0.002])('a recommendation at nu = %f passes its own checks, and runs', (nu) => {
    const { eta, dt, profile } = recommend(fine, { nu, ...scales });
    const mask = new MaskFunction(disc(0), { nu, eta, profile });
    expect(assess(fine, mask, { ...scales, dt }).ok).toBe(true);
    const flow = new SpectralNS2D(fine, {
      nu,
      penalties: [new PenalizedOperator(fine, mask)],
      meanFlow: [1, 0],
    });
    const state = flow.createState();
    new RK4Stepper(flow).advance(state, { to: 100 * dt, dt });
    expect(Math.hypot(...flow.probe(state).velocity(0, 0))).toBeLessThan(0.05);
  });

  test.each([
    ['time-scale,length-scale,seepage', [disc(0)], { eta: 0.2 }, {}, /Lower eta to 0.01/],
    ['resolution', [disc(0)], { profile: 'sharp' }, {}, /calibrated/],
    ['resolution', [disc(0)], { nu: 1e-4 }, {}, /less than a cell.*Refine/],
    ['time-step', [disc(0)], {}, { dt: 0.02 }, /Use dt/],
    ['thickness', [capsule({ from: [-1, 0.01], to: [1, 0.01], radius: 0.01 })], {}, {}, /only 0.02 .*leak/],
    ['gap', [disc(-0.53), disc(0.53)], {}, {}, /gap of only 0.06/],
    ['gap', [disc(0, 1.97)], {}, {}, /gap of only 0.06/],
    ['gap', [disc(-0.53), disc(0.53)], { nu: 1, profile: 'sharp', eta: 2e-3 }, {}, /closes it/],
  ])('flags %s', (checks, shapes, options, more, message) => {
    const found = problems(shapes, options, more);
    expect(found.map(({ check }) => check).join()).toBe(checks);
    expect(found[0].message).toMatch(message);
  });

  test('does not flag corners or a trailing edge', () => {
    expect(
      problems(
        [outside(rectangle({ size: [3.2, 3.2] })), naca('0024', { chord: 2, leadingEdge: [-1, 0] })],
        {},
      ),
    ).toEqual([]);
  });
});
