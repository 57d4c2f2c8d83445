import {
  chmodSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { ETDRK4Stepper, Grid, maxError, RK4Stepper, SpectralNS2D } from 'volume-penalization';
import { FormatError, loadCheckpoint, saveCheckpoint, writeCheckpoint } from 'volume-penalization/io';
import { box, busyFlow, errorOf, gradedBox, PI } from '../helpers';

describe.each([RK4Stepper, ETDRK4Stepper])('with %p', (Stepper) => {
  test.each([
    [{}, {}],
    [{ dt: 0.01 }, {}],
    [{}, { meanFlow: (t) => [Math.cos(t), t] }],
  ])('a resumed run is the same to the bit, case %#', (step, options) => {
    const whole = busyFlow(box(48, 36), { ...options, threads: 1 });
    let bytes;
    const observers = (state, { steps }) => steps === 7 && (bytes = saveCheckpoint(whole.flow, state));
    new Stepper(whole.flow).advance(whole.state, { to: 0.6, ...step, observers });

    const { flow } = busyFlow(box(48, 36), { ...options, threads: 2 });
    const resumed = loadCheckpoint(flow, bytes);
    new Stepper(flow).advance(resumed, { to: 0.6, ...step });
    expect(resumed.u.data).toEqual(whole.state.u.data);
  });
});

// The file stays as it is for good: every later release must open it.
describe('the version 1 fixture', () => {
  const bytes = readFileSync(`${__dirname}/../fixtures/checkpoint-v1.bin`);
  const grid = new Grid({
    shape: [12, 8],
    bounds: [
      [0, 2 * PI],
      [-PI, PI],
    ],
    periodic: true,
  });
  const flow = new SpectralNS2D(grid, { nu: 1 });

  test.each(['simd', 'portable'])('opens on the %s back end', (backend) => {
    const other = new SpectralNS2D(grid, { nu: 1, backend });
    const state = loadCheckpoint(other, bytes);
    const [u, v] = other.velocity(state);
    expect(state.t).toBe(1.25);
    expect(
      maxError(
        u,
        grid.sample((x, y) => 0.5 + Math.sin(2 * y) + Math.cos(x + y)),
      ),
    ).toBeLessThan(1e-14);
    expect(
      maxError(
        v,
        grid.sample((x, y) => -0.25 + Math.cos(3 * x) - Math.cos(x + y)),
      ),
    ).toBeLessThan(1e-14);
  });

  test('is refused when cut or changed anywhere', () => {
    for (let k = 0; k < bytes.length; k++) {
      expect(errorOf(() => loadCheckpoint(flow, bytes.subarray(0, k))).message).toMatch(/cut short/);
      expect(
        errorOf(() =>
          loadCheckpoint(
            flow,
            bytes.map((byte, at) => (at === k ? byte ^ 16 : byte)),
          ),
        ),
      ).toBeInstanceOf(FormatError);
    }
  });

  test('is refused with the cause when newer, or for another grid or box', () => {
    expect(() =>
      loadCheckpoint(
        flow,
        bytes.map((byte, at) => (at === 8 ? 3 : byte)),
      ),
    ).toThrow(/version 3, newer/);
    expect(() => loadCheckpoint(new SpectralNS2D(box(8, 12), { nu: 1 }), bytes)).toThrow(
      /12 x 8.*8 x 12.*resample/,
    );
    expect(() => loadCheckpoint(new SpectralNS2D(box(12, 8), { nu: 1 }), bytes)).toThrow(/box/);
  });
});

describe('the version 2 fixture, on a graded grid', () => {
  const bytes = readFileSync(`${__dirname}/../fixtures/checkpoint-v2.bin`);
  const grid = gradedBox([1, 0], 0.2);

  test.each(['simd', 'portable'])('opens on the %s back end', (backend) => {
    const flow = new SpectralNS2D(grid, { nu: 1, backend });
    const state = loadCheckpoint(flow, bytes);
    expect(state.t).toBe(2.5);
    expect(
      maxError(state.u, flow.createState((x, y) => [0.5 + Math.sin(2 * y), Math.cos(x + 1)]).u),
    ).toBeLessThan(1e-10);
  });

  test('is refused by a grid that is graded differently', () => {
    for (const other of [gradedBox([-1, 0], 0.2), box(...grid.shape)])
      expect(() => loadCheckpoint(new SpectralNS2D(other, { nu: 1 }), bytes)).toThrow(
        /along x are graded differently/,
      );
  });
});

test('a write that fails half way leaves the last good file and nothing else', () => {
  const folder = mkdtempSync(`${tmpdir()}/checkpoint-`);
  const { flow, state } = busyFlow(box(32));
  writeCheckpoint(`${folder}/run.bin`, flow, state);
  const fs = process.getBuiltinModule('node:fs');
  const write = fs.writeFileSync;
  const spy = jest.spyOn(fs, 'writeFileSync').mockImplementation((path, data) => {
    write(path, data.subarray(0, 100));
    throw new Error('disk full');
  });
  expect(() => writeCheckpoint(`${folder}/run.bin`, flow, { ...state, t: 5 })).toThrow('disk full');
  spy.mockRestore();
  expect(readdirSync(folder)).toEqual(['run.bin']);
  expect(loadCheckpoint(flow, readFileSync(`${folder}/run.bin`)).t).toBe(0);
  rmSync(folder, { recursive: true });
});

test('writeCheckpoint writes through a link, and keeps the mode of the file', () => {
  const folder = mkdtempSync(`${tmpdir()}/checkpoint-`);
  const { flow, state } = busyFlow(box(48, 36));
  symlinkSync('real.bin', `${folder}/link.bin`);
  writeCheckpoint(`${folder}/link.bin`, flow, state);
  chmodSync(`${folder}/real.bin`, 0o660);
  state.t = 3;
  writeCheckpoint(`${folder}/link.bin`, flow, state);
  expect(lstatSync(`${folder}/link.bin`).isSymbolicLink()).toBe(true);
  expect(statSync(`${folder}/real.bin`).mode & 0o777).toBe(0o660);
  expect(loadCheckpoint(flow, readFileSync(`${folder}/real.bin`)).t).toBe(3);
  rmSync(folder, { recursive: true });
});
