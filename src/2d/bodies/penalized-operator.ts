import { checkOptions, finite, isList, positive, refuse } from '../../support/checks';
import { checkField, type Field, isPacked } from '../../support/field';
import type { Bounds, Shape } from '../geometry/shape';
import { checkGrid, type Grid } from '../grid/grid';
import { checkMask, type MaskFunction } from '../masks/mask-function';
import { Body, type PenaltyOptions } from '../../bodies/body';
import { DragRuns } from '../../bodies/drag-runs';
import type { Placement } from '../../bodies/placement';
import { createPose, type Pose, readPose, refusePose } from '../../bodies/pose';
import { ScalarRow } from '../../bodies/scalars/scalar-row';
import { ScalarWalls } from '../../bodies/scalars/scalar-walls';
import { INSULATED } from '../../bodies/scalars/wall-condition';

const WHO = 'PenalizedOperator';

/**
 * The penalty term `-(chi / eta) (u - u_s)` of one solid, for a scalar or a vector field (Angot, Bruneau and
 * Fabrie 1999). Add it to the right-hand side of your own solver, or hand it to {@link SpectralNS2D}.
 * An explicit stepper then needs `dt` below about `2.785 eta`.
 */
export class PenalizedOperator {
  readonly grid: Grid;
  readonly mask: MaskFunction;
  /** @internal */
  readonly body: Body;
  /** Made on first use, because {@link SpectralNS2D} has no need of it. */
  private runs?: DragRuns;
  private placement?: Placement;
  private readonly pose = createPose();
  private readonly walls = new Map<string, { walls: ScalarWalls; row: ScalarRow }>();

  constructor(grid: Grid, mask: MaskFunction, options?: PenaltyOptions);
  /** @internal Its surface is wet only within a box, and it does not wrap along the axes where that box ends. */
  constructor(grid: Grid, mask: MaskFunction, options: PenaltyOptions, within?: Bounds);
  constructor(grid: Grid, mask: MaskFunction, options: PenaltyOptions = {}, within?: Bounds) {
    this.grid = checkGrid(WHO, grid);
    this.mask = checkMask(WHO, mask);
    checkOptions(WHO, options, [
      'target',
      'targetAt',
      'motion',
      'pivot',
      'shapeAt',
      'strength',
      'scalars',
      'free',
      'role',
    ]);
    this.body = new Body(grid, mask, { ...options }, { within });
  }

  /** Adds the penalty at time t to `dudt`. For a velocity, pass `[u, v]` and `[dudt, dvdt]`. A free body needs its pose. */
  addTo(t: number, u: Field | readonly Field[], dudt: Field | readonly Field[], pose?: Pose): void {
    const placement = this.place(t, pose);
    if (!isList(u) && !isList(dudt)) {
      placement.expect(WHO, 1);
      return this.add(placement, u, dudt, placement.targetX);
    }
    if (!isList(u) || !isList(dudt) || u.length !== dudt.length || u.length < 1 || u.length > 2) {
      refuse(WHO, 'u and dudt', 'two fields, or two lists [u, v] of fields', [u, dudt]);
    }
    placement.expect(WHO, u.length);
    if (u.length === 2) {
      // Checked first, so that a bad first component leaves the second untouched.
      this.check(u[0], dudt[0]);
      this.check(u[1], dudt[1]);
      if (placement.coverage.hasThinParts) this.addAcross(placement, u, dudt);
      this.add(placement, u[1], dudt[1], placement.targetY);
    }
    this.add(placement, u[0], dudt[0], placement.targetX);
  }

