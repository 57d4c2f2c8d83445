import {
  type AtPoint,
  checkOneForm,
  ofPlace,
  type OfPlace,
  ofTimeAndPlace,
  type OfTimeAndPlace,
} from '../../support/callbacks';
import { checkOptions, letters, refuse, showPlace } from '../../support/checks';

/** What a body does to one scalar, as a user of either dimension gives it. */
export type GivenCondition = Partial<
  Record<'value' | 'flux' | 'transfer', number | OfPlace<number>> &
    Record<'valueAt' | 'fluxAt' | 'transferAt', OfTimeAndPlace<number>>
>;

/** A user's number or function in one form, which refuses any result that is not finite. */
export interface Prescribed {
  readonly varies: boolean;
  /** Only if it is the same everywhere and always. */
  readonly constant?: number;
  readonly at: AtPoint<number>;
}

export function prescribed(
  who: string,
  name: string,
  dimension: number,
  steady?: number | OfPlace<number>,
  varying?: OfTimeAndPlace<number>,
  least = -Infinity,
): Prescribed | undefined {
  const wanted = least === 0 ? 'a finite number, zero or more' : 'a finite number';
  const isSound = (value: unknown): boolean => Number.isFinite(value) && (value as number) >= least;
  checkOneForm(who, name, steady, varying, dimension);
  if (typeof steady !== 'function' && varying === undefined) {
    if (steady === undefined) return undefined;
    return isSound(steady)
      ? { varies: false, constant: steady, at: () => steady }
      : refuse(who, name, `${wanted}, or a function of (${letters(dimension)})`, steady);
  }
  const given = varying ? ofTimeAndPlace(varying, dimension) : ofPlace(steady as OfPlace<number>, dimension);
  return {
    varies: varying !== undefined,
    at(t, point) {
      const value = given(t, point);
      return isSound(value) ? value : refuse(who, `${name} at ${showPlace(point, dimension)}`, wanted, value);
    },
  };
}

/** A condition that has been checked. */
export interface Condition {
  /** Whether the scalar is held at `value`. Otherwise the flux is `flux + transfer (value - T)`. */
  readonly holds: boolean;
  readonly value?: Prescribed;
  readonly flux?: Prescribed;
  readonly transfer?: Prescribed;
}

export const INSULATED: Condition = { holds: false };

export function readConditions(
  owner: string,
  dimension: number,
  given: Readonly<Record<string, GivenCondition>> = {},
): Map<string, Condition> {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    refuse(owner, 'scalars', 'an object such as { T: { value: 1 } }', given);
  return new Map(
    Object.entries(given).map(([name, condition]) => {
      const who = `${owner}, scalar ${name}`;
      checkOptions(who, condition, ['value', 'valueAt', 'flux', 'fluxAt', 'transfer', 'transferAt']);
      const value = prescribed(who, 'value', dimension, condition.value, condition.valueAt);
      const flux = prescribed(who, 'flux', dimension, condition.flux, condition.fluxAt);
      const transfer = prescribed(who, 'transfer', dimension, condition.transfer, condition.transferAt, 0);
      if (transfer && !value)
        throw new TypeError(
          `${who}: a transfer coefficient needs the value to exchange with. Give value too.`,
        );
      if (flux && value && !transfer)
        throw new TypeError(
          `${who}: a wall cannot have both a value and a flux. Give one, or add a transfer coefficient.`,
        );
      return [name, { holds: value !== undefined && !transfer, value, flux, transfer }];
    }),
  );
}
