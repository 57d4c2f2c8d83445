import { integrateOver, momentsOf } from '../geometry/integrate';
import { isBounded } from '../geometry/shape';
import { linesAlong } from '../grid/filter';
import { commonPart } from '../support/bounds';
import { factorize } from '../support/dense';
import { Differentiator } from '../support/derivative';
import { createComponents } from '../support/field';
import { remembered } from '../support/remembered';
import { along, createPoint, crossAlong, lengthOf, type Point, type Vector } from '../support/vector';
import type { Body } from './body';
import type { Placement } from './placement';
import { addForce, addRigidVelocity, angularPart, createRigid, type Rigid } from './pose';

const { cbrt, max, min, sqrt } = Math;

/** At a place in the shape as it was written. The next call overwrites it. */
export type Acceleration = (place: Point) => Point;

/**
 * `du_s / dt + u_s . grad u_s`, or without advection the first term alone; undefined if that is zero everywhere. It
 * comes from the prescribed motion and not from past states, so it is right on the first step.
 */
export function accelerationOf(placement: Placement, advection: boolean): Acceleration | undefined {
  const { body, components, t } = placement;
  const isCarried = advection && body.role !== 'sponge';
  const hasField = components > 0 && body.target && (body.varies || (isCarried && body.isShaped));
  const ofMotion =
    body.moves &&
    rigidAcceleration(placement, body.path?.accelerationAt(t) ?? placement.acceleration, advection);
  const ofField = hasField && fieldAcceleration(placement, isCarried && body.isShaped);
  return ofMotion && ofField
    ? (place) => along(ofMotion(place), 1, ofField(place))
    : ofMotion || ofField || undefined;
}

/**
 * The rate of change of the momentum of the fluid that a body stands in for: the integral of its acceleration over
 * the true body. Its torque is about the pivot.
 */
export function inertia(placement: Placement, advection: boolean): Rigid {
  const { body, coverage, posed } = placement;
  const [total, acceleration] = [createRigid(body.dimension), accelerationOf(placement, advection)];
  if (!acceleration) return total;
  const add = (place: Point, volume: number): void => {
    const force = acceleration(place);
    addForce(total, placement.armTo(place), force, volume);
  };
  if (posed && !body.target && isBounded(body.shape) && !coverage.period.isFolded) {
    for (const { place, volume } of remembered(massPoints, body, () => massPointsOf(placement)))
      add(
        [0, 1, 2].map((axis) => posed.map.imageAlong(axis, place)),
        volume,
      );
  } else {
    const box = commonPart(coverage.shape.bounds, coverage.period.bounds);
    const lines = linesAlong(coverage.grid, box, 0.5).map((line, axis) => line.with(-1, box[axis][1]));
    integrateOver(coverage.shape, lines, coverage.reach, (point, volume) =>
      add(coverage.placeOf(point), volume),
    );
  }
  return total;
}

const lift = /* @__PURE__ */ createPoint();

/** Buoyancy also acts on the fluid that a solid stands in for, but that is no load. This takes it off, given its value at each entry. */
export function removeBuoyancy(
  load: Rigid,
  placement: Placement,
  buoyancy: (axis: number, entry: number) => number,
): void {
  const { coverage, body } = placement;
  for (let k = 0; k < coverage.count; k++) {
    const volume = coverage.volume(k);
    const solid = min(
      max(0.5 - coverage.distance[k] / (body.dimension === 3 ? cbrt(volume) : sqrt(volume)), 0),
      1,
    );
    for (let axis = 0; axis < body.dimension; axis++) lift[axis] = buoyancy(axis, k);
    addForce(load, placement.armAt(k), lift, -volume * solid);
  }
}

interface MassPoint {
  readonly place: Vector;
  readonly volume: number;
}

const massPoints = /* @__PURE__ */ new WeakMap<Body, MassPoint[]>();

/** A rigid acceleration is linear in place, so a few points with the body's own moments integrate it and its torque exactly. */
function massPointsOf({ body, coverage }: Placement): MassPoint[] {
  const { dimension, shape } = body;
  const { volume, centroid, spread } = momentsOf(
    coverage.seamless(shape),
    min(coverage.spacing, shape.traits.size / 16) / 2,
  );
  if (!(volume > 0)) return [];
  // Rounding must not make a flat body's spread negative.
  spread.forEach((row, axis) => (row[axis] += (1e-6 * shape.traits.size) ** 2));
  const roots = factorize(spread);
  return centroid.flatMap((_, column) =>
    [-1, 1].map((side) => ({
      place: centroid.map(
        (middle, axis) => middle + (axis < column ? 0 : side * sqrt(dimension) * roots[axis][column]),
      ),
      volume: volume / (2 * dimension),
    })),
  );
}

/** At a fixed point it is `A + alpha x r - omega x U`, and advection adds `omega x u_s`. */
function rigidAcceleration(placement: Placement, acceleration: Rigid, advection: boolean): Acceleration {
  const { rates, t, body } = placement;
  const [spin, velocity, out] = [angularPart(rates, createPoint()), createPoint(), createPoint()];
  return (place) => {
    if (advection) placement.targetAt(t, place, velocity);
    for (let axis = 0; axis < body.dimension; axis++)
      velocity[axis] = (advection ? velocity[axis] : 0) - rates[axis];
    for (let axis = 0; axis < body.dimension; axis++) out[axis] = crossAlong(axis, spin, velocity);
    return addRigidVelocity(acceleration, placement.armTo(place), out);
  };
}

/** Differences in time, at a fixed point or along the velocity there. */
function fieldAcceleration(placement: Placement, isCarried: boolean): Acceleration {
  const { t, body, coverage } = placement;
  const differentiator = new Differentiator();
  const [velocity, there, out] = createComponents(3, 3);
  return (place) => {
    if (isCarried) placement.targetAt(t, place, velocity);
    // The first steps must stay under the mask, which is all that a target is asked to cover.
    const span = min(body.mask.eta, coverage.spacing / (4 * lengthOf(velocity)));
    for (let axis = 0; axis < body.dimension; axis++) {
      const target = (time: number): number => {
        placement.givenTarget(time, along(place, time - t, velocity), there);
        return there[axis];
      };
      out[axis] = differentiator.derivative(target, t, 1, span);
    }
    return out;
  };
}
