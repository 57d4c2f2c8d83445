import type { Placement } from '../../../bodies/placement';
import { addForce } from '../../../bodies/pose';
import { WettedSurface } from '../../../bodies/surface/wetted-surface';
import { mayMeet } from '../../../bodies/touching';
import { distanceAt, normalAt } from '../../../geometry/shape';
import { brief } from '../../../support/checks';
import { createPoint, crossAlong, type Point } from '../../../support/vector';
import type { Warning } from '../../../support/warnings';
import type { FreeBody } from './free-body';
import { ANGLE, RATE } from './freedoms';

const { cos, hypot, max, min, sin } = Math;

/** In cells: the gap at which the repulsion begins. */
const RANGE = 1.5;

/** In cells: a body that is this deep in a solid has passed into it. */
const BREACH = 0.5;

/** The time of a contact over eta, and its fraction of critical damping. A shorter contact would limit the step. */
const [DURATION, DAMPING] = [5, 0.35];

/**
 * A model, and not the physics of contact: a grid cannot hold the film of fluid that keeps real bodies apart. Within 1.5 cells
 * of another solid, a free body meets a damped spring along the normal, without friction.
 */
export class Collisions {
  /** The first free body that the spring failed to keep out of a solid. */
  breach?: Warning;
  /** For each body: points of its outline, as x and y from its centroid in the shape as it was built. */
  private readonly outlines: Float64Array[];
  private readonly radii: number[];
  private readonly owners: (FreeBody | undefined)[];
  private readonly normal = createPoint();
  private readonly velocity = createPoint();
  private readonly point = createPoint();
  private readonly arm = createPoint();

  /** The bodies must be where they were built. */
  constructor(
    private readonly bodies: readonly FreeBody[],
    private readonly solids: readonly Placement[],
  ) {
    this.owners = solids.map((solid) => bodies.find(({ placement }) => placement === solid));
    this.outlines = bodies.map(({ placement }) => {
      const [px, py] = placement.body.pivot;
      return Float64Array.from(
        new WettedSurface([placement]).facets.flatMap(({ center: [x, y] }) => [x - px, y - py]),
      );
    });
    this.radii = this.outlines.map((outline) =>
      outline.reduce((most, x, k) => (k % 2 ? most : max(most, hypot(x, outline[k + 1]))), 0),
    );
  }

  /** Adds to the force on each free body. */
  apply(): void {
    const { bodies, solids, owners } = this;
    for (let b = 0; b < bodies.length; b++) {
      const { coverage } = bodies[b].placement;
      for (let s = 0; s < solids.length; s++) {
        const other = solids[s].coverage;
        if (owners[s] !== bodies[b] && mayMeet(coverage, other)) this.repel(b, solids[s], owners[s]);
      }
    }
  }

  /** Two free bodies each feel for the other, so each does half of the work, and their order does not matter. */
  private repel(b: number, solid: Placement, owner?: FreeBody): void {
    const { normal, velocity, point, arm } = this;
    const body = this.bodies[b];
    const outline = this.outlines[b];
    const { pose, placement } = body;
    const { coverage } = solid;
    const range = RANGE * placement.coverage.coarsest;
    const c = cos(pose[ANGLE]);
    const s = sin(pose[ANGLE]);
    const time = DURATION * placement.body.mask.eta;
    let nearest = Infinity;
    // The first pass only adds up the overlaps, by which the points share the force.
    for (let pass = 0, total = 0; pass < 2 && (pass === 0 || total > 0); pass++) {
      for (let k = 0; k < outline.length; k += 2) {
        arm[0] = c * outline[k] - s * outline[k + 1];
        arm[1] = s * outline[k] + c * outline[k + 1];
        for (let axis = 0; axis < 2; axis++) point[axis] = placement.center(axis) + arm[axis];
        const overlap = range - distanceAt(coverage.shape, coverage.period.fold(point, point));
        if (overlap <= 0) continue;
        if (pass === 0) {
          total += overlap;
          nearest = min(nearest, range - overlap);
          continue;
        }
        normalAt(coverage.shape, point, range / 100, normal);
        solid.targetAt(solid.t, coverage.period.unfold(point), velocity);
        const otherArm = solid.armTo(point);
        const inverseMass = this.inverseMass(body, arm) + (owner ? this.inverseMass(owner, otherArm) : 0);
        if (inverseMass === 0) continue;
        const closing =
          normal[0] * (velocity[0] - pose[RATE]) +
          normal[1] * (velocity[1] - pose[RATE + 1]) -
          pose[RATE + ANGLE] * crossAlong(2, arm, normal);
        const acceleration = max(
          overlap / time ** 2 + (2 * DAMPING * closing * min((4 * overlap) / range, 1)) / time,
          0,
        );
        const force = ((owner ? 0.5 : 1) * acceleration * overlap) / (total * inverseMass);
        addForce(body.force, arm, normal, force);
        if (owner) addForce(owner.force, otherArm, normal, -force);
      }
    }
    if (nearest < range / 3) this.breach ??= findBreach(placement, solid, nearest);
  }

  /**
   * How fast a unit force along the normal accelerates the end of an arm. A hinged body gives way no less than at half its radius, or
   * a push towards its axle would call for a force without bound.
   */
  private inverseMass(body: FreeBody, arm: Point): number {
    const { inertia } = body;
    const turning = crossAlong(2, arm, this.normal) ** 2 / inertia[ANGLE];
    return max(
      1 / min(inertia[0], inertia[1]) + turning,
      (this.radii[this.bodies.indexOf(body)] / 2) ** 2 / inertia[ANGLE],
    );
  }
}

/** @param nearest - The least distance from the body's outline to the solid. A plate or a pin has no depth, so that is looked for inside the body. */
function findBreach(
  { coverage, body, t }: Placement,
  solid: Placement,
  nearest: number,
): Warning | undefined {
  const [cell, point] = [coverage.coarsest, createPoint()];
  let isIn = nearest < -BREACH * cell;
  for (let k = 0; k < coverage.count && !isIn; k++)
    isIn =
      coverage.distance[k] < -BREACH * cell &&
      coverage.distance[k] + solid.coverage.distanceAt(coverage.placeAt(k, point)) < -BREACH * cell;
  if (!isIn) return undefined;
  return {
    code: 'contact',
    message:
      `at t = ${brief(t)} the free ${body.shape.name} has passed into ${solid.body.shape.name}. Contact takes ${DURATION} eta = ${brief(DURATION * body.mask.eta)}, ` +
      'and must stop the body within a cell. Lower eta, or if the two overlap from the start, move them apart.',
  };
}
