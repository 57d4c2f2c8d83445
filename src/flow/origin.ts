import { type Field, packedValues } from '../support/field';
import type { State } from '../time/equation';

/** The flow that a state was solved on, before it was carried to another grid or another mask. */
export interface Origin<F> {
  readonly state: State;
  /** On the state's own grid. Its masks may be only a guess. */
  readonly flow: F;
  /** The same with the masks that the state was solved with. It may take a while to find them. */
  exact(): F;
}

const origins = /* @__PURE__ */ new WeakMap<
  Field,
  { origin: Origin<unknown>; t: number; values: Float64Array }
>();

/** Forces are far too sensitive to survive a change of grid or mask. So until a carried state changes, they are read from its origin. */
export function setOrigin<F>(carried: State, origin: Origin<F>): State {
  origins.set(carried.u, { origin, t: carried.t, values: packedValues(carried.u).slice() });
  return carried;
}

/** Undefined if the state has none, or has changed since. */
export function originOf<F>(state: State): Origin<F> | undefined {
  const known = origins.get(state?.u);
  if (!known) return undefined;
  if (state.t === known.t && packedValues(state.u).every((value, k) => value === known.values[k]))
    return known.origin as Origin<F>;
  origins.delete(state.u);
  return undefined;
}
