import { finite, refuse } from '../support/checks';
import { checkField, type Field } from '../support/field';

/** A solution at one time. Plain data: steppers update both parts in place. */
export interface State {
  t: number;
  u: Field;
}

/**
 * The fastest rates of change that an equation can have near the present solution, in 1 / time. They set the
 * automatic time step and the check on a given one. The first three are zero until the right-hand side sets it.
 */
export interface Rates {
  /** Decay by diffusion, such as `nu k_max^2`. If the equation has a diagonal, this is the diagonal's rate. */
  diffusion: number;
  /** All other decay, such as `1 / eta`. */
  penalty: number;
  /** Oscillation, such as `|u| k_max`. */
  advection: number;
  /** The oscillation where the penalty acts: 0 if every solid is at rest. Left alone, it is `advection`. */
  penalizedAdvection?: number;
  /**
   * `|u|^2 / nu`, the oscillation of the shortest wave that turns faster than diffusion damps it. Left alone, it is
   * `advection^2 / diffusion`, which holds in one dimension but is too low on oblong cells.
   */
  undampedAdvection?: number;
  /** The part of `penalty` whose mask or target changes with time. Left alone, `StabilizedStepper` looks for that itself. */
  movingPenalty?: number;
}

/** Writes du/dt into every element of `dudt`, leaves `u` as it is, and may fill in `rates`. */
export type RightHandSide = (t: number, u: Field, dudt: Field, rates: Rates) => void;

/** Memory that an equation works fastest in, lent to a stepper for one step at a time. */
export interface Workspace {
  /** At least six packed fields of the state's shape. Their contents last until `release`. */
  borrow(): readonly Field[];
  release(): void;
  /**
   * Sets `out = base + sum(weights[k] * terms[k])`, for one to four terms, all of them borrowed fields.
   *
   * @returns Whether every value of `out` is finite.
   */
  combine(out: Field, base: Field, weights: Float64Array, terms: readonly Field[]): boolean;
}

/** Writes `J change` into every element of `out`. */
export type JacobianProduct = (change: Field, out: Field) => void;

/** A cheap stand-in for the inverse of `shift - J`. */
export interface Preconditioner {
  /** Writes about `(shift - J)^-1 residual` to `out`. They are two packed fields, and `shift` is a rate of zero or more. */
  apply(residual: Field, out: Field, shift: number): void;
  /** The weight of each element's square in the norm that errors are measured in. Default 1. */
  readonly weights?: Field;
}

/** `du/dt = f(t, u)`. Only `rhs` is required; a plain function may stand in for the whole object. */
export interface Equation {
  /** The whole of f, the diagonal part included. */
  rhs(t: number, u: Field, dudt: Field, rates: Rates): void;
  /** L, where f contains the stiff term `L * u`, element by element. It must not change over time. */
  readonly diagonal?: Field;
  /** The shape of `u`, if it is fixed. States of another shape are then refused. */
  readonly stateShape?: readonly number[];
  readonly workspace?: Workspace;
  /** Shortens an automatic step from t, if one of size dt would stride over a change in what drives the equation. */
  limitStep?(t: number, dt: number): number;
  /** Sets the parts of `u` that are prescribed and not integrated. It is called at the end of each step. */
  constrain?(t: number, u: Field): void;
  /** For `solveSteady`, in place of `rhs`: f without any term that only time stepping needs. */
  steadyRhs?(t: number, u: Field, dudt: Field, rates: Rates): void;
  /** For `solveSteady`: the Jacobian J at `u`, as its product with a change of `u`. Left out, differences are taken. */
  linearize?(t: number, u: Field): JacobianProduct;
  /** For `solveSteady`, which asks once, at its first guess. Left out, one is made from the diagonal and the rates. */
  preconditioner?(t: number, u: Field): Preconditioner | undefined;
  /** @internal Weights that make the sum of squares of `u` an energy. */
  normWeights?(): Float64Array;
  /** @internal For `solveSteady`: smaller equations to solve in turn. Once the last is solved, the packed field `u` holds the whole solution. */
  steadyParts?(t: number, u: Field): Iterable<SteadyPart> | undefined;
}

/** One of the equations that a steady problem falls into, on a scale of its own. */
export interface SteadyPart {
  readonly equation: Equation;
  /** The first guess, which the solution replaces. */
  readonly u: Field;
  /** A looser tolerance, for a part that is only a guess for a later one. */
  readonly tolerance?: number;
  /** Called after any of the user's code has run. */
  resume?(this: void): void;
}

export function toEquation(who: string, equation: Equation | RightHandSide): Equation {
  if (typeof equation === 'function') return { rhs: equation };
  if (typeof equation?.rhs === 'function') return equation;
  return refuse(
    who,
    'the equation',
    'a function (t, u, dudt) or an object with such an rhs method',
    equation,
  );
}

export function checkState(who: string, state: State, shape?: readonly number[]): void {
  if (typeof state !== 'object' || state === null) refuse(who, 'the state', 'an object { t, u }', state);
  finite(who, 'state.t', state.t);
  checkField(who, 'state.u', state.u, shape);
}
