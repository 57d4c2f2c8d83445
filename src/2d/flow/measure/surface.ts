import { spacingAt } from '../../../axis/axis';
import { dense, factorize, invertLower, product, transposed } from '../../../support/dense';
import { cross } from '../../../support/vector';
import { inOrder } from '../../../bodies/surface/facets';
import type { WetFacet } from '../../../bodies/surface/outlines';
import type { Placement } from '../../../bodies/placement';
import { clusterOf } from '../../../bodies/touching';
import { WettedSurface } from '../../../bodies/surface/wetted-surface';
import { interpolate } from '../../../grid/filter';
import type { Snapshot } from './snapshot';

const { abs, max, min } = Math;

/** One short piece of a body's wetted outline. The fluid's force on it is `length (shear tangent - pressure normal)`. */
export interface SurfacePoint {
  readonly position: [number, number];
  /** Into the fluid. */
  readonly normal: [number, number];
  /** The normal turned anticlockwise by a right angle: the way that the points run, with the solid on the left. */
  readonly tangent: [number, number];
  readonly length: number;
  /** With the same zero as `flow.pressure`. */
  readonly pressure: number;
  /** The viscous stress along the tangent. Both stresses are per unit density. */
  readonly shear: number;
}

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
export function measureSurface(snapshot: Snapshot, placement: Placement): SurfacePoint[] {
  const { grid, bodies, nu } = snapshot.problem;
  snapshot.place();
  const solids = bodies.solids.map(({ coverage }) => coverage);
  const isSolid = bodies.solids.includes(placement);
  const surface = isSolid
    ? new WettedSurface(clusterOf(placement, bodies.solids))
    : new WettedSurface([placement], bodies.solids);
  const { spectrum, gradient = [0, 0] } = snapshot.pressure();
  const [periodic, [u, v]] = [snapshot.values({ spectrum }), snapshot.velocityValues()];
  const [forPressure, forShear] = [fit(1.5, 5, [0, 1, 2]), fit(2, 6, [1, 2, 3])];
  const [own, ahead, behind] = [0, 1, 2].map(() => new Float64Array(2));

  const measure = ({ x, y, nx, ny, length, share, toBox }: WetFacet): SurfacePoint => {
    const spacing = max(
      spacingAt(grid.axes[0], x) * abs(nx),
      spacingAt(grid.axes[1], y) * abs(ny),
      1.5 * placement.body.mask.layer,
    );
    // In a narrow gap the samples draw in, to stay in the fluid.
    const reach = forShear.places[forShear.places.length - 1] * spacing;
    const clearance = min(...solids.map((solid) => solid.distanceAt(x + reach * nx, y + reach * ny)));
    const unit = spacing * min(max(clearance / (2 * spacing) + 0.5, 0.4), 1);
    const at = (values: Float64Array, d: number): number =>
      interpolate(grid, values, x + d * nx, y + d * ny, STENCIL);
    const sum = ({ places, weights }: typeof forShear, value: (d: number) => number): number =>
      places.reduce((total, place, k) => total + weights[k] * value(place * unit), 0);
    // The strain is `t . du/dn + n . du/dt`. The second part is the wall's own, which its velocity along the surface gives.
    const aside = unit / 8;
    placement.targetNear(x, y, own);
    placement.targetNear(x - aside * ny, y + aside * nx, ahead);
    placement.targetNear(x + aside * ny, y - aside * nx, behind);
    const turning = (nx * (ahead[0] - behind[0]) + ny * (ahead[1] - behind[1])) / (2 * aside);
    const sliding = sum(forShear, (d) => cross(nx, ny, at(u, d) - own[0], at(v, d) - own[1])) / unit;
    return {
      position: [x, y],
      normal: [nx, ny],
      tangent: [-ny, nx],
      length: length * share,
      pressure:
        sum(forPressure, (d) => at(periodic, d)) + snapshot.plane(gradient, x + toBox[0], y + toBox[1]),
      shear: nu * (sliding + turning),
    };
  };
  return inOrder(surface.facetsOf(placement)).map(measure);
}
