import { readFileSync } from 'node:fs';
import { circle, plate, rectangle, union } from 'volume-penalization';
import { loadCheckpoint, saveCheckpoint } from 'volume-penalization/io';
import { channel, converge, permeability, windTunnel } from 'volume-penalization/studies';
import { expectClose, PI, warningsOf } from '../../helpers';

const [length, speed] = [0.2, 3];
const disc = circle({ radius: length / 2 });
const at = (reynolds, more = {}) => ({ nu: (speed * length) / reynolds, speed, length, log() {}, ...more });
const duct = [
  [0, 2],
  [0, 0.5],
];
const carried = ({ flow, state }, x) => {
  const { velocity, scalar } = flow.probe(state);
  return Array.from({ length: 40 }, (_, k) => (k + 0.5) / 80).reduce(
    (sum, y) => sum + (velocity(x, y)[0] * scalar('c', x, y)) / 80,
    0,
  );
};

test.each([
  [294, 293],
  [1e-9, 0],
  [-4e6, 1e6],
])('a wall at %f in a stream at %f has the Nusselt number of any other', (value, reference) => {
  const diffusivity = (speed * length) / 14;
  const tunnel = windTunnel(
    { shape: disc, scalars: { c: { value } } },
    at(20, { scalars: { c: { diffusivity, reference } } }),
  );
  expectClose(tunnel.steady().cd, 1.9989, 0.005);
  expectClose(
    tunnel.flow.flux(tunnel.state, tunnel.body, 'c') / (PI * diffusivity * (value - reference)),
    2.432,
    0.005,
  );
});

test('a union of distant bodies is resolved as their list is', () => {
  const pair = [0, 5].map((y) => circle({ center: [0, y], radius: length / 2 }));
  expect(windTunnel(union(pair), at(20)).cells).toBe(windTunnel(pair, at(20)).cells);
});

test('a plate across a whole period seals it', () => {
  const bounds = [
    [0, 3],
    [0, 3],
  ];
  const warnings = warningsOf(() => {
    const { tensor, sealed } = permeability(
      plate([
        [1.53, 0],
        [1.53, 3],
      ]),
      { bounds, shape: [48, 48] },
    );
    expect([tensor[0][0], sealed]).toEqual([0, [true, false]]);
    expectClose(tensor[1][1], 9 / 12, 0.06);
  });
  expect(warnings.map(({ code }) => code)).toEqual(['sealed']);
});

describe('a channel', () => {
  test("with nothing in it has Poiseuille's pressure drop", () => {
    const { pressureDrop, cd } = channel([], at(10, { bounds: duct })).steady();
    expectClose(pressureDrop, (12 * 0.06 * speed * 2) / 0.25, 0.01);
    expect(cd).toBe(0);
  });

  test('takes no notice of what is sunk in its floor', () => {
    const [shallow, deep] = [0.05, 0.4].map((depth) =>
      channel(
        rectangle({ center: [0.7, (0.15 - depth) / 2], size: [length, 0.15 + depth] }),
        at(4, { bounds: duct, cells: 16 }),
      ).steady(),
    );
    expectClose(deep.cd, shallow.cd, 0.02);
    expectClose(deep.pressureDrop, shallow.pressureDrop, 0.02);
  });

  test('has walls that give their flux between the inlet and the outlet only', () => {
    const study = channel(
      [],
      at(10, { bounds: duct, scalars: { c: { diffusivity: 0.02 } }, walls: { c: { flux: 5 } } }),
    );
    study.steady();
    expectClose(study.flow.flux(study.state, study.walls, 'c'), 20, 0.02);
    expectClose(carried(study, 1.5), 15, 0.03);
    expect(() => windTunnel(disc, at(10)).walls).toThrow(/no walls/);
  });

  test('runs until its dye has settled too', () => {
    const pillar = {
      shape: circle({ center: [0.5, 0.25], radius: length / 2 }),
      scalars: { c: { value: 2 } },
    };
    const study = channel(
      pillar,
      at(8, {
        bounds: [
          [0, 4],
          [0, 0.5],
        ],
        cells: 10,
        scalars: { c: { diffusivity: 0.075 } },
      }),
    );
    expect(study.run({ tolerance: 0.003 }).outcome).toBe('steady');
    expectClose(carried(study, 3.6), study.flow.flux(study.state, study.body, 'c'), 0.05);
  });
});

test('a run goes on from a state that was set at t = 0', () => {
  const tunnel = windTunnel(disc, at(20, { cells: 20, scalars: { c: { diffusivity: 0.03 } } }));
  tunnel.state = tunnel.flow.createState(() => [speed, 0], {
    c: (x, y) => Math.exp(-((x - 0.6) ** 2 + y * y) / 0.04),
  });
  warningsOf(() => tunnel.run({ to: 0.06 }));
  expectClose(tunnel.flow.amount(tunnel.state, 'c'), PI * 0.04, 0.02);
});

test('steady() refuses a wall value that changes with time', () => {
  const body = { shape: disc, scalars: { c: { valueAt: (t) => t } } };
  expect(() => windTunnel(body, at(20, { scalars: { c: { diffusivity: 0.03 } } })).steady()).toThrow(
    /valueAt .* Use run/,
  );
});

test('converge reaches a value of zero by its absolute tolerance', () => {
  const { outcome, value, error } = converge((cells) => 1 / cells ** 2, {
    tolerance: 0.02,
    absoluteTolerance: 1e-3,
  });
  expect([outcome, value <= error, error <= 1e-3]).toEqual(['converged', true, true]);
});

describe('checkpoints', () => {
  const studies = {
    tunnel: () => windTunnel(disc, at(10, { cells: 8 })),
    channel: () =>
      channel(
        disc,
        at(10, {
          cells: 8,
          bounds: [
            [-0.5, 0.9],
            [-0.3, 0.4],
          ],
        }),
      ),
  };

  test.each(Object.keys(studies))('of steady() load into a new %s', (name) => {
    const [first, second] = [studies[name](), studies[name]()];
    const { cd } = first.steady();
    second.state = loadCheckpoint(second.flow, saveCheckpoint(first.flow, first.state));
    expect(second.state.u.data).toHaveLength(first.state.u.size);
    expectClose(second.flow.load(second.state, second.body).force[0] / 0.9, cd, 1e-9);
  });

  // The last figure is u at (0.3, 0.1), as the release that wrote the file read it.
  test.each([
    ['tunnel', 'run', 0.3, 0.98339],
    ['tunnel', 'steady', 0, 0.69101],
    ['channel', 'run', 0.3, 2.8366],
    ['channel', 'steady', 0, 2.8397],
  ])('that release 0.2.0 wrote from a %s, by %s(), still open', (name, kind, t, u) => {
    const study = studies[name]();
    const bytes = readFileSync(`test/fixtures/checkpoint-v2-${name}-${kind}.bin`);
    warningsOf(() => (study.state = loadCheckpoint(study.flow, bytes)));
    expect(study.state.t).toBe(t);
    expectClose(study.flow.probe(study.state).velocity(0.3, 0.1)[0], u, 0.01);
  });
});
