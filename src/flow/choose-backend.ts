import { integer, oneOf } from '../support/checks';
import { warn } from '../support/warnings';
import { canRunSimd } from '../wasm/availability';
import type { Backend, Problem } from './backend';
import { PortableBackend } from '../fourier/portable';
import { radices } from '../fourier/simd/fft';
import { SimdBackend } from '../fourier/simd/simd-transform';
import { coreCount, MOST_THREADS } from '../wasm/platform';

const { floor, max, min } = Math;

export type BackendChoice = 'auto' | 'simd' | 'portable';

/** A thread pays for its hand-offs once it has about this many nodes to itself. */
const NODES_PER_THREAD = 8192;

/** Past this many, threads only compete for memory bandwidth. */
const MOST_DEFAULT_THREADS = 8;

const isFast = (n: number): boolean => n % 2 === 0 && radices(n) !== undefined;

function nearestFast(n: number): number {
  for (let gap = 0; ; gap++) {
    if (isFast(n + gap)) return n + gap;
    if (n - gap >= 4 && isFast(n - gap)) return n - gap;
  }
}

const reported = new Set<string>();

export function chooseBackend(problem: Problem, choice: BackendChoice = 'auto', threads?: number): Backend {
  oneOf('SpectralNS2D', 'backend', choice, ['auto', 'simd', 'portable']);
  if (threads !== undefined) integer('SpectralNS2D', 'threads', threads, 1, MOST_THREADS);
  if (choice === 'portable') return new PortableBackend(problem);

  const { nx, ny } = problem.modes;
  let obstacle: string | undefined;
  if (!canRunSimd()) {
    obstacle =
      'WebAssembly SIMD is not available here. Use Node 20 or a current browser, and allow WebAssembly.';
  } else if (!isFast(nx) || !isFast(ny)) {
    obstacle =
      `it needs even sizes with no prime factor above 5, but the grid is ${nx} x ${ny}. ` +
      `The nearest fast size is ${nearestFast(nx)} x ${nearestFast(ny)}.`;
  }
  if (obstacle === undefined) {
    const worthwhile = min(coreCount(), MOST_DEFAULT_THREADS, floor((nx * ny) / NODES_PER_THREAD));
    return new SimdBackend(problem, threads ?? max(worthwhile, 1));
  }

  if (choice === 'simd') throw new RangeError(`SpectralNS2D: the SIMD back end cannot run: ${obstacle}`);
  if (!reported.has(obstacle)) {
    warn(
      'portable-backend',
      `using the portable back end, which is many times slower. The SIMD one cannot run: ${obstacle}`,
    );
    reported.add(obstacle);
  }
  return new PortableBackend(problem);
}