  /**
   * Adds this body's condition on one scalar to `dTdt`, in a solver of your own. A wall that holds no value acts on the scalar's
   * gradient, so pass that too, with one field for each axis.
   */
  addScalarTo(
    t: number,
    scalar: { name: string; diffusivity: number; values: Field; gradient?: readonly Field[] },
    dTdt: Field,
    pose?: Pose,
  ): void {
    checkOptions(`${WHO}.addScalarTo`, scalar, ['name', 'diffusivity', 'values', 'gradient']);
    const { grid, body } = this;
    const { name, diffusivity, values, gradient = [] } = scalar;
    const condition =
      body.conditions.get(name) ??
      (body.conditions.size === 0
        ? INSULATED
        : refuse(
            WHO,
            'the name',
            `one of ${[...body.conditions.keys()].join(', ')}. To insulate another scalar, list it as {}`,
            name,
          ));
    if (condition === INSULATED && (body.role === 'porous' || body.role === 'sponge')) return;
    if (!condition.holds && gradient.length !== grid.dimension)
      refuse(WHO, 'the gradient', 'one field for each axis, as this wall sets a flux', scalar.gradient);
    for (let k = 0; k <= gradient.length; k++) this.check(gradient[k] ?? values, dTdt);
    const placement = this.place(t, pose);
    let known = this.walls.get(name);
    if (known?.walls.diffusivity !== positive(WHO, 'diffusivity', diffusivity)) {
      const walls = new ScalarWalls(grid, name, diffusivity, [{ placement, condition }]);
      this.walls.set(name, (known = { walls, row: new ScalarRow(grid.shape[1] ?? 1) }));
    }
    const { walls, row } = known;
    walls.moveTo(t);
    for (let i = 0, node = 0; i < grid.shape[0]; i++) {
      walls.row(i, row);
      for (let j = 0; j < row.length; j++, node++) {
        let change = row.push[j] - row.drag[j] * values.data[locate(values, node, row.length)];
        for (let axis = 0; axis < gradient.length; axis++)
          change +=
            (axis === 0 ? row.driftX : row.driftY)[j] *
            gradient[axis].data[locate(gradient[axis], node, row.length)];
        dTdt.data[locate(dTdt, node, row.length)] += change;
      }
    }
  }

  /** chi at each node at time t, where a motion or a deformation has taken the solid. A free body needs its pose, with or without a time. */
  sample(t: number | Pose = 0, pose?: Pose): Field {
    return (typeof t === 'object' ? this.place(0, t) : this.place(t, pose)).coverage.toField();
  }

  /** @internal The surface that a picture should show: none for a sponge. `time` is asked only if it matters. */
  surface(time: () => number, pose?: Pose): Shape | undefined {
    const { role, moves, deforms, shape, freedom } = this.body;
    if (role === 'sponge') return undefined;
    return moves || deforms ? this.place(pose || freedom ? 0 : time(), pose).coverage.shape : shape;
  }

  private place(t: number, given?: Pose): Placement {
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
      if (!readPose(given, pose)) refusePose(`${WHO} pose`, given);
      for (let k = 0; k < pose.length; k++) pose[k] ||= 0;
    }
    const placement = (this.placement ??= body.createPlacement());
    placement.place(t, pose);
    return placement;
  }

  private check(u: Field, dudt: Field): void {
    checkField(WHO, 'u', u, this.grid.shape);
    checkField(WHO, 'dudt', dudt, this.grid.shape);
  }

  private addAcross(
    { coverage, components, targetX, targetY }: Placement,
    u: readonly Field[],
    dudt: readonly Field[],
  ): void {
    const { count, nodes, chi, across } = coverage;
    const { ys } = coverage.period;
    for (let k = 0; k < count; k++) {
      if (!(across[3 * k] > 0)) continue;
      let through = 0;
      for (let axis = 0; axis < 2; axis++) {
        const target = components === 0 ? 0 : (axis === 0 ? targetX : targetY)[k];
        through += across[3 * k + 1 + axis] * (u[axis].data[locate(u[axis], nodes[k], ys.length)] - target);
      }
      const push = (through * (across[3 * k] - Math.max(chi[k], 0))) / this.mask.eta;
      for (let axis = 0; axis < 2; axis++)
        dudt[axis].data[locate(dudt[axis], nodes[k], ys.length)] -= push * across[3 * k + 1 + axis];
    }
  }

  private add({ coverage, components }: Placement, u: Field, dudt: Field, targets: Float64Array): void {
    this.check(u, dudt);
    const { count, nodes, chi } = coverage;
    const { ys } = coverage.period;
    const rate = 1 / this.mask.eta;
    const values = u.data;
    const slopes = dudt.data;
    const packed = isPacked(u) && isPacked(dudt);
    if (packed && !this.body.changes && components === 0) {
      return (this.runs ??= new DragRuns(coverage, rate)).addTo(values, slopes);
    }
    for (let k = 0; k < count; k++) {
      const from = packed ? nodes[k] : locate(u, nodes[k], ys.length);
      const to = packed ? from : locate(dudt, nodes[k], ys.length);
      slopes[to] -= rate * chi[k] * (values[from] - (components === 0 ? 0 : targets[k]));
    }
  }
}

function locate({ offset, stride }: Field, node: number, columns: number): number {
  if (stride.length === 1) return offset + node * stride[0];
  const i = Math.floor(node / columns);
  return offset + i * stride[0] + (node - i * columns) * stride[1];
}
