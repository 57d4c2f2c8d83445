import { checkFinite, copyField, sameShape } from '../support/field';
import { checkState, type Equation, type State, type Workspace } from './equation';
import { DECAY_LIMIT } from './rk4-limit';
import { slack } from './schedule';
import { Step, type TimeScheme } from './scheme';
import { measureRate, notFinite, pastLimit, pastMeasuredLimit, StabilityError } from './stability';
import { ownWorkspace, type StoreWorkspace } from './workspace';

const { abs, min, round } = Math;

/** A step that would end this close to a stop, in steps, is stretched to reach it. */
const SLIVER = 1e-6;

/** Measuring a rate costs ten steps, and some equations, such as a stiff spring's, always look suspect. */
const TRUSTED_STEPS = 100;

/** Chooses the size of each step or checks a given one, and changes the state only if the step was sound. */
export class StepControl {
  private readonly step: Step;
  private own?: StoreWorkspace;
  /** Steps left to take on trust after a false alarm. */
  private trusted = 0;

  constructor(
    private readonly who: string,
    private readonly equation: Equation,
    private readonly scheme: TimeScheme,
  ) {
    this.step = new Step(who, equation);
  }

  /** Call it at the start of a run. */
  reset(state: State): void {
    checkState(this.who, state, this.equation.stateShape);
    this.trusted = 0;
  }

  /** Takes one step that goes no further than `stop`, and returns its size. */
  move(state: State, dt: number | undefined, maxDt: number, stop: number): number {
    const { step } = this;
    checkState(this.who, state, this.equation.stateShape);
    step.borrow(this.equation.workspace ?? this.workspaceFor(state.u.shape));
    try {
      copyField(step.start, state.u);
      return this.accept(
        state,
        dt === undefined ? this.automaticStep(state, maxDt, stop) : this.fixedStep(state, dt, stop),
      );
    } finally {
      step.release();
    }
  }

  private workspaceFor(shape: readonly number[]): Workspace {
    if (!this.own || !sameShape(this.own.shape, shape)) this.own = ownWorkspace(shape);
    return this.own;
  }

  /** Returns the time that it reached. */
  private fixedStep(state: State, dt: number, stop: number): number {
    const { step, scheme } = this;
    // Times on the lattice n * dt are recomputed from n: they never drift, and a resumed run meets the same bits.
    const n = round(state.t / dt);
    const onLattice = abs(n * dt - state.t) <= slack(state.t);
    const t = onLattice ? n * dt : state.t;
    const full = onLattice ? (n + 1) * dt : t + dt;
    const end = full >= stop - SLIVER * dt ? stop : full;
    const whole = abs(end - full) <= slack(end);

    step.begin(t);
    step.dt = whole ? dt : end - t;
    step.end = whole ? full : end;
    if (!scheme.limit.allows(step.dt, step.rates) || !scheme.attempt(step)) this.fail(state, step.dt);
    // A step from rest shows its speed only in its later stages.
    if (!scheme.limit.allows(step.dt / 2, step.rates)) this.fail(state, step.dt);
    return end;
  }

  private automaticStep(state: State, maxDt: number, stop: number): number {
    const { step, scheme, equation } = this;
    const { t } = state;
    step.begin(t);
    let dt = min(scheme.limit.automaticStep(step.rates), maxDt);
    if (!(dt > 0)) this.fail(state, Infinity);
    if (dt === Infinity && (stop === Infinity || !equation.limitStep)) throw this.unlimited(t);
    if (dt < Infinity && scheme.shorten) dt = scheme.shorten(step, dt);
    if (equation.limitStep) {
      const wanted = min(dt, stop - t);
      const limited = equation.limitStep(t, wanted);
      if (limited < wanted || dt === Infinity) dt = limited;
    }
    // If the stages meet faster rates than the start did, as they do from rest, try again with less.
    for (let tries = 0; tries < 40; tries++, dt /= 2) {
      step.end = t + dt >= stop - SLIVER * dt ? stop : t + dt;
      step.dt = dt = step.end === stop ? stop - t : dt;
      if (scheme.attempt(step) && scheme.limit.allows(dt, step.rates)) return step.end;
      step.rewind();
    }
    return this.fail(state, Infinity);
  }

  private accept(state: State, end: number): number {
    const { step } = this;
    if (!step.hasRates) this.watchStiffness(state);
    if (!(end > state.t)) {
      throw new StabilityError(
        `${this.who}: dt = ${step.dt} is too small to move t = ${state.t} in float64. Use a larger dt.`,
      );
    }
    this.equation.constrain?.(end, step.next);
    copyField(state.u, step.next);
    state.t = end;
    return step.dt;
  }

  /** Without rates, an unstable run would grow for many steps before it overflowed, or end before it did. */
  private watchStiffness(state: State): void {
    const { step, scheme } = this;
    if (this.trusted-- > 0 || !(scheme.stiffness(step) > DECAY_LIMIT)) return;
    const rate = measureRate(this.equation, state.t, step.start, scheme.exactPart);
    if (step.dt * rate > DECAY_LIMIT) throw pastMeasuredLimit(this.who, state.t, step.dt, rate);
    if (step.dt * rate < 0.9 * DECAY_LIMIT) this.trusted = TRUSTED_STEPS;
  }

  private unlimited(t: number): TypeError {
    return new TypeError(
      this.equation.limitStep
        ? `${this.who}: nothing limits the step at t = ${t}, as when a fluid without viscosity is at rest. Give dt, or use advance.`
        : `${this.who}: the equation reports no rates at t = ${t}, so no stable step can be chosen. ` +
            'Give dt, or set the rates that the right-hand side receives as its fourth argument.',
    );
  }

  private fail(state: State, dt: number): never {
    const { who, step, scheme } = this;
    checkFinite(who, 'state.u', state.u);
    if (dt < Infinity && scheme.limit.safeStep(step.rates) > 0 && !scheme.limit.allows(dt, step.rates))
      throw pastLimit(who, state.t, dt, scheme.limit, step.rates);
    const rate = measureRate(this.equation, state.t, step.start, scheme.exactPart);
    if (dt < Infinity && rate < Infinity && dt * rate > DECAY_LIMIT)
      throw pastMeasuredLimit(who, state.t, dt, rate);
    throw notFinite(who, state.t, dt);
  }
}
