import type { BaseGrid } from '../axis/base-grid';
import { checkOneForm } from '../support/callbacks';
import { callable, isList, oneOf, refuse } from '../support/checks';
import type { Vector } from '../support/vector';
import type { BaseMask } from './base-mask';

/** What a solid holds a field at: a number for a scalar field, `[u, v]` or `[u, v, w]` for a velocity. */
export type Target = number | Vector;

/**
 * A 'solid' has a surface, blocks passages and insulates. A 'porous' bed resists the flow and lets scalars through. A 'sponge' draws the
 * flow and its scalars to given values. Beds and sponges act only outside solids.
 */
export type Role = 'solid' | 'porous' | 'sponge';

const WHO = 'PenalizedOperator';

/** Refuses options that contradict each other. */
export function checkTogether(
  {
    target,
    targetAt,
    motion,
    shapeAt,
    strength,
    pivot,
    free,
    role,
  }: Partial<
    Record<'target' | 'targetAt' | 'motion' | 'shapeAt' | 'strength' | 'pivot' | 'free' | 'role', unknown>
  >,
  dimension: number,
): void {
  if (role !== undefined) oneOf(WHO, 'role', role, ['solid', 'porous', 'sponge']);
  if (role === 'solid' && strength)
    refuse(WHO, 'role', "'porous' or 'sponge' when a strength is given", role);
  if (free !== undefined && role !== undefined && role !== 'solid')
    refuse(WHO, 'role', "'solid' for a free body", role);
  const clash = Object.entries({ target, targetAt, motion, shapeAt, strength, pivot }).find(
    ([, value]) => value !== undefined,
  );
  if (free !== undefined && clash)
    throw new TypeError(
      `${WHO}: the fluid moves a free body about its centroid, so it takes no ${clash[0]}. Drop one of the two.`,
    );
  for (const [name, value] of Object.entries({ motion, shapeAt, strength })) {
    if (value !== undefined) callable(WHO, name, value);
  }
  checkOneForm(WHO, 'target', target, targetAt, dimension);
  if (motion && shapeAt) throw new TypeError(`${WHO}: give motion or shapeAt, not both.`);
}

/** A penalty made for another grid, viscosity or scheme would put its wall in the wrong place without a sign. */
export function checkPenaltiesFit<Penalty extends { grid: BaseGrid; mask: BaseMask; body: unknown }>(
  who: string,
  penalties: readonly Penalty[],
  grid: BaseGrid,
  nu: number,
): Penalty[] {
  if (!isList(penalties)) refuse(who, 'penalties', 'a list of PenalizedOperator', penalties);
  return penalties.map((penalty, k) => {
    const name = `penalties[${k}]`;
    if (penalty?.body === undefined) refuse(who, name, 'a PenalizedOperator', penalty);
    if (penalties.indexOf(penalty) < k)
      throw new RangeError(`${who}: ${name} is listed twice. List each body once.`);
    if (penalty.grid !== grid && !penalty.grid.matches(grid)) {
      throw new RangeError(
        `${who}: ${name} was made for ${penalty.grid.toString()}, but the flow is on ${grid.toString()}. Use one grid for both.`,
      );
    }
    if (Math.abs(penalty.mask.nu - nu) > 1e-12 * nu) {
      throw new RangeError(
        `${who}: the mask of ${name} was made for nu = ${penalty.mask.nu}, but the flow has nu = ${nu}. ` +
          'Its shift depends on nu, so make the mask with the same value.',
      );
    }
    const scheme = penalty.mask.schemeOn(grid) ?? 'fourier';
    if (scheme !== 'fourier') refuse(who, `the scheme of the mask of ${name}`, "'fourier'", scheme);
    return penalty;
  });
}
