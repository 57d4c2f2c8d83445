import type { Placement } from '../../bodies/placement';
import type { Rigid } from '../../bodies/pose';
import { Lattice } from '../../grid/lattice';
import { middleOf } from '../../support/bounds';
import { type Components, createComponents } from '../../support/field';
import { createPoint, crossAlong } from '../../support/vector';
import type { Warning } from '../../support/warnings';
import type { Grid } from '../grid/grid';
import type { Mirrors } from './mirrors';
import { WHO } from './options';
import type { Problem } from './problem';

const { abs, max, round } = Math;

/** Masks that differ from their images by this fraction of themselves are refused. */
const GROSS = 0.1;

/** In cells: a surface that lies further than this from its image, on average, is warned of. The facets of a fine mesh do not. */
const ASKEW = 0.05;

/** A velocity or a force that differs from its image by more than this fraction is warned of. */
const UNLIKE = 0.02;

/** The sum of what a field differs by from its image along an axis, which has this sign. */
function mismatch(mirrors: Mirrors, values: Float64Array, axis: number, sign = 1): number {
  return values.reduce(
    (sum, value, node) => (value ? sum + abs(value - sign * values[mirrors.opposite(node, axis)]) : sum),
    0,
  );
}

const total = (values: Float64Array): number => values.reduce((sum, value) => sum + abs(value), 0);

/** The largest chi of some bodies at each node. */
function maskOf(grid: Grid, placements: readonly Placement[]): Float64Array {
  const mask = new Float64Array(grid.size);
  for (const {
    coverage: { count, nodes, chi },
  } of placements)
    for (let k = 0; k < count; k++) mask[nodes[k]] = max(mask[nodes[k]], chi[k]);
  return mask;
}

/** Only one side is computed, so the other's bodies would be lost without a word. The bodies must have been placed. */
export function refuseLopsided({ grid, mirrors, bodies }: Problem): void {
  const mask = maskOf(
    grid,
    bodies.placements.filter(({ body }) => body.role !== 'sponge'),
  );
  for (const axis of mirrors.axes)
    if (mismatch(mirrors, mask, axis) > GROSS * total(mask))
      throw new RangeError(
        `${WHO}: the bodies are not symmetric about the middle of the box along ${'xyz'[axis]}. Centre them there, or drop that mirror.`,
      );
}

function asymmetry(what: string, axis: number): Warning {
  return {
    code: 'asymmetric',
    message:
      `${what} not symmetric about the mirror in ${'xyz'[axis]}. Only the half below the mirror is computed, so the result is that of another ` +
      'flow, with no force across the mirror. Drop that mirror.',
  };
}

/** Finds a mirror that a vector field does not have. */
export function findUnlikeImage(mirrors: Mirrors, what: string, field: Components): Warning | undefined {
  const size = field.reduce((sum, values) => sum + total(values), 0);
  const broken = mirrors.axes.find(
    (axis) =>
      field.reduce((sum, values, part) => sum + mismatch(mirrors, values, axis, part === axis ? -1 : 1), 0) >
      UNLIKE * size,
  );
  return broken === undefined ? undefined : asymmetry(what, broken);
}

/** Finds a mirror that the bodies' places, their velocities or the force break at this moment. */
export function findAsymmetry({ grid, mirrors, bodies, force }: Problem, t: number): Warning | undefined {
  const lattice = new Lattice(grid);
  const others = bodies.placements.slice(bodies.solids.length);
  for (const mask of [bodies.solids, others]
    .filter(({ length }) => length > 0)
    .map((group) => maskOf(grid, group)))
    for (const axis of mirrors.axes) {
      // A surface that is moved by one cell changes its mask by as much as a step to the next node does.
      const variation = mask.reduce(
        (sum, chi, node) => sum + abs(chi - mask[lattice.next(node, axis, 1)]),
        0,
      );
      if (mismatch(mirrors, mask, axis) > ASKEW * variation + 1e-9 * total(mask))
        return asymmetry('the bodies are', axis);
    }
  force.moveTo(t);
  // A stream would drown a body's own velocity.
  const velocities = [bodies.solids, others].filter((group) =>
    group.some(({ components }) => components > 0),
  );
  return (
    velocities
      .map((group) => findUnlikeImage(mirrors, "the bodies' velocity is", pushOf(grid, group)))
      .find(Boolean) ??
    (force.field && findUnlikeImage(mirrors, 'the force is', force.field))
  );
}

/** `chi u_s` */
function pushOf(grid: Grid, placements: readonly Placement[]): Components {
  const push = createComponents(3, grid.size);
  for (const { coverage, targets, components } of placements)
    for (let axis = 0; axis < components; axis++)
      for (let k = 0; k < coverage.count; k++)
        push[axis][coverage.nodes[k]] += coverage.chi[k] * targets[axis][k];
  return push;
}

/** A body that is its own image has no force across the mirror, and no torque about any line in it. */
export function withoutForbidden(load: Rigid, placement: Placement, { grid, mirrors }: Problem): Rigid {
  const { count, nodes, shape } = placement.coverage;
  const covered = new Uint8Array(mirrors.axes.length > 0 ? grid.size : 0);
  for (let k = 0; k < count && covered.length > 0; k++) covered[nodes[k]] = 1;
  for (const axis of mirrors.axes) {
    const matched = nodes
      .subarray(0, count)
      .reduce((sum, node) => sum + covered[mirrors.opposite(node, axis)], 0);
    if (matched < (1 - GROSS) * count) continue;
    // The edge of the box is a mirror too.
    const [middle, half] = [middleOf(grid.bounds)[axis], grid.axes[axis].length / 2];
    const plane =
      middle + half * round((middleOf(shape.bounds, middleOf(grid.bounds))[axis] - middle) / half);
    const arm = createPoint().with(axis, plane - placement.center(axis));
    load[axis] = 0;
    for (const about of [0, 1, 2]) if (about !== axis) load[3 + about] = crossAlong(about, arm, load) + 0;
  }
  return load;
}
