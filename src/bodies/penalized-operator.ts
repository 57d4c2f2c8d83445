import type { Shape } from '../geometry/shape';
import { checkField, type Field, isPacked } from '../grid/field';
import { checkGrid, type Grid } from '../grid/grid';
import { checkOptions, finite, isList, refuse } from '../support/checks';
import { Body, type PenaltyOptions } from './body';
import { DragRuns } from './drag-runs';
import type { Placement } from './placement';
import { createPose } from './pose';
import { checkMask, type MaskFunction } from '../masks/mask-function';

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

  constructor(grid: Grid, mask: MaskFunction, options: PenaltyOptions = {}) {
    this.grid = checkGrid(WHO, grid);
    this.mask = checkMask(WHO, mask);
    checkOptions(WHO, options, ['target', 'targetAt', 'motion', 'pivot', 'shapeAt', 'strength']);
    this.body = new Body(grid, mask, { ...options });
  }

  /** Adds the penalty at time t to `dudt`. For a velocity, pass `[u, v]` and `[dudt, dvdt]`. */
  addTo(t: number, u: Field | readonly Field[], dudt: Field | readonly Field[]): void {
    const placement = this.place(finite(WHO, 't', t));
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

  /** chi at each node at time t, where a motion or a deformation has taken the solid. */
  sample(t = 0): Field {
    return this.place(finite(WHO, 't', t)).coverage.toField();
  }

  /** @internal The surface that a picture should show: none for a sponge. `time` is asked only if it matters. */
  surface(time: () => number): Shape | undefined {
    const { isSponge, moves, deforms, shape } = this.body;
    if (isSponge) return undefined;
    return moves || deforms ? this.place(time()).coverage.shape : shape;
  }

  private place(t: number): Placement {
    const placement = (this.placement ??= this.body.createPlacement());
    placement.place(t, this.body.path?.poseAt(t, this.pose) ?? this.pose);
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
    const { count, nodes, chi, across, ys } = coverage;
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
    const { count, nodes, chi, ys } = coverage;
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
