import { brief } from '../support/checks';
import type { Warning } from '../support/warnings';
import { normalAt } from '../2d/geometry/shape';
import type { Placement } from './placement';

const { abs, hypot, max } = Math;

const [normal, own, other] = [0, 1, 2].map(() => new Float64Array(2));

/** The first result of `look` at a point of the surface, one for each node just inside it. `normal` is set for it. */
function searchSurface(
  { coverage }: Placement,
  look: (x: number, y: number) => Warning | undefined,
): Warning | undefined {
  const { shape, spacing, distance } = coverage;
  for (let k = 0; k < coverage.count; k++) {
    if (distance[k] >= 0 || distance[k] < -spacing) continue;
    normalAt(shape, coverage.x(k), coverage.y(k), spacing / 100, normal);
    const found = look(coverage.x(k) - distance[k] * normal[0], coverage.y(k) - distance[k] * normal[1]);
    if (found) return found;
  }
  return undefined;
}

/**
 * Finds where two solids have different velocities across the surface between them. The penalty then asks for a flow
 * that is not divergence-free. The first keeps all its nodes, so the two meet along its surface.
 */
export function findPumping(first: Placement, second: Placement): Warning | undefined {
  const { spacing, grid } = first.coverage;
  const { coverage } = second;
  const fastest = max(...first.speeds, ...second.speeds);
  return searchSurface(first, (x, y) => {
    if (coverage.distanceAt(x + (normal[0] * spacing) / 4, y + (normal[1] * spacing) / 4) >= 0)
      return undefined;
    first.targetNear(x, y, own);
    second.targetNear(x, y, other);
    const through = abs((own[0] - other[0]) * normal[0] + (own[1] - other[1]) * normal[1]);
    if (through <= 0.3 * max(hypot(own[0], own[1]), hypot(other[0], other[1])) || through < 1e-6 * fastest)
      return undefined;
    const place = [x, y].map((at, axis) => {
      const { length } = grid.axes[axis];
      return brief(at - length * Math.floor((at - grid.bounds[axis][0]) / length));
    });
    return {
      code: 'pumping',
      message:
        `${first.coverage.shape.name} and ${coverage.shape.name} touch near (${place.join(', ')}), where their velocities ` +
        `across the contact differ by ${brief(through)}. That pumps fluid through the solids. Let them slide along each ` +
        'other only: make a lid a strip across the whole box, for instance, and list it first.',
    };
  });
}

/** Finds where a deforming solid's surface moves at another speed than its target says, and so passes through the fluid. */
export function findGhostMotion(placement: Placement): Warning | undefined {
  const { body, t, coverage } = placement;
  const span = body.mask.eta / 16;
  const [now, soon] = [body.shapeAt(t), body.shapeAt(t + span)];
  let [fastest, worst] = [0, 0];
  searchSurface(placement, (x, y) => {
    if (abs(now.distance(x, y)) > coverage.spacing / 10) return undefined;
    const speed = (now.distance(x, y) - soon.distance(x, y)) / span;
    placement.targetAt(t + span / 2, x, y, own);
    fastest = max(fastest, abs(speed));
    worst = max(worst, abs(speed - own[0] * normal[0] - own[1] * normal[1]));
    return undefined;
  });
  if (fastest * span < 1e-9 * coverage.spacing || worst < 0.5 * fastest) return undefined;
  return {
    code: 'no-velocity',
    message:
      `shapeAt moves the surface of ${now.name} at a speed of ${brief(fastest)} at t = ${brief(t)}, but its velocity differs from ` +
      `that by ${brief(worst)}, so it passes through the fluid. Give its velocity as targetAt, or use motion if it is rigid.`,
  };
}
