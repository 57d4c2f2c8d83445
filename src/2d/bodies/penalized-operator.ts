import { Penalty } from '../../bodies/penalty';
import { ScalarRow } from '../../bodies/scalars/scalar-row';
import { ScalarWalls } from '../../bodies/scalars/scalar-walls';
import { INSULATED } from '../../bodies/scalars/wall-condition';
import type { Bounds } from '../../support/bounds';
import { checkOptions, positive, refuse } from '../../support/checks';
import { type Field, locate } from '../../support/field';
import type { Shape } from '../geometry/shape';
import type { Grid } from '../grid/grid';
import type { MaskFunction } from '../masks/mask-function';
import { PLANE } from '../masks/plane';
import type { PenaltyOptions, Pose } from './options';

const WHO = 'PenalizedOperator';

/**
 * The penalty term `-(chi / eta) (u - u_s)` of one solid, for a scalar or a vector field (Angot, Bruneau and
 * Fabrie 1999). Add it to the right-hand side of your own solver, or hand it to {@link SpectralNS2D}.
 * An explicit stepper then needs `dt` below about `2.785 eta`.
 */
export class PenalizedOperator extends Penalty<Grid, MaskFunction, Pose> {
  private readonly walls = new Map<string, { walls: ScalarWalls; row: ScalarRow }>();

  constructor(grid: Grid, mask: MaskFunction, options?: PenaltyOptions);
  /** @internal Its surface is wet only within a box, and it does not wrap along the axes where that box ends. */
  constructor(grid: Grid, mask: MaskFunction, options: PenaltyOptions, within?: Bounds);
  constructor(grid: Grid, mask: MaskFunction, options: PenaltyOptions = {}, within?: Bounds) {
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
    super(PLANE, grid, mask, options, within);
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
      known = { walls, row: new ScalarRow(grid) };
      this.walls.set(name, known);
    }
    const { walls, row } = known;
    walls.moveTo(t);
    for (let i = 0, node = 0; i < grid.shape[0]; i++) {
      walls.row(i, row);
      for (let j = 0; j < row.length; j++, node++) {
        let change = row.push[j] - row.drag[j] * values.data[locate(values, node)];
        for (let axis = 0; axis < gradient.length; axis++)
          change += row.drift[axis][j] * gradient[axis].data[locate(gradient[axis], node)];
        dTdt.data[locate(dTdt, node)] += change;
      }
    }
  }

  /** @internal The surface that a picture should show: none for a sponge. `time` is asked only if it matters. */
  surface(time: () => number, pose?: Pose): Shape | undefined {
    const { role, moves, deforms, shape, freedom } = this.body;
    if (role === 'sponge') return undefined;
    return moves || deforms ? this.place(pose || freedom ? 0 : time(), pose).coverage.shape : shape;
  }
}
