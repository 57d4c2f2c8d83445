import { relativeDifference } from '../examples/validation/case';
import { cavity } from '../examples/validation/cavity';
import { channelSteady } from '../examples/validation/channel';
import { eccentric } from '../examples/validation/eccentric';
import { squareArray } from '../examples/validation/square-array';
import { towed } from '../examples/validation/towed';
import { observedOrder } from 'volume-penalization';

const worst = (example, resolution) =>
  Math.max(
    ...example
      .run(resolution)
      .measures.slice(0, 2)
      .map((m) => Math.abs(relativeDifference(m))),
  );

// Coarse versions of `npm run validate`. At second order, these bounds lead to its own on the grids that it uses.
test.each([
  [squareArray.title, squareArray],
  [eccentric.title, eccentric],
])('%s converges on the published values at second order', (_, example) => {
  const errors = [64, 128].map((n) => worst(example, n));
  expect(errors[1]).toBeLessThan(0.012);
  expect(observedOrder([64, 128], errors)).toBeGreaterThan(1.8);
});

test.each([
  [cavity.title, cavity, 128, 0.04],
  [channelSteady.title, channelSteady, 24, 0.2],
  [towed.title, towed, 128, 1e-4],
])('%s is near its published values', (_, example, resolution, bound) => {
  expect(worst(example, resolution)).toBeLessThan(bound);
});
