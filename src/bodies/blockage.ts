import { cross, type Vector } from '../support/vector';
import { findPassages } from '../masks/passages';
import { Arrangement } from './arrangement';

/** A body with no role is taken to be porous on purpose if the flow reaches further into it than this many cells. */
const POROUS = 4;

/** The part of a vector along which the solids that stay in place leave the fluid no way through the box. */
export function blockedPart(bodies: Arrangement, [x, y]: Vector): Vector {
  const passages = passagesOf(bodies);
  if (passages.length !== 1) return passages.length === 0 ? [x, y] : [0, 0];
  const [a, b] = passages[0].map((count, axis) => count * bodies.grid.axes[axis].length);
  const across = cross(a, b, x, y) / (a * a + b * b);
  return [-b * across, a * across];
}

const known = new WeakMap<Arrangement, number[][]>();

function passagesOf(bodies: Arrangement): number[][] {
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
  if (grid.axes.every(({ length }, axis) => span(axis) < length))
    return [
      [1, 0],
      [0, 1],
    ];
  if (!known.has(bodies))
    known.set(
      bodies,
      findPassages(
        grid,
        firm.map(({ coverage }) => coverage.shape),
      ),
    );
  return known.get(bodies) as number[][];
}
