import ndarray from 'ndarray';
import { checkField, checkFinite, copyField, type Field, packedValues } from '../support/field';
import { createStore } from '../wasm/simd-vectors';
import type { VectorMath } from '../wasm/vectors';
import { diagonalPreconditioner } from './diagonal-preconditioner';
import type { Equation, JacobianProduct, Preconditioner, State } from './equation';
import { KrylovSolver, krylovVectors } from './krylov';
import { createRates } from './rates';
import { measureRate } from './stability';

const { max, min, sqrt } = Math;

export interface SteadyProgress {
  /** Newton steps finished. */
  readonly iterations: number;
  /** Right-hand sides and Jacobian products evaluated. */
  readonly evaluations: number;
  /** du/dt, each element over its own rate of decay, relative to the size of the solution. */
  readonly residual: number;
}

const WHO = 'solveSteady';

/** A relative residual that rounding alone can cause. */
const NOISE = 2e-15;

/** How much larger than its residual an error is taken to be, at least. */
const LEAST_GAIN = 100;

/** More shadow vectors save products but cost memory and vector updates. Long wakes need many. */
function shadowsFor(size: number, hasPreconditioner: boolean): number {
  if (size > 2 ** 21) return 2;
  if (!hasPreconditioner || size >= 2 ** 18) return 4;
  return size > 2 ** 13 ? 24 : 12;
}

/** The iteration, on a copy of the state. Residuals here are preconditioned, so they have the units of u. */
export class Newton {
  u: Field;
  private trial: Field;
  /** du/dt at `u` and at `trial`, as the equation gives it. */
  private tendency: Field;
  private trialTendency: Field;
  private readonly change: Field;
  private readonly spare: Field;
  /** The size of the preconditioned tendency at `u`. */
  private residual: number;
  private readonly fields: Map<Float64Array, Field>;
  private readonly math: VectorMath;
  private readonly preconditioner: Preconditioner;
  private readonly weights: Float64Array;
  private readonly krylov: KrylovSolver;
  private readonly factors = new Float64Array(2);
  private readonly rates = createRates();
  private readonly t: number;
  /** The rate that sets the size of implicit steps in time. Without one, it is found from the step that failed. */
  private pace = 0;
  private readonly startingSize: number;
  private iterations = 0;
  private evaluations = 0;
  /** Turns a residual into an error. It is raised whenever a step exceeds its residual by more. */
  private gain = LEAST_GAIN;
  /** One over the size of an implicit time step; 0 is Newton's method. */
  private damping = 0;

  constructor(
    private readonly equation: Equation,
    state: State,
    private readonly report: (progress: SteadyProgress) => void,
  ) {
    const { shape, size } = state.u;
    const own = equation.preconditioner?.(state.t, state.u);
    const { vectors, math } = createStore(7 + krylovVectors(shadowsFor(size, own !== undefined)), size);
    this.math = math;
    this.fields = new Map(vectors.map((vector) => [vector, ndarray(vector, [...shape])]));
    [this.u, this.trial, this.tendency, this.trialTendency, this.change, this.spare] = this.fields.values();
    this.weights = vectors[6].fill(1);
    copyField(this.u, state.u);
    this.t = state.t;
    this.evaluate(this.u, this.tendency);
    checkFinite(WHO, 'the right-hand side at the first guess', this.tendency);

    if (own) this.preconditioner = own;
    else {
      const measure = (): number =>
        measureRate({ rhs: (_, u, out) => this.evaluate(u, out) }, this.t, this.u);
      const diagonal = diagonalPreconditioner(equation, shape, this.rates.penalty, measure);
      [this.preconditioner, this.pace, this.gain] = [
        diagonal,
        diagonal.floor,
        max(diagonal.gain, LEAST_GAIN),
      ];
    }
    const { weights } = this.preconditioner;
    if (weights) {
      checkField(WHO, "the preconditioner's weights", weights, shape);
      this.weights.set(packedValues(weights));
    }
    this.krylov = new KrylovSolver(math, vectors.slice(7), this.weights);
    this.residual = this.residualOf(this.tendency);
    checkFinite(WHO, 'the preconditioned right-hand side', this.spare);
    this.startingSize = this.norm(this.u);
  }

