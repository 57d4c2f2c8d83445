import type { Placement } from '../../bodies/placement';
import { ANGLE, RATE } from '../../bodies/pose';
import { mayMeet } from '../../bodies/touching';
import { wettedFacets } from '../../bodies/wetted';
import { normalAt } from '../../geometry/shape';
import type { FreeBody } from './free-body';

const { cos, max, min, sin } = Math;

/** In cells: the gap at which the repulsion begins. */
const RANGE = 1.5;

/** The time of a contact over eta, and its share of critical damping. A shorter contact would limit the step. */
const [DURATION, DAMPING] = [5, 0.35];

/**
 * A model, and not the physics of contact: a grid cannot hold the film of fluid that keeps real bodies apart. Within 1.5 cells
 * of another solid, a free body meets a damped spring along the normal, without friction.
 */
export class Collisions {
  /** For each body: points of its outline, as x and y from its centroid in the shape as it was built. */
  private readonly outlines: Float64Array[];
  private readonly owners: (FreeBody | undefined)[];
  private readonly normal = new Float64Array(2);
  private readonly velocity = new Float64Array(2);

  /** The bodies must be where they were built. */
  constructor(
    private readonly bodies: readonly FreeBody[],
    private readonly solids: readonly Placement[],
  ) {
    this.owners = solids.map((solid) => bodies.find(({ placement }) => placement === solid));
    this.outlines = bodies.map(({ placement: { coverage, body } }) =>
      Float64Array.from(
        wettedFacets(coverage, [coverage]).flatMap(({ x, y }) => [x - body.pivot[0], y - body.pivot[1]]),
      ),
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
    const inverseMass =
      1 / min(body.inertia[0], body.inertia[1]) + (owner ? 1 / min(owner.inertia[0], owner.inertia[1]) : 0);
    const time = DURATION * placement.body.mask.eta;
    // The first pass only adds up the overlaps, by which the points share the force.
    for (let pass = 0, total = 0; pass < 2 && inverseMass > 0 && (pass === 0 || total > 0); pass++) {
      for (let k = 0; k < outline.length; k += 2) {
        const rx = c * outline[k] - s * outline[k + 1];
        const ry = s * outline[k] + c * outline[k + 1];
        const x = coverage.fold(placement.center(0) + rx, 0);
        const y = coverage.fold(placement.center(1) + ry, 1);
        const overlap = range - coverage.shape.distance(x, y);
        if (overlap <= 0) continue;
        if (pass === 0) {
          total += overlap;
          continue;
        }
        normalAt(coverage.shape, x, y, range / 100, normal);
        solid.targetAt(solid.t, x, y, velocity);
        const closing =
          normal[0] * (velocity[0] - pose[RATE] + ry * pose[RATE + ANGLE]) +
          normal[1] * (velocity[1] - pose[RATE + 1] - rx * pose[RATE + ANGLE]);
        const acceleration = max(
          overlap / time ** 2 + (2 * DAMPING * closing * min((4 * overlap) / range, 1)) / time,
          0,
        );
        const force = ((owner ? 0.5 : 1) * acceleration * overlap) / (total * inverseMass);
        push(body, force, normal, rx, ry);
        if (owner) push(owner, -force, normal, x - solid.center(0), y - solid.center(1));
      }
    }
  }
}

function push({ force }: FreeBody, size: number, normal: Float64Array, rx: number, ry: number): void {
  force[0] += size * normal[0];
  force[1] += size * normal[1];
  force[ANGLE] += size * (rx * normal[1] - ry * normal[0]);
}
