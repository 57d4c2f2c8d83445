import { spacingAt } from '../../axis/axis';
import type { Placement } from '../../bodies/placement';
import type { Facet } from '../../bodies/surface/facet';
import { WettedSurface } from '../../bodies/surface/wetted-surface';
import { clusterOf } from '../../bodies/touching';
import { Stencil } from '../../grid/filter';
import { dense, factorize, invertLower, product, transposed } from '../../support/dense';
import { along, createPoint, inner, tangentsOf, type Vector } from '../../support/vector';
import { surfaceOf } from './clusters';
import { balancePlates, type StressedFacet } from './plate-stresses';
import type { BaseSnapshot } from './snapshot';

const { abs, max, min } = Math;

/** Nodes along each axis that a value is interpolated from. */
const STENCIL = 8;

/** Samples along the normal, in cells, and their weights in the first coefficient of a least-squares fit by these powers. */
function fit(from: number, to: number, powers: number[]): { places: number[]; weights: Float64Array } {
  const places = Array.from({ length: 10 }, (_, k) => from + (k * (to - from)) / 9);
  const terms = dense(powers.length, places.length, (p, k) => places[k] ** powers[p]);
  const unit = invertLower(factorize(product(terms, transposed(terms))));
  return { places, weights: product(transposed(unit), product(unit, terms))[0] };
}

/** A mask smears the flow at the wall, so the stresses are extrapolated from just outside the mask. */
export function measureStresses(snapshot: BaseSnapshot, placement: Placement): StressedFacet[] {
  const { grid, bodies, nu } = snapshot.problem;
  snapshot.place();
  const surface = bodies.solids.includes(placement)
    ? surfaceOf(bodies, snapshot.measuredWith(clusterOf(placement, bodies.solids)))
    : new WettedSurface([placement], bodies.solids);
  const [periodic, gradient, velocity] = [
    snapshot.periodicPressure(),
    snapshot.pressureGradient(),
    snapshot.velocityValues(),
  ];
  const [forPressure, forShear] = [fit(1.5, 5, [0, 1, 2]), fit(2, 6, [1, 2, 3])];
  const stencil = new Stencil(grid, STENCIL);

  const facets = surface.facetsOf(placement).map((facet) => {
    const { center, normal, toBox } = facet;
    const unit = sampleSpacing(snapshot, placement, facet, forShear.places[forShear.places.length - 1]);
    const own = placement.targetNear(center, createPoint());
    let pressure = snapshot.plane(gradient, along(center, 1, toBox));
    forPressure.places.forEach((place, k) => {
      pressure +=
        forPressure.weights[k] * stencil.moveTo(along(center, place * unit, normal)).interpolate(periodic);
    });
    const sliding = createPoint();
    forShear.places.forEach((place, k) => {
      stencil.moveTo(along(center, place * unit, normal));
      velocity.forEach(
        (values, axis) =>
          (sliding[axis] += (forShear.weights[k] * (stencil.interpolate(values) - own[axis])) / unit),
      );
    });
    // The strain is `t . du/dn + n . du/dt`. The second part is the wall's own, which its velocity along the surface gives.
    const shear = tangentsOf(normal, grid.dimension).reduce(
      (sum: Vector, tangent) => {
        const [behind, ahead] = [-1, 1].map((side) =>
          inner(normal, placement.targetNear(along(center, (side * unit) / 8, tangent), createPoint())),
        );
        return along(sum, nu * (inner(tangent, sliding) + (4 * (ahead - behind)) / unit), tangent);
      },
      [0, 0, 0],
    );
    return { ...facet, pressure, shear };
  });
  return bodies.solids.includes(placement) ? balancePlates(snapshot, placement, facets) : facets;
}

/** The cell along a facet's normal. In a narrow gap the samples draw in, so that the last of them stays in the fluid. */
function sampleSpacing(
  { problem: { grid, bodies } }: BaseSnapshot,
  { body }: Placement,
  { center, normal }: Facet,
  last: number,
): number {
  const spacing = max(
    ...grid.axes.map((line, axis) => spacingAt(line, center[axis]) * abs(normal[axis])),
    1.5 * body.mask.layer,
  );
  const end = along(center, last * spacing, normal);
  const clearance = bodies.solids.reduce(
    (least, { coverage }) => min(least, coverage.distanceAt(end)),
    Infinity,
  );
  return spacing * min(max(clearance / (2 * spacing) + 0.5, 0.4), 1);
}