  get progress(): SteadyProgress {
    const { residual } = this;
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
    const { change, preconditioner, damping } = this;
    const [before, size] = [this.residual, this.size()];
    // Far from the answer a rough step does as well as an exact one. Near it, each restart would waste what the
    // linear solver has learnt, so it aims straight for the end.
    const final = min((0.5 * tolerance * size) / this.gain, before / 2);
    preconditioner.apply(this.tendency, change, damping);
    const goal = max(before > 1e-4 * size ? 1e-2 : 1e-6, final / before) * this.norm(change);
    const product = this.equation.linearize?.(this.t, this.u);
    let nextReport = this.evaluations + 100;
    this.krylov.solve(
      (x, out) => this.multiply(this.fields.get(x) as Field, this.fields.get(out) as Field, size, product),
      change.data,
      change.data,
      (least) => {
        if (this.evaluations >= nextReport) {
          nextReport += 100;
          this.report({ ...this.progress, residual: least / size });
        }
        return least <= goal || this.evaluations >= budget;
      },
    );

    const length = this.norm(change);
    if (this.tryStep(before)) {
      if (damping === 0 && length < 0.1 * size) this.gain = max(this.gain, length / before);
      this.damping *= min(this.residual / before, 0.5);
      if (this.damping < 1e-5 * this.pace) this.damping = 0;
    } else {
      this.pace ||= 100 * (this.norm(this.tendency) / length || 1);
      this.damping = max(10 * damping, 1e-2 * this.pace);
    }
    this.iterations++;
    this.report(this.progress);
  }

  /** Takes as much of the change as lowers the residual. A step in time may raise it a little, as a transient does. */
  private tryStep(before: number): boolean {
    const { u, trial, tendency, trialTendency, change } = this;
    for (let fraction = 1; fraction > 0.1; fraction /= 2) {
      this.add(trial, u, fraction, change);
      this.evaluate(trial, trialTendency);
      const after = this.residualOf(trialTendency);
      if (after < before * (this.damping > 0 ? 1.5 : 1 - fraction / 100)) {
        [this.u, this.trial, this.tendency, this.trialTendency, this.residual] = [
          trial,
          u,
          trialTendency,
          tendency,
          after,
        ];
        return true;
      }
    }
    return false;
  }

  /** `out = P (damping - J) x` */
  private multiply(x: Field, out: Field, size: number, product?: JacobianProduct): void {
    const { trial, trialTendency, spare, damping } = this;
    let delta = 1;
    if (product) {
      this.evaluations++;
      product(x, trialTendency);
    } else {
      delta = (1e-7 * size) / this.norm(x);
      if (!Number.isFinite(delta)) return void out.data.fill(0);
      this.add(trial, this.u, delta, x);
      this.evaluate(trial, trialTendency);
      this.add(trialTendency, trialTendency, -1, this.tendency);
    }
    this.factors[0] = -1 / delta;
    this.factors[1] = damping;
    this.math.combine(spare.data, spare.data.fill(0), this.factors, [trialTendency.data, x.data]);
    this.preconditioner.apply(spare, out, damping);
  }

  private add(out: Field, base: Field, factor: number, term: Field): void {
    this.factors[0] = factor;
    this.math.combine(out.data, base.data, this.factors, [term.data]);
  }

  private evaluate(u: Field, out: Field): void {
    const { equation } = this;
    this.evaluations++;
    if (equation.steadyRhs) equation.steadyRhs(this.t, u, out, this.rates);
    else equation.rhs(this.t, u, out, this.rates);
  }

  private residualOf(tendency: Field): number {
    this.preconditioner.apply(tendency, this.spare, 0);
    return this.norm(this.spare);
  }

  private norm({ data }: Field): number {
    return sqrt(this.math.dot(this.weights, data, data));
  }

  /** What errors are measured against. The first guess counts too, or a solution of zero could never be reached. */
  private size(): number {
    return max(this.norm(this.u), 1e-3 * this.startingSize) || this.residual;
  }
}
