import { checkField, checkFinite, packedValues, sameShape } from '../support/field';
import type { Vectors } from '../wasm/vectors';
import type { Equation } from './equation';
import { phi } from './phi';
import { advectionInSolids, type AllRates } from './rates';
import { describeRegion, inRegion, stepWithin } from './rk4-limit';
import type { StabilityLimit, Step, TimeScheme } from './scheme';
import { ROUNDING } from './stability';
import { Stepper } from './stepper';
import { NONE, storeOf } from './workspace';

const { floor, log2, min, sqrt } = Math;

const WHO = 'ETDRK4Stepper';

/** Automatic steps come from a ladder with this many rungs per doubling, so that coefficients are seldom remade. */
const RUNGS = 8;

/** With nothing else to limit it, an automatic step spans at most this many of the fastest diffusion times. */
const DIFFUSION_TIMES = 200;

/**
 * A wave that diffusion damps as well is stable while `dt |u|^2 / nu` is under 4.8, for any wavenumber. Scaled by
 * this factor, that rate is held to the same limit as a bare oscillation.
 */
const DAMPED_FRACTION = 0.65;

/**
 * Exponential time differencing of order 4 (Cox and Matthews 2002), for `du/dt = L u + N(t, u)` with a diagonal
 * L. The stiff part is integrated exactly, which removes the viscous limit on dt, and steady states are kept.
 *
 * The penalty stays explicit: `dt / eta <= 2.785`.
 */
export class ETDRK4Stepper extends Stepper {
  constructor(equation: Equation) {
    super(WHO, equation, (checked) => new ETDRK4(checked));
  }
}

/** Waves that diffusion damps faster than they turn set no limit; the fastest of the rest does. */
function oscillation({ advection, diffusion, undampedAdvection }: AllRates): number {
  if (advection === 0) return 0;
  return min(
    advection,
    undampedAdvection < Infinity ? DAMPED_FRACTION * undampedAdvection : advection ** 2 / diffusion,
  );
}

const LIMIT: StabilityLimit = {
  allows: (dt, rates) =>
    inRegion(0, dt * oscillation(rates)) &&
    inRegion(dt * rates.penalty, dt * min(oscillation(rates), advectionInSolids(rates))),
  safeStep: (rates) => stepWithin(rates.penalty, oscillation(rates)),
  automaticStep: (rates) =>
    2 ** (floor(RUNGS * log2(min(LIMIT.safeStep(rates), DIFFUSION_TIMES / rates.diffusion))) / RUNGS),
  describe: (dt, rates) => describeRegion(dt, 0, rates.penalty, oscillation(rates)),
};

class ETDRK4 implements TimeScheme {
  readonly limit = LIMIT;
  readonly exactPart: Float64Array;
  private readonly shape: readonly number[];
  /** For each element, and a step of `dt`: L, and the weights of a half step, a whole one, the middle and the end. */
  private constants: Vectors;
  private dt = NaN;
  private readonly phis = new Float64Array(3);
  /** Lists of one to four factors and terms, kept so that a step allocates none. */
  private readonly lists = [1, 3, 4].map((count) => ({
    factors: Array<Float64Array>(count).fill(NONE),
    terms: Array<Float64Array>(count).fill(NONE),
  }));

  constructor({ diagonal, stateShape }: Equation) {
    if (diagonal === undefined) {
      throw new TypeError(
        `${WHO}: the equation has no diagonal. Pass { rhs, diagonal }, or use RK4Stepper, which needs none.`,
      );
    }
    checkField(WHO, 'the diagonal', diagonal, stateShape);
    checkFinite(WHO, 'the diagonal', diagonal);
    this.shape = [...diagonal.shape];
    this.exactPart = packedValues(diagonal).slice();
    this.constants = [this.exactPart, ...[0, 1, 2, 3].map(() => new Float64Array(diagonal.size))];
  }

  /**
   * The scheme is written in the whole tendency `f = L u + N` at the start and the changes a, b and c in N since
   * then, so that `f = 0` leaves u exactly as it is.
   */
  attempt(step: Step): boolean {
    const { t, dt, next, spare } = step;
    if (!sameShape(next.shape, this.shape)) checkField(WHO, 'state.u', next, this.shape);
    if (dt !== this.dt) this.prepare(dt);
    const store = storeOf(step.workspace);
    const { math } = store;
    const { 0: linear, 1: half, 2: whole, 3: middle, 4: last } = store.keep(this.constants);
    const { 0: one, 1: three, 2: four } = this.lists;
    const u = step.start.data;
    const f = step.tendency.data;
    const stage = next.data;
    const a = spare[0].data;
    const b = spare[1].data;
    const c = spare[2].data;

    try {
      math.addProducts(stage, u, set(one.factors, half), set(one.terms, f));
      step.evaluate(t + dt / 2, next, spare[0]);
      math.subtractLinear(a, f, linear, stage, u);

      math.addProducts(stage, stage, one.factors, set(one.terms, a));
      step.evaluate(t + dt / 2, next, spare[1]);
      math.subtractLinear(b, f, linear, stage, u);

      math.addProducts(stage, u, set(three.factors, whole, half, half), set(three.terms, f, b, b));
      step.evaluate(step.end, next, spare[2]);
      math.subtractLinear(c, f, linear, stage, u);

      return math.addProducts(
        stage,
        u,
        set(four.factors, whole, middle, middle, last),
        set(four.terms, f, a, b, c),
      );
    } finally {
      // The vectors are only borrowed; holding on to them would keep their memory alive.
      for (let k = 0; k < this.lists.length; k++) {
        this.lists[k].factors.fill(NONE);
        this.lists[k].terms.fill(NONE);
      }
    }
  }

  /** The two middle stages differ by `Q a`, and their changes in N by the Jacobian of N times that. */
  stiffness({ start, spare }: Step): number {
    const u = start.data;
    const a = spare[0].data;
    const b = spare[1].data;
    const half = this.constants[1];
    let size = 0;
    let first = 0;
    let second = 0;
    for (let i = 0; i < u.length; i++) {
      size += u[i] * u[i];
      first += (half[i] * a[i]) ** 2;
      second += (half[i] * (b[i] - a[i])) ** 2;
    }
    return first > ROUNDING * size ? 2 * sqrt(second / first) : 0;
  }

  private prepare(dt: number): void {
    const { phis } = this;
    const { 0: linear, 1: half, 2: whole, 3: middle, 4: last } = (this.constants = this.constants.slice());
    for (let i = 0, halfWeight = 0; i < linear.length; i++) {
      if (i === 0 || linear[i] !== linear[i - 1]) {
        phi((linear[i] * dt) / 2, phis);
        halfWeight = (dt / 2) * phis[0];
        phi(linear[i] * dt, phis);
      }
      half[i] = halfWeight;
      whole[i] = dt * phis[0];
      middle[i] = dt * (2 * phis[1] - 4 * phis[2]);
      last[i] = dt * (4 * phis[2] - phis[1]);
    }
    this.dt = dt;
  }
}

/** Fills a list with as many of the vectors as it holds. */
function set(list: Float64Array[], a: Float64Array, b = a, c = a, d = a): Vectors {
  for (let k = 0; k < list.length; k++) list[k] = k === 0 ? a : k === 1 ? b : k === 2 ? c : d;
  return list;
}
