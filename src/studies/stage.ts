import type { Flow } from '../flow/flow';
import { type Bounds, middleOf } from '../support/bounds';
import type { State } from '../time/equation';
import type { Recording } from './recording';
import type { Apparatus, BaseSetup, Purpose } from './setup';

/** An apparatus with a solution on it. */
export interface Stage<F extends Flow = Flow> extends Apparatus<F> {
  state: State;
  /** The state that the study made to start from. */
  readonly initial: Float64Array;
  recording?: Recording;
}

/** A run starts with a puff of cross-flow behind the bodies, which sets off any shedding. */
export function createStage<F extends Flow>(setup: BaseSetup<F>, purpose: Purpose, box?: Bounds): Stage<F> {
  const apparatus = setup.build(purpose, box);
  const state = streamOn(setup, apparatus, purpose !== 'steady' && setup.bodies.length > 0);
  return { ...apparatus, state, initial: state.u.data.slice() };
}

/** The undisturbed stream, with or without the puff. */
export function streamOn(
  { region, size, speed }: BaseSetup,
  { flow, mirrors, undisturbed }: Apparatus,
  hasPuff: boolean,
): State {
  const center = middleOf(region).with(0, region[0][1] + size);
  const across = [1, 2].find((axis) => hasPuff && !mirrors.includes(axis));
  const puffAt = (place: number[]): number =>
    speed * Math.exp(-place.reduce((sum, at, axis) => sum + (at - center[axis]) ** 2, 0) / size ** 2);
  return flow.createState((...place) =>
    place.map((_, axis) => (axis === 0 ? undisturbed(place[1]) : axis === across ? puffAt(place) : 0)),
  );
}
