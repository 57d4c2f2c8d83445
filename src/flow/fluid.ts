import type { BaseGrid } from '../axis/base-grid';
import type { Arrangement } from '../bodies/arrangement';
import type { PenaltyRow } from '../bodies/holders';
import type { Components } from '../support/field';
import { createPoint, type Vector } from '../support/vector';
import type { Rates } from '../time/equation';
import type { BodyForce } from './body-force';
import type { MeanFlow } from './mean-flow';
import type { StateLayout } from './state';

const { max, min } = Math;

/** What every flow's equations are made of, apart from a state and a way to transform. */
export interface Fluid {
  readonly grid: BaseGrid;
  readonly nu: number;
  readonly advection: boolean;
  /** Whether the velocity carries anything: itself, or a scalar. */
  readonly carries: boolean;
  readonly dampsWakes: boolean;
  /** The highest wavenumber along each axis. */
  readonly highest: Vector;
  readonly layout: StateLayout;
  readonly bodies: Arrangement;
  readonly force: BodyForce;
  readonly meanFlow: MeanFlow;
}

/** How fast the flow is, as found while its tendency is formed. Both are 0 if nothing is carried. */
export class Courant {
  /** The Courant number of a unit step: the largest `sum |u_i| k_i` at any node. */
  rate = 0;
  /** The largest `|u|^2`. */
  speedSquared = 0;
}

/** The largest `k^2`. */
export function highestSquared({ highest }: Fluid): number {
  let sum = 0;
  for (let axis = 0; axis < highest.length; axis++) sum += highest[axis] * highest[axis];
  return sum;
}

/** The fastest rates of the momentum equation, from which a stepper chooses its step. */
export function reportMomentum(fluid: Fluid, courant: Courant, rates: Rates): void {
  const { nu, bodies, carries, highest } = fluid;
  rates.diffusion = nu * highestSquared(fluid);
  rates.penalty = bodies.rate;
  rates.movingPenalty = bodies.movingRate;
  rates.advection = courant.rate;
  rates.undampedAdvection = nu > 0 ? courant.speedSquared / nu : Infinity;
  let inSolids = 0;
  for (let axis = 0; carries && axis < highest.length; axis++) inSolids += bodies.speed(axis) * highest[axis];
  rates.penalizedAdvection = inSolids;
}

/** Adds `-(chi / eta) (u - u_s)` at every node. */
export function addPenalty(
  force: Components,
  velocity: Components,
  bodies: Arrangement,
  row: PenaltyRow,
): void {
  for (let r = 0; r < bodies.grid.rows; r++) {
    if (!bodies.meetsRow(r)) continue;
    bodies.row(r, row);
    for (let j = 0, node = r * row.length; j < row.length; j++, node++) {
      row.forceAt(j, velocity, node, atNode);
      for (let axis = 0; axis < force.length; axis++) force[axis][node] += atNode[axis];
    }
  }
}

const atNode = /* @__PURE__ */ createPoint();

/** Adds a force that is given at each node. */
export function addField(force: Components, field: Components): void {
  for (let axis = 0; axis < force.length; axis++)
    for (let node = 0; node < field[axis].length; node++) force[axis][node] += field[axis][node];
}

/**
 * The uniform pressure gradient that holds a mean flow: `mean force - dU/dt`.
 *
 * @param meanForce - Of all but the uniform force.
 */
export function holdingGradient(fluid: Fluid, t: number, meanForce: Vector): number[] {
  const { meanFlow, force, bodies, nu } = fluid;
  // A first guess at a time in which nothing changes much. The differences go shorter or longer from there.
  const time = min(1 / (bodies.rate + nu * highestSquared(fluid)), Math.abs(t) / 1024 || Infinity);
  return meanFlow
    .acceleration(t, time < Infinity ? time : 1e-4)
    .map((rate, axis) => meanForce[axis] + force.uniform[axis] - rate);
}

/** A stream is open if solids fill less than this fraction of the box. */
const OPEN = 0.02;

/** Whether the Oseen operator suits a steady solve. On a uniform grid, porous and closed flows do better with the solver's own preconditioner. */
export function suitsOseen({ grid, bodies }: Fluid, speed: number): boolean {
  return grid.axes.some(({ uniform }) => !uniform) || (speed > 0 && bodies.solidFraction() <= OPEN);
}

/** The rate at which the longest waves cross the box or diffuse over it. No mode of a preconditioner decays more slowly. */
export function slowestRate({ grid }: Fluid, speed: number, diffusivity: number): number {
  const side = max(...grid.axes.map(({ length }) => length));
  return speed / side + diffusivity / side ** 2;
}
