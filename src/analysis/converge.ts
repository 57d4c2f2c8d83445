import { bisect } from '../support/bisect';
import { brief, callable, checkOptions, finite, integer, nonNegative, positive } from '../support/checks';
import { fastSize } from '../support/fast-size';
import { warn } from '../support/warnings';

const { abs, max, min } = Math;

export interface ConvergeOptions {
  /** The first resolution. Each later one is about half as large again, and suits the fast transform. Default 16. */
  from?: number;
  /** The error to reach, relative to the value. Default 0.01. */
  tolerance?: number;
  /** An error that is small enough whatever the value, for one that may be near zero. Either tolerance is enough. Default 0. */
  absoluteTolerance?: number;
  /** The budget: the largest resolution, by default 16 times the first, and the time in seconds, by default 600. */
  maxResolution?: number;
  maxSeconds?: number;
}

export interface Convergence {
  /** The value at the finest resolution, and how far the exact one may be from it. */
  readonly value: number;
  readonly error: number;
  /** The order that the last three runs show; NaN if they do not approach the value from one side. */
  readonly order: number;
  /** Whether the tolerance was met, the budget ran out first, or the series is not converging. */
  readonly outcome: 'converged' | 'out-of-budget' | 'not-converging';
  readonly runs: readonly { readonly resolution: number; readonly value: number; readonly seconds: number }[];
  toString(): string;
}

type Run = Convergence['runs'][number];

const WHO = 'converge';

/**
 * Runs a function of resolution at rising sizes, three or more, until its error bar meets a tolerance or a budget is spent.
 * The bar covers only what changes with the resolution.
 */
export function converge(
  valueAt: (resolution: number) => number,
  options: ConvergeOptions = {},
): Convergence {
  callable(WHO, 'its first argument', valueAt);
  checkOptions(WHO, options, ['from', 'tolerance', 'absoluteTolerance', 'maxResolution', 'maxSeconds']);
  const from = integer(WHO, 'from', options.from ?? 16, 1);
  const tolerance = positive(WHO, 'tolerance', options.tolerance ?? 0.01);
  const absolute = nonNegative(WHO, 'absoluteTolerance', options.absoluteTolerance ?? 0);
  const next = (resolution: number): number => fastSize(Math.ceil(1.4 * resolution));
  const largest = integer(
    WHO,
    'maxResolution, which must allow three runs,',
    options.maxResolution ?? 16 * from,
    next(next(from)),
  );
  const budget = positive(WHO, 'maxSeconds', options.maxSeconds ?? 600);

  const runs: Run[] = [];
  for (let resolution = from; ; resolution = next(resolution)) {
    const start = performance.now();
    const value = finite(WHO, `the value at resolution ${resolution}`, valueAt(resolution));
    if (runs.push({ resolution, value, seconds: (performance.now() - start) / 1000 }) < 3) continue;

    const { error, order } = errorBar(runs);
    const changes = runs.slice(1).map((run, k) => abs(run.value - runs[k].value));
    const stalled =
      changes.length >= 3 && changes.slice(-2).every((change) => change > 0.9 * changes[changes.length - 3]);
    const spent = runs.reduce((sum, { seconds }) => sum + seconds, 4 * runs[runs.length - 1].seconds);
    const met = error <= max(tolerance * abs(value), absolute);
    if (!met && !stalled && spent <= budget && next(resolution) <= largest) continue;

    const outcome = met ? 'converged' : stalled || order < 0.3 ? 'not-converging' : 'out-of-budget';
    const bar = outcome === 'not-converging' ? Infinity : error;
    const sizes = `resolutions ${runs.map((run) => run.resolution).join(', ')}`;
    const text = {
      converged: `${value.toPrecision(5)} +- ${brief(error)}, from ${sizes}`,
      'out-of-budget': `${value.toPrecision(5)} +- ${brief(error)}, from ${sizes}, which misses the tolerance. Raise maxResolution or maxSeconds.`,
      'not-converging': `the values ${runs.map((run) => run.value.toPrecision(5)).join(', ')} at ${sizes} are not converging. Start from a finer resolution, and check the set-up.`,
    }[outcome];
    if (!met) warn('not-converged', `${WHO}: ${text}`);
    return { value, error: bar, order, outcome, runs, toString: () => text };
  }
}

/** The library's best mask is of third order, so a series that seems to beat this has met by luck. */
const BELIEVABLE = 3.5;

/**
 * Roache's grid convergence index, made wary of where a wall happens to fall between nodes. The order is trusted only up to 2,
 * and a last change counts as no smaller than the one before would make it at order 3. Runs that show no believable order
 * get a multiple of their whole spread, after Eça and Hoekstra.
 */
function errorBar(runs: readonly Run[]): { error: number; order: number } {
  const [a, b, c] = runs.slice(-3);
  const [earlier, later] = [b.value - a.value, c.value - b.value];
  const shrinkAt = (p: number): number =>
    (b.resolution ** -p - c.resolution ** -p) / (a.resolution ** -p - b.resolution ** -p);
  const order = later / earlier > 0 ? bisect((p) => shrinkAt(p) > later / earlier, -10.1, 20, 50) : NaN;
  const spread = max(a.value, b.value, c.value) - min(a.value, b.value, c.value);
  if (Number.isNaN(order)) return { order, error: 3 * spread };
  if (order > BELIEVABLE) return { order, error: 1.25 * spread };
  const change = max(abs(later), abs(earlier) * shrinkAt(3));
  const trusted = min(max(order, 0.3), 2);
  return { order, error: (1.5 * change) / ((c.resolution / b.resolution) ** trusted - 1) };
}
