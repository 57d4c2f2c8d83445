import type { Flow } from '../flow/flow';
import { createField } from '../support/field';
import type { Equation, State } from '../time/equation';
import { StabilizedStepper } from '../time/stabilized';
import type { BaseSetup } from './setup';
import { slowness, type SlowWake, slowWakeOf } from './slow-wake';
import type { Stage } from './stage';

const { abs, log, sin, sqrt } = Math;

/**
 * A slow wake whose Reynolds number is below this is not tested: for a plane one, and for a round one. Each is well under the
 * least at which any body was found to shed; docs/studies.md lists them.
 */
const SAFE = { plane: 18, round: 88 };

/** In the times that the stream takes to pass a wake's width: how long a disturbance is given to leave the wake, each look at what stays, and all of them. */
const [SETTLING, WINDOW, LONGEST] = [12, 6, 60];

/** In the same unit: a growth or a decay that two looks agree on is believed if it is faster than this. */
const CLEAR = 0.01;

/** Of the disturbance, over the stream. It stays far too weak to act on itself. */
const AMPLITUDE = 1e-6;

/** Whether small disturbances of a steady flow die away. */
export function isStable(setup: BaseSetup, stage: Stage): boolean {
  if (setup.bodies.length === 0) return true;
  const wake = slowWakeOf(setup, stage);
  return (
    wake.reynolds < SAFE.plane + (SAFE.round - SAFE.plane) * wake.roundness ** 2 ||
    growthRate(setup, stage, wake) < 0
  );
}

/**
 * Follows a small disturbance of a steady flow U on a coarse grid. U is no solution there, so it is held in place: `du/dt = f(u) - f(U)`.
 * Returns the rate at which the disturbance grows in the slow wake, times the time in which the stream passes the wake's width.
 */
export function growthRate(setup: BaseSetup, steady: Stage, { narrowAxis }: SlowWake): number {
  // A wake swings across its narrow side, so a mirror along the other hides nothing.
  const { flow } = setup.build(
    'stability',
    undefined,
    steady.mirrors.filter((axis) => axis !== narrowAxis && steady.mirrors.includes(narrowAxis)),
  );
  const base = flow.adopt(steady.state, steady.flow);
  const weights = slowness(setup, flow, base, 0);
  const state = disturbed(setup, flow, base, weights, narrowAxis);
  const stepper = new StabilizedStepper(heldAt(flow, base));
  const time = setup.wakeWidth / setup.speed;
  const [energies, rates]: number[][] = [[], []];
  stepper.advance(state, { to: base.t + (SETTLING - WINDOW) * time });
  for (let passed = SETTLING; passed <= LONGEST; passed += WINDOW) {
    let energy = 0;
    const observe = (now: State): void => void (energy += energyOf(flow, now, base, weights));
    stepper.advance(state, { to: base.t + passed * time, observers: { every: time / 2, observe } });
    if (energies.length > 0) rates.unshift(log(energy / energies[0]) / (2 * WINDOW));
    energies.unshift(energy);
    if (abs(rates[0]) > CLEAR + 2 * abs(rates[0] - rates[1])) break;
  }
  flow.dispose();

  return rates[0] || -1;
}

function heldAt(flow: Flow, { t, u }: State): Equation {
  const drift = createField(flow.stateShape);
  flow.rhs(t, u, drift);
  return {
    workspace: flow.workspace,
    diagonal: flow.diagonal,
    rhs(time, values, dudt, rates) {
      flow.rhs(time, values, dudt, rates);
      for (let k = 0; k < drift.data.length; k++) dudt.data[k] -= drift.data[k];
    },
  };
}

/** The slow fluid is pushed across the stream, unevenly, so that neighbouring wakes swing both with and against each other. */
function disturbed(
  { wakeWidth }: BaseSetup,
  flow: Flow,
  base: State,
  weights: Float64Array,
  axis: number,
): State {
  const { grid } = flow;
  const push = grid.axes.map(() => grid.field());
  grid.forEachNode(
    (node, point) =>
      (push[axis].data[node] = AMPLITUDE * weights[node] * (1 + sin(1 + point[axis] / wakeWidth) / sqrt(2))),
  );
  const [{ u }, calm] = [flow.createState(push), flow.createState()];
  u.data.forEach((value, k) => (u.data[k] = base.u.data[k] + value - calm.u.data[k]));
  return { t: base.t, u };
}

function energyOf(flow: Flow, state: State, base: State, weights: Float64Array): number {
  const [now, before] = [state, base].map((each) => flow.snapshot(each).velocityValues());
  return now.reduce(
    (sum, values, axis) =>
      values.reduce((all, u, node) => all + weights[node] * (u - before[axis][node]) ** 2, sum),
    0,
  );
}
