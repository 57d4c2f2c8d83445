import { nonNegative } from '../support/checks';
import { createField, type Field } from '../support/field';
import type { Equation, Workspace } from './equation';
import { type AllRates, clearRates, copyRates, createRates, raiseRates } from './rates';

/** A way to take one step of a given size. It knows nothing of how that size is chosen. */
export interface TimeScheme {
  readonly limit: StabilityLimit;
  /** The diagonal part of the equation, if the scheme integrates it exactly. */
  readonly exactPart?: Float64Array;
  /** Writes the solution at `step.end` to `step.next`, and returns whether it is finite. It keeps `start` and `tendency`. */
  attempt(step: Step): boolean;
  /** Shortens an automatic step, once `start` and `tendency` are known. */
  shorten?(step: Step, dt: number): number;
  /** A cheap guess at dt times the fastest rate, from the stages that `attempt` left behind. */
  stiffness(step: Step): number;
}

/** Which steps a scheme can take. */
export interface StabilityLimit {
  allows(dt: number, rates: AllRates): boolean;
  /** A step with room to spare. Infinite if nothing limits it. */
  safeStep(rates: AllRates): number;
  /** The step to take when none is given. */
  automaticStep(rates: AllRates): number;
  /** The condition that a refused step breaks, for a message. */
  describe(dt: number, rates: AllRates): string;
}

const NOTHING = /* @__PURE__ */ createField([0]);

/** One step in the making: its times, its borrowed fields, and the rates that its stages have met. */
export class Step {
  t = 0;
  dt = 0;
  /** `t + dt`, or the output time that this equals to rounding. */
  end = 0;
  /** The solution at t, its rate of change, and the solution at `end`. */
  start = NOTHING;
  tendency = NOTHING;
  next = NOTHING;
  /** Three more fields for the scheme's stages. */
  readonly spare = [NOTHING, NOTHING, NOTHING];
  workspace!: Workspace;
  /** The largest rates so far, and whether any was reported. */
  readonly rates = createRates();
  hasRates = false;
  private readonly reported = createRates();
  private readonly ratesAtStart = createRates();
  private readonly weights = new Float64Array(4);
  private readonly one = [NOTHING];
  private readonly four = [NOTHING, NOTHING, NOTHING, NOTHING];

  constructor(
    readonly who: string,
    readonly equation: Equation,
  ) {}

  borrow(workspace: Workspace): void {
    const fields = workspace.borrow();
    this.workspace = workspace;
    this.start = fields[0];
    this.next = fields[1];
    this.tendency = fields[2];
    for (let k = 0; k < 3; k++) this.spare[k] = fields[3 + k];
  }

  /** Holding on to borrowed fields would keep their memory alive. */
  release(): void {
    this.start = this.tendency = this.next = this.one[0] = NOTHING;
    for (let k = 0; k < 4; k++) this.four[k] = this.spare[k % 3] = NOTHING;
    this.workspace.release();
  }

  /** Takes the tendency of `start` at time t. */
  begin(t: number): void {
    this.t = t;
    this.hasRates = false;
    this.report(t, this.start, this.tendency);
    copyRates(this.rates, this.reported);
    copyRates(this.ratesAtStart, this.reported);
  }

  /** Forgets the rates that a rejected attempt met. */
  rewind(): void {
    copyRates(this.rates, this.ratesAtStart);
  }

  /** Takes the tendency of a later stage. */
  evaluate(t: number, u: Field, dudt: Field): void {
    this.report(t, u, dudt);
    raiseRates(this.rates, this.reported);
  }

  /** `out = base + share dt tendency`, and whether that is finite. */
  euler(out: Field, base: Field, fraction: number, tendency: Field, dt = this.dt): boolean {
    this.weights[0] = fraction * dt;
    this.one[0] = tendency;
    return this.workspace.combine(out, base, this.weights, this.one);
  }

  /** `next = start + dt sum(shares[k] tendencies[k])` over `tendency` and the three spare fields, and whether that is finite. */
  finish(fractions: readonly number[]): boolean {
    for (let k = 0; k < 4; k++) {
      this.weights[k] = fractions[k] * this.dt;
      this.four[k] = k === 0 ? this.tendency : this.spare[k - 1];
    }
    return this.workspace.combine(this.next, this.start, this.weights, this.four);
  }

  private report(t: number, u: Field, dudt: Field): void {
    const { reported } = this;
    clearRates(reported);
    this.equation.rhs(t, u, dudt, reported);
    const { diffusion, penalty, advection } = reported;
    if (diffusion < 0 || penalty < 0 || advection < 0) {
      nonNegative(this.who, 'each of the rates', Math.min(diffusion, penalty, advection));
    }
    this.hasRates ||= diffusion + penalty + advection !== 0;
  }
}
