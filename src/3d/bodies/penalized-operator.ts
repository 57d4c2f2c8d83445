import { checkOptions, finite, isList, listOf, refuse } from '../../support/checks';
import { checkField, type Field } from '../../support/field';
import { checkGrid, type Grid } from '../grid/grid';
import { Body, type PenaltyOptions } from './body';
import { ACROSS, CHI, ENTRY } from '../masks/coverage';
import { checkMask, type MaskFunction } from '../masks/mask-function';

const WHO = 'PenalizedOperator';

const ONLY_2D = { scalars: 'Scalars', inflow: 'Scalars', free: 'Free bodies', shapeAt: 'Deforming bodies' };

/** Refuses what only two dimensions have, by name. */
export function checkOptions3D(who: string, options: object, known: readonly string[]): void {
  for (const [name, what] of Object.entries(ONLY_2D))
    if (typeof options === 'object' && options !== null && name in options)
      throw new TypeError(
        `${who}: ${what.toLowerCase()} are only in 2D for now. Leave ${name} out, or use the 2D pieces from volume-penalization.`,
      );
  checkOptions(who, options, known);
}

/**
 * The penalty term `-(chi / eta) (u - u_s)` of one 3D solid, for a scalar or a vector field. Add it to the right-hand side of your own
 * solver, or hand it to {@link SpectralNS3D}. An explicit stepper then needs `dt` below about `2.785 eta`.
 */
export class PenalizedOperator {
  readonly grid: Grid;
  readonly mask: MaskFunction;
  /** @internal */
  readonly body: Body;
  private readonly slip = new Float64Array(3);

  constructor(grid: Grid, mask: MaskFunction, options: PenaltyOptions = {}) {
    this.grid = checkGrid(WHO, grid);
    this.mask = checkMask(WHO, mask);
    checkOptions3D(WHO, options, ['target', 'targetAt', 'motion', 'pivot', 'strength', 'role']);
    this.body = new Body(grid, mask, { ...options });
  }

  /** Adds the penalty at time t to `dudt`. For a velocity, pass `[u, v, w]` and their three rates. */
  addTo(t: number, u: Field | readonly Field[], dudt: Field | readonly Field[]): void {
    const [fields, rates] = [listOf(u), listOf(dudt)];
    const { length } = fields;
    if (isList(u) !== isList(dudt) || length !== rates.length || (length !== 1 && length !== 3))
      refuse(WHO, 'u and dudt', 'two fields, or two lists [u, v, w] of fields', [u, dudt]);
    for (let k = 0; k < length; k++) {
      checkField(WHO, 'u', fields[k], this.grid.shape);
      checkField(WHO, 'dudt', rates[k], this.grid.shape);
    }
    const { slip, body } = this;
    body.place(finite(WHO, 't', t)).expect(WHO, length);
    const { count, nodes, values } = body.coverage;
    for (let entry = 0, at = 0; entry < count; entry++, at += ENTRY) {
      let through = 0;
      for (let k = 0; k < length; k++) {
        slip[k] =
          fields[k].data[this.locate(fields[k], nodes[entry])] -
          (body.components > 0 ? body.targets[3 * entry + k] : 0);
        if (length === 3) through += values[at + ACROSS + k] * slip[k];
      }
      for (let k = 0; k < length; k++)
        rates[k].data[this.locate(rates[k], nodes[entry])] -=
          (values[at + CHI] * slip[k] + through * values[at + ACROSS + k]) / this.mask.eta;
    }
  }

  /** chi at each node at time t, where a motion has taken the solid. */
  sample(t = 0): Field {
    return this.body.place(finite(WHO, 't', t)).coverage.toField();
  }

  private locate({ offset, stride }: Field, node: number): number {
    const { grid } = this;
    return (
      offset +
      grid.index(node, 0) * stride[0] +
      grid.index(node, 1) * stride[1] +
      grid.index(node, 2) * stride[2]
    );
  }
}
