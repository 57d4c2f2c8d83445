import type { Algebra } from '../multigrid/algebra';
import type { Vector } from '../multigrid/level';

const { abs, hypot, max, sqrt } = Math;

/** A Lanczos vector's square is of order 1, or 0 once the solution is exact. Only rounding can make it negative. */
const ROUNDING = 1e-10;

export const BREAKDOWN =
  "The solve of a scan broke down in rounding. Its phases or its voxel's sides differ by too much for single precision; make the tightest phase solid.";

/** A symmetric system `M x = f`. */
export interface System {
  readonly algebra: Algebra;
  readonly operator: 'laplacian' | 'stokes';
  /** `z = P r`, where P is positive definite and near the inverse of `|M|`. */
  precondition(r: Vector, z: Vector): void;
}

export interface Iterate {
  /** How much `2 f.x - x.M x` has grown since the start. */
  readonly gain: number;
  /** The residual's square, `r.P r`, which is in the same unit. */
  readonly residual: number;
}

/**
 * Preconditioned MINRES (Paige and Saunders 1975), which improves x for as long as it is asked for more.
 *
 * @param work - Five vectors. The first holds the residual of x.
 */
export function* minres(system: System, x: Vector, work: readonly Vector[]): Generator<Iterate, void> {
  const { algebra, operator } = system;
  // Lanczos vectors, of length gamma, and search directions, of length rho. Each pair changes places at every step.
  let [v, vOld, w, wOld] = work;
  const z = work[4];
  for (const { values } of [vOld, w, wOld]) values.fill(0);
  system.precondition(v, z);
  let gamma = sqrt(abs(algebra.dot(z, v)));
  const projection = new Projection(gamma);
  let [gammaOld, rho, rhoOld, eta] = [1, 1, 1, gamma];
  let [cos, cosOld, sin, sinOld] = [1, 1, 0, 0];
  while (gamma > 0) {
    const delta = algebra.apply(operator, vOld, 1 / gamma, z, -gamma / gammaOld) / gamma;
    algebra.combine(vOld, 1, vOld, -delta / gamma, v);
    const [near, far] = [sin * delta + cosOld * cos * gamma, sinOld * gamma];
    algebra.combine(wOld, 1 / gamma, z, -far / rhoOld, wOld, -near / rho, w);
    [v, vOld, w, wOld] = [vOld, v, wOld, w];

    system.precondition(v, z);
    const square = algebra.dot(z, v);
    if (!(square > -ROUNDING)) throw new RangeError(BREAKDOWN);
    const next = sqrt(max(square, 0));
    const pivot = cos * delta - cosOld * sin * gamma;
    [rhoOld, rho] = [rho, hypot(pivot, next)];
    [cosOld, sinOld, cos, sin] = [cos, sin, pivot / rho, next / rho];
    algebra.combine(x, 1, x, (cos * eta) / rho, w);
    const gain = projection.extend({ delta, gamma, rho, near, far, step: cos * eta });
    [gammaOld, gamma, eta] = [gamma, next, -sin * eta];
    yield { gain, residual: eta * eta };
  }
}

/** A column of Lanczos' tridiagonal matrix T, the same column of its triangular factor, and the step along that direction. */
type Column = Record<'delta' | 'gamma' | 'rho' | 'near' | 'far' | 'step', number>;

/** The system within the Krylov space. There the gain is `2 |r| y_1 - y.T y`, which costs no pass over the pores. */
class Projection {
  private readonly columns: Column[] = [];

  constructor(private readonly start: number) {}

  extend(column: Column): number {
    const { columns } = this;
    let [y, after, energy] = [0, 0, 0];
    for (let k = columns.push(column) - 1; k >= 0; k--) {
      const { delta, rho, step } = columns[k];
      [y, after] = [(step - (columns[k + 1]?.near ?? 0) * y - (columns[k + 2]?.far ?? 0) * after) / rho, y];
      energy += y * (delta * y + 2 * (columns[k + 1]?.gamma ?? 0) * after);
    }
    return 2 * this.start * y - energy;
  }
}
