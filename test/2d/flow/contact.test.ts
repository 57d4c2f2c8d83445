import { capsule, circle, outside, rectangle, RK4Stepper, rotate, SpectralNS2D } from 'volume-penalization';
import { box, solid, warningsOf } from '../../helpers';

const grid = box(64, 64, 4);
const wall = { nu: 0.02, eta: 2e-3, profile: 'matched' };
const rod = capsule({ from: [-1, 0], to: [1, 0], radius: 0.2 });
const tank = outside(rectangle({ size: [3.4, 3.4] }));

function follow(shape, free, obstacle, to, mask = wall) {
  const body = solid(grid, shape, mask, { free });
  const flow = new SpectralNS2D(grid, { nu: mask.nu, penalties: [body, solid(grid, obstacle, mask)] });
  const poses = [];
  const observers = (state) => void poses.push(flow.pose(state, body));
  const warnings = warningsOf(() => new RK4Stepper(flow).advance(flow.createState(), { to, observers }));
  return { poses, warnings };
}

test.each([1, -1])('a hinged paddle that turns at %i is thrown back by a post', (sense) => {
  const free = { density: 100, angularVelocity: 2 * sense, fixed: ['x', 'y'] };
  const { poses, warnings } = follow(rod, free, circle({ center: [0, 0.9], radius: 0.25 }), 1);
  // The two meet at an angle of acos(0.45 / 0.9).
  expect(Math.max(...poses.map(({ angle }) => sense * angle))).toBeLessThan(Math.PI / 3);
  expect(sense * poses.at(-1).angularVelocity).toBeLessThan(0);
  expect(warnings).toEqual([]);
});

test.each([1, -1])('a tilted rod that lands on its end is turned towards the floor (%i)', (sense) => {
  const { poses } = follow(rotate(rod, 0.5 * sense), { density: 1000, velocity: [0, -3] }, tank, 0.4);
  expect(sense * poses.at(-1).angularVelocity).toBeLessThan(-2);
});

test('a heavy disc lands with no advice about lids', () => {
  const { warnings } = follow(circle({ radius: 0.5 }), { density: 6000, gravity: [0, -10] }, tank, 1);
  expect(warnings).toEqual([]);
});

test('a body that is too fast for the contact to stop is reported', () => {
  const soft = { ...wall, eta: 0.02 };
  const { warnings } = follow(
    circle({ radius: 0.5 }),
    { density: 6000, velocity: [0, -8] },
    tank,
    0.25,
    soft,
  );
  expect(warnings).toContainEqual({
    code: 'contact',
    message: expect.stringMatching(/has passed into .* Lower eta/),
  });
});
