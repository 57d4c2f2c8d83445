import ndarray from 'ndarray';
import ops from 'ndarray-ops';
import { CompactDerivative, Grid, maxError, observedOrder } from 'volume-penalization';
import { box, expectClose, noise, PI } from '../helpers';

const { cos, exp, sin } = Math;
const derivatives = [
  (x) => exp(sin(x)),
  (x) => cos(x) * exp(sin(x)),
  (x) => (cos(x) ** 2 - sin(x)) * exp(sin(x)),
];
const schemes = [1, 2].flatMap((derivative) => [4, 6].map((order) => ({ derivative, order })));

function measuredOrder(scheme, sizes, options, inRegion = () => true) {
  const errors = sizes.map((n) => {
    const grid = new Grid({ shape: [n], ...options });
    const result = new CompactDerivative(grid, scheme).apply(grid.sample(derivatives[0]));
    return maxError(result, grid.sample(derivatives[scheme.derivative]), { where: grid.region(inRegion) });
  });
  return observedOrder(sizes, errors);
}

describe.each(schemes)('derivative $derivative of order $order', (scheme) => {
  const interior = (x) => x > 3 && x < 5;

  test('has its order on a periodic grid', () => {
    expectClose(
      measuredOrder(scheme, [32, 64, 128], { bounds: [[0, 2 * PI]], periodic: true }),
      scheme.order,
      0.03,
    );
  });

  test('has its order inside, and order 3 at the ends', () => {
    expectClose(measuredOrder(scheme, [81, 161], { bounds: [[0.5, 7.5]] }, interior), scheme.order, 0.04);
    expectClose(measuredOrder(scheme, [401, 801], { bounds: [[0.5, 7.5]] }), 3, 0.05);
  });

  test('keeps its order on a stretched grid', () => {
    const options = { bounds: [[0.5, 7.5]], cluster: { at: 4, width: 0.5, ratio: 5 } };
    expectClose(measuredOrder(scheme, [101, 201], options, interior), scheme.order, 0.05);
  });

  test.each([6, 7, 8, 9, 20])('is exact for a cubic on %i nodes', (n) => {
    const grid = new Grid({ shape: [n], bounds: [[-1, 2]] });
    const expected = grid.sample((x) => (scheme.derivative === 1 ? 3 * x * x - 1 : 6 * x));
    expect(
      maxError(new CompactDerivative(grid, scheme).apply(grid.sample((x) => x ** 3 - x)), expected),
    ).toBeLessThan(1e-10);
  });

  test.each([32, 33, 34, 35, 36, 37, 38, 39, 500])(
    'is the same with and without WebAssembly on %i nodes',
    (n) => {
      for (const periodic of [false, true]) {
        const grid = new Grid({ shape: [n], bounds: [[0, n]], periodic });
        const fast = new CompactDerivative(grid, scheme);
        const saved = globalThis.WebAssembly;
        globalThis.WebAssembly = undefined;
        const plain = new CompactDerivative(grid, scheme);
        globalThis.WebAssembly = saved;
        // What an earlier, longer line left in memory must not matter.
        new CompactDerivative(new Grid({ shape: [600], bounds: [[0, 1]] })).apply(
          ndarray(new Float64Array(600).fill(NaN)),
        );
        expect(maxError(fast.apply(noise(grid, n)), plain.apply(noise(grid, n)))).toBeLessThan(1e-11);
      }
    },
  );

  test('reports the most that it magnifies a wave', () => {
    const grid = new Grid({ shape: [120], bounds: [[0, 2 * PI]], periodic: true });
    const operator = new CompactDerivative(grid, scheme);
    const gains = Array.from({ length: 60 }, (_, k) => {
      const wave = grid.sample((x) => cos((k + 1) * x));
      return ops.norm2(operator.apply(wave)) / ops.norm2(wave);
    });
    expectClose(operator.spectralRadius, Math.max(...gains), 1e-3);
  });
});

describe.each([0, 1])('along axis %i', (axis) => {
  const grid = box(37);
  const operator = new CompactDerivative(grid, { axis, order: 6 });

  test('matches the exact derivative on an oblong grid', () => {
    const oblong = box(50, 35);
    const result = new CompactDerivative(oblong, { axis, order: 6 }).apply(
      oblong.sample((x, y) => sin(x + 2 * y)),
    );
    expect(
      maxError(
        result,
        oblong.sample((x, y) => (axis + 1) * cos(x + 2 * y)),
      ),
    ).toBeLessThan(1e-5);
  });

  test('works in place, on views, and between overlapping views', () => {
    const expected = operator.apply(noise(grid, 1));
    const same = noise(grid, 1);
    expect(maxError(operator.apply(same, same), expected)).toBe(0);
    const view = ndarray(new Float64Array(80 * 80), [80, 80])
      .lo(3, 3)
      .hi(74, 37)
      .step(-2, 1)
      .transpose(1, 0);
    ops.assign(view, noise(grid, 1));
    expect(maxError(operator.apply(view, view.transpose(1, 0)), expected)).toBe(0);
  });
});

test('refuses bad options and fields', () => {
  const grid = box(16, 8);
  expect(() => new CompactDerivative(grid, { order: 5 })).toThrow(/4, 6, but got 5/);
  expect(() => new CompactDerivative(grid, { axis: 2 })).toThrow(/from 0 to 1/);
  expect(() => new CompactDerivative(grid).apply(box(8, 16).field())).toThrow(/8 x 16.*16 x 8/);
  expect(() => new CompactDerivative(grid).apply(ndarray(new Float32Array(128), [16, 8]))).toThrow(/float32/);
});
