import { distanceAt, normalAt } from '../geometry/shape';
import { brief, showPlace } from '../support/checks';
import { createComponents } from '../support/field';
import { along, inner, lengthOf, type Point } from '../support/vector';
import type { Warning } from '../support/warnings';
import type { Placement } from './placement';

const { abs, max } = Math;

const [normal, own, other, place] = /* @__PURE__ */ createComponents(4, 3);

/** The first result of `look` at a point of the surface, one for each node just inside it. `normal` is set for it. */
function searchSurface(
  { coverage }: Placement,
  look: (point: Point) => Warning | undefined,
): Warning | undefined {
  const { shape, spacing, distance } = coverage;
  for (let k = 0; k < coverage.count; k++) {
    if (distance[k] >= 0 || distance[k] < -spacing) continue;
    normalAt(shape, coverage.placeAt(k, place.fill(0)), spacing / 100, normal);
    const found = look(along(place, -distance[k], normal));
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
  return searchSurface(first, (point) => {
    if (coverage.distanceAt(along(point, spacing / 4, normal)) >= 0) return undefined;
    first.targetNear(point, own.fill(0));
    second.targetNear(point, other.fill(0));
    const through = abs(inner(own, normal) - inner(other, normal));
    if (through <= 0.3 * max(lengthOf(own), lengthOf(other)) || through < 1e-6 * fastest) return undefined;
    const inBox = grid.axes.map(
      ({ length }, axis) => point[axis] - length * Math.floor((point[axis] - grid.bounds[axis][0]) / length),
    );
    return {
      code: 'pumping',
      message:
        `${first.coverage.shape.name} and ${coverage.shape.name} touch near ${showPlace(inBox, grid.dimension, brief)}, where their velocities ` +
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
  searchSurface(placement, (point) => {
    if (abs(distanceAt(now, point)) > coverage.spacing / 10) return undefined;
    const speed = (distanceAt(now, point) - distanceAt(soon, point)) / span;
    placement.targetAt(t + span / 2, point, own);
    fastest = max(fastest, abs(speed));
    worst = max(worst, abs(speed - inner(own, normal)));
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
