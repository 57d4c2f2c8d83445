import { callable, checkOptions, refuse } from '../../support/checks';

/** A number, or a function of position. */
export type Distribution = number | ((x: number, y: number) => number);

/**
 * What a body does to one scalar. Give a `value` to hold it there, a `flux` into the fluid, or a `transfer` coefficient h with a
 * `value`, for a flux `h (value - T)`. With none of them the wall insulates. Each has a form that changes with time.
 */
export interface WallCondition {
  value?: Distribution;
  valueAt?: (t: number, x: number, y: number) => number;
  flux?: Distribution;
  fluxAt?: (t: number, x: number, y: number) => number;
  transfer?: Distribution;
  transferAt?: (t: number, x: number, y: number) => number;
}

/** A user's number or function in one form, which refuses any result that is not finite. */
export interface Prescribed {
  readonly varies: boolean;
  /** Only if it is the same everywhere and always. */
  readonly constant?: number;
  at(this: void, t: number, x: number, y: number): number;
}

export function prescribed(
  who: string,
  name: string,
  steady?: Distribution,
  varying?: Prescribed['at'],
  least = -Infinity,
): Prescribed | undefined {
  const wanted = least === 0 ? 'a finite number, zero or more' : 'a finite number';
  const isSound = (value: unknown): boolean => Number.isFinite(value) && (value as number) >= least;
  if (steady !== undefined && varying !== undefined)
    throw new TypeError(`${who}: give ${name} or ${name}At, not both.`);
  if (typeof steady === 'function' && steady.length > 2)
    throw new TypeError(`${who}: ${name} takes (x, y). For a function of (t, x, y), use ${name}At.`);
  if (typeof steady !== 'function' && varying === undefined) {
    if (steady === undefined) return undefined;
    return isSound(steady)
      ? { varies: false, constant: steady, at: () => steady }
      : refuse(who, name, `${wanted}, or a function of (x, y)`, steady);
  }
  const given: Prescribed['at'] =
    typeof steady === 'function'
      ? (_, x, y) => steady(x, y)
      : callable(who, `${name}At`, varying as Prescribed['at']);
  return {
    varies: varying !== undefined,
    at(t, x, y) {
      const value = given(t, x, y);
      return isSound(value) ? value : refuse(who, `${name} at (${x}, ${y})`, wanted, value);
    },
  };
}

/** A {@link WallCondition} that has been checked. */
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
  given: Readonly<Record<string, WallCondition>> = {},
): Map<string, Condition> {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    refuse(owner, 'scalars', 'an object such as { T: { value: 1 } }', given);
  return new Map(
    Object.entries(given).map(([name, condition]) => {
      const who = `${owner}, scalar ${name}`;
      checkOptions(who, condition, ['value', 'valueAt', 'flux', 'fluxAt', 'transfer', 'transferAt']);
      const value = prescribed(who, 'value', condition.value, condition.valueAt);
      const flux = prescribed(who, 'flux', condition.flux, condition.fluxAt);
      const transfer = prescribed(who, 'transfer', condition.transfer, condition.transferAt, 0);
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
