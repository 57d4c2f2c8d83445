import { oneOf, integer } from '../support/checks';
import { warn } from '../support/warnings';
import { MEMORY_REFUSED } from './arena';
import { canRunSimd } from './availability';
import { MOST_THREADS, coreCount } from './platform';

export type BackendChoice = 'auto' | 'simd' | 'portable';

/** The two ways to run a flow. */
export interface Candidates<Backend> {
  /** Why SIMD cannot run this one. */
  readonly obstacle?: string;
  /** The threads that it has work for. */
  readonly worthwhile: number;
  /** Undefined if its memory is refused. */
  simd(threads: number): Backend | undefined;
  portable(): Backend;
}

/** Past this many, threads only compete for memory bandwidth. */
const MOST_DEFAULT_THREADS = 8;

const reported = new Set<string>();

/** SIMD where it can run. Otherwise the portable back end, with a warning. */
export function choose<Backend>(
  who: string,
  { backend = 'auto', threads }: { backend?: BackendChoice; threads?: number },
  candidates: Candidates<Backend>,
): Backend {
  oneOf(who, 'backend', backend, ['auto', 'simd', 'portable']);
  if (threads !== undefined) integer(who, 'threads', threads, 1, MOST_THREADS);
  if (backend === 'portable') return candidates.portable();

  let obstacle = canRunSimd()
    ? candidates.obstacle
    : 'WebAssembly SIMD is not available here. Use Node 20 or a current browser, and allow WebAssembly.';
  if (obstacle === undefined) {
    const fast = candidates.simd(
      threads ?? Math.max(1, Math.min(coreCount(), MOST_DEFAULT_THREADS, Math.floor(candidates.worthwhile))),
    );
    if (fast) return fast;
    obstacle = MEMORY_REFUSED;
  }
  if (backend === 'simd')
    throw new RangeError(
      `${who}: the SIMD back end cannot run: ${obstacle} Or leave backend out, to use the portable one.`,
    );
  if (!reported.has(obstacle))
    warn(
      'portable-backend',
      `using the portable back end, which is many times slower. The SIMD one cannot run: ${obstacle}`,
    );
  reported.add(obstacle);
  return candidates.portable();
}
