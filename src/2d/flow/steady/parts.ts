import ndarray from 'ndarray';
import { normOf, type Product } from '../../../flow/jacobian';
import { type Part, StateLayout } from '../../../flow/state';
import { integral } from '../../../grid/filter';
import { createField } from '../../../support/field';
import type { Equation, Rates, SteadyPart } from '../../../time/equation';
import { createRates } from '../../../time/rates';
import { measureAmount } from '../measure/scalar-budget';
import { Snapshot } from '../measure/snapshot';
import type { Scalar } from '../scalars/scalar';
import type { Dynamics } from '../system/dynamics';
import { linearize } from '../system/jacobian';
import { moveTo, type Problem } from '../system/problem';
import { preconditionerOf } from './preconditioner';

const { hypot, max, min, PI, sqrt } = Math;

/** The tolerance of a scalar that is only a first guess. */
const ROUGH = 0.1;

/** A part is solved again if its size turns out to differ by this factor from the one that it was solved on. */
const MISJUDGED = 5;

/**
 * A steady flow as a series of equations, so that each converges on its own scale, whatever its unit and its zero. First comes the flow, with
 * the scalars and the free bodies that act on it. The other scalars are then linear, and are solved one by one.
 */
export function* steadyParts(dynamics: Dynamics, t: number, state: Float64Array): Generator<SteadyPart> {
  const { problem } = dynamics;
  const buoyant = problem.scalars.filter(({ buoyancy }) => buoyancy);
  // A scalar that is still uniform has no scale yet.
  for (const scalar of buoyant)
    if (spreadOf(scalar, state) === 0) yield* scalarPart(dynamics, t, state, scalar, ROUGH);

  let scales = scalesOf(problem, state, buoyant, 1);
  yield* flowPart(dynamics, t, state, buoyant, scales);
  const assumed = scales;
  scales = scalesOf(problem, state, buoyant, 1e-3);
  if (scales.some((scale, k) => max(scale / assumed[k], assumed[k] / scale) > MISJUDGED))
    yield* flowPart(dynamics, t, state, buoyant, scales);

  for (const scalar of problem.scalars) if (!scalar.buoyancy) yield* scalarPart(dynamics, t, state, scalar);
}

/** The root mean square of a scalar about its mean. */
function spreadOf(scalar: Scalar, state: Float64Array): number {
  const weights = new StateLayout([scalar.part]).weights();
  weights[scalar.zero] = 0;
  return normOf(scalar.view(state), weights);
}

/**
 * For each buoyant scalar, the speed that one unit of it counts as: the flow's speed over the scalar's spread.
 *
 * @param least - The flow's speed is taken to be at least this fraction of what buoyancy could drive, as it may be at rest.
 */
function scalesOf(
  { grid, layout, nu }: Problem,
  state: Float64Array,
  buoyant: readonly Scalar[],
  least: number,
): number[] {
  const flow = new StateLayout(layout.parts.slice(0, 2));
  const depth = min(...grid.axes.map(({ length }) => length)) / (2 * PI);
  // A uniform scalar is known only to the rounding of its mean.
  const spreads = buoyant.map((scalar) =>
    max(spreadOf(scalar, state), 1e-6 * Math.abs(state[scalar.offset + scalar.zero])),
  );
  const push = buoyant.reduce((sum, { buoyancy = [] }, k) => sum + hypot(...buoyancy) * spreads[k], 0);
  const speed = max(
    normOf(state, flow.weights()),
    least * min(sqrt(push * depth), (push * depth * depth) / nu),
  );
  return spreads.map((spread) => (spread > 0 && speed > 0 ? speed / spread : 1));
}

