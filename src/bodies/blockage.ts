import { findPassages, squareTo } from '../masks/passages';
import { remembered } from '../support/remembered';
import type { Vector } from '../support/vector';
import type { Arrangement } from './arrangement';

/** A body with no role is taken to be porous on purpose if the flow reaches further into it than this many cells. */
const POROUS = 4;

/** The part of a vector along which the solids that stay in place leave the fluid no way through the box. */
export function blockedPart(bodies: Arrangement, given: Vector): Vector {
  const { periods, dimension } = bodies.grid;
  const passages = remembered(known, bodies, () => passagesOf(bodies));
  if (passages.length === dimension) return given.map(() => 0);
  return squareTo(
    passages.map((counts) => counts.map((count, axis) => count * periods[axis])),
    given,
  );
}

const known = /* @__PURE__ */ new WeakMap<Arrangement, Vector[]>();

function passagesOf(bodies: Arrangement): Vector[] {
  const { grid, solids } = bodies;
  const firm = solids.filter(
    ({ body: { moves, deforms, role, mask } }) =>
      !moves && !deforms && (role ?? mask.layer <= POROUS * Math.max(...grid.spacing)),
  );
  const span = (axis: number): number =>
    firm.reduce(
      (sum, { coverage: { shape, reach } }) => sum + shape.bounds[axis][1] - shape.bounds[axis][0] + reach,
      0,
    );
  // A plane of fluid lies across each axis that the solids do not span, and two such planes hold every direction.
  if (grid.axes.filter(({ length }, axis) => span(axis) < length).length >= 2)
    return grid.axes.map((_, axis) => grid.axes.map((_, k) => Number(k === axis)));
  return findPassages(
    firm[0].body.mask.space,
    grid,
    firm.map(({ coverage }) => coverage.shape),
  );
}
