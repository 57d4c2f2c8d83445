import type { BaseGrid } from '../axis/base-grid';
import { checkMask, type Mask } from '../masks/mask';
import type { Space } from '../masks/space';
import type { Bounds } from '../support/bounds';
import { finite, isList, letters, refuse } from '../support/checks';
import { checkField, type Field, isPacked, locate } from '../support/field';
import { Body, type BodyOptions } from './body';
import { DragRuns } from './drag-runs';
import { createPlacement, type Placement } from './placement';
import { createPose, type GivenPose, type PoseVector, readPose, refusePose } from './pose';

const WHO = 'PenalizedOperator';

/** The penalty term of one solid, in either dimension. */
export abstract class Penalty<
  Grid extends BaseGrid = BaseGrid,
  M extends Mask = Mask,
  Pose extends GivenPose = GivenPose,
> {
  readonly grid: Grid;
  readonly mask: M;
  /** @internal */
  readonly body: Body;
  /** Made on first use, because a flow has no need of it. */
  private runs?: DragRuns;
  private placement?: Placement;
  private readonly pose: PoseVector;

  /** @internal */
  protected constructor(space: Space, grid: Grid, mask: M, options: BodyOptions, within?: Bounds) {
    this.grid = space.checkGrid(WHO, grid) as Grid;
    this.mask = checkMask(WHO, mask, space);
    this.body = new Body(grid, mask, { ...options }, { within });
    this.pose = createPose(space.dimension);
    if (!this.body.changes) this.placement = createPlacement(this.body);
  }

  /** Adds the penalty at time t to `dudt`. For a velocity, pass a list of its components, and a list of their rates. A free body needs its pose. */
  addTo(t: number, u: Field | readonly Field[], dudt: Field | readonly Field[], pose?: Pose): void {
    const placement = this.place(t, pose);
    if (!isList(u) && !isList(dudt)) {
      placement.expect(WHO, 1);
      this.check(u, dudt);
      return this.addComponent(placement, u, dudt, 0);
    }
    const { dimension } = this.body;
    if (!isList(u) || !isList(dudt) || u.length !== dudt.length || (u.length !== 1 && u.length !== dimension))
      refuse(WHO, 'u and dudt', `two fields, or two lists [${letters(dimension, 'uvw')}] of fields`, [
        u,
        dudt,
      ]);
    placement.expect(WHO, u.length);
    // Checked first, so that a bad component leaves the others untouched.
    for (let axis = 0; axis < u.length; axis++) this.check(u[axis], dudt[axis]);
    if (u.length > 1 && placement.coverage.hasThinParts) this.addAcross(placement, u, dudt);
    for (let axis = 0; axis < u.length; axis++) this.addComponent(placement, u[axis], dudt[axis], axis);
  }

  /** chi at each node at time t, where a motion or a deformation has taken the solid. A free body needs its pose, with or without a time. */
  sample(t: number | Pose = 0, pose?: Pose): Field {
    return (typeof t === 'object' ? this.place(0, t) : this.place(t, pose)).coverage.toField();
  }

  /** @internal */
  protected place(t: number, given?: Pose): Placement {
    const { body, pose } = this;
    finite(WHO, 't', t);
    if (given === undefined) {
      if (body.freedom)
        throw new TypeError(
          `${WHO}: where a free body is depends on the state. Pass its pose too, from flow.pose(state, body).`,
        );
      body.path?.poseAt(t, pose);
    } else {
      if (!body.moves)
        throw new TypeError(
          `${WHO}: only a free body, or one with a motion, takes a pose. Leave the pose out.`,
        );
      if (!readPose(given, pose)) refusePose(`${WHO} pose`, given, body.dimension);
      for (let k = 0; k < pose.length; k++) pose[k] ||= 0;
    }
    this.placement ??= createPlacement(body);
    this.placement.place(t, pose);
    return this.placement;
  }

  /** @internal */
  protected check(u: Field, dudt: Field): void {
    checkField(WHO, 'u', u, this.grid.shape);
    checkField(WHO, 'dudt', dudt, this.grid.shape);
  }

  private addAcross(
    { coverage, components, targets }: Placement,
    u: readonly Field[],
    dudt: readonly Field[],
  ): void {
    const { count, nodes, chi, across, normals } = coverage;
    for (let k = 0; k < count; k++) {
      if (!(across[k] > 0)) continue;
      let slip = 0;
      for (let axis = 0; axis < u.length; axis++)
        slip +=
          normals[axis][k] *
          (u[axis].data[locate(u[axis], nodes[k])] - (components === 0 ? 0 : targets[axis][k]));
      const push = (slip * (across[k] - Math.max(chi[k], 0))) / this.mask.eta;
      for (let axis = 0; axis < u.length; axis++)
        dudt[axis].data[locate(dudt[axis], nodes[k])] -= push * normals[axis][k];
    }
  }

  private addComponent(
    { coverage, components, targets }: Placement,
    u: Field,
    dudt: Field,
    axis: number,
  ): void {
    const { count, nodes, chi } = coverage;
    const rate = 1 / this.mask.eta;
    const arePacked = isPacked(u) && isPacked(dudt);
    if (arePacked && !this.body.changes && components === 0) {
      this.runs ??= new DragRuns(coverage, rate);
      return this.runs.addTo(u.data, dudt.data);
    }
    const target = targets[axis];
    for (let k = 0; k < count; k++) {
      const from = arePacked ? nodes[k] : locate(u, nodes[k]);
      const to = arePacked ? from : locate(dudt, nodes[k]);
      dudt.data[to] -= rate * chi[k] * (u.data[from] - (components === 0 ? 0 : target[k]));
    }
  }
}
