import { ScalarRow } from '../../../bodies/scalars/scalar-row';
import { type Components, createComponents } from '../../../support/field';
import { addLaplacian, derivative } from '../../transforms/calculus';
import type { Transform } from '../../transforms/transform';
import { type NodeValues, packed } from '../state/node-values';
import type { Scalar } from './scalar';

/** A scalar's equation: `dT/dt = -u . grad T + kappa laplacian T + source + what the walls add`. */
export interface Transport {
  /**
   * Writes the tendency of a scalar's spectrum, for the velocity that the momentum equation last formed.
   *
   * @param meanwhile - Other work, which is done while the helper threads begin.
   * @returns The scalar at the nodes, if the flow has free bodies.
   */
  tendency(scalar: Scalar, spectrum: Float64Array, out: Float64Array, meanwhile?: () => void): NodeValues;
  /** The same without the source and the walls' values and fluxes, which leaves it linear. */
  linearPart(scalar: Scalar, spectrum: Float64Array, out: Float64Array): void;
}

/** The equation term by term, on any transform. `fused/` does the same in one kernel, and is tested against this. */
export class PlainTransport implements Transport {
  private readonly values = new Map<Scalar, NodeValues>();
  private readonly formed: Float64Array;
  private readonly gradient: Components;
  private readonly spare: Float64Array;
  private readonly row: ScalarRow;

  constructor(
    scalars: readonly Scalar[],
    private readonly transform: Transform,
    private readonly velocity: Components,
  ) {
    const { grid, length, ny } = transform.modes;
    for (const scalar of scalars) this.values.set(scalar, packed(new Float64Array(grid.size), ny));
    this.formed = new Float64Array(grid.size);
    this.gradient = createComponents(2, grid.size);
    this.spare = new Float64Array(length);
    this.row = new ScalarRow(grid);
  }

  tendency(scalar: Scalar, spectrum: Float64Array, out: Float64Array, meanwhile?: () => void): NodeValues {
    meanwhile?.();
    return this.form(scalar, spectrum, out, true);
  }

  linearPart(scalar: Scalar, spectrum: Float64Array, out: Float64Array): void {
    this.form(scalar, spectrum, out, false);
  }

  private form(scalar: Scalar, spectrum: Float64Array, out: Float64Array, pushes: boolean): NodeValues {
    const { transform, formed, gradient, velocity, row } = this;
    const { modes } = transform;
    const nodeValues = this.values.get(scalar) as NodeValues;
    const values = nodeValues.data;
    transform.toNodes(spectrum, values);
    for (let axis = 0; axis < 2; axis++)
      transform.toNodes(derivative(modes, spectrum, axis, this.spare), gradient[axis]);
    for (let i = 0, node = 0; i < modes.nx; i++) {
      scalar.row(i, row);
      for (let j = 0; j < modes.ny; j++, node++) {
        formed[node] =
          (pushes ? row.push[j] : 0) -
          row.drag[j] * values[node] +
          (row.drift[0][j] - velocity[0][node]) * gradient[0][node] +
          (row.drift[1][j] - velocity[1][node]) * gradient[1][node];
      }
    }
    transform.toModes(formed, out);
    addLaplacian(modes, scalar.diffusivity, spectrum, out);
    return nodeValues;
  }
}
