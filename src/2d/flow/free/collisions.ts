import { brief } from '../../../support/checks';
import { cross } from '../../../support/vector';
import type { Warning } from '../../../support/warnings';
import type { Placement } from '../../../bodies/placement';
import { addForce, ANGLE, RATE } from '../../../bodies/pose';
import { mayMeet } from '../../../bodies/touching';
import { WettedSurface } from '../../../bodies/surface/wetted-surface';
import { normalAt } from '../../geometry/shape';
import type { FreeBody } from './free-body';

const { cos, hypot, max, min, sin } = Math;

/** In cells: the gap at which the repulsion begins. */
const RANGE = 1.5;

/** In cells: a body that is this deep in a solid has passed into it. */
const BREACH = 0.5;

/** The time of a contact over eta, and its share of critical damping. A shorter contact would limit the step. */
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
  private readonly normal = new Float64Array(2);
  private readonly velocity = new Float64Array(2);

  /** The bodies must be where they were built. */
  constructor(
    private readonly bodies: readonly FreeBody[],
    private readonly solids: readonly Placement[],
  ) {
    this.owners = solids.map((solid) => bodies.find(({ placement }) => placement === solid));
    this.outlines = bodies.map(({ placement }) => {
      const [px, py] = placement.body.pivot;
      return Float64Array.from(new WettedSurface([placement]).facets.flatMap(({ x, y }) => [x - px, y - py]));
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
        if (owners[s] !== bodies[b] && mayMeet(coverage, other, 0) && mayMeet(coverage, other, 1))
          this.repel(b, solids[s], owners[s]);
      }
    }
  }

  /** Two free bodies each feel for the other, so each does half of the work, and their order does not matter. */
  private repel(b: number, solid: Placement, owner?: FreeBody): void {
    const { normal, velocity } = this;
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
        const rx = c * outline[k] - s * outline[k + 1];
        const ry = s * outline[k] + c * outline[k + 1];
        const x = coverage.period.fold(placement.center(0) + rx, 0);
        const y = coverage.period.fold(placement.center(1) + ry, 1);
        const overlap = range - coverage.shape.distance(x, y);
        if (overlap <= 0) continue;
        if (pass === 0) {
          total += overlap;
          nearest = min(nearest, range - overlap);
          continue;
        }
        normalAt(coverage.shape, x, y, range / 100, normal);
        const { 0: otherX, 1: otherY } = coverage.placeOf(x, y);
        const armX = otherX - solid.center(0);
        const armY = otherY - solid.center(1);
        const inverseMass =
          this.inverseMass(body, rx, ry) + (owner ? this.inverseMass(owner, armX, armY) : 0);
        if (inverseMass === 0) continue;
        solid.targetAt(solid.t, otherX, otherY, velocity);
        const closing =
          normal[0] * (velocity[0] - pose[RATE]) +
          normal[1] * (velocity[1] - pose[RATE + 1]) -
          pose[RATE + ANGLE] * cross(rx, ry, normal[0], normal[1]);
        const acceleration = max(
          overlap / time ** 2 + (2 * DAMPING * closing * min((4 * overlap) / range, 1)) / time,
          0,
        );
        const force = ((owner ? 0.5 : 1) * acceleration * overlap) / (total * inverseMass);
        addForce(body.force, rx, ry, force * normal[0], force * normal[1]);
        if (owner) addForce(owner.force, armX, armY, -force * normal[0], -force * normal[1]);
      }
    }
    if (nearest < range / 3) this.breach ??= findBreach(placement, solid, nearest);
  }

  /**
   * How fast a unit force along the normal accelerates the end of an arm. A hinged body gives way no less than at half its radius, or
   * a push towards its axle would call for a force without bound.
   */
  private inverseMass(body: FreeBody, rx: number, ry: number): number {
    const { inertia } = body;
    const turning = cross(rx, ry, this.normal[0], this.normal[1]) ** 2 / inertia[ANGLE];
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
  const cell = coverage.coarsest;
  let isIn = nearest < -BREACH * cell;
  for (let k = 0; k < coverage.count && !isIn; k++)
    isIn =
      coverage.distance[k] < -BREACH * cell &&
      coverage.distance[k] + solid.coverage.distanceAt(coverage.x(k), coverage.y(k)) < -BREACH * cell;
  if (!isIn) return undefined;
  return {
    code: 'contact',
    message:
      `at t = ${brief(t)} the free ${body.shape.name} has passed into ${solid.body.shape.name}. Contact takes ${DURATION} eta = ${brief(DURATION * body.mask.eta)}, ` +
      'and must stop the body within a cell. Lower eta, or if the two overlap from the start, move them apart.',
  };
}
