import { stairHeight } from './rounding';

const { abs, floor, log2, max, round } = Math;

/** A function of one variable, as a user gives it. */
export type Signal = (t: number) => number;

/** Six points, which give differences up to the fifth. */
const POINTS = 6;

/** The weights of those differences in a first and a second derivative. */
const WEIGHTS = [[], [0, 1, -1 / 2, 1 / 3, -1 / 4, 1 / 5], [0, 0, 1, -1, 11 / 12, -5 / 6]];

/** The fifth difference, over the first two, that is as good as none; and that shows the step is far too long. */
const [SETTLED, UNRESOLVED] = [2e-9, 0.05];

/** Steps are this times a power of two: nearly exact in float64, and no simple share of any period. */
const ODD = 633 / 1024;

const LEVELS = 24;

/** A function is taken as rounded if it climbs this many stairs in one step. Fewer are jumps that were meant. */
const STAIRS = 8;

/** What rounding to stairs can add to a first derivative, in stairs per step: half the sum of the points' weights. */
const STAIR_ERROR = 8.6;

/**
 * Differentiates a user's function, to order 4 or better, at a step that it finds from the function itself.
 *
 * It looks forward only, so it needs no starting time and gives the slope after a corner. If there are no finite
 * values ahead, as at the end of a table, it looks back instead. A rounded function is differenced across many of
 * its stairs, since on any one of them it has no slope.
 */
export class Differentiator {
  /** Whether the last function needed another step than the guess. A rough function always does. */
  searched = false;
  /** The step that it ended with. */
  step = 0;
  /** The height of the last function's stairs, or 0 if it was not rounded. */
  private stair = 0;
  private readonly differences = new Float64Array(POINTS);
  /** What rounding can add to one value. */
  private noise = 0;
  /** One jump by a period is a wrap. More mean that the step strides over whole periods. */
  private aliased = false;

  /**
   * @param guess - A span over which the function is expected to change little.
   * @param period - A jump by a multiple of this is no change.
   */
  derivative(f: Signal, t: number, order: 1 | 2, guess: number, period = 0): number {
    let step = ODD * 2 ** floor(log2(max(guess / 4, 1024 * Number.EPSILON * abs(t))));
    this.stair = 0;
    if (!this.sample(f, t, step, period)) this.sample(f, t, (step = -step), period);
    this.stair = stairHeight(f, t, (POINTS - 1) * step);
    if (this.stair > 0) {
      this.sample(f, t, step, period);
      const value = this.search(f, t, order, step, period);
      this.sample(f, t, this.step, period);
      this.searched = true;
      if (max(abs(this.differences[1]), abs(this.differences[2])) >= STAIRS * this.stair) return value;
      this.stair = 0;
      this.sample(f, t, step, period);
    }
    return this.search(f, t, order, step, period);
  }

  /** How far the last function's stairs can have moved its first derivative. */
  get uncertainty(): number {
    return (STAIR_ERROR * this.stair) / abs(this.step);
  }

  /** Starts from the differences at this step. */
  private search(f: Signal, t: number, order: 1 | 2, step: number, period: number): number {
    this.step = step;
    this.searched = !this.isSettled();
    return this.searched ? this.shorten(f, t, order, period) : this.lengthen(f, t, order, period);
  }

  /** Each quartering of the step gains a factor of 256, until the function's own noise takes over. */
  private shorten(f: Signal, t: number, order: 1 | 2, period: number): number {
    let best = this.value(order, this.step);
    let least = this.error(order, this.step);
    let unresolved = this.roughness() > UNRESOLVED;
    for (let level = 0, step = this.step / 4; level < LEVELS && t + step !== t; level++, step /= 4) {
      if (!this.sample(f, t, step, period)) break;
      if (!unresolved && !(this.error(order, step) < least)) break;
      best = this.value(order, step);
      least = this.error(order, step);
      unresolved = this.roughness() > UNRESOLVED;
      this.step = step;
      if (this.isSettled()) break;
    }
    return best;
  }

  /** A step far shorter than the function's own time leaves little but rounding. */
  private lengthen(f: Signal, t: number, order: 1 | 2, period: number): number {
    const { differences } = this;
    let best = this.value(order, this.step);
    for (let level = 0; level < LEVELS / 2; level++) {
      const still = this.stair === 0 && differences[1] === 0 && differences[2] === 0;
      if (
        still ||
        abs(differences[1]) > 1e11 * this.noise ||
        abs(differences[2]) > (order === 1 ? 1e8 : 1e7) * this.noise
      )
        break;
      try {
        if (!this.sample(f, t, 4 * this.step, period) || !this.isSettled()) break;
      } catch {
        // Nothing was promised of times so far ahead.
        break;
      }
      best = this.value(order, (this.step *= 4));
    }
    return best;
  }

  /** Fills `differences`, and returns whether they are finite. */
  private sample(f: Signal, t: number, step: number, period: number): boolean {
    const { differences } = this;
    let size = 0;
    for (let k = 0; k < POINTS; k++) size = max(size, abs((differences[k] = f(t + k * step))));
    let wraps = 0;
    for (let order = 1; order < POINTS; order++) {
      for (let k = POINTS - 1; k >= order; k--) {
        differences[k] -= differences[k - 1];
        if (order > 1 || !(period > 0 && abs(differences[k]) > period / 2)) continue;
        differences[k] = unwrapped(differences[k], period);
        wraps++;
      }
    }
    this.aliased = wraps > 1;
    this.noise = this.stair / 2 + Number.EPSILON * (size + abs((t * differences[1]) / step));
    return Number.isFinite(differences[POINTS - 1]);
  }

  private value(order: 1 | 2, step: number): number {
    let sum = 0;
    for (let k = POINTS - 1; k >= order; k--) sum += WEIGHTS[order][k] * this.differences[k];
    return sum / step ** order;
  }

  private error(order: 1 | 2, step: number): number {
    return (abs(this.differences[POINTS - 1]) + 4 * this.noise) / abs(step) ** order;
  }

  private roughness(): number {
    const { differences } = this;
    return this.aliased
      ? Infinity
      : abs(differences[POINTS - 1]) / (abs(differences[1]) + abs(differences[2]));
  }

  private isSettled(): boolean {
    return (
      !this.aliased && (abs(this.differences[POINTS - 1]) <= 64 * this.noise || this.roughness() <= SETTLED)
    );
  }
}

function unwrapped(change: number, period: number): number {
  return period > 0 ? change - period * round(change / period) : change;
}

/**
 * Where the slope of f jumps between two times, or NaN if it does not. It closes in on the sharpest bend: over
 * half the span, a smooth function's change of slope halves, and a corner's stays.
 */
export function findCorner(f: Signal, from: number, to: number, period = 0): number {
  let middle = (from + to) / 2;
  let half = abs(to - from) / 2;
  const [low, high] = [middle - half, middle + half];
  const bend = (at: number): number =>
    at - half < low || at + half > high
      ? 0
      : abs(unwrapped(f(at + half) - f(at), period) - unwrapped(f(at) - f(at - half), period));
  let earlier = 0;
  for (let level = 1; level <= 8; level++) {
    half /= 2;
    const centre = middle;
    for (let k = -2; k <= 2; k++)
      if (bend(centre + (k * half) / 2) > bend(middle)) middle = centre + (k * half) / 2;
    if (level === 4) earlier = bend(middle) / half;
  }
  const noise =
    1e3 * Number.EPSILON * (abs(f(middle)) + abs((middle * (f(middle + half) - f(middle))) / half));
  return bend(middle) > noise && bend(middle) / half > 0.4 * earlier ? middle : NaN;
}
