import {
  circle,
  MaskFunction,
  PenalizedOperator,
  type PenaltyOptions,
  type Pose,
  RK4Stepper,
  SpectralNS2D,
} from 'volume-penalization';
import { couette, nu, square } from './couette';
import { compile } from './native';
import { alternate, medianTime, row } from './timing';

const stepsFor = (nodes: number): number => Math.max(5, Math.round(6e6 / nodes));

/** The median time of a step, after as many to warm up as a quarter of those timed. */
function stepTime(step: () => void, nodes: number): number {
  medianTime(step, Math.ceil(stepsFor(nodes) / 4));
  return medianTime(step, stepsFor(nodes));
}

export function againstFftw(rounds: number, sizes: number[]): void {
  const baseline = compile('fftw-baseline', ['-fopenmp', '-lfftw3_omp', '-lfftw3']);
  row('One RK4 step', 'ours, ms', 'FFTW, ms', 'ratio', 'target');
  for (const n of sizes) {
    for (const threads of [1, 2]) {
      const { step } = couette(n, n, { threads });
      const { ours, theirs, ratio } = alternate(
        rounds,
        () => stepTime(step, n * n),
        () => baseline?.(n, threads, stepsFor(n * n)).msPerStep ?? NaN,
      );
      row(`N = ${n}, threads: ${threads}`, ours, theirs, ratio, n <= 256 ? 0.8 : n <= 512 ? 0.65 : 0.6);
    }
    if (n > 512) continue;
    const { step } = couette(n, n, { backend: 'portable' });
    const { ours, theirs, ratio } = alternate(
      1,
      () => medianTime(step, 3),
      () => baseline?.(n, 1, stepsFor(n * n)).msPerStep ?? NaN,
    );
    row(`N = ${n}, portable back end`, ours, theirs, ratio);
  }
}

export function otherSizes(rounds: number): void {
  row('Time per node, one thread', 'ours, ns', '512, ns', 'ratio', 'target');
  const perNode = (nx: number, ny: number): (() => number) => {
    const { step } = couette(nx, ny, { threads: 1 });
    return () => (1e6 * stepTime(step, nx * ny)) / (nx * ny);
  };
  for (const [nx, ny] of [
    [384, 384],
    [640, 640],
    [1280, 256],
  ]) {
    const { ours, theirs, ratio } = alternate(rounds, perNode(nx, ny), perNode(512, 512));
    row(`${nx} x ${ny}`, ours, theirs, ratio, 1.3);
  }
}

export function movingBody(rounds: number): void {
  row('A disc over 5 % of 512 x 512', 'moving, ms', 'fixed, ms', 'ratio', 'target');
  const grid = square(512);
  for (const profile of ['sharp', 'calibrated'] as const) {
    const mask = new MaskFunction(circle({ radius: Math.sqrt(0.2 * Math.PI) }), { nu, eta: 1e-3, profile });
    for (const threads of [1, 2]) {
      const [moving, fixed] = [(t: number): Pose => ({ offset: [Math.sin(t), 0], angle: t }), undefined].map(
        (motion) => {
          const flow = new SpectralNS2D(grid, {
            nu,
            threads,
            penalties: [new PenalizedOperator(grid, mask, { motion })],
          });
          const [state, stepper] = [flow.createState(() => [1, 0]), new RK4Stepper(flow)];
          return () => stepTime(() => stepper.step(state, 1e-3), grid.size);
        },
      );
      const { ours, theirs, ratio } = alternate(2 * rounds + 1, moving, fixed);
      row(`${profile} mask, threads: ${threads}`, ours, theirs, ratio, 1.3);
    }
  }
}

export function scalarsAndFreeBodies(rounds: number): void {
  row('On 512 x 512', 'with, ms', 'without, ms', 'ratio', 'target');
  const grid = square(512);
  const radius = 12 * grid.spacing[0];
  const discs = (options: PenaltyOptions): PenalizedOperator[] =>
    Array.from({ length: 20 }, (_, k) => {
      const center = [1.2 * (k % 5) - 2.4, 1.5 * Math.floor(k / 5) - 2.2];
      return new PenalizedOperator(
        grid,
        new MaskFunction(circle({ center, radius }), { nu, eta: 1e-3, profile: 'matched' }),
        options,
      );
    });
  const cases = [
    [
      'a scalar',
      {
        penalties: discs({ scalars: { T: { value: 1 } } }),
        scalars: { T: { diffusivity: nu, buoyancy: [0, 1] } },
      },
    ],
    ['20 free discs', { penalties: discs({ free: { density: 2, gravity: [0, -1] } }) }],
  ] as const;
  for (const [name, options] of cases) {
    for (const threads of [1, 2]) {
      const [more, plain] = [options, { penalties: discs({}) }].map((each) => {
        const flow = new SpectralNS2D(grid, { nu, threads, ...each });
        const [state, stepper] = [flow.createState(() => [1, 0]), new RK4Stepper(flow)];
        return () => stepTime(() => stepper.step(state, 1e-3), grid.size);
      });
      const { ours, theirs, ratio } = alternate(rounds, more, plain);
      row(`${name}, threads: ${threads}`, ours, theirs, ratio, 2);
    }
  }
}
