import { RK4Stepper, SpectralNS2D } from 'volume-penalization';
import { box, expectClose, PI, warningsOf } from '../../helpers';

jest.spyOn(WebAssembly, 'Memory').mockImplementation(() => {
  throw new RangeError('could not allocate memory');
});

test('where WebAssembly is given no memory, a flow steps on the portable back end', () => {
  warningsOf(() => {
    const flow = new SpectralNS2D(box(32), { nu: 0.1 });
    const state = flow.createState((_, y) => [Math.sin(y), 0]);
    new RK4Stepper(flow).advance(state, { to: 0.5 });
    expectClose(flow.energy(state), PI ** 2 * Math.exp(-0.1), 1e-6);
  });
});

test('and asking for SIMD names the remedy', () => {
  expect(() => new SpectralNS2D(box(32), { nu: 0.1, backend: 'simd' })).toThrow(/portable/);
});
