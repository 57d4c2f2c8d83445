import { spawnSync } from 'node:child_process';
import { RK4Stepper } from 'volume-penalization';
import { Grid, MaskFunction, PenalizedOperator, SpectralNS3D, sphere } from 'volume-penalization/3d';
import { compile } from './native';
import { whole } from './process';
import { alternate, medianTime, row } from './timing';

const { cos, PI, sin } = Math;

/** The problem of fftw-baseline-3d.c. Returns a function that takes one step. */
export function vortexAndSphere(n: number, threads?: number): () => void {
  const grid = new Grid({ shape: [n, n, n], bounds: [0, 1, 2].map(() => [-PI, PI]), periodic: true });
  const mask = new MaskFunction(sphere({ center: [0.7, 0.2, -0.4], radius: 1 }), { nu: 0.01, eta: 0.01 });
  const flow = new SpectralNS3D(grid, { nu: 0.01, penalties: [new PenalizedOperator(grid, mask)], threads });
  const state = flow.createState((x, y, z) => [sin(x) * cos(y) * cos(z), -cos(x) * sin(y) * cos(z), 0]);
  const stepper = new RK4Stepper(flow);
  return () => void stepper.step(state, 2e-3);
}

export function threeDimensions(rounds: number, quick: boolean): void {
  const baseline = compile('fftw-baseline-3d', ['-fopenmp', '-lfftw3_omp', '-lfftw3']);
  row('An RK4 step in 3D', 'ours, ms', 'FFTW, ms', 'ratio', 'target');
  for (const n of quick ? [64] : [64, 128])
    for (const threads of [1, 2]) {
      const [step, steps] = [vortexAndSphere(n, threads), n > 64 ? 5 : 21];
      medianTime(step, steps);
      const result = alternate(
        Math.min(rounds, 3),
        () => medianTime(step, steps),
        () => baseline?.(n, threads, steps).msPerStep ?? NaN,
      );
      row(`${n}^3, threads: ${threads}`, result.ours, result.theirs, result.ratio, 0.7);
    }
  if (quick) return;

  const openFoam = (): number => {
    const { status, stdout } = spawnSync('bench/openfoam-sphere', ['4'], { encoding: 'utf8' });
    return status === 0 ? JSON.parse(stdout).cpuSeconds : NaN;
  };
  const ours = (): ReturnType<typeof whole> => whole(1, process.execPath, 'answer.js', 'sphere', '1');
  const result = alternate(Math.min(rounds, 3), () => ours().cpu, openFoam);
  row('CPU time to 1 %, one core', 'ours, s', 'OpenFOAM, s', 'ratio', 'target');
  row('sphere at Re 100', result.ours, result.theirs, result.ratio, 6);
  console.log(
    `    ours: ${ours().line}${Number.isNaN(result.theirs) ? '. For the peer: "apt install openfoam time".' : ''}`,
  );
}
