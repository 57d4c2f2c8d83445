import { setWarningHandler } from 'volume-penalization';
import { mismatches, seeds } from './common';
import { createScene, resultsOf, SCALES, writeScene } from './space';

const { END, SIDE, STEP } = SCALES;

setWarningHandler(() => {});

describe.each(seeds(4))('scene %i', (seed) => {
  // Under a mean pressure gradient, the pressure on a stud depends on where in the box it stands.
  const scene = { ...createScene(seed), ...(seed % 4 === 1 && { drive: 'force' }) };
  let plain;
  beforeAll(() => void (plain = resultsOf(scene)));

  test.each([
    ['with its axes turned and mirrored', { turns: 1 + (seed % 2), mirror: seed % 3 > 0 }],
    ['in microns, across the periodic edge', { L: 1e-6, T: 1e-3, cells: [13, -17, 9] }],
  ])('is the same %s', (_, writing) => {
    const { forces, torques, ...fields } = plain;
    const other = resultsOf(scene, writing);
    expect(mismatches(other, fields, 1e-4)).toEqual([]);
    expect(mismatches(other, { forces, torques }, 3e-3)).toEqual([]);
  });
});

/** The rate of change of an integral over the box, by central differences about the scenes' end. The loads are read at that time. */
function budgetOf(scene, density) {
  const { flow, state, bodies, advance } = writeScene({ ...scene, steady: false });
  const integral = (t) => {
    advance(t);
    const [velocity, sum] = [flow.velocity(state), [0, 0, 0]];
    let node = 0;
    flow.grid.sample((...place) => {
      density(
        place,
        velocity.map(({ data }) => data[node]),
      ).forEach((part, axis) => (sum[axis] += part * flow.grid.spacing[0] ** 3));
      return node++;
    });
    return sum;
  };
  const before = integral(END - STEP);
  advance(END);
  const loads = bodies.map((body) => flow.load(state, body, { about: [0, 0, 0] }));
  const gradient = flow.meanPressureGradient(state);
  return {
    loads,
    gradient,
    rate: integral(END + STEP).map((part, axis) => (part - before[axis]) / (2 * STEP)),
  };
}

const sum = (vectors) => [0, 1, 2].map((axis) => vectors.reduce((total, vector) => total + vector[axis], 0));
const times = (factor, vector) => vector.map((part) => factor * part);
const cross = (a, b) =>
  [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
const volumeOf = ({ kind, size }) => (4 / 3) * Math.PI * size ** 3 * (kind === 'ball' ? 1 : 0.7 * 0.85);

test.each([0, 2, 6])('in scene %i the loads close the budget of momentum', (seed) => {
  const scene = createScene(seed);
  const { loads, gradient, rate } = budgetOf(scene, (_, u) => u);
  // The box's momentum includes that of the fluid which stands in for the solids.
  const displaced = scene.bodies
    .filter(({ life }) => life === 'moving')
    .map((body) => times(volumeOf(body), body.push));
  const drive = scene.drive === 'force' ? times(0.1, scene.stream) : times(-1, gradient);
  const expected = sum([times(SIDE ** 3, drive), times(-1, rate), ...displaced]);
  expect(mismatches({ total: sum(loads.map(({ force }) => force)) }, { total: expected }, 0.01)).toEqual([]);
});

test.each([
  [3, 'still'],
  [7, 'spinning'],
  [11, 'moving'],
])(
  'in the tank of scene %i, with a %s ball, the torques close the budget of angular momentum',
  (seed, life) => {
    const scene = createScene(seed);
    const ball = Object.assign(scene.bodies[0], { kind: 'ball', life });
    const { loads, rate } = budgetOf(scene, cross);
    const displaced = [
      times(life === 'still' ? 0 : 0.4 * volumeOf(ball) * ball.size ** 2, ball.spin),
      times(life === 'moving' ? volumeOf(ball) : 0, cross(ball.center, ball.push)),
    ];
    const expected = sum([times(-1, rate), ...displaced]);
    expect(mismatches({ total: sum(loads.map(({ torque }) => torque)) }, { total: expected }, 0.03)).toEqual(
      [],
    );
  },
);
