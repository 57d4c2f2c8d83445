import { converge } from 'volume-penalization/studies';
import { box, disc, ellipsoid, rotate, sphere, torus, union, windTunnel } from 'volume-penalization/3d';
import { loadCheckpoint, saveCheckpoint } from 'volume-penalization/io';
import { expectClose, PI } from '../helpers';

/** A body 3 mm across in water. */
const [length, nu] = [3e-3, 1e-6];
const stream = (reynolds, options) => ({ nu, length, speed: (reynolds * nu) / length, log() {}, ...options });
const ball = sphere({ center: [0.1, -0.02, 0.003], radius: length / 2 });

test.each([
  ['sphere', ball, 1, 27.32],
  ['sphere', ball, 100, 1.088],
  ['spheroid', ellipsoid({ radii: [0.25, 0.5, 0.5].map((radius) => radius * length) }), 30, 2.02],
  ['disc', disc({ radius: length / 2 }), 20, 2.556],
])('the default drag of a %s is within 2 %% of finite elements (%#)', (_, shape, reynolds, expected) => {
  const lines = [];
  const { cd, cl, cs } = windTunnel(shape, stream(reynolds, { log: (line) => lines.push(line) })).steady();
  expectClose(cd, expected, 0.02);
  expect(Math.hypot(cl, cs)).toBeLessThan(1e-6 * cd);
  expect(lines.join()).toMatch(/nodes, mirrored in y and z; about \d+ MB and \d+ (seconds|minutes)/);
});

test('a body at an angle keeps one mirror, and lifts the same along y as along z', () => {
  const seed = ellipsoid({ radii: [0.8, 0.4, 0.4].map((radius) => radius * length) });
  const [up, aside] = [
    [0, 0, -1],
    [0, 1, 0],
  ].map((axis) => windTunnel(rotate(seed, 0.5, { axis }), stream(15, { cells: 12 })));
  const [first, second] = [up.steady(), aside.steady()];
  expect([String(up), String(aside)].map((text) => text.split('mirrored in ')[1])).toEqual(['z', 'y']);
  expect(first.cl).toBeGreaterThan(0.1);
  expectClose(second.cs, first.cl, 1e-3);
  expectClose(second.cd, first.cd, 1e-3);
});

test('the area is the shadow along the stream', () => {
  const areaOf = (shape) => windTunnel(shape, { nu: 1, speed: 1, length: 1 }).area;
  expectClose(areaOf(torus({ radius: 1, tubeRadius: 0.3, axis: [1, 0, 0] })), 1.2 * PI, 2e-3);
  expectClose(areaOf(disc({ radius: 2, normal: [1, 1, 0] })), (4 * PI) / Math.SQRT2, 2e-3);
  expectClose(areaOf(union(box({ size: [1, 2, 3] }), sphere({ center: [5, 0, 0], radius: 1 }))), 6, 2e-3);
  expect(() => areaOf(disc({ radius: 1, normal: [0, 1, 0] }))).toThrow(/no shadow.*Give the area/);
});

test('a run settles on the steady drag, and its checkpoint opens in a new tunnel', () => {
  const make = () => windTunnel(ball, stream(20, { cells: 9, mirrors: ['y', 'z'] }));
  const tunnel = make();
  const { cd } = tunnel.steady();
  const to = (5 * length ** 2) / (20 * nu);
  const run = tunnel.run({ to: 2 * to, observers: (state, progress) => state.t > to && progress.stop() });
  expectClose(run.history.cd.at(-1), cd, 0.03);
  const next = make();
  next.state = loadCheckpoint(next.flow, saveCheckpoint(tunnel.flow, tunnel.state));
  expectClose(
    next.flow.load(next.state, next.body).force[0],
    tunnel.flow.load(tunnel.state, tunnel.body).force[0],
    1e-8,
  );
});

test("converge's bar holds the drag", () => {
  const { value, error } = converge((cells) => windTunnel(ball, stream(20, { cells })).steady().cd, {
    from: 10,
    tolerance: 0.03,
  });
  expect(Math.abs(value - 2.719)).toBeLessThan(error);
});
