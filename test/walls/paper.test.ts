import { Grid, observedOrder, RK4Stepper } from 'volume-penalization';
import { burgers, diffusion, penalizedDiffusion } from 'volume-penalization/exact';
import { box, couette, expectClose, PI, slabError, slabMask } from '../helpers';

const sizes = [128, 256, 512, 1000];
const bounds = [[-2 * PI, 2 * PI]];

function expectRow(mask, exact, expected, { type = 'B', advect = false } = {}) {
  const errors = sizes.map((n) =>
    slabError(Grid.fitted(mask, { shape: [n], bounds, type }), mask, exact, { advect }),
  );
  errors.forEach((error, k) => expectClose(error, expected[k], 1e-3));
  return observedOrder(sizes.slice(2), errors.slice(2));
}

test.each([
  ['A', [7.007e-3, 4.381e-3, 2.458e-3, 1.324e-3], 1],
  ['B', [4.078e-3, 1.263e-3, 3.4e-4, 9.097e-5], 2],
  ['C', [1.426e-2, 6.568e-3, 3.027e-3, 1.472e-3], 1],
])('Type %s against the penalized solution', (type, expected, order) => {
  expectClose(
    expectRow(slabMask({ eta: 1e-2, shift: false }), penalizedDiffusion({ nu: 0.1, eta: 1e-2 }), expected, {
      type,
    }),
    order,
    0.1,
  );
});

test.each([
  ['diffusion', 1e-2, false, [1.08e-2, 8.199e-3, 7.34e-3, 7.108e-3]],
  ['diffusion', 1e-2, true, [4.067e-3, 1.29e-3, 3.413e-4, 9.072e-5]],
  ['diffusion', 1e-3, false, [8.946e-3, 5.082e-3, 3.276e-3, 2.619e-3]],
  ['diffusion', 1e-3, true, [6.768e-3, 2.805e-3, 9.58e-4, 2.896e-4]],
  ['Burgers', 1e-2, false, [6.878e-3, 5.201e-3, 4.651e-3, 4.502e-3]],
  ['Burgers', 1e-2, true, [2.608e-3, 8.266e-4, 2.207e-4, 6.054e-5]],
  ['Burgers', 1e-3, false, [5.675e-3, 3.209e-3, 2.064e-3, 1.649e-3]],
  ['Burgers', 1e-3, true, [4.305e-3, 1.776e-3, 6.055e-4, 1.83e-4]],
])('%s at eta = %f with shift %p', (problem, eta, shift, expected) => {
  const advect = problem === 'Burgers';
  const order = expectRow(slabMask({ eta, shift }), (advect ? burgers : diffusion)({ nu: 0.1 }), expected, {
    advect,
  });
  expect(Math.round(order)).toBe(shift ? 2 : 0);
});

test.each([
  [64, false, 7.496332e-3],
  [128, false, 3.390455e-3],
  [256, false, 4.334232e-3],
  [64, true, 9.392186e-3],
  [128, true, 2.297125e-3],
  [256, true, 9.304447e-4],
])('Taylor-Couette at t = 1 on N = %i with shift %p', (n, shift, expected) => {
  const { flow, state, error } = couette(box(n), { shift });
  expect(flow.backend).toBe('simd');
  new RK4Stepper(flow).advance(state, { to: 1, dt: 2.5e-3 });
  expectClose(error(), expected, 5e-7);
});
