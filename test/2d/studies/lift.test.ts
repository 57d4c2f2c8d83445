import { circle, ConvergenceError, ellipse, naca, polygon, rectangle, rotate } from 'volume-penalization';
import { toCsv } from 'volume-penalization/io';
import { plotLines } from 'volume-penalization/plot';
import { channel, polar, windTunnel } from 'volume-penalization/studies';
import { match } from '../../../src/walls/matched';
import { FIRST_ENTRY, MATCHED_TABLE } from '../../../src/walls/matched-table';
import { errorOf, expectClose, PI } from '../../helpers';

const [L, U] = [0.3, 7];
const at = (reynolds, more = {}) => ({ nu: (U * L) / reynolds, speed: U, length: L, log() {}, ...more });
const oval = ellipse({ radii: [L / 2, L / 6] });

// The reference values are FreeFEM's.
describe('with nothing chosen but the body and the fluid', () => {
  test('an airfoil has its lift to 2 %', () => {
    const { cd, cl } = windTunnel(rotate(naca('0012', { chord: L }), (-5 * PI) / 180), at(500)).steady();
    expectClose(cd, 0.1805, 0.005);
    expectClose(cl, 0.2657, 0.02);
  });

  test('a triangle has no lift', () => {
    const s = (L * Math.sqrt(3)) / 4;
    const { cd, cl } = windTunnel(
      polygon([
        [-s, 0],
        [s, -L / 2],
        [s, L / 2],
      ]),
      at(20),
    ).steady();
    expectClose(cd, 1.928, 0.005);
    expect(Math.abs(cl)).toBeLessThan(1e-4);
  });

  test('a rib has its drag to 0.5 %', () => {
    const { cd, pressureDrop } = channel(
      rectangle({ center: [0, L / 2], size: [L, L] }),
      at(20, {
        bounds: [
          [-6 * L, 24 * L],
          [0, 3 * L],
        ],
      }),
    ).steady();
    expectClose(cd, 4.488, 0.005);
    expectClose(pressureDrop, 2.634 * U * U, 0.005);
  });

  test.each([0, 0.5, -1.2])(
    "a channel's small lift is within 20 %%, with the nodes moved by %f cells, and takes few products",
    (cells) => {
      const more = (cells * L) / 24;
      const region = [
        [-L / 2, L / 2],
        [-L / 2 + Math.min(more, 0), L / 2 + Math.max(more, 0)],
      ];
      let products;
      const study = channel(
        circle({ radius: L / 2 }),
        at(20, {
          region,
          bounds: [
            [-2 * L, 20 * L],
            [-2 * L, 2.1 * L],
          ],
        }),
      );
      const { cd, cl } = study.steady({ onProgress: ({ evaluations }) => (products = evaluations) });
      expectClose(cd, 5.579535, 0.005);
      expectClose(cl, 0.010619, 0.2);
      expect(products).toBeLessThan(900);
    },
  );
});

test('a solve that fails from its start goes on from a lower Reynolds number', () => {
  const tunnel = windTunnel(circle({ radius: L / 2 }), at(40));
  tunnel.steady();
  tunnel.state.u.data.forEach((value, k, all) => (all[k] = -40 * value));
  expectClose(tunnel.steady({ maxEvaluations: 600 }).cd, 1.4972, 0.005);
  const error = errorOf(() => windTunnel(oval, at(30)).steady({ maxEvaluations: 5 }));
  expect([error instanceof ConvergenceError, error.message]).toEqual([
    true,
    expect.stringMatching(/Re 30, even from .* Use run\(\)/),
  ]);
});

describe('polar', () => {
  test('has the moment about the quarter chord, reports as it goes, and feeds tables and plots', () => {
    const [log, onPoint] = [jest.fn(), jest.fn()];
    const { points, columns } = polar(oval, at(30, { angles: [30, 0, -30], log, onPoint }));
    const [up, level, down] = points;
    expectClose(up.cd, 1.2344, 0.005);
    expectClose(up.cl, 0.6853, 0.02);
    // About the centre it is 0.2369, nose up. The normal force there has an arm of a quarter chord.
    expectClose(up.cm, 0.2369 - (0.6853 * Math.cos(PI / 6) + 1.2344 / 2) / 4, 0.06);
    expect(Math.abs(level.cl) + Math.abs(up.cl + down.cl) + Math.abs(up.cm + down.cm)).toBeLessThan(2e-3);
    expect(onPoint.mock.calls.map(([point]) => point)).toEqual(points);
    expect(log.mock.calls[0][0]).toMatch(/Re 30,/);
    expect(toCsv(points)).toMatch(/^angle,cd,cl,cm,outcome\n30,1\.2\d+,0\.6\d+,-0\.0\d+,steady\n0,/);
    expect(plotLines({ x: columns.angle, y: columns.cl })).toMatch(/<svg/);
  });

  test('gives means where the steady flow is unstable', () => {
    const [{ outcome, cd, cl }] = polar(
      circle({ radius: L / 2 }),
      at(100, { angles: [0], cells: 16 }),
    ).points;
    expect([outcome, Math.abs(cl) < 0.01]).toEqual(['periodic', true]);
    expectClose(cd, 1.319, 0.1);
  });

  test('loses no other angle when one fails', () => {
    let isBroken = false;
    const shape = { ...oval, distance: (x, y) => (isBroken ? NaN : oval.distance(x, y)) };
    const { points } = polar(
      shape,
      at(10, { angles: [0, 5, 10], onPoint: ({ angle }) => (isBroken = angle === 0) }),
    );
    expect(points.map(({ outcome }) => outcome)).toEqual(['steady', 'failed', 'steady']);
    expect(toCsv(points)).toMatch(/outcome,reason\n.*steady,\n5,NaN,NaN,NaN,failed,.+/);
  });
});

test.each([5, 30, 40, 60])("row %i of the matched mask's table is what its calibration gives", (row) => {
  for (const cells of [2, 2.5])
    match('fourier', 2 ** ((FIRST_ENTRY + row) / 4), cells).forEach((value, k) =>
      expect(MATCHED_TABLE[cells][row][k]).toBeCloseTo(value, 5),
    );
});