/** The flow and what acts on it. Its scalars are counted from their present means. */
function* flowPart(
  dynamics: Dynamics,
  t: number,
  state: Float64Array,
  buoyant: readonly Scalar[],
  scales: readonly number[],
): Generator<SteadyPart> {
  const { problem } = dynamics;
  const { layout: whole, free } = problem;
  const scaled = buoyant.map(({ part }, k) => rescaled(part, scales[k]));
  const others = [...buoyant, ...free.all].map(({ part }) => part);
  const sources = [...whole.parts.slice(0, 2), ...others];
  const layout = new StateLayout([...whole.parts.slice(0, 2), ...scaled, ...others.slice(buoyant.length)]);
  const zeros = buoyant.map(({ offset, zero }) => state[offset + zero]);
  const gather = (from: Float64Array, to: Float64Array): void =>
    sources.forEach((source, k) => layout.view(to, layout.parts[k]).set(whole.view(from, source)));
  const scatter = (from: Float64Array): void => {
    sources.forEach((source, k) => whole.view(state, source).set(layout.view(from, layout.parts[k])));
    buoyant.forEach(({ offset, zero }, k) => (state[offset + zero] += zeros[k]));
  };

  const [u, all, weights] = [createField([layout.length]), new Float64Array(whole.length), layout.weights()];
  gather(state, u.data);
  buoyant.forEach(({ zero }, k) => (u.data[layout.offsetOf(scaled[k]) + zero] = 0));
  const tendency = (values: Float64Array, out: Float64Array, rates?: Rates): void => {
    scatter(values);
    dynamics.tendency(t, state, all, rates, buoyant);
    gather(all, out);
  };
  yield {
    u,
    equation: {
      ...normsOf(layout),
      rhs: (_, { data }, out, rates) => tendency(data, out.data, rates),
      linearize(_, { data }) {
        const product = linearize(dynamics, t, data, tendency, weights);
        return (change, out) => product(change.data, out.data);
      },
      preconditioner() {
        moveTo(problem, t, state);
        return preconditionerOf(problem, t, state, layout);
      },
    },
  };
  scatter(u.data);
}

/** One scalar in the flow as it is, counted from its present mean. */
function* scalarPart(
  dynamics: Dynamics,
  t: number,
  state: Float64Array,
  scalar: Scalar,
  tolerance?: number,
): Generator<SteadyPart> {
  const { problem } = dynamics;
  const layout = new StateLayout([scalar.part]);
  const [values, all, ownRates] = [scalar.view(state), new Float64Array(state.length), createRates()];
  const resume = (): void =>
    dynamics.tendency(t, state, all, ownRates, [
      scalar,
      ...problem.scalars.filter(({ buoyancy }) => buoyancy),
    ]);
  const u = createField([layout.length]);
  const product: Product = (change, out) => dynamics.scalarProduct(scalar, change, out);
  const snapshot = (): Snapshot => new Snapshot(dynamics, t, state);
  const amount = scalar.walls.keepsAmount ? measureAmount(snapshot(), scalar) : undefined;

  // The solution's own mean may be far from the guess's, and would then hide its spread.
  for (let pass = 0, moved = Infinity; pass < 2 && moved > MISJUDGED * spreadOf(scalar, state); pass++) {
    resume();
    const [start, first] = [values.with(scalar.zero, 0), scalar.view(all).slice()];
    u.data.set(start);
    yield {
      u,
      tolerance,
      resume,
      equation: {
        ...normsOf(layout),
        rhs(_, { data }, { data: out }, rates) {
          product(
            data.map((value, k) => value - start[k]),
            out,
          );
          for (let k = 0; k < out.length; k++) out[k] += first[k];
          rates.penalty = ownRates.penalty;
        },
        linearize: () => (change, out) => product(change.data, out.data),
        preconditioner: () => preconditionerOf(problem, t, state, layout, scalar),
      },
    };
    moved = Math.abs(u.data[scalar.zero]);
    u.data[scalar.zero] += values[scalar.zero];
    values.set(u.data);
    if (spreadOf(scalar, state) < 1e-6 * moved) break;
  }
  // Between walls that neither hold nor exchange, any constant may be added to a solution. The one that keeps the amount is meant.
  if (amount !== undefined)
    values[scalar.zero] += (amount - measureAmount(snapshot(), scalar)) / fluidArea(snapshot(), scalar);
}

function fluidArea({ problem: { grid } }: Snapshot, { walls }: Scalar): number {
  const phi = walls.others.weights();
  return integral(grid, (node) => phi[node]);
}

function rescaled(part: Part, scale: number): Part {
  return {
    ...part,
    weights(out) {
      part.weights?.(out);
      for (let k = 0; k < out.length; k++) out[k] *= scale * scale;
    },
  };
}

function normsOf(layout: StateLayout): Pick<Equation, 'diagonal' | 'normWeights'> {
  return { diagonal: ndarray(layout.stiffness()), normWeights: () => layout.weights() };
}
