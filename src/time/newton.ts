import { checkField, checkFinite, copyField, createField, type Field, packedValues } from '../grid/field';
import type { Equation, RightHandSide, State } from './equation';
import { dot, KrylovSolver } from './krylov';
import { createRates } from './rates';
import { measureRate } from './stability';

const { abs, max, min, sqrt } = Math;

export interface SteadyProgress {
  /** Newton steps finished. */
  readonly iterations: number;
  /** Right-hand sides evaluated. */
  readonly evaluations: number;
  /** du/dt, each element over its own rate of decay, relative to the size of the solution. */
  readonly residual: number;
}

const WHO = 'solveSteady';

/** A relative residual that rounding alone can cause. */
const NOISE = 2e-15;

/** The share of the penalty rate in the preconditioner: between the fluid's 0 and the solid's 1. */
const PENALTY_SHARE = 0.2;

/** How much larger than its residual an error is taken to be: at least, and if no diagonal tells the slowest rate. */
const [LEAST_GAIN, UNKNOWN_GAIN] = [100, 1e5];

/** The iteration, on a copy of the state. Residuals here are preconditioned, so they have the units of u. */
export class Newton {
  u: Field;
  private trial: Field;
  private residual: Field;
  private trialResidual: Field;
  private readonly change: Float64Array;
  private readonly preconditioner: Float64Array;
  private readonly weights: Float64Array;
  private readonly krylov: KrylovSolver;
  private readonly rates = createRates();
  private readonly t: number;
  /** The rate that the preconditioner adds to the diagonal's. */
  private readonly floor: number;
  private readonly startingSize: number;
  private iterations = 0;
  private evaluations = 0;
  /** Turns a residual into an error. It is raised whenever a step exceeds its residual by more. */
  private gain: number;
  /** One over the size of an implicit time step; 0 is Newton's method. */
  private damping = 0;

  constructor(
    private readonly equation: Equation,
    state: State,
    private readonly report: (progress: SteadyProgress) => void,
  ) {
    [this.u, this.trial, this.residual, this.trialResidual] = [0, 1, 2, 3].map(() =>
      createField(state.u.shape),
    );
    copyField(this.u, state.u);
    this.t = state.t;
    this.change = new Float64Array(this.u.size);
    this.preconditioner = new Float64Array(this.u.size).fill(1);
    this.evaluate(this.u, this.residual);
    checkFinite(WHO, 'the right-hand side at the first guess', this.residual);

    if (equation.diagonal) checkField(WHO, 'the diagonal', equation.diagonal, state.u.shape);
    const decay = equation.diagonal
      ? packedValues(equation.diagonal).map(abs)
      : new Float64Array(this.u.size);
    const least = decay.reduce(
      (found, rate) => (rate > 0 && (found === 0 || rate < found) ? rate : found),
      0,
    );
    this.floor = PENALTY_SHARE * this.rates.penalty || least || this.measuredRate() || 1;
    // An error in the slowest mode leaves only this small a residual, however good the first guess looks.
    this.gain = least > 0 ? max(this.floor / least, LEAST_GAIN) : UNKNOWN_GAIN;
    // With these weights the preconditioned operator is symmetric wherever the equation's own is.
    this.weights = decay.map((rate) => rate + this.floor);
    const own = equation.normWeights?.();
    for (let i = 0; i < decay.length; i++) {
      this.preconditioner[i] = 1 / this.weights[i];
      this.residual.data[i] *= this.preconditioner[i];
      if (own) this.weights[i] *= own[i];
    }
    this.krylov = new KrylovSolver(this.weights);
    this.startingSize = this.norm(this.u.data);
  }

  get progress(): SteadyProgress {
    const residual = this.norm(this.residual.data);
    return {
      iterations: this.iterations,
      evaluations: this.evaluations,
      residual: residual && residual / this.size(),
    };
  }

  hasConverged(tolerance: number): boolean {
    const { residual } = this.progress;
    return (
      residual <= NOISE || (this.iterations > 0 && this.damping === 0 && residual * this.gain <= tolerance)
    );
  }

  step(tolerance: number, budget: number): void {
    const [before, size] = [this.norm(this.residual.data), this.size()];
    // Far from the answer a rough step does as well as an exact one. Near it, each restart would waste what the
    // linear solver has learnt, so it aims straight for the end.
    const final = min((0.5 * tolerance * size) / this.gain, before / 2);
    const goal = max(before * (before > 1e-4 * size ? 1e-2 : 1e-6), final);
    let nextReport = this.evaluations + 100;
    this.krylov.solve(
      (x, out) => this.multiply(x, out, size),
      this.residual.data,
      this.change,
      (least) => {
        if (this.evaluations >= nextReport) {
          nextReport += 100;
          this.report({ ...this.progress, residual: least / size });
        }
        return least <= goal || this.evaluations >= budget;
      },
    );

    const length = this.norm(this.change);
    if (this.tryStep(before)) {
      const after = this.norm(this.residual.data);
      if (this.damping === 0 && length < 0.1 * size) this.gain = max(this.gain, length / before);
      this.damping *= min(after / before, 0.5);
      if (this.damping < 1e-5 * this.floor) this.damping = 0;
    } else this.damping = max(10 * this.damping, 1e-2 * this.floor);
    this.iterations++;
    this.report(this.progress);
  }

  /** Takes as much of the change as lowers the residual. A step in time may raise it a little, as a transient does. */
  private tryStep(before: number): boolean {
    for (let share = 1; share > 0.1; share /= 2) {
      const { u, trial, residual, trialResidual, change } = this;
      for (let i = 0; i < change.length; i++) trial.data[i] = u.data[i] + share * change[i];
      this.evaluate(trial, trialResidual);
      if (this.norm(trialResidual.data) < before * (this.damping > 0 ? 1.5 : 1 - share / 100)) {
        [this.u, this.trial, this.residual, this.trialResidual] = [trial, u, trialResidual, residual];
        return true;
      }
    }
    return false;
  }

  /** `out = P (damping - J) x` */
  private multiply(x: Float64Array, out: Float64Array, size: number): void {
    const { preconditioner, damping } = this;
    const [u, trial, base, moved] = [
      this.u.data,
      this.trial.data,
      this.residual.data,
      this.trialResidual.data,
    ];
    const delta = (1e-7 * size) / this.norm(x);
    if (!Number.isFinite(delta)) return void out.fill(0);
    for (let i = 0; i < x.length; i++) trial[i] = u[i] + delta * x[i];
    this.evaluate(this.trial, this.trialResidual);
    const inverse = 1 / delta;
    for (let i = 0; i < x.length; i++)
      out[i] = damping * preconditioner[i] * x[i] - (moved[i] - base[i]) * inverse;
  }

  private evaluate(u: Field, out: Field): void {
    const { preconditioner } = this;
    const { data } = out;
    this.evaluations++;
    this.equation.rhs(this.t, u, out, this.rates);
    for (let i = 0; i < data.length; i++) data[i] *= preconditioner[i];
  }

  private measuredRate(): number {
    const counted: RightHandSide = (...all) => {
      this.evaluations++;
      this.equation.rhs(...all);
    };
    return measureRate({ rhs: counted }, this.t, this.u);
  }

  private norm(x: Float64Array): number {
    return sqrt(dot(this.weights, x, x));
  }

  /** What errors are measured against. The first guess counts too, or a solution of zero could never be reached. */
  private size(): number {
    return max(this.norm(this.u.data), 1e-3 * this.startingSize) || this.norm(this.residual.data);
  }
}
